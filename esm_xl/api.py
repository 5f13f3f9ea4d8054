"""The one place where the stages are joined. Faults in the input come back as an outcome, and are not raised."""

import contextlib
import os
from collections.abc import Callable
from functools import partial
from pathlib import Path

import pandas as pd

from esm_xl.checks import Checker
from esm_xl.document import Document
from esm_xl.outcome import Outcome
from esm_xl.planning import Planner
from esm_xl.problems import InputError, has_errors
from esm_xl.progress import Progress
from esm_xl.reading import Source, read_document
from esm_xl.solving.solver import Solver
from esm_xl.writing.files import try_output, write_whole
from esm_xl.writing.report.delivery import Delivery

File = str | os.PathLike[str]


def read(source: Source) -> dict[str, pd.DataFrame]:
    """A workbook or CSV folder as tables in the long layout, by sheet, indexed by each value's cell.

    Change them as you like, and pass them to `check`, `solve` or `compare`. Raises InputError if any cannot be read.
    """
    return {name: table.rows.infer_objects() for name, table in read_whole(source).tables.items()}


def check(source: Source, *, annotate: File | None = None) -> Outcome:
    """Every problem of every scenario. `annotate` names a copy to write, with those cells marked."""
    return run_check(Progress(), source, as_path(annotate))


def solve(
    source: Source,
    output: File | None = None,
    *,
    solver: str | None = None,
    time_limit: float | None = None,
    scenario: str | None = None,
    gap: float | None = None,
    csv: File | None = None,
) -> Outcome:
    """Solve one scenario. Files are written only if `output` or `csv` is given. `gap` is in per cent."""
    return run_solve(Progress(), source, as_path(output), solver, time_limit, scenario, gap, as_path(csv))


def run_check(progress: Progress, source: Source, annotate: Path | None) -> Outcome:
    def work() -> Outcome:
        path = path_of(source)
        if annotate:
            if path is None:
                raise ValueError("Only a workbook or a folder can be annotated.")
            try_output(annotate, path)
        with progress.stage("read"):
            document = read_document(source)
        with progress.stage("check"):
            problems = Checker(document).check_all()
        outcome = Outcome("invalid" if has_errors(problems) else "valid", problems)
        if annotate and path:
            from esm_xl.writing.annotated import write_annotated

            with progress.stage("write"):
                outcome.output, renamed = write_whole(
                    annotate, partial(write_annotated, source=path, problems=problems)
                )
                outcome.problems += renamed
        return outcome

    return as_outcome(progress, work)


def run_solve(
    progress: Progress,
    source: Source,
    output: Path | None,
    solver: str | None,
    time_limit: float | None,
    scenario: str | None,
    gap: float | None,
    csv: Path | None,
    started: Solver | None = None,
) -> Outcome:
    """`started` is a solver whose process is already loading. It is used if it is the one wanted."""
    refuse_nonsense(time_limit, gap)

    def work() -> Outcome:
        with progress.stage("read"):
            document = read_document(source)
        delivery = Delivery(output, csv, document.path)
        delivery.try_paths()
        with progress.stage("check"):
            checker = Checker(document)
            checked = checker.check_for_solving(checker.scenario(scenario))
        if not checked.inputs or not checked.usable:
            return Outcome("invalid", checked.problems)
        name = solver or str(checked.inputs.settings["Solver"])
        with contextlib.nullcontext(started) if started and started.asked_for == name else Solver(name) as running:
            running.tell = progress.update
            outcome = Planner(running, progress, gap, time_limit).plan(checked)
        outcome.seconds = dict(progress.seconds)
        with progress.stage("write"):
            delivery.deliver(document, checked.inputs, outcome)
        progress.conclude(checked.inputs, outcome)
        return outcome

    return as_outcome(progress, work)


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


def refuse_nonsense(time_limit: float | None, gap: float | None) -> None:
    if time_limit is not None and not time_limit > 0:
        raise ValueError("time_limit must be above 0 seconds.")
    if gap is not None and not 0 <= gap < 100:
        raise ValueError("gap is in per cent, and must be at least 0 and below 100.")


def as_path(file: File | None) -> Path | None:
    return None if file is None else Path(file)


def path_of(source: Source) -> Path | None:
    return Path(source) if isinstance(source, str | os.PathLike) else None
