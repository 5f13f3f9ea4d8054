"""Renames files, with patience: antivirus programs and OneDrive hold a file for a moment after it is written."""

import errno
import os
import stat
import time
from collections.abc import Callable
from itertools import count
from pathlib import Path

_PAUSES = (0.05, 0.1, 0.2, 0.4, 0.8, 1.6)
"""Seconds between attempts."""


def patiently(step: Callable[[], Path]) -> Path:
    """Repeat a rename that is refused. Raises the last refusal."""
    for pause in _PAUSES:
        try:
            return step()
        except OSError as cause:
            if not isinstance(cause, PermissionError) and cause.errno != errno.EBUSY:
                raise
        time.sleep(pause)
    return step()


def rename_with_tag(path: Path, tag: str) -> Path:
    """plan.xlsx becomes plan_TAG.xlsx, or the first name after it that is free."""
    target = unused_name(path.with_stem(f"{path.stem}_{tag}"))
    return patiently(lambda: path.rename(target))


def unused_name(path: Path) -> Path:
    candidates = (path if number == 1 else path.with_stem(f"{path.stem} ({number})") for number in count(1))
    return next(candidate for candidate in candidates if not os.path.lexists(candidate))


def is_held(path: Path) -> bool:
    """Read-only, or open in a spreadsheet program. Windows refuses the rename itself, so there locks are not asked."""
    if not path.exists():
        return False
    read_only = not path.stat().st_mode & stat.S_IWUSR
    locks = () if os.name == "nt" else (f"~${path.name}", f".~lock.{path.name}#")
    return read_only or any(path.with_name(lock).exists() for lock in locks)
