"""A close estimate of the optimum, by PIQP's interior point method. It is only ever a place to start from."""

import numpy as np
from scipy import sparse

from esm_xl.data.inputs import Floats
from esm_xl.data.program import Program
from esm_xl.solving.scaling import TYPICAL

_ITERATIONS = 300
_LARGEST_INDEX_SUM = 0.9 * 2**31
_MANY_CAPACITIES = 1000
_FEW_STEPS_EACH = 40


def can_estimate(program: Program) -> bool:
    """Whether it has both capacities and operation, and PIQP loads. On Windows that needs the C++ runtime."""
    if program.investment.all() or not program.investment.any():
        return False
    # With decades of vintages and a few time slices, its factors are dense, and the simplex method alone is quicker.
    capacities = int(program.investment.sum())
    if capacities > _MANY_CAPACITIES and len(program.cost) < _FEW_STEPS_EACH * capacities:
        return False
    try:
        import piqp  # noqa: F401
    except (ImportError, OSError):
        return False
    return True


def estimate(program: Program) -> Floats | None:
    """For a scaled program. None if the method does not settle, as happens where there is no solution."""
    import piqp

    solver = piqp.SparseSolver()
    solver.settings.eps_abs = 1e-6
    solver.settings.eps_rel = 1e-8
    solver.settings.eps_duality_gap_rel = 1e-7
    solver.settings.max_iter = _ITERATIONS
    with_padded_columns = padded(program.matrix.tocsc())
    matrix = sparse.csr_array(padded(sparse.csc_array(with_padded_columns.T)).T)
    equal = program.equalities
    width = len(program.cost)
    bounds = program.row_low / TYPICAL
    solver.setup(
        sparse.csc_matrix((width, width)), program.cost / TYPICAL,
        sparse.csc_matrix(matrix[equal]), bounds[equal],
        sparse.csc_matrix(matrix[~equal]), bounds[~equal], program.row_high[~equal],
        program.low / TYPICAL, program.high / TYPICAL,
    )  # fmt: skip
    return np.array(solver.result.x) * TYPICAL if solver.solve() == piqp.PIQP_SOLVED else None


def padded(matrix: sparse.csc_array) -> sparse.csc_array:
    """The same matrix, with long columns made longer by stored zeros.

    PIQP's ordering never returns where a column's length times the matrix's size is beyond 32 bits, unless the column
    has the 10·√size entries at which it is set aside as dense. Padding doubles the work, so no other column gets any.
    """
    lengths = np.diff(matrix.indptr)
    height, size = matrix.shape[0], sum(matrix.shape)
    dense_length = min(int(10.1 * np.sqrt(size)), height)
    long = np.flatnonzero((lengths > _LARGEST_INDEX_SUM / size) & (lengths < dense_length))
    if not long.size:
        return matrix
    middle_rows = matrix.indices[matrix.indptr[long] + lengths[long] // 2]
    first_rows = np.minimum(middle_rows, height - dense_length)
    zero_rows = (first_rows[:, None] + np.arange(dense_length)).ravel()
    zero_columns = np.repeat(long, dense_length)

    entries = matrix.tocoo()
    values = np.r_[entries.data, np.zeros(len(zero_rows))]
    return sparse.csc_array((values, (np.r_[entries.row, zero_rows], np.r_[entries.col, zero_columns])), matrix.shape)
