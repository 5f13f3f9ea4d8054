"""Finished results are never discarded: if their folder is full or gone, they go to the temporary folder."""

import contextlib
import tempfile
from collections.abc import Callable
from pathlib import Path

from esm_xl.data.outcome import EXIT_STATUS, Outcome
from esm_xl.data.problems import InputError, error


def write_or_rescue(outcome: Outcome, path: Path, write: Callable[[Path], object]) -> None:
    """A rescue is still an error, since a script would look for the results at `path`."""
    try:
        write(path)
    except InputError as fault:
        message = f"{fault}{_rescue(path.name, write)}"
        outcome.problems.insert(0, error("cannot-write", None, message))


def fail_if_unwritten(outcome: Outcome) -> None:
    """Once all files are written, as those that can be still tell the status of the plan."""
    if EXIT_STATUS[outcome.status] == 0 and any(problem.code == "cannot-write" for problem in outcome.problems):
        outcome.status = "invalid"


def _rescue(name: str, write: Callable[[Path], object]) -> str:
    with contextlib.suppress(OSError, InputError):
        refuge = Path(tempfile.mkdtemp(prefix="esm-xl-results-")) / name
        write(refuge)
        return f" The results are saved as {refuge} instead: copy them from there."
    return ""
