"""Writes files so that nothing is lost: whole or not at all, and over nothing but our own results."""

import contextlib
import secrets
import shutil
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NoReturn

from xlsxwriter.exceptions import FileCreateError

from esm_xl.data.problems import InputError, Problem, error, warning
from esm_xl.writing.ownership import Content, content_of, may_replace
from esm_xl.writing.renaming import is_held, patiently, rename_with_tag, unused_name
from esm_xl.writing.seals import seal

Write = Callable[[Path], object]
Written = tuple[Path, list[Problem]]
"""Where a file went, and warnings about what had been there."""


def try_output(path: Path, source: Path | None, suffixes: tuple[str, ...] = (".xlsx",), replace: bool = True) -> None:
    """Before any long work: raise InputError unless a file can be written here."""
    try:
        if source and path.exists() and path.samefile(source):
            _refuse("output-is-input", f"The output {path} is the input, which is never changed. Name another file.")
        if path.is_dir():
            example = path / f"plan{suffixes[0]}"
            _refuse("cannot-write", f"The output {path} is a folder. Name a file, such as {example}.")
        if path.suffix.lower() not in suffixes:
            _refuse("cannot-write", f"The output {path} must end in {' or '.join(suffixes)}.")
        if not replace and path.exists():
            _refuse("output-exists", f"{path} exists, and may hold your work. Name another file, or delete it first.")
        if not path.parent.is_dir():
            _refuse("cannot-write", f"The folder {path.parent} does not exist. Make it, or name another output.")
        trial = scratch_beside(path)
        trial.touch()
    except OSError as cause:
        cannot_write(path, cause)
    _discard(trial)


def try_folder(folder: Path, source: Path | None) -> None:
    """As `try_output`, for a folder, which it makes."""
    try:
        if source and folder.exists() and folder.samefile(source):
            _refuse("output-is-input", f"The folder {folder} is the input, which is never changed. Name another.")
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as cause:
        cannot_write(folder, cause)
    try_output(folder / "Checks.csv", None, (".csv",))


def write_whole(path: Path, write: Write) -> Written:
    """Write under a passing name, and then put the file in its place. Raises InputError if it cannot be written."""
    with drafted(path, write) as draft:
        return put_in_place(draft, path, replaceable=None)


@contextlib.contextmanager
def drafted(path: Path, write: Write) -> Iterator[Path]:
    """The finished file, under a passing name beside `path`."""
    draft = scratch_beside(path)
    try:
        write(draft)
        seal(draft, path.suffix.lower())
        yield draft
    except (OSError, FileCreateError) as cause:
        cannot_write(path, cause)
    finally:
        _discard(draft)


def put_in_place(draft: Path, path: Path, replaceable: bool | None) -> Written:
    """A file that is in the way is renamed, unless it is `replaceable`. None means: judge it now."""
    if is_held(path):
        return _put_beside(draft, path)
    if not path.exists():
        replaceable = True
    elif replaceable is None:
        replaceable = may_replace(path, draft)
    try:
        return (patiently(lambda: draft.replace(path)), []) if replaceable else _keep_and_replace(draft, path)
    except OSError:
        return _put_beside(draft, path)


def set_aside(path: Path) -> list[Problem]:
    """Rename earlier results, so that they are neither lost nor taken for current. Any other file is left alone."""
    if content_of(path) not in (Content.RESULTS, Content.EDITED_RESULTS):
        return []
    message = f"{path.name} is from an earlier solve and OUT OF DATE. It is open or locked, so it was not renamed."
    if not is_held(path):
        with contextlib.suppress(OSError):
            message = (
                f"{path.name} was from an earlier solve, and is now called {rename_with_tag(path, 'outdated').name}."
            )
    return [warning("results-outdated", None, message)]


def scratch_beside(path: Path) -> Path:
    return path.with_name(f".esm-xl-{secrets.token_hex(6)}.tmp")


def cannot_write(path: Path, cause: Exception) -> NoReturn:
    reason = getattr(cause, "strerror", None) or cause
    _refuse("cannot-write", f"{path} cannot be written: {reason}. Name a place where you may write and that has room.")


def _keep_and_replace(draft: Path, path: Path) -> Written:
    edited = content_of(path) is Content.EDITED_RESULTS
    kept = rename_with_tag(path, "kept")
    try:
        patiently(lambda: draft.replace(path))
    except BaseException:
        patiently(lambda: kept.rename(path))
        raise
    why = "had been changed since esm-xl wrote it" if edited else "was there already, and may hold your work"
    return path, [warning("output-kept", None, f"{path.name} {why}. That file is kept as {kept.name}.")]


def _put_beside(draft: Path, path: Path) -> Written:
    other = unused_name(path)
    try:
        patiently(lambda: draft.replace(other))
    except OSError:
        _copy_whole(draft, other)  # Whatever holds the draft still lets it be read.
    if other == path:
        return path, []
    message = f"{path.name} is open in Excel or read-only, and is left as it was. The new one is {other.name}."
    return other, [warning("output-renamed", None, message)]


def _copy_whole(draft: Path, target: Path) -> None:
    try:
        shutil.copy2(draft, target)
    except BaseException:
        _discard(target)
        raise


def _discard(path: Path) -> None:
    with contextlib.suppress(OSError):
        path.unlink()


def _refuse(code: str, message: str) -> NoReturn:
    raise InputError([error(code, None, message)])
