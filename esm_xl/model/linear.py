"""Arrays of linear expressions, which index, broadcast and add up like NumPy's."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from esm_xl.data.inputs import Floats, Ints

_DUST = 1e-10


@dataclass(frozen=True)
class Linear:
    matrix: sparse.csr_array
    """One row for each element, one column for each variable that existed when it was made."""
    constant: Floats

    __array_ufunc__ = None  # So that `array * expression` comes here.

    @staticmethod
    def of(value: "Linear | ArrayLike") -> "Linear":
        if isinstance(value, Linear):
            return value
        constant = np.asarray(value, dtype=float)
        return Linear(sparse.csr_array((constant.size, 1)), constant)

    @staticmethod
    def of_columns(columns: Ints) -> "Linear":
        """Each element is one variable, or 0 where the column is -1."""
        present = columns.ravel() >= 0
        parts = (np.ones(present.sum()), columns.ravel()[present], np.r_[0, np.cumsum(present)])
        matrix = sparse.csr_array(parts, shape=(columns.size, columns.max(initial=0) + 1))
        return Linear(matrix, np.zeros(columns.shape))

    @property
    def shape(self) -> tuple[int, ...]:
        return self.constant.shape

    def widened(self, width: int) -> sparse.csr_array:
        matrix = self.matrix
        return sparse.csr_array((matrix.data, matrix.indices, matrix.indptr), shape=(matrix.shape[0], width))

    def __getitem__(self, key: Any) -> "Linear":
        return self._gather(self._positions()[key])

    def broadcast_to(self, shape: tuple[int, ...]) -> "Linear":
        return self if shape == self.shape else self._gather(np.broadcast_to(self._positions(), shape))

    def __add__(self, other: "Linear | ArrayLike") -> "Linear":
        if not isinstance(other, Linear):
            constant = np.asarray(self.constant + np.asarray(other, dtype=float))
            return Linear(self.broadcast_to(constant.shape).matrix, constant)
        shape = np.broadcast_shapes(self.shape, other.shape)
        left, right = self.broadcast_to(shape), other.broadcast_to(shape)
        width = max(left.matrix.shape[1], right.matrix.shape[1])
        return Linear(left.widened(width) + right.widened(width), np.asarray(left.constant + right.constant))

    def __mul__(self, factor: ArrayLike) -> "Linear":
        shape = np.broadcast_shapes(self.shape, np.shape(factor))
        factors, own = np.broadcast_to(np.asarray(factor, dtype=float), shape), self.broadcast_to(shape)
        matrix = own.matrix.copy()
        matrix.data *= np.repeat(factors.ravel(), np.diff(matrix.indptr))
        matrix.eliminate_zeros()
        return Linear(matrix, np.asarray(own.constant * factors))

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> "Linear":
        return self * -1.0

    def __sub__(self, other: "Linear | ArrayLike") -> "Linear":
        return self + (-other if isinstance(other, Linear) else -np.asarray(other, dtype=float))

    def sum(self, axis: int | tuple[int, ...]) -> "Linear":
        constant = np.asarray(self.constant.sum(axis=axis))
        kept = np.expand_dims(np.arange(constant.size).reshape(constant.shape), axis)
        return self.scatter(kept, constant.shape)

    def grouped(self, axis: int, groups: Ints, count: int) -> "Linear":
        """Sums along one axis, whose elements each belong to one of `count` groups."""
        shape = (*self.shape[:axis], count, *self.shape[axis + 1 :])
        return self.scatter(np.arange(math.prod(shape)).reshape(shape).take(groups, axis), shape)

    def scatter(self, targets: Ints, shape: tuple[int, ...]) -> "Linear":
        """Adds each element to the flat position that `targets` gives for it."""
        flat, size = np.broadcast_to(targets, self.shape).ravel(), math.prod(shape)
        adder = sparse.csr_array((np.ones(flat.size), (flat, np.arange(flat.size))), shape=(size, flat.size))
        return Linear(adder @ self.matrix, (adder @ self.constant.ravel()).reshape(shape))

    def change(self, direction: Floats) -> Floats:
        return (self.matrix @ direction[: self.matrix.shape[1]]).reshape(self.shape)

    def value(self, x: Floats) -> Floats:
        """What is left of terms that cancel is 0, not rounding error."""
        found = self.change(x) + self.constant
        size = (abs(self.matrix) @ np.abs(x[: self.matrix.shape[1]])).reshape(self.shape) + np.abs(self.constant)
        return np.where(np.abs(found) <= _DUST * size, 0.0, found)

    def _positions(self) -> Ints:
        return np.arange(self.constant.size).reshape(self.shape)

    def _gather(self, positions: Ints) -> "Linear":
        return Linear(self.matrix[np.ravel(positions)], np.asarray(self.constant.ravel()[positions]))
