"""Linear expressions on named axes, which line up and add up as an Array does."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from esm_xl.data.named import Array, Axes, Axis, shape_of
from esm_xl.data.named.axis import without
from esm_xl.data.numpy_types import Floats, Ints

_ROUNDING = 1e-10

NO_COLUMN = -1


@dataclass(frozen=True, eq=False)
class Linear:
    matrix: sparse.csr_array
    """One row for each element, one column for each variable that existed when it was made."""
    constant: Array

    __array_ufunc__ = None  # So that `array * expression` comes here.

    @staticmethod
    def of(value: "Operand") -> "Linear":
        if isinstance(value, Linear):
            return value
        constant = Array.of(value) * 1.0
        return Linear(sparse.csr_array((math.prod(constant.shape), 1)), constant)

    @staticmethod
    def of_columns(columns: Array) -> "Linear":
        """Each element is one variable, or 0 where there is NO_COLUMN."""
        numbers = columns.values.ravel()
        present = numbers != NO_COLUMN
        parts = (np.ones(present.sum()), numbers[present], np.r_[0, np.cumsum(present)])
        matrix = sparse.csr_array(parts, shape=(numbers.size, numbers.max(initial=0) + 1))
        return Linear(matrix, Array.of(0.0).on(columns.axes))

    @property
    def axes(self) -> Axes:
        return self.constant.axes

    @property
    def indices(self) -> tuple[str, ...]:
        return self.constant.indices

    @property
    def has_variables(self) -> Array:
        return Array(self.axes, np.diff(self.matrix.indptr).reshape(self.constant.shape) > 0)

    def widened(self, width: int) -> sparse.csr_array:
        matrix = self.matrix
        if matrix.shape[1] == width:
            return matrix
        return sparse.csr_array((matrix.data, matrix.indices, matrix.indptr), shape=(matrix.shape[0], width))

    def on(self, axes: Axes) -> "Linear":
        """On other axes, which have all its indices. A combination that it does not list is 0."""
        constant = self.constant.on(axes)
        if constant is self.constant:
            return self
        if not self.matrix.nnz:
            return Linear.of(constant)
        return self._gathered(Array.numbering(self.axes).on(axes, missing=-1), constant)

    def take(self, index: str, elements: Ints, axis: Axis | None = None) -> "Linear":
        """These elements of the axis with that index, such as each hour's previous one; see `Array.take`."""
        rows = Array.numbering(self.axes).take(index, elements, axis)
        return self._gathered(rows, self.constant.take(index, elements, axis))

    def only(self, some: Axis) -> "Linear":
        """For some members of one index."""
        return self._gathered(Array.numbering(self.axes).only(some), self.constant.only(some))

    def renamed(self, **names: str) -> "Linear":
        return Linear(self.matrix, self.constant.renamed(**names))

    def __add__(self, other: "Operand") -> "Linear":
        if not isinstance(other, Linear):
            constant = self.constant + other
            return Linear(self.on(constant.axes).matrix, constant)
        constant = self.constant + other.constant
        if not (self.matrix.nnz and other.matrix.nnz):
            with_variables = self if self.matrix.nnz else other
            return Linear(with_variables.on(constant.axes).matrix, constant)
        width = max(self.matrix.shape[1], other.matrix.shape[1])
        return Linear(self.on(constant.axes).widened(width) + other.on(constant.axes).widened(width), constant)

    def __mul__(self, factor: Array | float) -> "Linear":
        constant = self.constant * factor
        matrix = self.on(constant.axes).matrix
        if not matrix.nnz:
            return Linear(matrix, constant)
        factors = np.repeat(Array.of(factor).on(constant.axes).values.ravel(), np.diff(matrix.indptr))
        product = sparse.csr_array((matrix.data * factors, matrix.indices.copy(), matrix.indptr.copy()), matrix.shape)
        product.eliminate_zeros()
        return Linear(product, constant)

    __radd__ = __add__
    __rmul__ = __mul__

    def __truediv__(self, divisor: Array | float) -> "Linear":
        return self * (1 / divisor)

    def __neg__(self) -> "Linear":
        return self * -1.0

    def __sub__(self, other: "Operand") -> "Linear":
        return self + -other

    def __rsub__(self, other: Array | float) -> "Linear":
        return -self + other

    def sum(self, *indices: str) -> "Linear":
        """Over these indices; with none, over all."""
        constant = self.constant.sum(*indices)
        if not self.matrix.nnz:
            return Linear.of(constant)
        targets = Array.numbering(constant.axes).on(self.axes).values.ravel()
        rows = np.repeat(targets, np.diff(self.matrix.indptr))
        shape = (math.prod(constant.shape), self.matrix.shape[1])
        total = sparse.csr_array((self.matrix.data, (rows, self.matrix.indices)), shape)
        total.eliminate_zeros()
        return Linear(total, constant)

    def total_by(self, *indices: str) -> "Linear":
        """Summed over all other indices."""
        without(self.axes, indices)  # Refuses an index that it does not have.
        others = [index for index in self.indices if index not in indices]
        return self.sum(*others) if others else self

    def change(self, direction: Floats) -> Array:
        """By how much it changes when the variables move by `direction`."""
        return Array(self.axes, (self.matrix @ direction[: self.matrix.shape[1]]).reshape(shape_of(self.axes)))

    def value(self, x: Floats) -> Array:
        """What is left of terms that cancel is 0, not rounding error."""
        found = self.change(x) + self.constant
        size_of_terms = Linear(abs(self.matrix), self.constant).change(np.abs(x)) + abs(self.constant)
        return found.where(~(abs(found) <= _ROUNDING * size_of_terms), 0.0)

    def _gathered(self, elements: Array, constant: Array) -> "Linear":
        """An element of -1 is 0."""
        matrix, rows = self.matrix, elements.values.ravel()
        if (rows < 0).any():
            with_empty_row = (matrix.data, matrix.indices, np.append(matrix.indptr, matrix.nnz))
            matrix = sparse.csr_array(with_empty_row, shape=(matrix.shape[0] + 1, matrix.shape[1]))
        return Linear(matrix[rows], constant)


Operand = Linear | Array | float
