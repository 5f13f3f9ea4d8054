"""The temporary folder in which a solver works."""

import contextlib
import os
import shutil
import tempfile
from pathlib import Path

_PROBE_BYTES = 2**20


def make_folder() -> Path:
    return Path(tempfile.mkdtemp(prefix="esm-xl-")).absolute()


def is_full(folder: Path) -> bool:
    """Found out by writing, since free space says nothing of a user's quota."""
    try:
        with tempfile.TemporaryFile(dir=folder) as probe:
            probe.write(bytes(_PROBE_BYTES))
    except OSError:
        return True
    return False


def no_room(place: Path | None = None) -> str:
    """What to tell the user."""
    named = f" {place}" if place else ""
    variable = "TEMP" if os.name == "nt" else "TMPDIR"
    return (
        f"The temporary folder{named} is full, or cannot be written to. "
        f"Free some space there, or set the environment variable {variable} to another folder."
    )


def remove_from_within(folder: Path) -> None:
    """For the process that works there. Windows removes neither a current folder nor a log that is open."""
    with contextlib.suppress(OSError):
        os.chdir(folder.parent)
        nowhere = os.open(os.devnull, os.O_WRONLY)
        os.dup2(nowhere, 1)
        os.dup2(nowhere, 2)
    shutil.rmtree(folder, ignore_errors=True)
