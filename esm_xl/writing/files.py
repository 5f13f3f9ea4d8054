"""Writes files so that nothing is lost: whole or not at all, never over the input, and beside what Excel holds open."""

import contextlib
import os
import secrets
import stat
from collections.abc import Callable
from itertools import count
from pathlib import Path
from typing import NoReturn

from xlsxwriter.exceptions import FileCreateError

from esm_xl.data.problems import InputError, Problem, error, warning


def try_output(path: Path, source: Path | None, suffixes: tuple[str, ...] = (".xlsx",), replace: bool = True) -> None:
    """Before any long work: raise InputError unless a file can be written here."""
    try:
        if source and path.exists() and path.samefile(source):
            _refuse("output-is-input", f"The output {path} is the input, which is never changed. Name another file.")
        if path.is_dir():
            _refuse(
                "cannot-write", f"The output {path} is a folder. Name a file, such as {path / 'plan'}{suffixes[0]}."
            )
        if path.suffix.lower() not in suffixes:
            _refuse("cannot-write", f"The output {path} must end in {' or '.join(suffixes)}.")
        if not replace and path.exists():
            _refuse("output-exists", f"{path} exists, and may hold your work. Name another file, or delete it first.")
        if not path.parent.is_dir():
            _refuse("cannot-write", f"The folder {path.parent} does not exist. Make it, or name another output.")
        trial = _scratch(path)
        trial.touch()
        trial.unlink()
    except OSError as cause:
        _cannot_write(path, cause)


def try_folder(folder: Path, source: Path | None) -> None:
    try:
        if source and folder.exists() and folder.samefile(source):
            _refuse("output-is-input", f"The folder {folder} is the input, which is never changed. Name another.")
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as cause:
        _cannot_write(folder, cause)
    try_output(folder / "Checks.csv", None, (".csv",))


def write_whole(path: Path, write: Callable[[Path], object]) -> tuple[Path, list[Problem]]:
    """Where the file went; and a warning if that is not `path`."""
    scratch = _scratch(path)
    try:
        write(scratch)
        if not _held(path):
            with contextlib.suppress(PermissionError):
                return scratch.replace(path), []
        other = scratch.replace(unused_name(path))
    except (OSError, FileCreateError) as cause:
        _cannot_write(path, cause)
    finally:
        with contextlib.suppress(OSError):
            scratch.unlink()
    message = f"{path.name} is open in Excel or read-only, and is left as it was. The new one is {other.name}."
    return other, [warning("output-renamed", None, message)]


def set_aside(path: Path) -> list[Problem]:
    """Rename an earlier run's file, so that it is neither lost nor taken for current."""
    if not path.is_file():
        return []
    try:
        moved = path.rename(unused_name(path.with_stem(f"{path.stem}_outdated")))
    except OSError:
        message = f"{path.name} is from an earlier run and OUT OF DATE. It is open or locked, so it was not renamed."
    else:
        message = f"{path.name} was from an earlier run, and is now called {moved.name}."
    return [warning("results-outdated", None, message)]


def unused_name(path: Path) -> Path:
    candidates = (path if number == 1 else path.with_stem(f"{path.stem} ({number})") for number in count(1))
    return next(candidate for candidate in candidates if not candidate.exists())


def _held(path: Path) -> bool:
    """Windows refuses to replace an open file. Elsewhere only the spreadsheet's lock file tells."""
    if os.name == "nt" or not path.exists():
        return False
    locks = (f"~${path.name}", f".~lock.{path.name}#")
    return not path.stat().st_mode & stat.S_IWUSR or any(path.with_name(lock).exists() for lock in locks)


def _scratch(path: Path) -> Path:
    return path.with_name(f".esm-xl-{secrets.token_hex(6)}.tmp")


def _cannot_write(path: Path, cause: Exception) -> NoReturn:
    reason = getattr(cause, "strerror", None) or cause
    _refuse("cannot-write", f"{path} cannot be written: {reason}. Name a place where you may write and that has room.")


def _refuse(code: str, message: str) -> NoReturn:
    raise InputError([error(code, None, message)])
