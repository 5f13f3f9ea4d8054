"""Solves one run. A run is one variant of the model in a study: a scenario, or a point of a sweep."""

from dataclasses import dataclass

from esm_xl.checks import Checked
from esm_xl.data.inputs import Inputs
from esm_xl.data.outcome import Outcome
from esm_xl.data.problems import error
from esm_xl.schema.results import RESULT_TABLES
from esm_xl.solving.solver import Solver, SolverStopped
from esm_xl.workflows.failures import as_stopped
from esm_xl.workflows.planner import Planner
from esm_xl.workflows.progress import Progress

_HOURLY = {name for name, table in RESULT_TABLES.items() if "hour" in table.indices}


@dataclass(frozen=True)
class Task:
    """What a run does: find the plan of least cost, unless a subclass does something else. It must pickle."""

    checked: Checked

    @property
    def inputs(self) -> Inputs:
        assert self.checked.inputs
        return self.checked.inputs

    def perform(self, planner: Planner) -> Outcome:
        return planner.plan(self.checked)

    def key_parts(self) -> list[object]:
        """All else that the outcome depends on: NumPy arrays of numbers, or values whose repr is complete."""
        return []


@dataclass(frozen=True)
class Options:
    solver: str | None = None
    time_limit: float | None = None
    """For each run."""
    gap: float | None = None
    jobs: int | None = None
    scheduler: str | None = None

    def solver_for(self, task: Task) -> str:
        return self.solver or str(task.inputs.settings["Solver"])

    def planner(self, solver: Solver) -> Planner:
        return Planner(solver, Progress(), self.gap, self.time_limit)


def execute(planner: Planner, task: Task) -> Outcome:
    """Whatever goes wrong stays with this run. Hourly tables are audited, and then dropped."""
    planner.progress = Progress()
    try:
        planner.solver.revive()
        outcome = task.perform(planner)
    except SolverStopped as stop:
        return Outcome("stopped", [error(stop.code, None, str(stop))], solver_log=stop.log)
    except Exception as cause:
        return as_stopped(cause)
    outcome.seconds = planner.progress.seconds
    for part in (outcome, *outcome.runs.values()):
        part.tables = {name: table for name, table in part.tables.items() if name not in _HOURLY}
    return outcome


def execute_alone(task: Task, options: Options) -> Outcome:
    """On a worker that shares nothing with the client."""
    with Solver(options.solver_for(task)) as solver:
        return execute(options.planner(solver), task)
