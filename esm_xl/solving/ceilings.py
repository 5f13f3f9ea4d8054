"""Turns rows on one column, such as output ≤ a fixed capacity, into bounds; and a solution back."""

from dataclasses import dataclass, replace

import numpy as np

from esm_xl.data.inputs import Floats, Ints
from esm_xl.data.program import Program, Solution
from esm_xl.solving.engines import Engine


@dataclass(frozen=True)
class _Ceilings:
    """Rows that each say no more than column ≤ height."""

    rows: Ints
    columns: Ints
    coefficients: Floats
    heights: Floats

    def __getitem__(self, chosen: np.ndarray) -> "_Ceilings":
        return _Ceilings(self.rows[chosen], self.columns[chosen], self.coefficients[chosen], self.heights[chosen])

    def lowest(self) -> "_Ceilings":
        """One for each column."""
        ordered = self[np.lexsort((self.heights, self.columns))]
        return ordered[np.diff(ordered.columns, prepend=-1) != 0]


def solve_with_bounds(engine: Engine, program: Program) -> Solution:
    """With capacities fixed, three rows in four are such ceilings."""
    height, width = program.matrix.shape
    ceilings = _ceilings(program)
    other_rows = np.setdiff1d(np.arange(height), ceilings.rows, assume_unique=True)
    if not ceilings.rows.size or not other_rows.size:
        return engine.solve(program, None)
    lowest = ceilings.lowest()
    lowest = lowest[lowest.heights < program.high[lowest.columns]]
    high = program.high.copy()
    high[lowest.columns] = lowest.heights

    smaller = replace(program.restricted(other_rows, np.arange(width)), high=high)
    found = engine.solve(smaller, None)
    if found.basis is None:
        return found
    reduced = smaller.reduced_costs(found.duals)
    # Under a ceiling of 0 a column is at both its bounds, and its reduced cost tells which one holds it.
    pressing = (reduced < 0) & ~found.basis.columns
    at_ceiling = np.where(smaller.movable, found.basis.at_high, pressing)
    binding = lowest[at_ceiling[lowest.columns]]

    duals = np.zeros(height)
    duals[other_rows] = found.duals
    duals[binding.rows] = reduced[binding.columns] / binding.coefficients
    basis = found.basis.within(program, other_rows, np.arange(width))
    basis.rows[binding.rows] = False
    basis.columns[binding.columns] = True
    basis.at_high[lowest.columns] = False
    return replace(found, duals=duals, basis=basis)


def _ceilings(program: Program) -> _Ceilings:
    matrix = program.matrix
    rows = np.flatnonzero((np.diff(matrix.indptr) == 1) & ~program.equalities)
    rows = rows[matrix.data[matrix.indptr[rows]] < 0]
    entries = matrix.indptr[rows]
    coefficients = matrix.data[entries]
    ceilings = _Ceilings(rows, matrix.indices[entries], coefficients, program.row_low[rows] / coefficients)
    # A ceiling below the lower bound stays a row, for the solver to find infeasible.
    return ceilings[ceilings.heights >= program.low[ceilings.columns]]
