"""Factors a symmetric matrix that is a few narrow bands, each tied to some columns of a dense border.

In an energy model a band is one year's hours, chained by storage, and the border is the capacities. General sparse
solvers do not find that shape. Here it is all dense LAPACK, which is tens of times quicker.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.linalg import blas, lapack
from scipy.sparse import csgraph

from esm_xl.data.numpy_types import Floats, Ints

_BLOCKS_PAY_FROM = 400
"""A band's width times its border's."""
_SHARED_BORDER = 1.2
"""Unconnected parts share a band while its border stays within this factor of the widest one's."""
_SMALL_BORDER = 48
_DIAGONAL_BOOSTS = (1e-14, 1e-11, 1e-8, 1e-5)


class Singular(ArithmeticError):
    pass


@dataclass(frozen=True)
class Band:
    first: int
    end: int
    width: int
    """Below the diagonal."""
    border: Ints

    @property
    def operations(self) -> float:
        """Floating-point operations, for one factorisation."""
        return float(self.end - self.first) * (self.width + len(self.border)) ** 2


def find_bands(inner: sparse.csr_array, ties: sparse.csr_array) -> tuple[Ints, list[Band]]:
    """An order for the rows of the symmetric `inner`, and its bands in that order. `ties` joins them to the border."""
    if not inner.nnz:
        return np.zeros(0, dtype=int), []
    count, part_of_row = csgraph.connected_components(inner, directed=False)
    order = csgraph.reverse_cuthill_mckee(inner, symmetric_mode=True)
    order = order[np.argsort(part_of_row[order], kind="stable")]
    part_starts = np.searchsorted(part_of_row[order], np.arange(count + 1))
    ordered, ordered_ties = inner[order][:, order], ties[order]
    reach = np.arange(len(order)) - np.minimum.reduceat(ordered.indices, ordered.indptr[:-1])

    def band(first: int, end: int, border: set[int]) -> Band:
        width = max(int(reach[first:end].max()), 1)
        return Band(first, end, width, np.array(sorted(border), dtype=int))

    bands: list[Band] = []
    first, shared, widest = 0, set[int](), 0
    for start, end in zip(part_starts[:-1].tolist(), part_starts[1:].tolist(), strict=True):
        border = set(ordered_ties.indices[ordered_ties.indptr[start] : ordered_ties.indptr[end]].tolist())
        widest = max(widest, len(border))
        if start and len(shared | border) > max(_SHARED_BORDER * widest, _SMALL_BORDER):
            bands.append(band(first, start, shared))
            first, shared, widest = start, set(), len(border)
        shared |= border
    return order, [*bands, band(first, len(order), shared)]


class BorderedBands:
    """The factors of [[inner, ties], [tiesᵀ, corner]], where `inner` is positive definite."""

    def __init__(self, bands: list[Band], inner: sparse.csr_array, ties: sparse.csr_array, corner: Floats) -> None:
        self._bands, self._ties = bands, ties
        self._factors = [_cholesky(inner, band) for band in bands]
        for band, factor in zip(bands, self._factors, strict=True):
            if band.border.size:
                corner[np.ix_(band.border, band.border)] -= _coupling(band, factor, ties)
        self._scale = 1 / np.sqrt(np.abs(corner.diagonal()))
        corner *= self._scale
        corner *= self._scale[:, None]
        self._corner, self._pivots, failed = lapack.dgetrf(corner.T, overwrite_a=True)
        if failed:
            raise Singular

    def solve(self, inner_side: Floats, border_side: Floats) -> tuple[Floats, Floats]:
        border_side = border_side - self._solve_inner(inner_side) @ self._ties
        border = self._scale * lapack.dgetrs(self._corner, self._pivots, self._scale * border_side)[0]
        return self._solve_inner(inner_side - self._ties @ border), border

    def _solve_inner(self, right_side: Floats) -> Floats:
        solved = np.empty_like(right_side)
        for band, factor in zip(self._bands, self._factors, strict=True):
            rows = slice(band.first, band.end)
            solved[rows] = lapack.dpbtrs(factor[:, : band.end - band.first], right_side[rows], lower=1)[0]
        return solved


def _entries(matrix: sparse.csr_array, band: Band) -> tuple[Ints, Ints, Floats]:
    """Those of the band's rows, which are counted from its first."""
    starts = matrix.indptr[band.first : band.end + 1]
    rows = np.repeat(np.arange(band.end - band.first), np.diff(starts))
    return rows, matrix.indices[starts[0] : starts[-1]], matrix.data[starts[0] : starts[-1]]


def _cholesky(inner: sparse.csr_array, band: Band) -> Floats:
    """In LAPACK's band storage, filled up with the identity to a whole number of square blocks."""
    height = band.end - band.first
    rows, columns, values = _entries(inner, band)
    offsets = columns - band.first - rows
    kept = offsets >= 0
    for boost in _DIAGONAL_BOOSTS:
        stored = np.zeros((band.width + 1, -(-height // band.width) * band.width), order="F")
        stored[offsets[kept], rows[kept]] = values[kept]
        stored[0] *= 1 + boost
        stored[0, height:] = 1
        factor, failed = lapack.dpbtrf(stored, lower=1, overwrite_ab=True)
        if not failed:
            return np.asarray(factor)
    raise Singular


def _coupling(band: Band, factor: Floats, ties: sparse.csr_array) -> Floats:
    """tiesᵀ·inner⁻¹·ties, for this band. LAPACK solves a band one column at a time, so it is done here in blocks."""
    size, flat = band.width, factor.ravel(order="F")
    rows, columns, values = _entries(ties, band)
    place_in_border = np.zeros(ties.shape[1], dtype=int)
    place_in_border[band.border] = np.arange(len(band.border))
    solved = np.zeros((len(band.border), factor.shape[1]), order="F")
    solved[place_in_border[columns], rows] = values

    if size * len(band.border) < _BLOCKS_PAY_FROM:
        by_column = lapack.dtbtrs(factor, solved.T, uplo="L")[0]
        return np.asarray(by_column.T @ by_column)

    def square(row: int, column: int) -> Floats:
        """Band storage is a dense matrix whose columns overlap. Only the triangle within the band is valid."""
        start = column * size + row
        return flat[start : start + size * size].reshape(size, size, order="F")

    for first in range(0, factor.shape[1], size):
        block = solved[:, first : first + size]
        if first:
            block -= blas.dtrmm(1.0, square(first, first - size), solved[:, first - size : first], side=1, trans_a=1)
        blas.dtrsm(1.0, square(first, first), block, side=1, lower=1, trans_a=1, overwrite_b=1)
    return solved @ solved.T
