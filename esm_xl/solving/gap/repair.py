"""Turns the capacities of a model with merged hours into a plan that is feasible in every hour."""

from dataclasses import dataclass, replace

import numpy as np

from esm_xl.data.inputs import Bools, Floats
from esm_xl.data.program import Program, Solution
from esm_xl.model import Model
from esm_xl.results import Margins
from esm_xl.solving.gap.running import runs, solve_part
from esm_xl.solving.solver import Solver

_REACHES = (6, 48, 336)
"""How many hours either side of a shortage may be run differently: to ramp up, and then to fill storage."""
_ALWAYS_AFFORDABLE_COLUMNS = 20_000
_AMPLE = 10


@dataclass(frozen=True)
class Trial:
    x: Floats | None
    """A feasible point of the hourly model, if one was found."""
    prices: Floats
    """Hourly, and highest where the capacities fell short."""


def try_capacities(model: Model, merged: Margins, solver: Solver, good_enough: float) -> Trial:
    """No more effort is spent on a plan that costs `good_enough` or less."""
    program, free = model.program, _free_capacities(model.program)
    solver.tell("running every hour")
    capacities = _push(program, with_capacities(model, merged), free, solver, upwards=True)
    plans, prices = [], merged.prices
    for found in runs(model, capacities, merged, solver):
        if found.verdict != "optimal":
            continue
        prices = Margins(model, found).prices
        if (x := _without_shortages(model, found.x, solver, good_enough)) is not None:
            plans.append(_push(program, x, free, solver, upwards=False))
            if program.objective(x) <= good_enough:
                break
    return Trial(min(plans, key=program.objective, default=None), prices)


def _without_shortages(model: Model, x: Floats, solver: Solver, good_enough: float) -> Floats | None:
    program, short = model.program, x[model.windfall].any(axis=(1, 2))
    if not short.any():
        return x
    from scipy import ndimage  # Slow to import, and a solve without a gap never needs it.

    solver.tell("adding capacity where it falls short")
    x, plans = np.where(program.high > 0, x, 0), []
    for reach in _REACHES:
        near = ndimage.maximum_filter1d(short, 2 * reach + 1, mode="wrap")
        rerun = _columns_of(model, near)
        if near.mean() > 1 / 4 and rerun.sum() > _ALWAYS_AFFORDABLE_COLUMNS:
            break
        if (found := _add_capacity(program, x, rerun, solver)).verdict == "optimal":
            plans.append(found.x)
            if program.objective(found.x) <= good_enough:
                break
    return min(plans, key=program.objective, default=None)


def _free_capacities(program: Program) -> Bools:
    """Those that cost nothing and never hinder running, such as a fuel supplier's. Merged hours understate them."""
    strict = np.isfinite(program.row_high)
    running = program.touching(~program.investment & (program.high > 0))
    hindering = (program.matrix < 0).T @ running.astype(float) + abs(program.matrix).T @ strict
    return program.investment & np.isinf(program.high) & (program.cost == 0) & (hindering == 0)


def _push(program: Program, x: Floats, free: Bools, solver: Solver, upwards: bool) -> Floats:
    """Free capacities become ample, as far as their limits allow; or just what the plan `x` needs."""
    if not free.any():
        return x
    rows = program.touching(free)
    if upwards:
        rows &= ~program.touching(~program.investment & (program.high > 0))
        program = replace(program, low=x, high=x + _AMPLE * x.max())
    found = solve_part(replace(program, cost=np.where(free, -1.0 if upwards else 1.0, 0.0)), rows, free, x, solver)
    return found.x if found.verdict == "optimal" else x


def with_capacities(model: Model, merged: Margins) -> Floats:
    """A point of the hourly model at which nothing runs. Both models have the same investment columns, in order."""
    x = np.zeros(len(model.program.cost))
    x[model.program.investment] = merged.solution.x[merged.model.program.investment]
    return x


def _add_capacity(program: Program, x: Floats, rerun: Bools, solver: Solver) -> Solution:
    """Capacities may grow, the columns `rerun` may change, and all else stays as in `x`."""
    growing = program.investment & (program.high > 0)
    hindered = (program.matrix < 0) @ growing.astype(float) > 0
    at_risk = program.touching(rerun) | hindered | (np.isfinite(program.row_high) & program.touching(growing))
    # A shortage that no column can mend must still count, as a row with no entries.
    slack = program.matrix @ x - program.row_low
    at_risk |= slack < -1e-7 * (abs(program.matrix) @ x + np.abs(program.row_low))
    return solve_part(replace(program, low=np.where(growing, x, program.low)), at_risk, rerun | growing, x, solver)


def _columns_of(model: Model, hours: Bools) -> Bools:
    """`hours` is by year and hour."""
    chosen = np.zeros(len(model.program.cost), dtype=bool)
    for block in model.columns:
        if block.hourly:
            numbers = np.moveaxis(block.numbers, -1, 1)[hours]
            chosen[numbers[numbers >= 0]] = True
    return chosen
