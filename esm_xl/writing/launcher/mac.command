#!/bin/sh
# Double-click this file, and drag a workbook into its window. Written by "esm-xl launcher". It works on Linux too.

here=$(CDPATH='' cd -- "$(dirname -- "$0")" && pwd)
files="$here/esm-xl_files"

finish() {
    if [ -t 0 ]; then
        printf '\nPress Enter to finish. '
        read -r _
    fi
    exit "$1"
}

if [ ! -f "$files/start.py" ]; then
    echo "The folder esm-xl_files is missing. It must be in the same folder as this launcher."
    finish 1
fi

# Finder lets files be dropped only onto an application, and only a Mac can make one.
app="$here/Solve on Mac.app"
if [ ! -e "$app" ] && osacompile -o "$app" "$files/droplet.applescript" >/dev/null 2>&1; then
    echo "From now on, you can also drop a workbook onto the application Solve on Mac, in the same folder."
fi

trap : INT # Ctrl-C is for esm-xl.
for python in python3.13 python3.12 python3.11 python3.14 python3; do
    if "$python" -I "$files/start.py" --is-suitable </dev/null >/dev/null 2>&1; then
        "$python" -I "$files/start.py" "$@"
        finish $?
    fi
done
echo "esm-xl needs Python 3.11 to 3.14, 64-bit, and none was found on this computer."
echo "Install Python 3.13 from https://www.python.org/downloads/ or ask your IT service for it. Then try again."
finish 1
