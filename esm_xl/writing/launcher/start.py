"""Started by the launchers: sets esm-xl up on first use, and solves the workbooks that were dropped.

It is copied to esm-xl_files, and needs only Python. esm-xl is installed from the wheel in that folder and never by its
name, which on PyPI may be a stranger's.
"""

import hashlib
import json
import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path

FILES = Path(__file__).absolute().parent
OLDEST_PYTHON, NEWEST_PYTHON = (3, 11), (3, 14)
_READY = "ready.txt"
_LOG_LINES_SHOWN = 6


def main(arguments: list[str]) -> int:
    if arguments == ["--is-suitable"]:
        return 0 if OLDEST_PYTHON <= sys.version_info[:2] <= NEWEST_PYTHON and sys.maxsize > 2**32 else 1
    launcher = json.loads((FILES / "launcher.json").read_text(encoding="utf-8"))
    workbooks = dropped_in_explorer(os.environ) or arguments or _ask_for_workbook()
    if "--watch" in launcher["options"] and len(workbooks) > 1:
        sys.exit("This launcher solves again at each save, so it takes one workbook at a time.")
    for name in ("PYTHONHOME", "PYTHONPATH"):  # Other programs set them for a Python of their own.
        os.environ.pop(name, None)
    python = _python_with(FILES / launcher["wheel"])

    interruptions = []
    signal.signal(signal.SIGINT, lambda number, _: interruptions.append(number))  # esm-xl gets it too, and cleans up.
    status = 0
    for workbook in workbooks:
        if not interruptions:
            print(f"\nSolving {workbook}", flush=True)
            solve = [python, "-I", "-m", "esm_xl", "solve", "--open", *launcher["options"], "--", workbook]
            status = subprocess.call(solve) or status
    return status


def dropped_in_explorer(environment: Mapping[str, str]) -> list[str]:
    """From: cmd.exe /c ""LAUNCHER" PATH "PATH WITH SPACES"". Empty if the launcher was started in another way."""
    launcher = re.escape(environment.get("ESM_XL_LAUNCHER", ""))
    call = re.search(rf' /c ""[^"]*\\{launcher}" (.*)"\s*$', environment.get("ESM_XL_COMMAND_LINE", ""), re.IGNORECASE)
    return [quoted or bare for quoted, bare in re.findall(r'"([^"]+)"|([^ "]+)', call[1])] if call else []


def dragged_paths(line: str) -> list[str]:
    """A terminal puts quotes or backslashes into a path that is dragged in. A typed one has neither."""
    line = line.strip()
    if os.name == "nt" or os.path.lexists(line):
        return [line.strip('"')] if line else []
    try:
        return shlex.split(line)
    except ValueError:
        return [line]


def _ask_for_workbook() -> list[str]:
    print("Drag a workbook into this window, and press Enter: ", end="", flush=True)
    return dragged_paths(sys.stdin.readline()) or sys.exit("No workbook was given.")


def _python_with(wheel: Path) -> str:
    """Each set-up has a folder of its own, so one that was cut short, or two at once, do no harm."""
    home = Path.home() / ".esm-xl"  # Not AppData, which a Python from the Microsoft Store sees in another place.
    prefix = hashlib.sha256(wheel.read_bytes() + (FILES / "versions.txt").read_bytes()).hexdigest()[:10] + "-"
    for ready in home.glob(f"{prefix}*/{_READY}"):
        python = _python_in(ready.parent)
        if shutil.which(python) and subprocess.run([python, "-I", "-c", ""], capture_output=True).returncode == 0:
            return python
    home.mkdir(exist_ok=True)
    folder = Path(tempfile.mkdtemp(prefix=prefix, dir=home))
    try:
        _set_up(folder, wheel, home / "setup.log")
    except BaseException:
        shutil.rmtree(folder, ignore_errors=True)
        raise
    (folder / _READY).write_text(wheel.name, encoding="utf-8")
    return _python_in(folder)


def _python_in(folder: Path) -> str:
    return str(folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))


def _set_up(folder: Path, wheel: Path, log: Path) -> None:
    def attempt(*command: str | Path, advice: str = "") -> bool:
        """With `advice`, a failure is the end."""
        done = subprocess.run(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        if done.returncode and advice:
            log.write_bytes(done.stdout)
            ending = "\n".join(done.stdout.decode(errors="replace").strip().splitlines()[-_LOG_LINES_SHOWN:])
            sys.exit(f"\n{ending}\n\nesm-xl could not be set up. {advice}\nThe details are in {log}.")
        return done.returncode == 0

    print(f"Setting up esm-xl in {folder}. This takes a few minutes, the first time only.", flush=True)
    attempt(sys.executable, "-I", "-m", "venv", folder, advice="This Python lacks venv or pip, or the disk is full.")
    python, packages = _python_in(folder), FILES / "packages"
    install: list[str | Path] = [python, "-I", "-m", "pip", "install", "--only-binary=:all:", "--retries=2", wheel]
    advice = "It downloads its libraries from pypi.org: check the connection, or ask your IT service about a proxy."
    if packages.is_dir():
        install += ["--no-index", "--find-links", packages]
        advice = f"A library for this computer and this Python may be missing in {packages}."
    if not attempt(*install, "--constraint", FILES / "versions.txt"):
        attempt(*install, advice=advice)
        print("Some libraries have other versions here than on the computer that wrote this launcher.")


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit("Interrupted.")
    except (OSError, json.JSONDecodeError) as cause:
        sys.exit(f"esm-xl could not be started: {cause}\nIf a file in {FILES} is missing or damaged, copy it again.")
