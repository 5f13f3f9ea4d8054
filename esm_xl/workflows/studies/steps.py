"""The steps that every study shares: read, solve its runs, gather them, and write."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from esm_xl.checks import Acceptance, Checked
from esm_xl.data.document import Document
from esm_xl.data.inputs import Inputs
from esm_xl.data.outcome import EXIT_STATUS, Outcome, Status
from esm_xl.data.problems import Problem
from esm_xl.reading import Source, read_document
from esm_xl.results import Study, stacked_tables
from esm_xl.text.wording import counted
from esm_xl.workflows.progress import Progress
from esm_xl.workflows.steps import path_of
from esm_xl.workflows.studies.cluster import solve_on_cluster
from esm_xl.workflows.studies.ledger import Ledger, Prepare
from esm_xl.workflows.studies.local import jobs_that_fit, solve_locally
from esm_xl.workflows.studies.runs import Options
from esm_xl.writing.files import set_aside, try_output, write_whole
from esm_xl.writing.rescue import fail_if_unwritten, write_or_rescue


def read_for_study(progress: Progress, source: Source, output: Path | None) -> Document:
    """An output that cannot be written is refused before anything is solved."""
    with progress.stage("read"):
        document = read_document(source)
    if output:
        try_output(output, path_of(source))
    return document


def with_jobs(options: Options, samples: Sequence[Checked]) -> Options:
    """Unless the number of jobs is given, as many as the largest of these models leaves room for."""
    fitting = min(jobs_that_fit(checked.inputs) for checked in samples if checked.inputs)
    return replace(options, jobs=options.jobs or fitting)


def solve_runs(progress: Progress, runs: Mapping[str, Prepare], options: Options, output: Path | None) -> Ledger:
    """One round. A study whose later runs depend on earlier ones has several."""
    ledger = Ledger(runs, options, output, progress.say)
    with progress.stage("solve"):
        if options.scheduler:
            solve_on_cluster(ledger, options, progress.say)
        elif runs:
            solve_locally(ledger, options)
        if ledger.reused:
            progress.say(f"{counted(ledger.reused, 'run')} of {len(runs)} taken from before, with the same inputs")
    return ledger


def gathered(
    document: Document, runs: Mapping[str, Outcome], rounds: Sequence[Ledger], remarks: Sequence[Problem] = ()
) -> Outcome:
    """The study's outcome, without tables: the worst status of the runs, their problems, and its own `remarks`."""
    acceptance = Acceptance(document)
    faults = acceptance.faults([*remarks, *(problem for run in runs.values() for problem in run.problems)])
    own = acceptance.set_apart(Outcome("valid", list(remarks)))
    outcomes = {name: acceptance.set_apart(run) for name, run in runs.items()}
    unsaved = [problem for ledger in rounds for problem in ledger.store.problems][:1]
    accepted = list(dict.fromkeys(problem for run in (own, *outcomes.values()) for problem in run.accepted))
    problems = _problems(outcomes) + own.problems + faults + unsaved
    return Outcome(_worst(outcomes), problems, runs=outcomes, accepted=accepted)


def solve_study(
    progress: Progress, document: Document, inputs: Inputs, runs: Mapping[str, Prepare], options: Options,
    output: Path | None, name_column: str,
) -> Study:  # fmt: skip
    """A study of one round, with every run's tables stacked."""
    ledger = solve_runs(progress, runs, options, output)
    whole = gathered(document, ledger.outcomes, [ledger])
    whole.tables = stacked_tables(whole.runs, name_column)
    return Study(document, inputs, whole, ledger.inputs)


def deliver(progress: Progress, outcome: Outcome, output: Path | None, write: Callable[..., None]) -> Outcome:
    """`write` is called with a draft's path, and with `output=` the final one."""
    outcome.seconds = dict(progress.seconds)

    def write_to(path: Path) -> None:
        if not any(run.tables for run in outcome.runs.values()):
            outcome.problems += set_aside(path)
        outcome.output, warnings = write_whole(path, partial(write, output=path))
        outcome.problems += warnings

    if output:
        with progress.stage("write"):
            write_or_rescue(outcome, output, write_to)
        fail_if_unwritten(outcome)
    return outcome


def _worst(runs: Mapping[str, Outcome]) -> Status:
    return max((run.status for run in runs.values()), key=lambda status: (EXIT_STATUS[status], status == "within_gap"))


def _problems(runs: Mapping[str, Outcome]) -> list[Problem]:
    """What every run has is told once; the rest under the run's name. Errors come first."""
    counts = Counter(problem for run in runs.values() for problem in set(run.problems))
    told = (
        problem if counts[problem] == len(runs) > 1 else replace(problem, message=f"In {name}: {problem.message}")
        for name, run in runs.items()
        for problem in run.problems
    )
    return sorted(dict.fromkeys(told), key=lambda problem: problem.severity != "error")
