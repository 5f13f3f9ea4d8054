"""`sweep`: how the plan responds when inputs change."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from esm_xl.checks import Acceptance, Checked, Checker, Variation
from esm_xl.data.inputs import Inputs
from esm_xl.data.outcome import Outcome
from esm_xl.data.problems import Problem
from esm_xl.data.sweep_design import Point, SweepDesign, Value
from esm_xl.reading import Source
from esm_xl.results.sweeps import Sweep, findings_of
from esm_xl.text.wording import counted
from esm_xl.workflows.progress import Progress
from esm_xl.workflows.steps import as_outcome
from esm_xl.workflows.studies.runs import Options
from esm_xl.workflows.studies.steps import deliver, read_for_study, solve_study, with_jobs
from esm_xl.workflows.studies.sweep_designs import CENTRE, SweepRequest
from esm_xl.writing.studies.sweep import write_sweep

Changes = Sequence[tuple[Variation, Value]]


def run_sweep(
    progress: Progress, source: Source, output: Path | None, request: SweepRequest, scenario: str | None,
    options: Options,
) -> Outcome:  # fmt: skip
    def work() -> Outcome:
        document = read_for_study(progress, source, output)
        with progress.stage("check"):
            checker = Checker(document)
            varied = checker.scenario(scenario)
            base = checker.check_for_solving(varied)
            inputs = base.inputs
            if not inputs or not base.usable:
                return Acceptance(document).apply(Outcome("invalid", base.problems))

            def prepare(changes: Changes) -> Checked:
                return checker.check(varied, [variation.override(value) for variation, value in changes])

            # A filter that names no member is at fault in every run, so it stops the sweep here.
            first = prepare([(variation, variation.values[0]) for variation in request.variations])
            design = request.design(inputs, partial(_own_value, inputs, prepare))
        runs = {run: partial(prepare, _changes(request, design, point)) for run, point in design.points.items()}
        study = solve_study(progress, document, inputs, runs, with_jobs(options, [base, first]), output, "run")
        sweep, outcome = Sweep(study, design), study.outcome
        if request.samples:
            outcome.problems = _once_per_cell(outcome.problems)
        outcome.findings, outcome.figures = findings_of(sweep), sweep.figures
        deliver(progress, outcome, output, partial(write_sweep, sweep=sweep))
        named = {design.names[title]: replace(run, title=title) for title, run in outcome.runs.items()}
        return replace(outcome, runs=named, tables=sweep.tables)

    return as_outcome(progress, work)


def _changes(request: SweepRequest, design: SweepDesign, point: Point) -> Changes:
    """One at a time, the other inputs are not touched at all."""
    untouched = design.points[CENTRE] if request.one_at_a_time else (None,) * len(point)
    each = zip(request.variations, point, untouched, strict=True)
    return [(variation, value) for variation, value, own in each if value is not None and value != own]


def _own_value(inputs: Inputs, prepare: Callable[[Changes], Checked], variation: Variation) -> Value | None:
    """The value that leaves the workbook as it is. There is none if its values differ, say from year to year."""
    usual = variation.usual(inputs)
    if variation.scales:
        return usual
    changed = prepare([(variation, usual)]).inputs
    return usual if changed and variation.is_same_in(inputs, changed) else None


def _once_per_cell(problems: Sequence[Problem]) -> list[Problem]:
    """Hundreds of samples would each tell the same problem, with other figures."""
    alike: dict[object, list[Problem]] = {}
    for problem in problems:
        alike.setdefault((problem.severity, problem.code, problem.sheet, problem.cell), []).append(problem)
    return [
        replace(first, message=f"{first.message} ({counted(len(more), 'similar message')} not shown.)")
        if more
        else first
        for first, *more in alike.values()
    ]
