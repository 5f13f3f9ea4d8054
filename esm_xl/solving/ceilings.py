"""Turns rows on one column, such as output ≤ a fixed capacity, into bounds; and a solution back."""

from dataclasses import replace

import numpy as np

from esm_xl.data.program import Basis, Program, Solution
from esm_xl.solving.engines import Engine


def solve_with_bounds(engine: Engine, program: Program) -> Solution:
    """With capacities fixed, three rows in four are such ceilings. Every row must have an entry."""
    matrix, width = program.matrix, len(program.cost)
    leading = matrix.indptr[:-1]
    # A ceiling below 0 stays a row, for the solver to find infeasible.
    single = (np.diff(matrix.indptr) == 1) & (matrix.data[leading] < 0) & np.isinf(program.row_high)
    single &= program.row_low <= matrix.data[leading] * program.low[matrix.indices[leading]]
    ceilings, others = np.flatnonzero(single), np.flatnonzero(~single)
    if not ceilings.size or not others.size:
        return engine.solve(program, None)
    bounded, heights = matrix.indices[leading[ceilings]], program.row_low[ceilings] / matrix.data[leading[ceilings]]
    by_column = np.lexsort((heights, bounded))
    lowest = by_column[np.diff(bounded[by_column], prepend=-1) != 0]
    lowest = lowest[heights[lowest] < program.high[bounded[lowest]]]
    high = program.high.copy()
    high[bounded[lowest]] = heights[lowest]

    smaller = replace(program.restricted(others, np.arange(width)), high=high)
    found = engine.solve(smaller, None)
    if found.basis is None:
        return found
    reduced = smaller.reduced_costs(found.duals)
    rows, columns = ceilings[lowest], bounded[lowest]
    # Under a ceiling of 0 a column is at both its bounds, and its reduced cost tells which one holds it.
    closed = high[columns] <= program.low[columns]
    holding = np.where(closed, (reduced[columns] < 0) & ~found.basis.columns[columns], found.basis.at_high[columns])
    rows, columns = rows[holding], columns[holding]

    duals, basic_rows = np.zeros(len(leading)), np.ones(len(leading), dtype=bool)
    duals[others], basic_rows[others] = found.duals, found.basis.rows
    duals[rows], basic_rows[rows] = reduced[columns] / matrix.data[leading[rows]], False
    basic, at_high = found.basis.columns.copy(), found.basis.at_high & (high == program.high)
    basic[columns] = True
    return replace(found, duals=duals, basis=Basis(basic, basic_rows, at_high))
