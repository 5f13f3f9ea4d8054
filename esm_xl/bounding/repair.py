"""Turns the capacities of a model with merged hours into a plan that is feasible in every hour."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import ndimage

from esm_xl.inputs import Bools, Floats
from esm_xl.model import Model
from esm_xl.program import Program, Solution
from esm_xl.results import Margins
from esm_xl.solving.solver import Solver

_REACHES = (6, 72)
"""How many hours either side of a shortage may be run differently: to ramp up, and then to fill storage."""
_ALWAYS_AFFORDABLE_COLUMNS = 20_000


@dataclass(frozen=True)
class Trial:
    x: Floats | None
    """A feasible point of the hourly model, if one was found."""
    prices: Floats
    """Hourly, and highest where the capacities fell short."""


def try_capacities(model: Model, merged: Margins, solver: Solver) -> Trial:
    solver.tell("running every hour")
    run = _run_with_shortages(model, merged, solver)
    if run.verdict != "optimal":
        return Trial(None, merged.prices)
    prices, short = Margins(model, run).prices, run.x[model.windfall].any(axis=(1, 2))
    if not short.any():
        return Trial(run.x, prices)
    solver.tell("adding capacity where it falls short")
    run.x[model.windfall] = 0
    for reach in _REACHES:
        near = ndimage.maximum_filter1d(short, 2 * reach + 1, mode="wrap")
        rerun = _columns_of(model, near)
        if near.mean() > 1 / 4 and rerun.sum() > _ALWAYS_AFFORDABLE_COLUMNS:
            break
        if (mended := _add_capacity(model.program, run.x, rerun, solver)).verdict == "optimal":
            return Trial(mended.x, prices)
    return Trial(None, prices)


def with_capacities(model: Model, merged: Margins) -> Floats:
    """A point of the hourly model at which nothing runs. Both models have the same investment columns, in order."""
    x = np.zeros(len(model.program.cost))
    x[model.program.investment] = merged.solution.x[merged.model.program.investment]
    return x


def _run_with_shortages(model: Model, merged: Margins, solver: Solver) -> Solution:
    """The cheapest way to run fixed capacities, where energy can be had from nowhere at more than any price."""
    program = model.program
    cost, high = program.cost.copy(), program.high.copy()
    penalty = 2 * (merged.prices.max() or 1)
    cost[model.windfall] = penalty * merged.year_worth[:, None, None, None] * model.inputs.weight
    high[model.windfall] = np.inf
    in_equations = abs(program.matrix).T @ np.isfinite(program.row_high) > 0
    costless = (program.cost == 0) & ~in_equations & ~program.binary
    moving = (high > 0) & (~program.investment | costless)
    program = replace(program, cost=cost, high=high)
    return _solve_part(program, program.touching(moving), moving, with_capacities(model, merged), solver)


def _add_capacity(program: Program, x: Floats, rerun: Bools, solver: Solver) -> Solution:
    """Capacities may grow, the columns `rerun` may change, and all else stays as in `x`."""
    growing = program.investment & (program.high > 0)
    hindered = (program.matrix < 0) @ growing.astype(float) > 0
    at_risk = program.touching(rerun) | hindered | (np.isfinite(program.row_high) & program.touching(growing))
    # A shortage that no column can mend must still count, as a row with no entries.
    slack = program.matrix @ x - program.row_low
    at_risk |= slack < -1e-7 * (abs(program.matrix) @ x + np.abs(program.row_low))
    return _solve_part(replace(program, low=np.where(growing, x, program.low)), at_risk, rerun | growing, x, solver)


def _solve_part(program: Program, rows: Bools, columns: Bools, others_at: Floats, solver: Solver) -> Solution:
    found = solver.solve(program.restricted(np.flatnonzero(rows), np.flatnonzero(columns), others_at))
    if found.verdict != "optimal":
        return found
    x, duals = others_at.copy(), np.zeros(len(rows))
    x[columns], duals[rows] = found.x, found.duals
    return Solution("optimal", x, duals)


def _columns_of(model: Model, hours: Bools) -> Bools:
    """`hours` is by year and hour."""
    chosen = np.zeros(len(model.program.cost), dtype=bool)
    for block in model.columns:
        if block.hourly:
            numbers = np.moveaxis(block.numbers, -1, 1)[hours]
            chosen[numbers[numbers >= 0]] = True
    return chosen
