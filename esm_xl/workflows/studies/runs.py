"""Solves one run. A run is one variant of the model in a study: a scenario, or a point of a sweep."""

from dataclasses import dataclass

from esm_xl.checks import Checked
from esm_xl.data.outcome import Outcome
from esm_xl.schema.results import RESULT_TABLES
from esm_xl.solving.solver import Solver
from esm_xl.workflows.failures import as_stopped
from esm_xl.workflows.planner import Planner
from esm_xl.workflows.progress import Progress


@dataclass(frozen=True)
class Options:
    solver: str | None = None
    time_limit: float | None = None
    """For each run."""
    gap: float | None = None
    jobs: int | None = None
    scheduler: str | None = None

    def solver_for(self, checked: Checked) -> str:
        assert checked.inputs
        return self.solver or str(checked.inputs.settings["Solver"])

    def planner(self, solver: Solver) -> Planner:
        return Planner(solver, Progress(), self.gap, self.time_limit)


def execute(planner: Planner, checked: Checked) -> Outcome:
    """Whatever goes wrong stays with this run. Hourly tables are audited, and then dropped."""
    planner.progress = Progress()
    try:
        planner.solver.revive()
        outcome = planner.plan(checked)
    except Exception as cause:
        return as_stopped(cause)
    outcome.seconds = planner.progress.seconds
    outcome.tables = {
        name: table for name, table in outcome.tables.items() if "hour" not in RESULT_TABLES[name].indices
    }
    return outcome


def execute_alone(checked: Checked, options: Options) -> Outcome:
    """On a worker that shares nothing with the client."""
    with Solver(options.solver_for(checked)) as solver:
        return execute(options.planner(solver), checked)
