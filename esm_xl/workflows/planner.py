"""Takes one scenario's checked inputs to an audited plan, or to the reason why there is none."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import numpy as np

from esm_xl.checks import CONTRADICTION, Checked
from esm_xl.data.inputs import Inputs
from esm_xl.data.numpy_types import Floats
from esm_xl.data.outcome import Outcome
from esm_xl.data.problems import error, warning
from esm_xl.data.program import Basis
from esm_xl.model import Model, build_model
from esm_xl.results import Plan, audit, plan_warnings, result_tables
from esm_xl.solving.answer import MORE_HEADROOM, Answer, BoundAbovePlan, Optimum, confirmed_bound
from esm_xl.solving.foresight import ShortSighted, solve_short_sighted
from esm_xl.solving.gap import merging_pays, solve_within_gap
from esm_xl.solving.shadow_prices import ShadowPrices
from esm_xl.solving.solver import Solver, SolverStopped
from esm_xl.text.wording import listing
from esm_xl.workflows.progress import Progress

if TYPE_CHECKING:
    from esm_xl.solving.own_constraints import AddConstraints, OwnConstraints

_MOST_WASTED_STARTS = 2


@dataclass
class Planner:
    solver: Solver
    progress: Progress
    gap: float | None = None
    """In per cent."""
    time_limit: float | None = None
    add_constraints: AddConstraints | None = None
    basis: Basis | None = None
    """Of the last solve, for the next to start from."""
    last_cost: Floats = field(default_factory=lambda: np.zeros(0))
    wasted_starts: int = 0
    """In a row. Runs that are far apart each waste one, so the planner soon stops offering them."""

    def plan(self, checked: Checked) -> Outcome:
        assert checked.inputs
        problems = [problem for problem in checked.problems if problem.code != CONTRADICTION]
        has_contradiction = len(problems) < len(checked.problems)
        try:
            outcome = self._explained(checked.inputs) if has_contradiction else self._plan(checked.inputs)
            outcome.solver, substitution = self.solver.identity()
            if substitution:
                problems.append(warning("solver-replaced", None, substitution))
        except SolverStopped as stop:
            outcome = self._stopped(checked.inputs, stop)
        except BoundAbovePlan as fault:
            message = f"The proof contradicts itself: {fault}. No plan is given. Please report it; try another solver."
            outcome = Outcome("stopped", [error("internal-error", None, message)])
        outcome.problems += problems
        return outcome

    def _plan(self, inputs: Inputs) -> Outcome:
        if inputs.foresight:
            return self._plan_short_sighted(inputs)
        with self.progress.stage("build"):
            model, own = self._extended(build_model(inputs))
        self._advise(model)
        with self.progress.stage("solve"):
            self.start_clock()
            model, own, answer = self._solve_with_headroom(model, own)
            if answer is None:
                return replace(self._why_not(inputs, own), size=model.size)
            prices = answer.priced_from.prices(self.solver)
        with self.progress.stage("audit"):
            return _audited(model, answer, prices, own)

    def _plan_short_sighted(self, inputs: Inputs) -> Outcome:
        if self.add_constraints:
            message = "Constraints added in Python need all years to be seen at once. Clear Foresight to use them."
            return Outcome("invalid", [error("bad-setting", inputs.setting_cells.get("Foresight"), message)])
        with self.progress.stage("build"):
            model = build_model(inputs)
        self._advise(model)
        with self.progress.stage("solve"):
            self.start_clock()
            gap, say = (self.gap or 0) / 100, self.progress.say
            found = solve_short_sighted(model, self.solver, gap, say, lambda: self._solve_with_headroom(model, None)[2])
            if not isinstance(found, ShortSighted):
                return replace(found or self._why_not(inputs, None), size=model.size)
        with self.progress.stage("audit"):
            outcome = _audited(model, found.answer, found.prices, None)
        return (
            replace(outcome, foresight=inputs.foresight, price_basis=found.price_basis) if outcome.tables else outcome
        )

    def _solve_with_headroom(
        self, model: Model, own: OwnConstraints | None
    ) -> tuple[Model, OwnConstraints | None, Answer | None]:
        answer = self._solve(model)
        while answer and model.needs_more_headroom(answer.x):
            model, own = self._extended(build_model(model.inputs, headroom=model.headroom * MORE_HEADROOM))
            answer = self._solve(model)
        return model, own, answer

    def _extended(self, model: Model) -> tuple[Model, OwnConstraints | None]:
        if self.add_constraints is None:
            return model, None
        # Otherwise only the solver's process needs PuLP, which is slow to import.
        from esm_xl.solving.own_constraints import with_own_constraints

        own = with_own_constraints(model, self.add_constraints)
        return own.extended, own

    def start_clock(self) -> None:
        self.solver.identity()  # Waits for its process to load, which is no time spent solving.
        self.solver.limit_time(self.time_limit)

    def _solve(self, model: Model) -> Answer | None:
        if model.program.has_choices:
            return solve_within_gap(model, self.solver, (self.gap or 0) / 100, self.progress.say)
        if self.gap is None:
            return self._solve_exactly(model)
        if not (self.gap and model.unmergeable):
            return solve_within_gap(model, self.solver, self.gap / 100, self.progress.say)
        message = (
            f"Merging hours is not known to give a lower bound with {listing(model.unmergeable, 3)}, so the gap is "
            "not used, and the exact model is solved."
        )
        self.progress.say(message)
        answer = solve_within_gap(model, self.solver, 0, self.progress.say)
        return answer and replace(answer, problems=(warning("solved-exactly", None, message),))

    def _solve_exactly(self, model: Model) -> Answer | None:
        start = self.basis if self.wasted_starts < _MOST_WASTED_STARTS else None
        start = start and replace(start, same_costs=np.array_equal(self.last_cost, model.program.cost))
        solution = self.solver.solve(model.program, start)
        if solution.verdict != "optimal":
            return None
        self.basis, self.last_cost = solution.basis, model.program.cost
        if start:
            self.wasted_starts = 0 if solution.from_start else self.wasted_starts + 1
        return Answer.exact(Optimum(model, solution))

    def _explained(self, inputs: Inputs) -> Outcome:
        """For a model in which the checks have already found that there is no solution."""
        with self.progress.stage("build"):
            size = build_model(inputs).size
        with self.progress.stage("solve"):
            self.start_clock()
            return replace(self._why_not(inputs, None), size=size)

    def _why_not(self, inputs: Inputs, own: OwnConstraints | None) -> Outcome:
        if own and (in_the_way := own.in_the_way(self.solver)):
            message = (
                f"The model has a solution, but none that obeys the constraints added in Python. Loosen or remove "
                f"{listing(in_the_way)}."
            )
            return Outcome("infeasible", [error("infeasible", None, message)])
        from esm_xl.solving.no_solution import explain  # Slow to import, and seldom needed.

        return explain(inputs, self.solver)

    def _stopped(self, inputs: Inputs, stop: SolverStopped) -> Outcome:
        named_in_settings = str(inputs.settings["Solver"]) == self.solver.asked_for
        cell = inputs.setting_cells.get("Solver") if stop.code == "solver-missing" and named_in_settings else None
        return Outcome("stopped", [error(stop.code, cell, str(stop))], solver_log=stop.log)

    def _advise(self, model: Model) -> None:
        """Before the long solve begins."""
        if not self.gap and not model.unmergeable and not model.program.has_choices and merging_pays(model, 0.01):
            self.progress.say(
                "This is a large model. --gap 1 gives a plan proven within 1% of the best, at times sooner."
            )


def _audited(model: Model, answer: Answer, prices: ShadowPrices, own: OwnConstraints | None) -> Outcome:
    plan = Plan(model, answer.x)
    objective = model.program.objective(answer.x)
    lower_bound = None if answer.lower_bound is None else confirmed_bound(answer.lower_bound, model, answer.x)
    tables = result_tables(plan, prices)
    if own:
        own.take_values(answer.x)
    tables["Checks"], failures = audit(model.inputs, tables, objective, own.violations() if own else None)
    problems = list(answer.problems)
    if own and own.constraints:
        message = f"The plan also obeys constraints that were added in Python: {listing(list(own.constraints))}."
        problems.append(warning("added-constraints", None, message))
    if failures:
        return Outcome("stopped", failures, size=model.size)
    problems += plan_warnings(plan)
    price_basis = _price_basis(answer.priced_from)
    return Outcome(answer.status, problems, objective, lower_bound, tables, price_basis=price_basis, size=model.size)


def _price_basis(optimum: Optimum) -> str:
    model = optimum.model
    source = "this plan" if optimum.solution.within_gap else "the optimal plan"
    if model.steps.merged:
        hours = len(model.inputs.members["hour"])
        source = f"the lower-bound model, with {hours:,} hours merged into {len(model.steps):,} steps"
    if model.size["binaries"]:
        source += ", from the LP with the choice of links, projects and units to build (the binaries) fixed"
    if optimum.solution.priced_by:
        source += f", computed by {optimum.solution.priced_by}"
    return f"Prices are the marginal costs of {source}."
