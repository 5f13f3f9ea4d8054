"""The runs of `alternatives`: the least-cost plan, and from it each plan with the least or the most of something."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from esm_xl.data.outcome import Outcome
from esm_xl.data.problems import error
from esm_xl.data.program import Basis, Solution
from esm_xl.data.subjects import Subject
from esm_xl.model import Model, build_model
from esm_xl.results import Plan, audit, result_tables
from esm_xl.solving.answer import MORE_HEADROOM
from esm_xl.solving.extremes import CostLimit, extreme_plan
from esm_xl.solving.shadow_prices import ShadowPrices
from esm_xl.solving.solver import Solver, SolverStopped
from esm_xl.workflows.planner import Planner
from esm_xl.workflows.studies.runs import Task

_BASIS = "Basis"
_PARTS_OF_A_BASIS = ("columns", "rows", "at_high")
_PRICED = ("Prices", "AnnualPrices", "TechnologyEconomics")


class LeastCost(Task):
    """Its basis goes along as a table, so that it is saved with the run and comes back from a cluster."""

    def perform(self, planner: Planner) -> Outcome:
        outcome = planner.plan(self.checked)
        if outcome.status == "optimal" and planner.basis:
            parts = {name: getattr(planner.basis, name) for name in _PARTS_OF_A_BASIS}
            texts = {name: [(part + ord("0")).astype(np.uint8).tobytes().decode()] for name, part in parts.items()}
            outcome.tables[_BASIS] = pd.DataFrame(texts)
        return outcome


def take_basis(least_cost: Outcome) -> Basis | None:
    """Out of its tables. A model with whole numbers to choose has none."""
    if _BASIS not in least_cost.tables:
        return None
    texts = least_cost.tables.pop(_BASIS).iloc[0]
    return Basis(*(np.frombuffer(texts[name].encode(), np.uint8) == ord("1") for name in _PARTS_OF_A_BASIS))


@dataclass(frozen=True)
class Extreme(Task):
    subject: Subject
    most: bool
    limit: CostLimit
    start: Basis | None

    def key_parts(self) -> list[object]:
        return [self.subject, self.most, self.limit]

    def perform(self, planner: Planner) -> Outcome:
        """The status is optimal where the extreme is proven, and unbounded where nothing limits it."""
        solver = planner.solver
        try:
            with planner.progress.stage("solve"):
                name, _ = solver.identity()
                solver.limit_time(planner.time_limit)
                model, solution = self._solve(solver)
        except SolverStopped as stop:
            return Outcome("stopped", [error(stop.code, None, str(stop))], solver_log=stop.log)
        with planner.progress.stage("audit"):
            return replace(self.audited(model, solution) if solution else Outcome("unbounded"), solver=name)

    def _solve(self, solver: Solver) -> tuple[Model, Solution | None]:
        model = build_model(self.inputs)
        while True:
            capacity = (model.quantities[self.subject.table] * self.subject.counted(self.inputs)).sum()
            coefficients = capacity.widened(len(model.program.cost)).toarray().ravel()
            wanted = -coefficients if self.most else coefficients
            solution = extreme_plan(model.program, wanted, self.limit, self.start, solver)
            if not (solution and model.needs_more_headroom(solution.x)):
                return model, solution
            model = build_model(self.inputs, headroom=model.headroom * MORE_HEADROOM)

    def audited(self, model: Model, solution: Solution) -> Outcome:
        """It is no market outcome, so it has no prices."""
        inputs, cost = model.inputs, model.program.objective(solution.x)
        plan = Plan(model, solution.x)
        no_prices = ShadowPrices(model, solution, 0 * plan["DemandRate"], 0 * inputs["CarbonPrice"].max("region"), [])
        tables = result_tables(plan, no_prices)
        tables["Checks"], failures = audit(inputs, tables, cost)
        if not self.limit.admits(cost):
            message = (
                "The audit failed: the plan costs more than the slack allows. It is withheld. Try another --solver."
            )
            failures.append(error("audit-failed", None, message))
        if failures:
            return Outcome("stopped", failures, size=model.size)
        tables |= {name: tables[name].iloc[:0] for name in _PRICED}
        tables["EmissionPrices"] = tables["EmissionPrices"].assign(value=np.nan)
        return Outcome("optimal", objective=cost, tables=tables, size=model.size)
