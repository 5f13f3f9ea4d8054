"""`solve`: from a source to an audited plan and its files."""

import contextlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

from esm_xl.checks import Acceptance, Checker
from esm_xl.data.outcome import Outcome
from esm_xl.reading import Source, read_document
from esm_xl.solving.solver import Solver
from esm_xl.workflows.planner import Planner
from esm_xl.workflows.progress import Progress
from esm_xl.workflows.steps import as_outcome
from esm_xl.writing.report.delivery import Delivery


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
    constraints: Callable[[Any], object] | None = None,
    iamc: Path | None = None,
) -> Outcome:
    """`started` is a solver whose process is already loading. It is used if it is the one wanted."""

    def work() -> Outcome:
        with progress.stage("read"):
            document = read_document(source)
        delivery = Delivery(output, csv, document.path, iamc)
        delivery.try_paths()
        with progress.stage("check"):
            checker = Checker(document)
            checked = checker.check_for_solving(checker.scenario(scenario))
        acceptance = Acceptance(document)
        scenarios = [found.name for found in checker.scenarios]
        if not checked.inputs or not checked.usable:
            return acceptance.apply(Outcome("invalid", checked.problems, scenarios=scenarios))
        name = solver or str(checked.inputs.settings["Solver"])
        with contextlib.nullcontext(started) if started and started.asked_for == name else Solver(name) as running:
            running.tell = progress.update
            outcome = Planner(running, progress, gap, time_limit, constraints).plan(checked)
        outcome = acceptance.apply(outcome)
        outcome.scenarios = scenarios
        outcome.seconds = dict(progress.seconds)
        with progress.stage("write"):
            delivery.deliver(document, checked.inputs, outcome)
        progress.conclude(checked.inputs, outcome)
        return outcome

    return as_outcome(progress, work)
