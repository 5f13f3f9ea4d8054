"""The linear system of an interior point step, reduced to a smaller, symmetric one.

    H·dx − Aᵀ·dy = f        A·dx + D·dy = g        with H and D diagonal

Ceilings, such as output ≤ capacity, are eliminated first, and then every column but the capacities. What is left has
an unknown for each other row and for each capacity. The capacities and the long rows, such as a year's emissions, are
the border.
"""

from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from esm_xl.data.numpy_types import Bools, Floats, Ints
from esm_xl.solving.interior.elimination import Elimination
from esm_xl.solving.interior.entries import pairs_in_rows, row_of_each_entry, summed
from esm_xl.solving.interior.layout import Section, find_sections

Solve = Callable[[Floats, Floats], tuple[Floats, Floats]]

_LONG_ROW = 40
_LONG_COLUMN = 100
"""One that stands in so many rows ties hours together as a capacity does, and is treated as one."""


class Roles:
    """What each row and column is to the elimination. That tells its work, at little cost."""

    def __init__(self, matrix: sparse.csr_array, equalities: Bools, investment: Bools, hour: Ints | None) -> None:
        self.matrix, self._hour = matrix, hour
        self._pattern = pattern = sparse.csr_array((np.ones(matrix.nnz), matrix.indices, matrix.indptr), matrix.shape)
        is_capacity = investment & (pattern.T @ (pattern @ ~investment) > 0)
        is_capacity |= pattern.sum(axis=0) > _LONG_COLUMN
        self.flows, self.capacities = np.flatnonzero(~is_capacity), np.flatnonzero(is_capacity)
        flows_in_row = pattern @ ~is_capacity
        is_ceiling = (flows_in_row <= 1) & ~equalities & (np.diff(matrix.indptr) <= _LONG_ROW)
        self.ceilings = np.flatnonzero(is_ceiling)
        self.long_rows = np.flatnonzero(~is_ceiling & (flows_in_row > _LONG_ROW))
        self.short_rows = np.flatnonzero(~is_ceiling & (flows_in_row <= _LONG_ROW))
        self.border_operations = (len(self.long_rows) + len(self.capacities)) ** 3 / 3

    @cached_property
    def sections(self) -> list[Section]:
        short, ceilings = self._pattern[self.short_rows], self._pattern[self.ceilings]
        short_flows = short[:, self.flows]
        bounded_by = ceilings[:, self.flows].T @ ceilings[:, self.capacities]
        to_capacities = short[:, self.capacities] + short_flows @ bounded_by
        to_long_rows = short_flows @ self._pattern[self.long_rows][:, self.flows].T
        inner = sparse.csr_array(short_flows @ short_flows.T + sparse.eye_array(len(self.short_rows)))
        ties = sparse.hstack([to_long_rows, to_capacities], format="csr")
        return find_sections(inner, ties, self._in_one_hour(short_flows))

    def _in_one_hour(self, rows: sparse.csr_array) -> Bools:
        if self._hour is None:
            return np.ones(rows.shape[0], dtype=bool)
        hours, row_of = self._hour[self.flows][rows.indices], row_of_each_entry(rows)
        return np.bincount(row_of, hours != hours[rows.indptr[row_of]], rows.shape[0]) == 0


class NewtonSystem:
    """The reduced matrix is Fᵀ·diag(freedom)·F, and some terms that do not pass through a flow.

    F has a row for each flow: its entries in the kept rows, and its pull on the capacities through its ceilings.
    """

    def __init__(self, roles: Roles) -> None:
        self._flows, self._capacities, self._ceilings = roles.flows, roles.capacities, roles.ceilings
        self._kept_rows = np.r_[roles.short_rows, roles.long_rows]
        kept, self._ceiling = roles.matrix[self._kept_rows], roles.matrix[self._ceilings]
        first_capacity = len(self._kept_rows)
        size = first_capacity + len(self._capacities)
        ceiling_flows, ceiling_capacities = self._ceiling[:, self._flows], self._ceiling[:, self._capacities]
        self._ceiling_squares = ceiling_flows.power(2).T

        in_kept, pull = kept[:, self._flows].tocoo(), _terms(ceiling_flows, ceiling_capacities)
        pulled = first_capacity + pull.columns
        flows, unknowns, place = summed(np.r_[in_kept.col, pull.rows], np.r_[in_kept.row, pulled])
        self._constant_f = np.bincount(place[: in_kept.nnz], in_kept.data, len(flows))
        self._f_by_stiffness = sparse.csr_array(
            (-pull.factors, (place[in_kept.nnz :], pull.through)), (len(flows), len(self._ceilings))
        )
        self._f = sparse.csr_array((np.ones(len(flows)), (flows, unknowns)), (len(self._flows), size))
        self._flow_of_entry = flows

        left, right = pairs_in_rows(self._f, self._f)
        self._left, self._right = left[left >= right], right[left >= right]
        shared = _terms(ceiling_capacities, ceiling_capacities)
        lower = shared.rows >= shared.columns
        direct = kept[:, self._capacities].tocoo()
        rows, columns, place = summed(
            np.r_[unknowns[self._left], np.arange(size), first_capacity + np.r_[direct.col, shared.rows[lower]]],
            np.r_[unknowns[self._right], np.arange(size), direct.row, first_capacity + shared.columns[lower]],
        )
        ends = np.cumsum([len(self._left), size, direct.nnz])
        self._of_pair, self._diagonal, of_direct, of_shared = np.split(place, ends)
        self._constant = np.bincount(of_direct, direct.data, len(rows))
        self._by_stiffness = sparse.csc_array(
            (-shared.factors[lower], (of_shared, shared.through[lower])), (len(rows), len(self._ceilings))
        )
        counts = len(roles.short_rows), len(roles.long_rows), len(roles.capacities)
        self._elimination = Elimination(roles.sections, rows, columns, counts)

    def factor(self, column_weights: Floats, row_weights: Floats, threads: Executor) -> Solve:
        """For H and D."""
        stiffness = 1 / row_weights[self._ceilings]
        freedom = 1 / (column_weights[self._flows] + self._ceiling_squares @ stiffness)
        entries = self._constant_f + self._f_by_stiffness @ stiffness
        flow_rows = sparse.csr_array((entries, self._f.indices, self._f.indptr), self._f.shape)
        products = (entries * freedom[self._flow_of_entry])[self._left] * entries[self._right]
        values = self._constant + self._by_stiffness @ stiffness
        values += np.bincount(self._of_pair, products, len(values))
        values[self._diagonal] += np.r_[row_weights[self._kept_rows], -column_weights[self._capacities]]
        solve_reduced = self._elimination.factor(values, threads)

        def solve(f: Floats, g: Floats) -> tuple[Floats, Floats]:
            ceiling_part = g[self._ceilings] * stiffness
            f = f + ceiling_part @ self._ceiling
            free_move = f[self._flows] * freedom
            reduced = solve_reduced(np.r_[g[self._kept_rows], -f[self._capacities]] - free_move @ flow_rows)
            dx, dy = np.empty(len(f)), np.empty(len(g))
            dy[self._kept_rows], dx[self._capacities] = np.split(reduced, [len(self._kept_rows)])
            dx[self._flows] = free_move + freedom * (flow_rows @ reduced)
            dy[self._ceilings] = ceiling_part - (self._ceiling @ dx) * stiffness
            return dx, dy

        return solve


@dataclass(frozen=True)
class _Terms:
    """Those of leftᵀ·diag(weights)·right. Each is its factor times the weight of the row that it passes through."""

    rows: Ints
    columns: Ints
    factors: Floats
    through: Ints


def _terms(left: sparse.csr_array, right: sparse.csr_array) -> _Terms:
    of_left, of_right = pairs_in_rows(left, right)
    factors = left.data[of_left] * right.data[of_right]
    return _Terms(left.indices[of_left], right.indices[of_right], factors, row_of_each_entry(left)[of_left])
