"""Runs a command in this project's own environment, which it sets up on first use. It needs only Python.

python scripts/run.py esm-xl solve examples/starter.xlsx
python scripts/run.py pytest
"""

import hashlib
import os
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
ENVIRONMENT = Path(os.environ.get("ESM_XL_VENV", ROOT / ".venv")).absolute()
PROGRAMS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")


def set_up() -> None:
    lock, stamp = ROOT / "requirements.lock", ENVIRONMENT / "installed.sha256"
    wanted = hashlib.sha256(lock.read_bytes() + (ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    if stamp.exists() and stamp.read_text() == wanted:
        return
    print(f"Setting up {ENVIRONMENT}. This takes a minute or two, once.", file=sys.stderr)
    venv.create(ENVIRONMENT, with_pip=True)
    install = [str(PROGRAMS / "python"), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    for packages in (["--requirement", str(lock)], ["--no-deps", "--editable", str(ROOT)]):
        if subprocess.run([*install, *packages], stdout=sys.stderr).returncode:
            sys.exit("The packages could not be installed. Check the connection, and run the command again.")
    stamp.write_text(wanted)


def main(command: list[str]) -> int:
    if not command:
        sys.exit(__doc__)
    if not (3, 11) <= sys.version_info[:2] <= (3, 14):
        sys.exit("esm-xl needs Python 3.11 to 3.14.")
    set_up()
    os.environ["PATH"] = f"{PROGRAMS}{os.pathsep}{os.environ.get('PATH', '')}"
    program = shutil.which(command[0]) or sys.exit(f"There is no program called {command[0]}.")
    if os.name != "nt":
        os.execv(program, [program, *command[1:]])
    try:
        return subprocess.run([program, *command[1:]]).returncode
    except KeyboardInterrupt:
        return 4


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
