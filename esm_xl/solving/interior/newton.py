"""The linear system of an interior point step, reduced to bands with a border.

    H·dx − Aᵀ·dy = f        A·dx + D·dy = g        with H and D diagonal

Ceilings, such as output ≤ capacity, are eliminated first, and then every column but the capacities. What is left has
an unknown for each other row and for each capacity. The capacities and the long rows, such as a year's emissions, are
the border.
"""

from collections.abc import Callable

import numpy as np
from scipy import sparse

from esm_xl.data.numpy_types import Bools, Floats
from esm_xl.solving.interior.bands import BorderedBands, find_bands

Solve = Callable[[Floats, Floats], tuple[Floats, Floats]]

_LONG_ROW = 40
_LONG_COLUMN = 100
"""One that stands in so many rows ties hours together as a capacity does, and is treated as one."""


class NewtonSystem:
    def __init__(self, matrix: sparse.csr_array, equalities: Bools, investment: Bools) -> None:
        pattern = sparse.csr_array((np.ones(matrix.nnz), matrix.indices, matrix.indptr), matrix.shape)
        is_capacity = investment & (pattern.T @ (pattern @ ~investment) > 0)
        is_capacity |= pattern.sum(axis=0) > _LONG_COLUMN
        self._flows, self._capacities = np.flatnonzero(~is_capacity), np.flatnonzero(is_capacity)
        flows_in_row = pattern @ ~is_capacity
        is_ceiling = (flows_in_row <= 1) & ~equalities & (np.diff(matrix.indptr) <= _LONG_ROW)
        self._ceilings = np.flatnonzero(is_ceiling)
        long_rows = np.flatnonzero(~is_ceiling & (flows_in_row > _LONG_ROW))
        short_rows = np.flatnonzero(~is_ceiling & (flows_in_row <= _LONG_ROW))

        short, ceilings = pattern[short_rows], pattern[self._ceilings]
        short_flows = short[:, self._flows]
        bounded_by = ceilings[:, self._flows].T @ ceilings[:, self._capacities]
        to_capacities = short[:, self._capacities] + short_flows @ bounded_by
        to_long_rows = short_flows @ pattern[long_rows][:, self._flows].T
        inner = sparse.csr_array(short_flows @ short_flows.T + sparse.eye_array(len(short_rows)))
        order, self.bands = find_bands(inner, sparse.hstack([to_long_rows, to_capacities], format="csr"))

        self._short_rows, self._long_rows = short_rows[order], long_rows
        self.border_size = len(long_rows) + len(self._capacities)
        short, long, self._ceiling = matrix[self._short_rows], matrix[long_rows], matrix[self._ceilings]
        self._short_flows = short[:, self._flows]
        self._flows_in_short = sparse.csr_array(self._short_flows.T)
        self._flows_in_long = sparse.csr_array(long[:, self._flows].T)
        no_long_rows = sparse.csr_array((len(short_rows), len(long_rows)))
        self._direct_ties = sparse.hstack([no_long_rows, short[:, self._capacities]], format="csr")
        self._long_capacities = long[:, self._capacities].tocoo()
        self._in_ceilings = sparse.csr_array(self._ceiling.T)
        self._ceiling_flows = self._in_ceilings[self._flows]
        self._ceiling_capacities = self._ceiling[:, self._capacities]
        self._ceiling_squares = self._ceiling_flows.power(2)

    @property
    def operations(self) -> float:
        return sum(band.operations for band in self.bands) + self.border_size**3 * 2 / 3

    def factor(self, column_weights: Floats, row_weights: Floats) -> Solve:
        """For H and D."""
        stiffness = 1 / row_weights[self._ceilings]
        freedom = 1 / (column_weights[self._flows] + self._ceiling_squares @ stiffness)
        stiff_capacities = _rows_times(self._ceiling_capacities, stiffness)
        flows_in_border = sparse.hstack([self._flows_in_long, -(self._ceiling_flows @ stiff_capacities)], format="csr")
        border_flows = flows_in_border.T
        by_short, by_border = _rows_times(self._flows_in_short, freedom), _rows_times(flows_in_border, freedom)

        inner = self._short_flows @ by_short + sparse.diags_array(row_weights[self._short_rows], format="csr")
        ties = self._short_flows @ by_border + self._direct_ties
        corner = (border_flows.tocsr() @ by_border).toarray()
        corner[np.diag_indices_from(corner)] += np.r_[row_weights[self._long_rows], -column_weights[self._capacities]]
        first_capacity, direct = len(self._long_rows), self._long_capacities
        corner[first_capacity:, first_capacity:] -= (self._in_ceilings[self._capacities] @ stiff_capacities).toarray()
        corner[direct.row, first_capacity + direct.col] += direct.data
        corner[first_capacity + direct.col, direct.row] += direct.data
        factors = BorderedBands(self.bands, inner, ties, corner)

        def solve(f: Floats, g: Floats) -> tuple[Floats, Floats]:
            ceiling_part = g[self._ceilings] * stiffness
            f = f + self._in_ceilings @ ceiling_part
            free_move = f[self._flows] * freedom
            of_short, of_border = factors.solve(
                g[self._short_rows] - self._short_flows @ free_move,
                np.r_[g[self._long_rows], -f[self._capacities]] - border_flows @ free_move,
            )
            dx, dy = np.empty(len(f)), np.empty(len(g))
            dy[self._short_rows] = of_short
            dy[self._long_rows], dx[self._capacities] = of_border[:first_capacity], of_border[first_capacity:]
            dx[self._flows] = free_move + by_short @ of_short + by_border @ of_border
            dy[self._ceilings] = ceiling_part - (self._ceiling @ dx) * stiffness
            return dx, dy

        return solve


def _rows_times(matrix: sparse.csr_array, factors: Floats) -> sparse.csr_array:
    values = matrix.data * np.repeat(factors, np.diff(matrix.indptr))
    return sparse.csr_array((values, matrix.indices, matrix.indptr), matrix.shape)
