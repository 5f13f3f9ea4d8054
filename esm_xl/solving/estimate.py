"""A close estimate of the optimum, by PIQP's interior point method. It is only ever a place to start from."""

import numpy as np
import piqp
from scipy import sparse

from esm_xl.inputs import Floats, Ints
from esm_xl.program import Program
from esm_xl.solving.scaling import TYPICAL

_ITERATIONS = 200
_PIECE = 128
_ORDERING_WORK = 3e8
"""The sum of squared line lengths up to which ordering is quick without cutting."""


def estimate(program: Program) -> Floats | None:
    """For a scaled program. None if the method does not settle, as happens where there is no solution."""
    solver = piqp.SparseSolver()
    solver.settings.eps_abs, solver.settings.eps_rel = 1e-6, 1e-8
    solver.settings.eps_duality_gap_rel = 1e-7
    solver.settings.max_iter = _ITERATIONS
    short = _with_short_lines(program)
    equal, width = np.isfinite(short.row_high), len(short.cost)
    bounds = short.row_low / TYPICAL
    solver.setup(
        sparse.csc_matrix((width, width)), short.cost / TYPICAL,
        sparse.csc_matrix(short.matrix[equal]), bounds[equal],
        sparse.csc_matrix(short.matrix[~equal]), bounds[~equal], short.row_high[~equal],
        short.low / TYPICAL, short.high / TYPICAL,
    )  # fmt: skip
    status = solver.solve()
    print(f"Interior point estimate: {status.name} after {solver.result.info.iter} iterations", flush=True)
    if status != piqp.PIQP_SOLVED:
        return None
    return np.array(solver.result.x)[: len(program.cost)] * TYPICAL


def _with_short_lines(program: Program) -> Program:
    """The same LP, with each long column cut into copies of itself, and each long row into partial sums.

    PIQP orders its matrix by minimum degree, which takes minutes on lines with thousands of entries unless they are
    long enough to be set aside as dense.
    """
    dense = 10 * np.sqrt(sum(program.matrix.shape))
    by_column, copied = _cut(program.matrix.tocsc(), dense)
    width = by_column.shape[1]
    ties = sparse.eye_array(len(copied), width, k=len(program.cost)) - _one_each(copied, width)
    matrix = sparse.vstack([by_column, ties], format="csr")
    by_row, summed = _cut(sparse.csc_array(matrix.T), dense)
    sums = sparse.vstack([_one_each(summed, matrix.shape[0]).T, -sparse.eye_array(len(summed))])
    rows, free, none = len(copied) + len(summed), np.full(len(copied) + len(summed), np.inf), np.zeros(0, dtype=bool)
    return Program(
        sparse.hstack([by_row.T, sums], format="csr"),
        np.r_[program.row_low, np.zeros(rows)], np.r_[program.row_high, np.zeros(rows)],
        np.r_[program.cost, np.zeros(rows)], np.r_[program.low, -free], np.r_[program.high, free], none, none,
    )  # fmt: skip


def _cut(matrix: sparse.csc_array, dense: float) -> tuple[sparse.csc_array, Ints]:
    """Moves the entries of long columns to new columns, a piece to each. Returns which column each is from."""
    lengths = np.diff(matrix.indptr)
    long = (lengths > 4 * _PIECE) & (lengths < dense)
    pieces = np.where(long & (np.square(lengths[long], dtype=float).sum() > _ORDERING_WORK), -(-lengths // _PIECE), 0)
    column = np.repeat(np.arange(len(lengths)), lengths)
    piece = (len(lengths) + np.cumsum(pieces) - pieces)[column] + (
        np.arange(matrix.nnz) - matrix.indptr[column]
    ) // _PIECE
    entries = (matrix.data, (matrix.indices, np.where(pieces[column] > 0, piece, column)))
    shape = (matrix.shape[0], len(lengths) + pieces.sum())
    return sparse.csc_array(entries, shape), np.repeat(np.arange(len(lengths)), pieces)


def _one_each(columns: Ints, width: int) -> sparse.csr_array:
    return sparse.csr_array((np.ones(len(columns)), (np.arange(len(columns)), columns)), (len(columns), width))
