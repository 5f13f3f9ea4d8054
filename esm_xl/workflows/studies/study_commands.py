"""Joins the stages for `compare` and `sweep`."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import product
from pathlib import Path

from esm_xl.checks import Checked, Checker, Variation
from esm_xl.data.document import Document
from esm_xl.data.inputs import Inputs
from esm_xl.data.outcome import EXIT_STATUS, Outcome, Status
from esm_xl.data.problems import Problem
from esm_xl.reading import Source, read_document
from esm_xl.results.study import Study, stacked_tables
from esm_xl.text.wording import counted
from esm_xl.workflows.progress import Progress
from esm_xl.workflows.steps import as_outcome, path_of
from esm_xl.workflows.studies.cluster import run_on_cluster
from esm_xl.workflows.studies.differences import input_differences
from esm_xl.workflows.studies.local import run_locally
from esm_xl.workflows.studies.run_key import run_key
from esm_xl.workflows.studies.runs import Options
from esm_xl.workflows.studies.store import Store
from esm_xl.writing.files import set_aside, try_output, write_whole
from esm_xl.writing.report.delivery import keep_log
from esm_xl.writing.studies.comparison import write_comparison
from esm_xl.writing.studies.sweep import write_sweep


def run_compare(
    progress: Progress, source: Source, output: Path | None, named: Sequence[str], options: Options
) -> Outcome:
    def work() -> Outcome:
        document = _read(progress, source, output)
        with progress.stage("check"):
            checker = Checker(document)
            chosen = list(dict.fromkeys(map(checker.scenario, named))) or checker.scenarios
            base = checker.check(checker.scenario(None))
            runs = {scenario.name: checker.check(scenario) for scenario in chosen}
        if not base.inputs or not any(checked.usable for checked in runs.values()):
            return Outcome("invalid", checker.check_all())
        study = _solve(progress, document, base.inputs, runs, options, output, "scenario")
        study.outcome.tables["InputDifferences"] = input_differences(base.inputs, study.run_inputs)
        descriptions = {scenario.name: scenario.description for scenario in chosen}
        return _deliver(progress, study, output, partial(write_comparison, study=study, descriptions=descriptions))

    return as_outcome(progress, work)


def run_sweep(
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
                return Outcome("invalid", base.problems)
            points, runs = {}, {}
            for point in product(*(variation.values for variation in variations)):
                pairs = list(zip(variations, point, strict=True))
                name = ", ".join(f"{v.label}{' ' if v.scales else '='}{v.shown(value)}" for v, value in pairs)
                points[name], runs[name] = point, checker.check(varied, [v.override(value) for v, value in pairs])
        study = _solve(progress, document, base.inputs, runs, options, output, "run")
        return _deliver(
            progress, study, output, partial(write_sweep, study=study, variations=variations, points=points)
        )

    return as_outcome(progress, work)


def _read(progress: Progress, source: Source, output: Path | None) -> Document:
    with progress.stage("read"):
        document = read_document(source)
    if output:
        try_output(output, path_of(source))
    return document


def _solve(
    progress: Progress, document: Document, inputs: Inputs, runs: Mapping[str, Checked], options: Options,
    output: Path | None, label: str,
) -> Study:  # fmt: skip
    store = Store(output)
    keys = {name: run_key(checked, options) for name, checked in runs.items() if checked.usable}
    outcomes = {name: Outcome("invalid", checked.problems) for name, checked in runs.items() if not checked.usable}

    def finished(name: str, outcome: Outcome) -> None:
        store.save(keys[name], outcome)
        keep_log(outcome, output, f"_{list(runs).index(name) + 1}")
        outcomes[name] = outcome
        progress.say(f"{len(outcomes)} of {len(runs)}: {name} is {outcome.status}")

    with progress.stage("solve"):
        if earlier := {name: found for name, key in keys.items() if (found := store.load(key))}:
            progress.say(
                f"{counted(len(earlier), 'run')} of {len(runs)} taken from the last time, with the same inputs"
            )
        outcomes |= earlier
        pending = {name: checked for name, checked in runs.items() if name not in outcomes}
        if pending and options.scheduler:
            run_on_cluster(pending, options, finished, progress.say)
        elif pending:
            run_locally(pending, options, finished)
    store.keep_only(set(keys.values()))
    ordered = {name: outcomes[name] for name in runs}
    whole = Outcome(_worst(ordered), _problems(ordered), tables=stacked_tables(ordered, label), runs=ordered)
    return Study(document, inputs, whole, {name: checked.inputs for name, checked in runs.items() if checked.inputs})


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
    if output:
        with progress.stage("write"):
            if not study.plans:
                outcome.problems += set_aside(output)
            outcome.output, renamed = write_whole(output, partial(write, output=output))
            outcome.problems += renamed
    return outcome
