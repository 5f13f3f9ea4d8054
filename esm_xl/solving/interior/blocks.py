"""Eliminates a batch of small, dense, positive definite blocks."""

import contextlib
from dataclasses import dataclass

import numpy as np

from esm_xl.data.numpy_types import Floats, Ints
from esm_xl.solving.interior.entries import DIAGONAL_BOOSTS, Entries, Singular
from esm_xl.solving.interior.layout import Batch


@dataclass(frozen=True)
class Eliminated:
    """The inverse of each block's Cholesky factor, and what must be taken off the rest of the matrix."""

    inverse_factors: Floats
    among_links: Floats
    links_to_border: Floats
    in_border: Floats


class Blocks:
    def __init__(self, batch: Batch, border: Ints, entries: Entries) -> None:
        """`entries` are those in the blocks' rows. Each block becomes a dense front: own, links, border."""
        self._count, self._size = batch.own.shape
        self._link_count = batch.links.shape[1]
        front = np.hstack([batch.own, batch.links, np.broadcast_to(border, (self._count, len(border)))])
        self._width = front.shape[1]
        row = _places(batch.own.ravel(), entries.rows)
        stride = front.max() + 2
        keys = front + stride * np.arange(self._count)[:, None]
        column = _places(keys.ravel(), entries.columns + stride * (row // self._size)) % self._width
        self._sources, self._targets = entries.sources, row * self._width + column
        self._filler = np.nonzero(batch.own < 0)

    def eliminate(self, values: Floats) -> Eliminated:
        size, first_border = self._size, self._link_count
        fronts = np.zeros((self._count, size, self._width))
        fronts.reshape(-1)[self._targets] = values[self._sources]
        fronts[(*self._filler, self._filler[1])] = 1
        inverse_factors = _inverse_of_lower(_cholesky(fronts[:, :, :size]))
        solved = inverse_factors @ fronts[:, :, size:]
        links, border = solved[:, :, :first_border], solved[:, :, first_border:]
        stacked = _stacked(border)
        return Eliminated(inverse_factors, links.mT @ links, _stacked(links.mT @ border), stacked.T @ stacked)


def _stacked(matrices: Floats) -> Floats:
    count, height, width = matrices.shape
    return matrices.reshape(count * height, width)


def _places(listed: Ints, wanted: Ints) -> Ints:
    order = np.argsort(listed, kind="stable")
    return order[np.searchsorted(listed[order], wanted)]


def _cholesky(blocks: Floats) -> Floats:
    """Only the lower triangles are read."""
    diagonals = np.einsum("bii->bi", blocks)
    for boost in DIAGONAL_BOOSTS:
        diagonals *= 1 + boost
        with contextlib.suppress(np.linalg.LinAlgError):
            return np.asarray(np.linalg.cholesky(blocks))
    raise Singular


def _inverse_of_lower(factors: Floats) -> Floats:
    """Row by row, for all at once. NumPy's own inverse does not know that they are triangles, and is slower."""
    inverse = np.zeros_like(factors)
    reciprocals = 1 / np.einsum("bii->bi", factors)
    np.einsum("bii->bi", inverse)[:] = reciprocals
    factors *= -reciprocals[:, :, None]
    for row in range(1, factors.shape[1]):
        np.matmul(factors[:, row : row + 1, :row], inverse[:, :row, :row], out=inverse[:, row : row + 1, :row])
    return inverse
