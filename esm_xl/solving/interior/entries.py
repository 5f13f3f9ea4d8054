"""Matrices whose pattern stays the same from step to step. Where each value goes is worked out once."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from esm_xl.data.numpy_types import Bools, Ints

DIAGONAL_BOOSTS = (1e-14, 1e-11, 1e-8, 1e-5)
"""Tried in turn, where rounding errors keep a matrix from being positive definite."""


class Singular(ArithmeticError):
    pass


@dataclass(frozen=True)
class Entries:
    rows: Ints
    columns: Ints
    sources: Ints
    """Where each one's value stands, in the values of a step."""

    def __getitem__(self, chosen: Ints | Bools) -> "Entries":
        return Entries(self.rows[chosen], self.columns[chosen], self.sources[chosen])


def row_of_each_entry(matrix: sparse.csr_array) -> Ints:
    return np.repeat(np.arange(matrix.shape[0], dtype=np.int32), np.diff(matrix.indptr))


def pairs_in_rows(left: sparse.csr_array, right: sparse.csr_array) -> tuple[Ints, Ints]:
    """Every entry of `left` with every entry in the same row of `right`: the terms of leftᵀ·right."""
    rows = row_of_each_entry(left)
    counts = np.diff(right.indptr)[rows]
    of_left = np.repeat(np.arange(left.nnz), counts)
    first_pair = np.cumsum(counts) - counts
    return of_left, np.arange(len(of_left)) + (right.indptr[rows] - first_pair)[of_left]


def summed(rows: Ints, columns: Ints) -> tuple[Ints, Ints, Ints]:
    """The distinct places, as rows and columns in order, and at which of them each term is added."""
    stride = int(columns.max(initial=0)) + 1
    places, place_of_term = np.unique(rows.astype(np.int64) * stride + columns, return_inverse=True)
    return places // stride, places % stride, place_of_term
