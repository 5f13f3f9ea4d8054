"""The ways to the optimum of a scaled linear program, the quickest first. The first that is proven counts."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from esm_xl.data.program import Basis, Program, Solution
from esm_xl.solving.ceilings import solve_with_bounds
from esm_xl.solving.certificate import cost_incurred, is_proven
from esm_xl.solving.crossover import solve_from_estimate
from esm_xl.solving.engines import Engine, Tell
from esm_xl.solving.engines.choice import in_process, with_second_opinion
from esm_xl.solving.presolve import Presolved
from esm_xl.solving.scaling import TYPICAL, clean_point, in_money_unit, money_unit, without_dust
from esm_xl.solving.warm_start import solve_from

if TYPE_CHECKING:
    from esm_xl.solving.interior import InteriorMethod

ESTIMATE_FROM_ROWS = 3000
"""Below this, the solver alone is as quick."""
_OPERATIONS_PER_UNKNOWN = 25_000
"""For each step of the estimate. Decades of vintages on a few time slices need more, and suit the simplex method."""
_OPERATIONS_PER_SQUARED_ROW = 3
"""The work of the simplex method grows with the square of the rows, so a large model may take this instead."""
_WIDEST_COST_SPREAD = 1e8
"""Beyond this, rounding errors keep the estimate from settling."""
_ROWS_PER_STEP = 30
"""Steps from another optimum are dense. At one for so many rows, they take a part of a fresh simplex solve's time."""
_FEW_STEPS = 200
_STEPS_BEFORE_ESTIMATE = 800
"""Each takes time in proportion to the rows, as the estimate does. So many add a fifth to a solve by the estimate."""
_ALL_STEPS = 10**9


def proven_optimum(engine: Engine, program: Program, start: Basis | None, tell: Tell, may_pin: bool = True) -> Solution:
    """The verdict is "stopped" where no answer could be proven. Without `may_pin`, the duals are those of a vertex."""
    if start and not may_pin:
        start = replace(start, pinned_duals=None, most_steps=_ALL_STEPS)
    unit = money_unit(program.cost)
    start = start and start.with_duals_times(1 / unit)
    for solver in with_second_opinion(engine):
        for attempt in _attempts(solver, in_money_unit(program, unit), start, tell, may_pin):
            if attempt.verdict == "no_solution":
                return attempt
            found = _cleaned(program, attempt, unit)
            if not is_proven(program, found):
                found = _solve_again(solver, program, found)
            if is_proven(program, found):
                return replace(found, priced_by="" if solver is engine else solver.name)
    return Solution("stopped")


def _attempts(engine: Engine, program: Program, start: Basis | None, tell: Tell, may_pin: bool) -> Iterator[Solution]:
    height = len(program.row_low)
    if not height:
        yield _solve_without_rows(program)
        return
    if not engine.takes_basis:
        yield engine.solve(program, None)
        return

    # A shortcut may fail for reasons of its own, so only its successes count.
    method = method_that_pays(program) if may_pin else None
    if start:
        tell("starting from the last solution")
        most_steps = start.most_steps or _steps_from_a_start(height, can_estimate=method is not None)
        # Tried first where it needs no files, so that a start which leads nowhere costs little.
        helper = in_process(engine)
        found = solve_from(helper, program, replace(start, most_steps=most_steps))
        if found.basis and helper.name != engine.name and not start.resumes:
            found = solve_from(engine, program, found.basis)
        if found.verdict == "optimal":
            yield replace(found, from_start=True)
    if method:
        yield from _from_estimate(engine, program, method, tell)
    tell("finding the optimum")
    yield solve_with_bounds(engine, program)


def _steps_from_a_start(height: int, can_estimate: bool) -> int:
    steps = max(_FEW_STEPS, height // _ROWS_PER_STEP)
    return min(steps, _STEPS_BEFORE_ESTIMATE) if can_estimate else steps


def method_that_pays(program: Program) -> InteriorMethod | None:
    """The estimate's work is known beforehand, and its steps are limited. That of the simplex method is not."""
    height, width = program.matrix.shape
    costs = np.abs(program.cost[program.cost != 0])
    capacities_limit_flows = (program.touching(program.investment) & program.touching(~program.investment)).any()
    if height < ESTIMATE_FROM_ROWS or not capacities_limit_flows:
        return None
    if costs.size and costs.max() > _WIDEST_COST_SPREAD * np.median(costs):
        return None
    from esm_xl.solving.interior import InteriorMethod  # LAPACK is slow to load, and small models never need it.

    method = InteriorMethod(program)
    if method.needs_at_most(_OPERATIONS_PER_UNKNOWN * (height + width)):
        return method
    if not method.needs_at_most(_OPERATIONS_PER_SQUARED_ROW * height**2):
        return None
    return method if method.needs_at_most(_OPERATIONS_PER_SQUARED_ROW * _rows_for_simplex(program) ** 2) else None


def _rows_for_simplex(program: Program) -> int:
    """A solver's own presolve leaves few of the rows of some real models, and nearly all of others."""
    try:
        from esm_xl.solving.engines import highs
    except ImportError:
        return len(program.row_low)
    return highs.rows_after_presolve(program)


def _from_estimate(engine: Engine, program: Program, method: InteriorMethod, tell: Tell) -> Iterator[Solution]:
    if estimate := method.estimate(tell):
        tell("finding the exact optimum")
        found = solve_from_estimate(engine, program, estimate)
        if found.verdict == "optimal":
            yield found
    elif program.cost.any():
        tell("looking for any solution")
        if _is_infeasible(engine, program):
            yield Solution("no_solution")


def _is_infeasible(engine: Engine, program: Program) -> bool:
    """Without costs, most capacities are free and drop out, so this is much quicker to tell than the optimum."""
    costless = Presolved(replace(program, cost=np.zeros_like(program.cost)))
    if not costless.rows.size:
        return False
    return solve_with_bounds(engine, costless.program).verdict == "no_solution"


def _solve_without_rows(program: Program) -> Solution:
    x = np.where(program.cost < 0, program.high, program.low)
    if not np.isfinite(x).all():
        return Solution("no_solution")
    return Solution("optimal", x, basis=Basis.at(program, x, np.zeros(len(x), dtype=bool), np.zeros(0, dtype=bool)))


def _solve_again(engine: Engine, program: Program, unproven: Solution) -> Solution:
    """From where it ended, with money scaled by what that plan pays, which is what the proof is measured against."""
    if unproven.basis is None:
        return unproven
    total_flow = max(float(np.abs(unproven.x).sum()), TYPICAL)
    mean_cost = cost_incurred(program, unproven.x) / total_flow
    unit = money_unit(np.array([mean_cost]))
    start = unproven.basis.with_duals_times(1 / unit)
    return _cleaned(program, solve_from(engine, in_money_unit(program, unit), start), unit)


def _cleaned(program: Program, found: Solution, unit: float) -> Solution:
    """Without dust, and with its duals in the money of `program` again."""
    if found.verdict != "optimal":
        return found
    basis = found.basis and found.basis.with_duals_times(unit)
    return replace(found, x=clean_point(program, found.x), duals=without_dust(found.duals) * unit, basis=basis)
