"""The best plan so far, and the best lower bound."""

from dataclasses import dataclass, replace

import numpy as np

from esm_xl.data.numpy_types import Floats
from esm_xl.data.outcome import Status
from esm_xl.data.program import Solution
from esm_xl.data.verdicts import gap_of
from esm_xl.model import Model
from esm_xl.solving.answer import Answer, Optimum, confirmed_bound
from esm_xl.text.wording import figure

_ROUNDING = 1e-9


@dataclass
class Bounds:
    model: Model
    lower: float = -np.inf
    merged: Optimum | None = None
    """The merged model with the highest bound."""
    upper: float = np.inf
    x: Floats | None = None
    """The hourly plan that gave `upper`."""
    priced: Optimum | None = None
    """That plan with duals of its own, if it has any."""

    def raise_lower(self, merged: Optimum) -> None:
        if merged.lower_bound >= self.lower:
            self.lower, self.merged = merged.lower_bound, merged

    def offer_plan(self, x: Floats) -> None:
        cost = self.model.program.objective(x)
        if cost < self.upper:
            self.upper, self.x, self.priced = cost, x, None

    def offer_solution(self, solution: Solution) -> None:
        """Of the hourly model. At equal cost the later one counts, as only the last has had its ties broken."""
        if solution.bound is not None:
            self.lower = max(self.lower, solution.bound)
        if solution.verdict != "optimal":
            return
        cost = self.model.program.objective(solution.x)
        if cost - _ROUNDING * abs(cost) <= self.upper:
            self.upper, self.x = cost, solution.x
            self.priced = Optimum(self.model, replace(solution, within_gap=True))

    def gap(self) -> float:
        if self.x is None:
            return np.inf
        return gap_of(self.upper, confirmed_bound(self.lower, self.model, self.x))

    def answer(self, status: Status) -> Answer:
        """Once there is a plan."""
        priced_from = self.priced or self.merged
        assert self.x is not None and priced_from
        return Answer(status, self.x, self.lower, priced_from)

    def __str__(self) -> str:
        plan = "" if self.x is None else f", upper bound {figure(self.upper, 4)}, gap {figure(100 * self.gap(), 2)}%"
        return f"lower bound {figure(self.lower, 4)}{plan}"
