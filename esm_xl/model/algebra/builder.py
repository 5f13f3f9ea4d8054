"""Collects columns and rows, and ties the limits that the user typed to the rows that they bound.

A rule that takes its limit from `ceiling`, `floor` or their `_share` forms gets a Relaxation, and with it a shadow
price and a part in explaining an infeasible model, without further code.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array, Axes, Axis
from esm_xl.data.numpy_types import Floats
from esm_xl.data.program import Program
from esm_xl.model.algebra.blocks import Block, Relaxation, Variable, steps_of
from esm_xl.model.algebra.linear import Linear, Operand

Condition = Array | bool


@dataclass(frozen=True)
class _Columns:
    block: Block
    low: Array | float
    high: Array | float
    integer: bool
    investment: bool


@dataclass(frozen=True)
class _Rows:
    block: Block
    body: Linear
    """One element for each row, which is body ≥ 0 or body = 0."""
    equality: bool


class Builder:
    def __init__(self, inputs: Inputs, relaxable: bool) -> None:
        self.inputs = inputs
        self.relaxable = relaxable
        """For explaining: costs will be ignored, and a limit of 0 may be raised, so what it rules out is kept."""
        self.relaxations: list[Relaxation] = []
        self._columns: list[_Columns] = []
        self._rows: list[_Rows] = []
        self._width = 1  # Column 0 is held at 0, so that no matrix is without columns.
        self._height = 0

    @property
    def columns(self) -> list[Block]:
        """Without the held ones."""
        return [columns.block for columns in self._columns]

    @property
    def rows(self) -> list[Block]:
        return [rows.block for rows in self._rows]

    def variable(
        self,
        name: str,
        axes: Axes,
        where: Condition = True,
        low: Array | float = 0.0,
        high: Array | float = np.inf,
        integer: bool = False,
        operating: bool = False,
    ) -> Variable:
        """Just 0 wherever it is not wanted. With `low` at -inf it is free.

        `operating`: though it has no hour, it is part of running the system, and no investment.
        """
        block = self.held(name, axes, where)
        self._columns.append(_Columns(block, low, high, integer, investment=not (block.hourly or operating)))
        expression = Linear.of_columns(block.numbers)
        return Variable(expression.matrix, expression.constant, block)

    def held(self, name: str, axes: Axes, where: Condition = True) -> Block:
        """Columns that the solver never sees, for their reduced costs."""
        block = _numbered(name, Array.of(where).on(axes), self._width)
        self._width += len(block.listed)
        return block

    def at_most(self, name: str, axes: Axes, left: Operand, right: Operand, where: Condition = True) -> Block:
        """No row is made where the right side is unlimited."""
        return self._add_rows(name, axes, Linear.of(right) - left, where, equality=False)

    def at_least(self, name: str, axes: Axes, left: Operand, right: Operand, where: Condition = True) -> Block:
        return self._add_rows(name, axes, Linear.of(left) - right, where, equality=False)

    def equal(self, name: str, axes: Axes, left: Operand, right: Operand, where: Condition = True) -> Block:
        return self._add_rows(name, axes, Linear.of(left) - right, where, equality=True)

    def ceiling(self, parameter: str, *axes: Axis, where: Condition = True) -> Linear:
        """An upper limit; unlimited where there is none."""
        limit = self.inputs.on(parameter, *axes).filled(np.inf)
        return self._relaxation(parameter, 1, np.isfinite(limit) & where, None) + limit

    def floor(self, parameter: str, *axes: Axis, where: Condition = True) -> Linear:
        """A lower limit on what cannot be negative; 0 where there is none."""
        limit = self.inputs.on(parameter, *axes).filled(0)
        return self._relaxation(parameter, -1, (limit > 0) & where, None) + limit

    def signed_floor(self, parameter: str, where: Array) -> Linear:
        """A lower limit that is one at 0 too, and may be lowered beyond."""
        return self._relaxation(parameter, -1, where, None) + self.inputs[parameter].where(where)

    def fact(self, parameter: str, *axes: Axis, where: Condition = True) -> Linear:
        """Data that is no limit, but can make a model infeasible: demand, or capacity that exists."""
        if self.relaxable:
            return self.floor(parameter, *axes, where=where)
        return Linear.of(self.inputs.on(parameter, *axes))

    def ceiling_share(self, parameter: str, of: Linear, where: Condition) -> Linear:
        """parameter·of, as an upper limit."""
        return self._share(parameter, 1, of, where)

    def floor_share(self, parameter: str, of: Linear, where: Condition) -> Linear:
        """parameter·of, as a lower limit."""
        return self._share(parameter, -1, of, where)

    def coefficients(self, terms: Sequence[Linear]) -> Floats:
        """Of the sum of all their elements, one for each column."""
        total = np.zeros(self._width)
        for term in terms:
            total += np.bincount(term.matrix.indices, term.matrix.data, self._width)
        return total

    def program(self, costs: Sequence[Linear], tie_cost: Floats | None = None) -> Program:
        """With every column, the held ones fixed at 0."""
        low, high = np.zeros(self._width), np.zeros(self._width)
        integer, investment = np.zeros(self._width, dtype=bool), np.zeros(self._width, dtype=bool)
        for columns in self._columns:
            columns.block.put(low, columns.low)
            columns.block.put(high, columns.high)
            columns.block.put(integer, columns.integer)
            columns.block.put(investment, columns.investment)

        row_low, row_high = np.zeros(self._height), np.full(self._height, np.inf)
        for rows in self._rows:
            row_low[rows.block.listed] = -rows.body.constant.values
            if rows.equality:
                row_high[rows.block.listed] = -rows.body.constant.values
        bodies = [rows.body.widened(self._width) for rows in self._rows]
        matrix = sparse.vstack([sparse.csr_array((0, self._width)), *bodies], format="csr")
        matrix.sort_indices()
        cost = self.coefficients(costs)
        offset = sum(float(term.constant.sum()) for term in costs)
        hour = steps_of(self.columns, self._width)
        return Program(matrix, row_low, row_high, cost, low, high, integer, investment, offset, tie_cost, hour=hour)

    def _share(self, parameter: str, direction: int, of: Linear, where: Condition) -> Linear:
        wanted = Array.of(where).on(of.axes)
        share = self.inputs.on(parameter, *of.axes).where(wanted, 0)
        return of * share + self._relaxation(parameter, direction, wanted, of)

    def _relaxation(self, parameter: str, direction: int, where: Array, per: Linear | None) -> Linear:
        columns = self.held(parameter, where.axes, where)
        if where.any():
            self.relaxations.append(Relaxation(parameter, direction, columns, per))
        return Linear.of_columns(columns.numbers) * direction

    def _add_rows(self, name: str, axes: Axes, body: Linear, where: Condition, equality: bool) -> Block:
        """Rows body ≥ 0, or body = 0."""
        body = body.on(axes)
        constant_holds = body.constant == 0 if equality else body.constant >= 0
        needless = (body.constant == np.inf) | (constant_holds & ~body.has_variables)
        wanted = (~needless & where).on(axes)
        block = _numbered(name, wanted, self._height)
        if wanted.any():
            matrix, constants = body.matrix[np.flatnonzero(wanted.values)], body.constant.select(wanted)
            if not (np.isfinite(constants).all() and np.isfinite(matrix.data).all()):
                raise ValueError(f"The rows {name} hold a value that is not a number.")
            listed = Linear(matrix, Array((Axis.whole("row", len(constants)),), constants))
            self._rows.append(_Rows(block, listed, equality))
            self._height += len(constants)
        return block


def _numbered(name: str, where: Array, first: int) -> Block:
    wanted = where.values.astype(bool)
    numbers = np.full(wanted.shape, -1)
    numbers[wanted] = np.arange(first, first + wanted.sum())
    return Block(name, Array(where.axes, numbers))
