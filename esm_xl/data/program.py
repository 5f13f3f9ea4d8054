"""A linear program as matrices, and its solution: where the model and the solvers meet."""

from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np
from scipy import sparse

from esm_xl.data.inputs import Bools, Floats, Ints

Verdict = Literal["optimal", "no_solution", "stopped"]
"""no_solution: infeasible or unbounded. Solvers often cannot tell which, so the explanation decides."""


@dataclass(frozen=True)
class Program:
    """Minimise cost·x + offset, with row_low ≤ matrix·x ≤ row_high and low ≤ x ≤ high. Each row is ≥ or =."""

    matrix: sparse.csr_array
    row_low: Floats
    row_high: Floats
    cost: Floats
    low: Floats
    high: Floats
    integer: Bools
    investment: Bools
    """The columns that have no hour. With them fixed, what is left is quick to solve."""
    offset: float = 0.0
    tie_cost: Floats | None = None
    """Among the optima, the one at which tie_cost·x is least is wanted. None: any will do.

    A column with no lower bound counts by its distance from 0.
    """
    allowed_gap: float = 0.0
    """With integer columns: a solver may stop at a plan that is proven to cost at most this much more than the best."""
    hour: Ints | None = None
    """Each column's time step, and -1 for one that has none. It only makes the estimate quicker."""

    def __post_init__(self) -> None:
        # A program made from another, with other columns, asks another question: the preference does not carry over.
        if self.tie_cost is not None and len(self.tie_cost) != len(self.cost):
            object.__setattr__(self, "tie_cost", None)
        if self.hour is not None and len(self.hour) != len(self.cost):
            object.__setattr__(self, "hour", None)

    @property
    def equalities(self) -> Bools:
        return np.isfinite(self.row_high)

    @property
    def cannot_be_unbounded(self) -> bool:
        """True where each column's own bounds limit what it can earn."""
        earns_by_rising = (self.cost < 0) & np.isinf(self.high)
        earns_by_falling = (self.cost > 0) & np.isinf(self.low)
        return not (earns_by_rising | earns_by_falling).any()

    @property
    def movable(self) -> Bools:
        """The columns that are not held at one value."""
        return self.high > self.low

    @property
    def has_choices(self) -> bool:
        """Whether any integer column is still to be decided."""
        return bool((self.integer & self.movable).any())

    def objective(self, x: Floats) -> float:
        return float(self.cost @ x + self.offset)

    def reduced_costs(self, duals: Floats) -> Floats:
        return self.cost - self.matrix.T @ duals

    def restricted(self, rows: Ints, columns: Ints, others_at: Floats | None = None) -> "Program":
        """Only these rows and columns. The other columns are held at their values in `others_at`, or at 0."""
        held = np.zeros(len(self.cost)) if others_at is None else others_at.copy()
        held[columns] = 0
        matrix = self.matrix[rows]
        shift = matrix @ held
        return Program(
            matrix=matrix[:, columns],
            row_low=self.row_low[rows] - shift,
            row_high=self.row_high[rows] - shift,
            cost=self.cost[columns],
            low=self.low[columns],
            high=self.high[columns],
            integer=self.integer[columns],
            investment=self.investment[columns],
            offset=self.objective(held),
            tie_cost=None if self.tie_cost is None else self.tie_cost[columns],
            allowed_gap=self.allowed_gap,
            hour=None if self.hour is None else self.hour[columns],
        )

    def with_copies(self, columns: Ints, sign: float, high: Floats) -> "Program":
        """With a copy of each of these columns appended, which runs from 0 to `high` and counts `sign` times."""
        return replace(
            self,
            matrix=sparse.hstack([self.matrix, sign * self.matrix[:, columns]], format="csr"),
            cost=np.r_[self.cost, sign * self.cost[columns]],
            low=np.r_[self.low, np.zeros(len(columns))],
            high=np.r_[self.high, high],
            integer=np.r_[self.integer, self.integer[columns]],
            investment=np.r_[self.investment, self.investment[columns]],
            tie_cost=None if self.tie_cost is None else np.r_[self.tie_cost, self.tie_cost[columns]],
            hour=None if self.hour is None else np.r_[self.hour, self.hour[columns]],
        )

    def with_columns(self, columns: sparse.sparray, cost: Floats | float) -> "Program":
        """With further columns, each at least 0."""
        zeros = np.zeros(columns.shape[1])
        return replace(
            self,
            matrix=sparse.hstack([self.matrix, columns], format="csr"),
            cost=np.r_[self.cost, zeros + cost],
            low=np.r_[self.low, zeros],
            high=np.r_[self.high, zeros + np.inf],
            integer=np.r_[self.integer, zeros.astype(bool)],
            investment=np.r_[self.investment, zeros.astype(bool)],
            tie_cost=None if self.tie_cost is None else np.r_[self.tie_cost, zeros],
            hour=None if self.hour is None else np.r_[self.hour, np.full(len(zeros), -1)],
        )

    def touching(self, columns: Bools) -> Bools:
        """The rows in which any of these columns stands."""
        return abs(self.matrix) @ columns > 0

    def with_integers_fixed(self, x: Floats) -> "Program":
        whole = np.round(x)
        low = np.where(self.integer, whole, self.low)
        high = np.where(self.integer, whole, self.high)
        return replace(self, low=low, high=high, integer=np.zeros_like(self.integer))


@dataclass(frozen=True)
class Basis:
    """Which columns and rows are basic."""

    columns: Bools
    rows: Bools
    at_high: Bools
    """The columns that are not basic and stand at their upper bound."""
    most_steps: int | None = None
    """As a start: how many simplex steps to allow, before solving afresh would have been quicker."""
    same_costs: bool = False
    """As a start: it was optimal at the same costs, with other bounds. That suits the dual simplex method."""
    resumes: bool = False
    """As a start: the solver has just ended there, within the same solve. It need not repeat a helper's last steps."""
    pinned_duals: Floats | None = None
    """Of basic rows that are tight all the same, and whose dual is not 0. It is 0 for the other rows."""

    @staticmethod
    def at(program: Program, x: Floats, columns: Bools, rows: Bools) -> "Basis":
        """The basis with these basic columns and rows, whose other columns stand at the bound nearest to `x`."""
        nearer_high = program.high - x < x - program.low
        return Basis(columns, rows, ~columns & nearer_high)

    @property
    def pins(self) -> Floats:
        return np.zeros(len(self.rows)) if self.pinned_duals is None else self.pinned_duals

    def fits(self, program: Program) -> bool:
        return (len(self.rows), len(self.columns)) == program.matrix.shape

    def restricted(self, rows: Ints, columns: Ints) -> "Basis":
        pins = None if self.pinned_duals is None else self.pinned_duals[rows]
        return replace(
            self, columns=self.columns[columns], rows=self.rows[rows], at_high=self.at_high[columns], pinned_duals=pins
        )

    def with_duals_times(self, factors: Floats | float) -> "Basis":
        """For a program in other units."""
        return self if self.pinned_duals is None else replace(self, pinned_duals=self.pinned_duals * factors)

    def within(self, whole: Program, rows: Ints, columns: Ints) -> "Basis":
        """The reverse of `restricted`. The other rows are basic, and the other columns at their lower bounds."""
        height, width = whole.matrix.shape
        basis = Basis(np.zeros(width, dtype=bool), np.ones(height, dtype=bool), np.zeros(width, dtype=bool))
        basis.columns[columns] = self.columns
        basis.rows[rows] = self.rows
        basis.at_high[columns] = self.at_high
        if self.pinned_duals is None:
            return basis
        pins = np.zeros(height)
        pins[rows] = self.pinned_duals
        return replace(basis, pinned_duals=pins)


@dataclass(frozen=True)
class Solution:
    verdict: Verdict
    x: Floats = field(default_factory=lambda: np.zeros(0))
    """Empty where there is no feasible point."""
    duals: Floats = field(default_factory=lambda: np.zeros(0))
    """The objective's change per unit of each row's bound."""
    bound: float | None = None
    """With integer columns: the proven lower bound."""
    basis: Basis | None = None
    priced_by: str = ""
    """Another solver, where the one asked for gives no duals that prove its plan."""
    from_start: bool = False
    """Whether it was reached from the basis that was offered."""
    within_gap: bool = False
    """Whether it is only proven to be as near to the optimum as `bound` says."""
