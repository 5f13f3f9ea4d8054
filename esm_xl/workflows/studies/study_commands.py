"""Joins the stages for `compare` and `sweep`."""

from collections.abc import Sequence
from functools import cache, partial
from itertools import product
from pathlib import Path

from esm_xl.checks import Acceptance, Checked, Checker, Variation
from esm_xl.data.outcome import Outcome
from esm_xl.reading import Source
from esm_xl.workflows.progress import Progress
from esm_xl.workflows.steps import as_outcome
from esm_xl.workflows.studies.differences import input_differences
from esm_xl.workflows.studies.runs import Options
from esm_xl.workflows.studies.steps import deliver, read_for_study, solve_study, with_jobs
from esm_xl.writing.studies.comparison import write_comparison
from esm_xl.writing.studies.sweep import Point, write_sweep


def compare_scenarios(
    progress: Progress, source: Source, output: Path | None, named: Sequence[str], options: Options
) -> Outcome:
    def work() -> Outcome:
        document = read_for_study(progress, source, output)
        with progress.stage("check"):
            checker = Checker(document)
            chosen = list(dict.fromkeys(map(checker.scenario, named))) or checker.scenarios
            base = checker.check(checker.scenario(None))
            runs = {scenario.name: cache(partial(checker.check, scenario)) for scenario in chosen}
            usable = [checked for prepare in runs.values() if (checked := prepare()).usable]
        if not base.inputs or not usable:
            return Acceptance(document).apply(Outcome("invalid", checker.check_all()))
        study = solve_study(progress, document, base.inputs, runs, with_jobs(options, usable), output, "scenario")
        study.outcome.tables["InputDifferences"] = input_differences(base.inputs, study.run_inputs)
        descriptions = {scenario.name: scenario.description for scenario in chosen}
        return deliver(
            progress, study.outcome, output, partial(write_comparison, study=study, descriptions=descriptions)
        )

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
        document = read_for_study(progress, source, output)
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
        study = solve_study(progress, document, base.inputs, runs, with_jobs(options, [base, first]), output, "run")
        write = partial(write_sweep, study=study, variations=variations, points=points)
        return deliver(progress, study.outcome, output, write)

    return as_outcome(progress, work)


def _run_name(variations: Sequence[Variation], point: Point) -> str:
    """Such as: DiscountRate=0.05, Demand x1.2"""
    return ", ".join(
        f"{variation.label}{' ' if variation.scales else '='}{variation.shown(value)}"
        for variation, value in zip(variations, point, strict=True)
    )
