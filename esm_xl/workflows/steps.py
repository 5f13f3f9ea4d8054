"""What every workflow begins and ends with. Faults in the input come back as an outcome, and are not raised."""

import os
from collections.abc import Callable
from pathlib import Path

from esm_xl.data.document import Document
from esm_xl.data.outcome import Outcome
from esm_xl.data.problems import InputError, has_errors
from esm_xl.reading import Source, read_document
from esm_xl.workflows.progress import Progress


def as_outcome(progress: Progress, work: Callable[[], Outcome]) -> Outcome:
    try:
        outcome = work()
    except InputError as fault:
        outcome = Outcome("invalid", fault.problems)
    outcome.seconds = dict(progress.seconds)
    return outcome


def read_whole(source: Source) -> Document:
    document = read_document(source)
    if has_errors(document.problems):
        raise InputError(document.problems)
    return document


def path_of(source: Source) -> Path | None:
    return Path(source) if isinstance(source, str | os.PathLike) else None
