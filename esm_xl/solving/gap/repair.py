"""Turns the capacities of a model with merged hours into a plan that is feasible in every hour."""

from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from esm_xl.data.named import Array
from esm_xl.data.numpy_types import Bools, Floats
from esm_xl.data.program import Program, Solution
from esm_xl.model import Model
from esm_xl.solving.answer import Optimum
from esm_xl.solving.gap.hourly_run import hourly_runs, solve_part
from esm_xl.solving.shadow_prices import fuel_prices
from esm_xl.solving.solver import Solver

_REACHES = (6, 48, 336)
"""How many hours either side of a shortage may be run differently: to ramp up, and then to fill storage."""
_ALWAYS_AFFORDABLE_COLUMNS = 20_000
_AMPLE = 10


@dataclass(frozen=True)
class Trial:
    x: Floats | None
    """A feasible point of the hourly model, if one was found."""
    prices: Array
    """Hourly, and highest where the capacities fell short."""


def try_capacities(model: Model, merged: Optimum, solver: Solver, good_enough: float, is_thorough: bool) -> Trial:
    """No more effort is spent on a plan that costs `good_enough` or less. Unless thorough, there is one hourly run."""
    program = model.program
    solver.tell("running every hour")
    free = _free_capacities(program)
    capacities = _made_ample(program, with_capacities(model, merged), free, solver)
    prices = fuel_prices(merged.model, merged.solution)
    plans = []
    for run in islice(hourly_runs(model, capacities, merged, solver), None if is_thorough else 1):
        if run.verdict != "optimal":
            continue
        prices = fuel_prices(model, run)
        x = _without_shortages(model, run.x, solver, good_enough)
        if x is not None:
            plans.append(_trimmed(program, x, free, solver))
            if program.objective(x) <= good_enough:
                break
    return Trial(min(plans, key=program.objective, default=None), prices)


def with_capacities(model: Model, merged: Optimum) -> Floats:
    """A point of the hourly model at which nothing runs. Both models have the same investment columns, in order."""
    x = np.zeros(len(model.program.cost))
    x[model.program.investment] = merged.solution.x[merged.model.program.investment]
    return x


def _without_shortages(model: Model, x: Floats, solver: Solver, good_enough: float) -> Floats | None:
    program = model.program
    is_short = (model.system.balance.free_supply.pick(x) > 0).any("region", "fuel")
    if not is_short.any():
        return x
    solver.tell("adding capacity where it falls short")
    x = np.where(program.movable, x, 0)
    plans = []
    for reach in _REACHES:
        near_a_shortage = _widened(is_short, reach)
        rerun = _columns_in(model, near_a_shortage)
        if near_a_shortage.values.mean() > 1 / 4 and rerun.sum() > _ALWAYS_AFFORDABLE_COLUMNS:
            break
        mended = _add_capacity(program, x, rerun, solver)
        if mended.verdict == "optimal":
            plans.append(mended.x)
            if program.objective(mended.x) <= good_enough:
                break
    return min(plans, key=program.objective, default=None)


def _widened(hours: Array, reach: int) -> Array:
    from scipy import ndimage  # Slow to import, and a solve without a gap never needs it.

    along = hours.axes.index(hours.axis("hour"))
    return Array(hours.axes, ndimage.maximum_filter1d(hours.values, 2 * reach + 1, axis=along, mode="wrap"))


def _columns_in(model: Model, hours: Array) -> Bools:
    chosen = np.zeros(len(model.program.cost), dtype=bool)
    for block in model.columns:
        if block.hourly:
            block.put(chosen, hours)
    return chosen


def _add_capacity(program: Program, x: Floats, rerun: Bools, solver: Solver) -> Solution:
    """Capacities may grow, the columns `rerun` may change, and all else stays as in `x`."""
    growing = program.investment & program.movable
    hindered_by_growth = (program.matrix < 0) @ growing.astype(float) > 0
    unbalanced_by_growth = np.isfinite(program.row_high) & program.touching(growing)
    # A shortage that no column can mend must still count, as a row with no entries.
    slack = program.matrix @ x - program.row_low
    broken = slack < -1e-7 * (abs(program.matrix) @ x + np.abs(program.row_low))
    at_risk = program.touching(rerun) | hindered_by_growth | unbalanced_by_growth | broken
    no_shrinking = replace(program, low=np.where(growing, x, program.low))
    return solve_part(no_shrinking, at_risk, rerun | growing, x, solver)


def _free_capacities(program: Program) -> Bools:
    """Those that cost nothing and never hinder running, such as a fuel supplier's. Merged hours understate them."""
    in_equalities = abs(program.matrix).T @ np.isfinite(program.row_high)
    against_running = (program.matrix < 0).T @ _running_rows(program).astype(float)
    unlimited = program.investment & np.isinf(program.high)
    return unlimited & (program.cost == 0) & (in_equalities + against_running == 0)


def _running_rows(program: Program) -> Bools:
    return program.touching(~program.investment & program.movable)


def _made_ample(program: Program, x: Floats, free: Bools, solver: Solver) -> Floats:
    """With free capacities as large as their limits allow, up to many times the largest that there is."""
    growing = replace(program, cost=-free.astype(float), tie_cost=None, low=x, high=x + _AMPLE * x.max())
    return _resized(growing, program.touching(free) & ~_running_rows(program), free, x, solver)


def _trimmed(program: Program, x: Floats, free: Bools, solver: Solver) -> Floats:
    """With free capacities just as large as the plan `x` needs."""
    return _resized(replace(program, cost=free.astype(float)), program.touching(free), free, x, solver)


def _resized(program: Program, rows: Bools, free: Bools, x: Floats, solver: Solver) -> Floats:
    if not free.any():
        return x
    found = solve_part(program, rows, free, x, solver)
    return found.x if found.verdict == "optimal" else x
