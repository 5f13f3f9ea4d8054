"""Collects columns and rows, and ties the limits that the user typed to the rows that they bound.

Every typed limit enters its rows with a *knob*: a column, normally held at 0, that would relax it. A knob's reduced
cost is the limit's shadow price, and letting knobs move explains an infeasible model. So a rule that takes its limit
from `ceiling`, `floor` or their `_share` forms gets both without further code.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from esm_xl.data.axes import Axis, shape_of
from esm_xl.data.inputs import Inputs, Ints
from esm_xl.data.program import Program
from esm_xl.model.linear import Linear

Operand = Linear | ArrayLike


@dataclass(frozen=True)
class Block:
    """Columns or rows of one name. An hourly block has the hour as its last axis."""

    name: str
    axes: tuple[Axis, ...]
    numbers: Ints
    """-1 where there is none."""

    @property
    def hourly(self) -> bool:
        return bool(self.axes) and "hour" in self.axes[-1]


def hours_of(blocks: list[Block], count: int) -> Ints:
    """The step of each of `count` columns or rows; -1 for those that have none."""
    hours = np.full(count, -1)
    for block in blocks:
        if block.hourly:
            hours[block.numbers[block.numbers >= 0]] = np.nonzero(block.numbers >= 0)[-1]
    return hours


@dataclass(frozen=True)
class Knobs:
    parameter: str
    direction: int
    """1 where a higher value relaxes the limit, -1 where a lower one does."""
    columns: Ints
    positions: Ints
    """Each knob's flat position in the parameter."""
    per: Linear | None
    """Where the limit multiplies variables: by what. The knob is then the limit's change times this."""


class Builder:
    def __init__(self, inputs: Inputs, relaxable: bool) -> None:
        self.inputs = inputs
        self.relaxable = relaxable
        """For explaining: costs will be ignored, and a limit of 0 may be raised, so what it rules out is kept."""
        self.columns: list[Block] = []
        self.rows: list[Block] = []
        self.knobs: list[Knobs] = []
        self.width = 1  # Column 0 is held at 0, so that no matrix is without columns.
        self._binaries: list[Ints] = []
        self._bodies: list[Linear] = []
        self._equalities: list[np.ndarray] = []
        self._height = 0

    def variable(self, name: str, axes: tuple[Axis, ...], where: ArrayLike = True, binary: bool = False) -> Linear:
        """At least 0; and just 0 wherever it is not wanted."""
        numbers = self._allot(np.broadcast_to(where, shape_of(axes)))
        self.columns.append(Block(name, axes, numbers))
        if binary:
            self._binaries.append(numbers[numbers >= 0])
        return Linear.of_columns(numbers)

    def held(self, shape: tuple[int, ...], where: ArrayLike = True) -> Ints:
        """Columns that the solver never sees, for their reduced costs."""
        return self._allot(np.broadcast_to(where, shape))

    def at_most(
        self, name: str, axes: tuple[Axis, ...], left: Operand, right: Operand, where: ArrayLike = True
    ) -> None:
        """No row is made where the right side is unlimited."""
        self._add_rows(name, axes, Linear.of(right) - left, where, equality=False)

    def at_least(
        self, name: str, axes: tuple[Axis, ...], left: Operand, right: Operand, where: ArrayLike = True
    ) -> None:
        self._add_rows(name, axes, Linear.of(left) - right, where, equality=False)

    def equal(self, name: str, axes: tuple[Axis, ...], left: Operand, right: Operand, where: ArrayLike = True) -> None:
        self._add_rows(name, axes, Linear.of(left) - right, where, equality=True)

    def ceiling(self, parameter: str) -> Linear:
        """An upper limit, in its declared shape; unlimited where there is none."""
        values = np.where(np.isnan(self.inputs[parameter]), np.inf, self.inputs[parameter])
        return self._knobs(parameter, 1, ..., np.isfinite(values), None) + values

    def floor(self, parameter: str) -> Linear:
        """A lower limit, in its declared shape; 0 where there is none."""
        values = np.nan_to_num(self.inputs[parameter])
        return self._knobs(parameter, -1, ..., values > 0, None) + values

    def fact(self, parameter: str) -> Linear:
        """Data that is no limit, but can make a model infeasible: demand, or capacity that exists."""
        return self.floor(parameter) if self.relaxable else Linear.of(self.inputs[parameter])

    def ceiling_share(self, parameter: str, key: Any, of: Linear, where: ArrayLike) -> Linear:
        """parameter[key] · of, as an upper limit."""
        return self._share(parameter, 1, key, of, where)

    def floor_share(self, parameter: str, key: Any, of: Linear, where: ArrayLike) -> Linear:
        """parameter[key] · of, as a lower limit."""
        return self._share(parameter, -1, key, of, where)

    def program(self, objective: Linear) -> Program:
        """With every column, the held ones fixed at 0."""
        constant = np.concatenate([np.zeros(0), *(body.constant for body in self._bodies)])
        equality = np.concatenate([np.zeros(0, dtype=bool), *self._equalities])
        parts = [sparse.csr_array((0, self.width)), *(body.widened(self.width) for body in self._bodies)]
        high, binary, investment = np.zeros(self.width), np.zeros(self.width, bool), np.zeros(self.width, bool)
        for block in self.columns:
            numbers = block.numbers[block.numbers >= 0]
            high[numbers], investment[numbers] = np.inf, not block.hourly
        for numbers in self._binaries:
            high[numbers], binary[numbers] = 1, True
        matrix = sparse.vstack(parts, format="csr")
        matrix.sort_indices()
        cost = objective.widened(self.width).toarray().ravel()
        bounds = -constant, np.where(equality, -constant, np.inf)
        return Program(matrix, *bounds, cost, np.zeros(self.width), high, binary, investment, float(objective.constant))

    def _allot(self, where: np.ndarray) -> Ints:
        numbers = _numbered(where, self.width)
        self.width += int(where.sum())
        return numbers

    def _share(self, parameter: str, direction: int, key: Any, of: Linear, where: ArrayLike) -> Linear:
        wanted = np.broadcast_to(where, of.shape)
        values = np.where(wanted, self.inputs[parameter][key], 0)
        return of * values + self._knobs(parameter, direction, key, wanted, of)

    def _knobs(self, parameter: str, direction: int, key: Any, where: np.ndarray, per: Linear | None) -> Linear:
        columns = self._allot(np.asarray(where))
        if where.any():
            whole = self.inputs[parameter]
            positions = np.broadcast_to(np.arange(whole.size).reshape(whole.shape)[key], where.shape)[where]
            self.knobs.append(Knobs(parameter, direction, columns[where], positions, per[where] if per else None))
        return Linear.of_columns(columns) * direction

    def _add_rows(self, name: str, axes: tuple[Axis, ...], body: Linear, where: ArrayLike, equality: bool) -> None:
        """Rows body ≥ 0, or body = 0."""
        body = body.broadcast_to(shape_of(axes))
        empty = np.diff(body.matrix.indptr).reshape(body.shape) == 0
        holds = body.constant == 0 if equality else body.constant >= 0
        wanted = np.asarray(np.asarray(where) & (body.constant != np.inf) & ~(empty & holds))
        if not wanted.any():
            return
        kept = body[wanted]
        if not (np.isfinite(kept.constant).all() and np.isfinite(kept.matrix.data).all()):
            raise ValueError(f"The rows {name} hold a value that is not a number.")
        self.rows.append(Block(name, axes, _numbered(wanted, self._height)))
        self._height += kept.constant.size
        self._bodies.append(kept)
        self._equalities.append(np.full(kept.constant.size, equality))


def _numbered(where: np.ndarray, first: int) -> Ints:
    numbers = np.full(where.shape, -1)
    numbers[where] = np.arange(first, first + where.sum())
    return numbers
