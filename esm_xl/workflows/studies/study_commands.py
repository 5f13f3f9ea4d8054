"""Joins the stages for `compare` and `sweep`."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import product
from pathlib import Path

from esm_xl.checks import Acceptance, Checked, Checker, Variation
from esm_xl.data.document import Document
from esm_xl.data.inputs import Inputs
from esm_xl.data.outcome import EXIT_STATUS, Outcome, Status
from esm_xl.data.problems import Problem
from esm_xl.reading import Source, read_document
from esm_xl.results import Study, stacked_tables
from esm_xl.text.wording import counted
from esm_xl.workflows.progress import Progress
from esm_xl.workflows.steps import as_outcome, path_of
from esm_xl.workflows.studies.cluster import solve_on_cluster
from esm_xl.workflows.studies.differences import input_differences
from esm_xl.workflows.studies.ledger import Ledger, Prepare
from esm_xl.workflows.studies.local import jobs_that_fit, solve_locally
from esm_xl.workflows.studies.runs import Options
from esm_xl.writing.files import set_aside, try_output, write_whole
from esm_xl.writing.rescue import fail_if_unwritten, write_or_rescue
from esm_xl.writing.studies.comparison import write_comparison
from esm_xl.writing.studies.sweep import Point, write_sweep


def compare_scenarios(
    progress: Progress, source: Source, output: Path | None, named: Sequence[str], options: Options
) -> Outcome:
    def work() -> Outcome:
        document = _read(progress, source, output)
        with progress.stage("check"):
            checker = Checker(document)
            chosen = list(dict.fromkeys(map(checker.scenario, named))) or checker.scenarios
            base = checker.check(checker.scenario(None))
            runs = {scenario.name: cache(partial(checker.check, scenario)) for scenario in chosen}
            usable = [checked for prepare in runs.values() if (checked := prepare()).usable]
        if not base.inputs or not usable:
            return Acceptance(document).apply(Outcome("invalid", checker.check_all()))
        study = _solve(progress, document, base.inputs, runs, _with_jobs(options, usable), output, "scenario")
        study.outcome.tables["InputDifferences"] = input_differences(base.inputs, study.run_inputs)
        descriptions = {scenario.name: scenario.description for scenario in chosen}
        return _deliver(progress, study, output, partial(write_comparison, study=study, descriptions=descriptions))

    return as_outcome(progress, work)


def sweep_values(
    progress: Progress,
    source: Source,
    output: Path,
    variations: Sequence[Variation],
    scenario: str | None,
    options: Options,
) -> Outcome:
    def work() -> Outcome:
        document = _read(progress, source, output)
        with progress.stage("check"):
            checker = Checker(document)
            varied = checker.scenario(scenario)
            base = checker.check_for_solving(varied)
            if not base.inputs or not base.usable:
                return Acceptance(document).apply(Outcome("invalid", base.problems))
            grid = product(*(variation.values for variation in variations))
            points = {_run_name(variations, point): point for point in grid}

            def prepare(point: Point) -> Checked:
                overrides = [variation.override(value) for variation, value in zip(variations, point, strict=True)]
                return checker.check(varied, overrides)

            # A filter that names no member is at fault in every run, so the first one stops the sweep.
            first = prepare(next(iter(points.values())))
        runs = {name: partial(prepare, point) for name, point in points.items()}
        study = _solve(progress, document, base.inputs, runs, _with_jobs(options, [base, first]), output, "run")
        write = partial(write_sweep, study=study, variations=variations, points=points)
        return _deliver(progress, study, output, write)

    return as_outcome(progress, work)


def _run_name(variations: Sequence[Variation], point: Point) -> str:
    """Such as: DiscountRate=0.05, Demand x1.2"""
    return ", ".join(
        f"{variation.label}{' ' if variation.scales else '='}{variation.shown(value)}"
        for variation, value in zip(variations, point, strict=True)
    )


def _with_jobs(options: Options, samples: Sequence[Checked]) -> Options:
    """Unless the number of jobs is given, as many as the largest of these models leaves room for."""
    fitting = min(jobs_that_fit(checked.inputs) for checked in samples if checked.inputs)
    return replace(options, jobs=options.jobs or fitting)


def _read(progress: Progress, source: Source, output: Path | None) -> Document:
    with progress.stage("read"):
        document = read_document(source)
    if output:
        try_output(output, path_of(source))
    return document


def _solve(
    progress: Progress, document: Document, inputs: Inputs, runs: Mapping[str, Prepare], options: Options,
    output: Path | None, name_column: str,
) -> Study:  # fmt: skip
    ledger = Ledger(runs, options, output, progress.say)
    with progress.stage("solve"):
        if options.scheduler:
            solve_on_cluster(ledger, options, progress.say)
        else:
            solve_locally(ledger, options)
        if ledger.reused:
            progress.say(f"{counted(ledger.reused, 'run')} of {len(runs)} taken from before, with the same inputs")
    acceptance = Acceptance(document)
    faults = acceptance.faults([problem for run in ledger.outcomes.values() for problem in run.problems])
    outcomes = {name: acceptance.set_apart(run) for name, run in ledger.outcomes.items()}
    problems = _problems(outcomes) + faults + ledger.store.problems
    whole = Outcome(_worst(outcomes), problems, tables=stacked_tables(outcomes, name_column), runs=outcomes)
    whole.accepted = list(dict.fromkeys(problem for run in outcomes.values() for problem in run.accepted))
    return Study(document, inputs, whole, ledger.inputs)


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


def _deliver(progress: Progress, study: Study, output: Path | None, write: Callable[..., None]) -> Outcome:
    outcome = study.outcome
    outcome.seconds = dict(progress.seconds)

    def write_to(path: Path) -> None:
        if not study.plans:
            outcome.problems += set_aside(path)
        outcome.output, warnings = write_whole(path, partial(write, output=path))
        outcome.problems += warnings

    if output:
        with progress.stage("write"):
            write_or_rescue(outcome, output, write_to)
        fail_if_unwritten(outcome)
    return outcome
