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
    """Among the optima, the one at which tie_cost·x is least is wanted. None: any will do."""

    @property
    def movable(self) -> Bools:
        """The columns that are not held at one value."""
        return self.high > self.low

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
            matrix[:, columns], self.row_low[rows] - shift, self.row_high[rows] - shift,
            self.cost[columns], self.low[columns], self.high[columns], self.integer[columns],
            self.investment[columns], self.objective(held), None if self.tie_cost is None else self.tie_cost[columns],
        )  # fmt: skip

    def touching(self, columns: Bools) -> Bools:
        """The rows in which any of these columns stands."""
        return abs(self.matrix) @ columns > 0

    def with_integers_fixed(self, x: Floats) -> "Program":
        whole = np.round(x)
        low, high = np.where(self.integer, whole, self.low), np.where(self.integer, whole, self.high)
        return replace(self, low=low, high=high, integer=np.zeros_like(self.integer))


@dataclass(frozen=True)
class Basis:
    """Which columns and rows are basic."""

    columns: Bools
    rows: Bools
    at_high: Bools
    """The columns that are not basic and stand at their upper bound."""
    most_steps: int | None = None
    """As a start: how many simplex steps it is worth, before solving afresh would have been quicker."""


@dataclass(frozen=True)
class Solution:
    verdict: Verdict
    x: Floats = field(default_factory=lambda: np.zeros(0))
    """Empty where there is no feasible point."""
    duals: Floats = field(default_factory=lambda: np.zeros(0))
    """The objective's change per unit of each row's bound."""
    bound: float | None = None
    """With binaries: the proven lower bound."""
    basis: Basis | None = None
    priced_by: str = ""
    """Another solver, where the one asked for gives no duals."""
    from_start: bool = False
    """Whether it was reached from the basis that was offered."""
