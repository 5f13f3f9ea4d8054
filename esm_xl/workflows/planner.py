"""Takes one scenario's checked inputs to an audited plan, or to the reason why there is none."""

from dataclasses import dataclass, replace

from esm_xl.checks import Checked
from esm_xl.checks.across.contradictions import CONTRADICTION
from esm_xl.data.inputs import Inputs
from esm_xl.data.outcome import Outcome
from esm_xl.data.problems import error, warning
from esm_xl.data.program import Basis
from esm_xl.model import Model, build_model
from esm_xl.results import Plan, audit, distrust, result_tables, untangled
from esm_xl.solving.gap import Bounded, solve_within_gap
from esm_xl.solving.solver import Solver, SolverStopped
from esm_xl.workflows.progress import Progress

_LONG_FROM_ROWS = 200_000
_LONG_FROM_HOURS = 1000
_HIGHS_PAYS_FROM_ROWS = 50_000
_MOST_WASTED_STARTS = 2


@dataclass
class Planner:
    solver: Solver
    progress: Progress
    gap: float | None = None
    """In per cent."""
    time_limit: float | None = None
    basis: Basis | None = None
    """Of the last solve, for the next to start from."""
    wasted_starts: int = 0
    """In a row. Runs that are far apart each waste one, so the planner soon stops offering them."""

    def plan(self, checked: Checked) -> Outcome:
        assert checked.inputs
        problems = [problem for problem in checked.problems if problem.code != CONTRADICTION]
        try:
            outcome = self._plan(checked.inputs, hopeless=len(problems) < len(checked.problems))
            outcome.solver, substitution = self.solver.identity()
            if substitution:
                problems.append(warning("solver-replaced", None, substitution))
        except SolverStopped as stop:
            missing = stop.code == "solver-missing"
            named_there = str(checked.inputs.settings["Solver"]) == self.solver.asked_for
            cell = checked.inputs.setting_cells.get("Solver") if missing and named_there else None
            outcome = Outcome("stopped", [error(stop.code, cell, str(stop))], solver_log=stop.log)
        outcome.problems += problems
        return outcome

    def _plan(self, inputs: Inputs, hopeless: bool) -> Outcome:
        with self.progress.stage("build"):
            model = build_model(inputs)
        self._advise(model)
        with self.progress.stage("solve"):
            self.solver.identity()
            self.solver.limit_time(self.time_limit)
            found = None if hopeless else self._solve(model)
            if found is None:
                from esm_xl.solving.no_solution import explain  # Slow to import, and seldom needed.

                return replace(explain(inputs, self.solver), size=model.size)
        with self.progress.stage("audit"):
            return _audited(model, found)

    def _solve(self, model: Model) -> Bounded | None:
        if self.gap is not None:
            return solve_within_gap(model, self.solver, self.gap / 100, self.progress.say)
        start = self.basis if self.wasted_starts < _MOST_WASTED_STARTS else None
        solution = self.solver.solve(model.program, start)
        if solution.verdict != "optimal":
            return None
        self.basis = solution.basis
        if start:
            self.wasted_starts = 0 if solution.from_start else self.wasted_starts + 1
        return Bounded.exact(model, solution)

    def _advise(self, model: Model) -> None:
        """Before the long solve begins."""
        size = model.size
        if not self.gap and size["rows"] >= _LONG_FROM_ROWS and len(model.steps) >= _LONG_FROM_HOURS:
            self.progress.say("This is a large model. --gap 1 gives a plan proven within 1% of the best, much sooner.")
        elif size["rows"] >= _HIGHS_PAYS_FROM_ROWS and self.solver.asked_for.lower() == "cbc":
            self.progress.say("For a model of this size, --solver highs is usually faster: up to twice as fast.")


def _audited(model: Model, found: Bounded) -> Outcome:
    plan = Plan(model, untangled(model, found.x))
    objective = model.program.objective(plan.x)
    tables = result_tables(plan, found.margins)
    tables["Checks"], failures = audit(model.inputs, tables, objective)
    if failures:
        return Outcome("stopped", failures, size=model.size)
    problems = [*found.problems, *distrust(plan)]
    lower = None if found.lower is None else min(found.lower, objective)
    return Outcome(found.status, problems, objective, lower, tables, price_basis=_price_basis(found), size=model.size)


def _price_basis(found: Bounded) -> str:
    model, priced_by = found.margins.model, found.margins.solution.priced_by
    hours = len(model.inputs.weight)
    exact = len(model.steps) == hours
    source = (
        "the optimal plan"
        if exact
        else f"the lower-bound model, with {hours:,} hours merged into {len(model.steps):,} steps"
    )
    fixed = ", from the LP with the choice of links to build (the binaries) fixed" if model.size["binaries"] else ""
    finisher = f", computed by {priced_by}" if priced_by else ""
    return f"Prices are the marginal costs of {source}{fixed}{finisher}."
