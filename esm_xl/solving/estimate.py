"""A close estimate of the optimum, by PIQP's interior point method. It is only ever a place to start from."""

import numpy as np
import piqp
from scipy import sparse

from esm_xl.inputs import Floats
from esm_xl.program import Program
from esm_xl.solving.scaling import TYPICAL

_ITERATIONS = 300
_SLOW_ORDERING_WORK = 3e8


def estimate(program: Program) -> Floats | None:
    """For a scaled program. None if the method does not settle, as happens where there is no solution."""
    solver = piqp.SparseSolver()
    solver.settings.eps_abs, solver.settings.eps_rel = 1e-6, 1e-8
    solver.settings.eps_duality_gap_rel = 1e-7
    solver.settings.max_iter = _ITERATIONS
    dense = int(10.1 * np.sqrt(sum(program.matrix.shape)))
    matrix = sparse.csr_array(_padded(sparse.csc_array(_padded(program.matrix.tocsc(), dense).T), dense).T)
    equal, width = np.isfinite(program.row_high), len(program.cost)
    bounds = program.row_low / TYPICAL
    solver.setup(
        sparse.csc_matrix((width, width)), program.cost / TYPICAL,
        sparse.csc_matrix(matrix[equal]), bounds[equal],
        sparse.csc_matrix(matrix[~equal]), bounds[~equal], program.row_high[~equal],
        program.low / TYPICAL, program.high / TYPICAL,
    )  # fmt: skip
    return np.array(solver.result.x) * TYPICAL if solver.solve() == piqp.PIQP_SOLVED else None


def _padded(matrix: sparse.csc_array, dense: int) -> sparse.csc_array:
    """The same matrix, with long columns made longer by stored zeros.

    PIQP orders its matrix by minimum degree, which takes minutes on columns with thousands of entries, unless they
    have the 10·√n entries at which it sets them aside as dense.
    """
    lengths, height = np.diff(matrix.indptr), matrix.shape[0]
    long = np.flatnonzero((lengths > dense / 8) & (lengths < dense))
    if dense > height or np.square(lengths[long], dtype=float).sum() < _SLOW_ORDERING_WORK:
        return matrix
    firsts = np.minimum(matrix.indices[matrix.indptr[long] + lengths[long] // 2], height - dense)
    entries = matrix.tocoo()
    rows, columns = (
        np.r_[entries.row, (firsts[:, None] + np.arange(dense)).ravel()],
        np.r_[entries.col, np.repeat(long, dense)],
    )
    return sparse.csc_array((np.r_[entries.data, np.zeros(len(long) * dense)], (rows, columns)), matrix.shape)
