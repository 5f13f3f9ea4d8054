"""Runs fixed capacities in every hour, where energy can be had from nowhere at more than any price."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from esm_xl.data.numpy_types import Bools, Floats, Ints
from esm_xl.data.program import Program, Solution
from esm_xl.model import Model, money, steps_of
from esm_xl.solving.answer import Optimum
from esm_xl.solving.shadow_prices import fuel_prices
from esm_xl.solving.solver import Solver

HOURS_PER_PART = 730


def hourly_runs(model: Model, capacities: Floats, merged: Optimum, solver: Solver) -> Iterator[Solution]:
    """The quicker way first."""
    program = _with_shortages(model, merged)
    if len(model.steps) > 2 * HOURS_PER_PART:
        yield _run_in_parts(model, program, capacities, merged, solver)
    flows = program.movable & ~program.investment
    yield solve_part(program, program.touching(flows), flows, capacities, solver)


def solve_part(program: Program, rows: Bools, columns: Bools, others_at: Floats, solver: Solver) -> Solution:
    """Some rows and columns alone. The solution is as wide as the whole program."""
    found = solver.solve_aside(program.restricted(np.flatnonzero(rows), np.flatnonzero(columns), others_at))
    if found.verdict != "optimal":
        return found
    x, duals = others_at.copy(), np.zeros(len(rows))
    x[columns] = found.x
    duals[rows] = found.duals
    return Solution("optimal", x, duals)


def _with_shortages(model: Model, merged: Optimum) -> Program:
    program, shortage = model.program, model.system.balance.free_supply
    penalty = 2 * (float(fuel_prices(merged.model, merged.solution).max()) or 1)
    cost, high = program.cost.copy(), program.high.copy()
    shortage.put(cost, penalty * money.running_discount(model.inputs) * model.inputs.weight)
    shortage.put(high, np.inf)
    return replace(program, cost=cost, high=high)


def _run_in_parts(model: Model, program: Program, capacities: Floats, merged: Optimum, solver: Solver) -> Solution:
    """A month at a time: much quicker, and a little dearer.

    The merged plan sets the storage levels between parts, and stands in for the parts still to come in annual limits.
    """
    edges = _edges_of_parts(merged)
    column_hour = steps_of([*model.columns, model.system.balance.free_supply], len(program.cost))
    last_hours = np.union1d(edges[1:] - 1, np.flatnonzero(model.steps.closes_run.values))
    stores = model.system.storages, model.system.technologies.reservoirs
    levels = np.concatenate([store.level.block.listed for store in stores])
    flows = program.movable & ~program.investment
    flows[levels[np.isin(column_hour[levels], last_hours)]] = False

    # An hourly row waits for the last of its columns. An annual one counts in every part.
    last_column_hour = ((program.matrix != 0) * (column_hour * flows)).max(axis=1).toarray().ravel()
    is_annual = steps_of(model.rows, len(last_column_hour)) < 0
    row_hour = np.where(is_annual, -1, last_column_hour)

    x, duals = _spread(model, merged, capacities), np.zeros(len(row_hour))
    for first, end in pairwise(edges):
        columns = flows & (column_hour >= first) & (column_hour < end)
        rows = program.touching(columns) & (row_hour < end)
        found = solve_part(program, rows, columns, x, solver)
        if found.verdict != "optimal":
            return found
        x = found.x
        duals[rows] = found.duals[rows]
    return Solution("optimal", x, duals)


def _edges_of_parts(merged: Optimum) -> Ints:
    """Each part's first hour, and the number of hours. Parts begin where merged steps do."""
    hours, step_starts = len(merged.model.inputs.members["hour"]), merged.model.steps.starts
    steps_at_edges = np.searchsorted(step_starts, np.arange(0, hours, HOURS_PER_PART), "right") - 1
    return np.unique(np.r_[step_starts[steps_at_edges], hours])


def _spread(model: Model, merged: Optimum, capacities: Floats) -> Floats:
    """Each step's energy, spread evenly over those of its hours that have the column."""
    x, steps = capacities.copy(), merged.model.steps
    by_step = [block for block in merged.model.columns if "moment" not in block.numbers.indices]
    for block, merged_block in zip(model.columns, by_step, strict=True):
        if block.hourly:
            share_with_column = steps.mean(block.exists * 1.0)
            rate = merged_block.pick(merged.solution.x) / share_with_column.where(share_with_column > 0, 1)
            block.put(x, steps.spread(rate))
        elif not model.program.investment[block.listed].any():
            block.put(x, merged_block.pick(merged.solution.x))
    return x
