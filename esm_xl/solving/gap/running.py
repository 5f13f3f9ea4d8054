"""Runs fixed capacities in every hour, where energy can be had from nowhere at more than any price."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from esm_xl.data.inputs import Bools, Floats
from esm_xl.data.program import Program, Solution
from esm_xl.model import Model
from esm_xl.model.builder import hours_of
from esm_xl.results import Margins
from esm_xl.solving.solver import Solver

HOURS_PER_PART = 730


def runs(model: Model, capacities: Floats, merged: Margins, solver: Solver) -> Iterator[Solution]:
    """The quicker way first."""
    program, moving = _with_shortages(model, merged)
    if len(model.steps) > 2 * HOURS_PER_PART:
        yield _run_in_parts(model, program, moving, capacities, merged, solver)
    yield solve_part(program, program.touching(moving), moving, capacities, solver)


def _run_in_parts(
    model: Model, program: Program, moving: Bools, capacities: Floats, merged: Margins, solver: Solver
) -> Solution:
    """A month at a time: much quicker, and a little dearer.

    The merged plan sets the storage levels between parts, and stands in for the parts still to come in annual limits.
    """
    hours, starts = len(model.steps), merged.model.steps.starts
    edges = np.unique(np.r_[starts[np.searchsorted(starts, np.arange(0, hours, HOURS_PER_PART), "right") - 1], hours])
    column_hour = hours_of(model.columns, len(moving))
    column_hour[model.windfall] = np.arange(hours)
    levels = next(block.numbers for block in model.columns if block.name == "Level")
    held = levels[..., np.union1d(edges[1:] - 1, np.flatnonzero(model.steps.closes_run))]
    moving = moving.copy()
    moving[held[held >= 0]] = False
    # An hourly row waits for the last of its columns. An annual one counts in every part.
    last_hour = ((program.matrix != 0) * (column_hour * moving)).max(axis=1).toarray().ravel()
    row_hour = np.where(hours_of(model.rows, len(last_hour)) < 0, -1, last_hour)

    x, duals = _spread(model, merged, capacities), np.zeros(len(row_hour))
    for first, end in pairwise(edges):
        columns = moving & (column_hour >= first) & (column_hour < end)
        rows = program.touching(columns) & (row_hour < end)
        if (found := solve_part(program, rows, columns, x, solver)).verdict != "optimal":
            return found
        x, duals[rows] = found.x, found.duals[rows]
    return Solution("optimal", x, duals)


def solve_part(program: Program, rows: Bools, columns: Bools, others_at: Floats, solver: Solver) -> Solution:
    found = solver.solve(program.restricted(np.flatnonzero(rows), np.flatnonzero(columns), others_at))
    if found.verdict != "optimal":
        return found
    x, duals = others_at.copy(), np.zeros(len(rows))
    x[columns], duals[rows] = found.x, found.duals
    return Solution("optimal", x, duals)


def _with_shortages(model: Model, merged: Margins) -> tuple[Program, Bools]:
    """And the columns that may move."""
    program = model.program
    cost, high = program.cost.copy(), program.high.copy()
    penalty = 2 * (merged.prices.max() or 1)
    cost[model.windfall] = penalty * merged.year_worth[:, None, None, None] * model.inputs.weight
    high[model.windfall] = np.inf
    return replace(program, cost=cost, high=high), (high > 0) & ~program.investment


def _spread(model: Model, merged: Margins, capacities: Floats) -> Floats:
    """Each step's energy, spread evenly over those of its hours that have the column."""
    x, steps, merged_x = capacities.copy(), merged.model.steps, np.append(merged.solution.x, 0)
    for block, coarse in zip(model.columns, merged.model.columns, strict=True):
        if block.hourly and (present := block.numbers >= 0).any():
            means = merged_x[coarse.numbers] / np.maximum(steps.mean(present.astype(float)), 1e-300)
            x[block.numbers[present]] = means[..., steps.of_hour][present]
    return x
