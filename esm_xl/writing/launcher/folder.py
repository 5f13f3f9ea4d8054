"""Puts the two launchers into a folder, with what they need in esm-xl_files beside them."""

import contextlib
import json
from collections.abc import Sequence
from pathlib import Path

from esm_xl.data.problems import Problem
from esm_xl.writing.files import drafted, put_in_place, try_folder
from esm_xl.writing.launcher.wheel import WHEEL_NAME, library_versions, wheel


def write_launchers(folder: Path, solve_options: Sequence[str]) -> list[Problem]:
    """Raises InputError if they cannot be written. A launcher that someone has changed is kept under another name."""
    files = folder / "esm-xl_files"
    needed = {
        WHEEL_NAME: wheel(),
        "versions.txt": library_versions(),
        "start.py": _script("start.py"),
        "droplet.applescript": _script("droplet.applescript"),
        "launcher.json": json.dumps({"wheel": WHEEL_NAME, "options": list(solve_options)}, indent=2).encode(),
    }
    try_folder(files, None)
    problems = []
    for name, content in needed.items():
        problems += _write(files / name, content, replaceable=True)
    # cmd.exe loses its place among the labels of a file that has no CR.
    problems += _write(folder / "Solve on Windows.cmd", _script("windows.cmd").replace(b"\n", b"\r\n"))
    for_mac = folder / "Solve on Mac.command"
    problems += _write(for_mac, _script("mac.command"))
    with contextlib.suppress(OSError):  # Some network drives have no modes.
        for_mac.chmod(0o755)
    return problems


def _script(name: str) -> bytes:
    return Path(__file__).with_name(name).read_text(encoding="ascii").encode()


def _write(path: Path, content: bytes, replaceable: bool = False) -> list[Problem]:
    with contextlib.suppress(OSError):
        if path.read_bytes() == content:
            return []
    with drafted(path, lambda draft: draft.write_bytes(content)) as draft:
        return put_in_place(draft, path, replaceable)[1]
