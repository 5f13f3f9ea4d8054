"""Takes out what needs no solver, and puts it back afterwards.

Out go the columns that are held, and those that cost nothing and only ever help, such as the capacity of a fuel
supplier with no investment cost. Every row that such a column helps can always be met, so it goes too.
"""

import numpy as np
from scipy import sparse

from esm_xl.data.inputs import Bools, Floats
from esm_xl.data.program import Program

_TOLERANCE = 1e-9


class Presolved:
    def __init__(self, whole: Program) -> None:
        self._whole = whole
        matrix, moves = whole.matrix, whole.high > whole.low
        hinders = (matrix.data < 0) | np.repeat(np.isfinite(whole.row_high), np.diff(matrix.indptr))
        hindering = np.bincount(matrix.indices[hinders], minlength=len(moves)) > 0
        self._free = moves & ~hindering & (whole.cost == 0) & np.isinf(whole.high)
        self._helped = whole.touching(self._free)
        settled = ~whole.touching(moves)
        self.rows, self.columns = np.flatnonzero(~self._helped & ~settled), np.flatnonzero(moves & ~self._free)
        self.program = whole.restricted(self.rows, self.columns, whole.low)
        self.contradictory = bool(_broken(whole, whole.low)[settled].any())

    def whole_duals(self, duals: Floats) -> Floats:
        whole = np.zeros(len(self._whole.row_low))
        whole[self.rows] = duals
        return whole

    def whole_x(self, x: Floats) -> Floats:
        """Each free column is as low as it can be: a row is left to its last one, the latest year's."""
        whole = self._whole.low.copy()
        whole[self.columns] = x
        rows, free = np.flatnonzero(self._helped), np.flatnonzero(self._free)
        if not rows.size:
            return whole
        matrix = self._whole.matrix[rows]
        helpers = sparse.csr_array(matrix[:, free])
        helpers.sort_indices()
        last, coefficient = helpers.indices[helpers.indptr[1:] - 1], helpers.data[helpers.indptr[1:] - 1]
        lacking = self._whole.row_low[rows] - matrix @ whole
        by_column = helpers.tocsc()
        for column in np.unique(last).tolist():
            span = slice(by_column.indptr[column], by_column.indptr[column + 1])
            helped = by_column.indices[span]
            own = helped[last[helped] == column]
            needed = max(0.0, float((lacking[own] / coefficient[own]).max()))
            whole[free[column]] += needed
            lacking[helped] -= needed * by_column.data[span]
        return whole


def _broken(program: Program, x: Floats) -> Bools:
    activity = program.matrix @ x
    slack = _TOLERANCE * (abs(program.matrix) @ np.abs(x) + np.abs(program.row_low))
    return (activity < program.row_low - slack) | (activity > program.row_high + slack)
