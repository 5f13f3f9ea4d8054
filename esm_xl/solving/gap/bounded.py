"""A feasible plan, and what is known about it."""

from dataclasses import dataclass

from esm_xl.data.inputs import Floats
from esm_xl.data.outcome import Status
from esm_xl.data.problems import Problem
from esm_xl.data.program import Solution
from esm_xl.model import Model
from esm_xl.results import Margins


@dataclass(frozen=True)
class Bounded:
    status: Status
    x: Floats
    """A point of the hourly model."""
    lower: float | None
    margins: Margins
    """Where prices come from."""
    problems: tuple[Problem, ...] = ()

    @staticmethod
    def exact(model: Model, solution: Solution) -> "Bounded":
        return Bounded("optimal", solution.x, solution.bound, Margins(model, solution))
