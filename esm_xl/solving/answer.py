"""A feasible plan, and what is proven about it."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from esm_xl.data.numpy_types import Floats
from esm_xl.data.outcome import Status
from esm_xl.data.problems import Problem
from esm_xl.data.program import Solution
from esm_xl.model import Model
from esm_xl.solving.shadow_prices import ShadowPrices, shadow_prices
from esm_xl.solving.solver import Solver, SolverStopped

_BOUND_TOLERANCE = 1e-6
MORE_HEADROOM = 100
"""How many times larger a big-M is made, once a plan has come near it."""


@dataclass(frozen=True)
class Optimum:
    """A model, which may be one with merged hours, and its proven optimum."""

    model: Model
    solution: Solution

    @property
    def lower_bound(self) -> float:
        bound = self.solution.bound
        return self.model.program.objective(self.solution.x) if bound is None else bound

    def prices(self, solver: Solver) -> ShadowPrices:
        def settle(directions: sparse.csr_array) -> Floats:
            try:
                return solver.savings(self.model.program, self.solution, directions)
            except SolverStopped:
                # The plan is found, and is not given up for this: the results say "at most".
                return np.full(directions.shape[0], np.nan)

        return shadow_prices(self.model, self.solution, settle)


@dataclass(frozen=True)
class Answer:
    status: Status
    x: Floats
    """A point of the hourly model."""
    lower_bound: float | None
    priced_from: Optimum
    problems: tuple[Problem, ...] = ()

    @staticmethod
    def exact(optimum: Optimum) -> "Answer":
        return Answer("optimal", optimum.solution.x, optimum.solution.bound, optimum)


class BoundAbovePlan(RuntimeError):
    """A lower bound that a feasible plan undercuts is false. That is a fault of esm-xl's or of the solver's."""


def confirmed_bound(lower_bound: float, model: Model, x: Floats) -> float:
    """The bound, less any rounding error by which it exceeds the cost of the feasible plan `x`."""
    cost = model.program.objective(x)
    incurred = float(np.abs(model.program.cost) @ np.abs(x)) + abs(model.program.offset)
    if lower_bound > cost + _BOUND_TOLERANCE * incurred:
        raise BoundAbovePlan(f"the lower bound {lower_bound:.10g} is above the cost {cost:.10g} of a plan that works")
    return min(lower_bound, cost)
