"""Takes out what needs no solver, and puts it back afterwards.

Out go the columns that are held, and those that cost nothing and only ever help, such as the capacity of a fuel
supplier with no investment cost. Every row that such an ample column helps can always be met, so it goes too.
So does a row whose bound is minus infinity.
"""

import numpy as np
from scipy import sparse

from esm_xl.data.inputs import Bools, Floats
from esm_xl.data.program import Program

_TOLERANCE = 1e-9


class Presolved:
    def __init__(self, whole: Program) -> None:
        self._whole = whole
        in_force = np.isfinite(whole.row_low)
        self._ample = _ample_columns(whole, in_force)
        self._helped = in_force & whole.touching(self._ample)
        settled = ~whole.touching(whole.movable)
        self.rows = np.flatnonzero(in_force & ~self._helped & ~settled)
        self.columns = np.flatnonzero(whole.movable & ~self._ample)
        self.program = whole.restricted(self.rows, self.columns, whole.low)
        self.contradictory = bool(_broken(whole, whole.low)[settled].any())

    def whole_duals(self, duals: Floats) -> Floats:
        whole = np.zeros(len(self._whole.row_low))
        whole[self.rows] = duals
        return whole

    def whole_x(self, x: Floats) -> Floats:
        """Each ample column is as low as it can be: a row is left to its last one, the latest year's."""
        whole = self._whole.low.copy()
        whole[self.columns] = x
        if not self._helped.any():
            return whole
        ample = np.flatnonzero(self._ample)
        matrix = self._whole.matrix[self._helped]
        lacking = self._whole.row_low[self._helped] - matrix @ whole

        helpers = sparse.csr_array(matrix[:, ample])
        helpers.eliminate_zeros()
        helpers.sort_indices()
        last_helper = helpers.indices[helpers.indptr[1:] - 1]
        by_column = helpers.tocsc()
        for column in np.unique(last_helper).tolist():
            span = slice(by_column.indptr[column], by_column.indptr[column + 1])
            rows, coefficients = by_column.indices[span], by_column.data[span]
            needed = (lacking[rows] / coefficients)[last_helper[rows] == column].max(initial=0)
            whole[ample[column]] += needed
            lacking[rows] -= needed * coefficients
        return whole


def _ample_columns(program: Program, rows_in_force: Bools) -> Bools:
    matrix = program.matrix
    row_lengths = np.diff(matrix.indptr)
    hinders = (matrix.data < 0) | np.repeat(program.equalities, row_lengths)
    hinders &= np.repeat(rows_in_force, row_lengths)
    only_helps = np.bincount(matrix.indices[hinders], minlength=len(program.cost)) == 0
    return only_helps & (program.cost == 0) & np.isinf(program.high) & ~program.integer


def _broken(program: Program, x: Floats) -> Bools:
    activity = program.matrix @ x
    allowed = _TOLERANCE * (abs(program.matrix) @ np.abs(x) + np.abs(program.row_low))
    return (program.row_low - activity > allowed) | (activity - program.row_high > allowed)
