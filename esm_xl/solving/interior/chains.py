"""Eliminates the chain of a section, a narrow band, after its blocks."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.linalg import blas, lapack

from esm_xl.data.numpy_types import Floats, Ints
from esm_xl.solving.interior.blocks import Eliminated
from esm_xl.solving.interior.entries import DIAGONAL_BOOSTS, Entries, Singular
from esm_xl.solving.interior.layout import Section

_SQUARES_PAY_FROM = 200
"""A band's width times its border's."""


@dataclass(frozen=True)
class ChainFactor:
    band: Floats
    """The Cholesky factor L, in LAPACK's band storage."""
    ties: Floats
    """L⁻¹ times the ties to the border."""

    def forward(self, side: Floats) -> Floats:
        return np.asarray(blas.dtbsv(len(self.band) - 1, self.band, side, lower=1))

    def backward(self, side: Floats) -> Floats:
        return np.asarray(blas.dtbsv(len(self.band) - 1, self.band, side, lower=1, trans=1))


class Chain:
    def __init__(self, section: Section, entries: Entries, place_in_chain: Ints) -> None:
        """`entries` are those in the chain's rows. `place_in_chain` is -1 for other unknowns, and for -1."""
        self._length, self._width, self._border_size = len(section.chain), section.width, len(section.border)
        self._height = -(-self._length // self._width) * self._width
        """Filled up with the identity, to a whole number of squares."""
        rows, columns = place_in_chain[entries.rows], place_in_chain[entries.columns]
        in_band, is_tie = columns >= 0, columns < 0
        self._band_sources, self._tie_sources = entries.sources[in_band], entries.sources[is_tie]
        self._band_targets = self._in_storage(rows[in_band], columns[in_band])
        place_in_border = np.searchsorted(section.border, entries.columns[is_tie])
        self._tie_targets = rows[is_tie] * self._border_size + place_in_border

        links = [place_in_chain[batch.links] for batch in section.batches]
        self._link_pairs = [self._pairs(table) for table in links]
        linked = np.concatenate([np.zeros(0, dtype=int), *(table.ravel() for table in links)])
        real = np.flatnonzero(linked >= 0)
        self._take_off = sparse.csr_array((-np.ones(len(real)), (linked[real], real)), (self._height, len(linked)))

    def _in_storage(self, rows: Ints, columns: Ints) -> Ints:
        return np.minimum(rows, columns) * self._width + np.maximum(rows, columns)

    def _pairs(self, links: Ints) -> tuple[Ints, Ints]:
        """Which entries among a batch's links count, and where they go."""
        rows, columns = np.broadcast_arrays(links[:, :, None], links[:, None, :])
        counts = (rows >= columns) & (columns >= 0)
        return np.flatnonzero(counts), self._in_storage(rows[counts], columns[counts])

    def factor(self, values: Floats, batches: list[Eliminated]) -> ChainFactor:
        stored = np.zeros(self._height * (self._width + 1))
        np.add.at(stored, self._band_targets, values[self._band_sources])
        for (sources, targets), batch in zip(self._link_pairs, batches, strict=True):
            np.subtract.at(stored, targets, batch.among_links.ravel()[sources])
        diagonals = stored.reshape(self._height, -1).T
        diagonals[0, self._length :] = 1
        band = _cholesky(diagonals)

        by_link = [batch.links_to_border for batch in batches]
        ties = self._take_off @ np.concatenate([np.zeros((0, self._border_size)), *by_link])
        np.add.at(ties.reshape(-1), self._tie_targets, values[self._tie_sources])
        return ChainFactor(band[:, : self._length], _divided(band, ties)[: self._length])


def _cholesky(stored: Floats) -> Floats:
    for boost in DIAGONAL_BOOSTS:
        stored[0] *= 1 + boost
        factor, failed = lapack.dpbtrf(stored, lower=1)
        if not failed:
            return np.asarray(factor)
    raise Singular


def _divided(factor: Floats, ties: Floats) -> Floats:
    """factor⁻¹·ties. LAPACK solves a band one column at a time, so a wide one is done here in squares."""
    size, flat = len(factor) - 1, factor.ravel(order="F")
    if not ties.size:
        return ties
    if size * ties.shape[1] < _SQUARES_PAY_FROM:
        return np.asarray(lapack.dtbtrs(factor, ties, uplo="L")[0])

    def square(row: int, column: int) -> Floats:
        """Band storage is a dense matrix whose columns overlap. Only the triangle within the band is valid."""
        start = column * size + row
        return flat[start : start + size * size].reshape(size, size, order="F")

    solved = ties.T
    for first in range(0, len(ties), size):
        part = solved[:, first : first + size]
        if first:
            part -= blas.dtrmm(1.0, square(first, first - size), solved[:, first - size : first], side=1, trans_a=1)
        blas.dtrsm(1.0, square(first, first), part, side=1, lower=1, trans_a=1, overwrite_b=1)
    return ties
