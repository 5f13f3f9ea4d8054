"""What grows without limit in an unbounded model, and the cells that make it pay."""

from collections import defaultdict
from dataclasses import dataclass, field, replace

import numpy as np

from esm_xl.data.inputs import Inputs, Member, indices_of
from esm_xl.data.named import Position
from esm_xl.data.numpy_types import Floats
from esm_xl.data.outcome import Conflict
from esm_xl.data.problems import Cell
from esm_xl.data.program import Program
from esm_xl.model import CostTerm, Model
from esm_xl.solving.solver import Solver
from esm_xl.text.wording import figure, listing

_ROUNDING = 1e-9
_ADVICE = "Correct that if it is a slip.\nOr give it a MaxCapacity or a MaxAnnualProduction."


@dataclass
class _Growth:
    """Of one technology."""

    places: list[dict[str, Member]] = field(default_factory=list)
    prices: dict[Cell, float] = field(default_factory=dict)
    """The cells that make it pay, and their values."""

    def add(self, inputs: Inputs, term: CostTerm, position: Position) -> None:
        self.places.append(inputs.named(position))
        for parameter in term.parameters:
            if cell := inputs.cell(parameter, position):
                own = {index: position[index] for index in indices_of(parameter)}
                self.prices[cell] = float(inputs[parameter].at(own))

    def members(self, index: str) -> str:
        return listing(list(dict.fromkeys(place[index] for place in self.places)))


def unbounded_growth(model: Model, solver: Solver) -> list[Conflict]:
    """One conflict for each technology that earns along an unbounded ray; none if there is no such ray."""
    inputs = model.inputs
    ray = _improving_ray(model.program, solver)
    if ray is None:
        return []
    growths: dict[Member, _Growth] = defaultdict(_Growth)
    # Salvage is negative too, but never exceeds the investment that earns it.
    for term in (term for term in model.costs if term.component != "Salvage"):
        earning = (term.amount.change(ray) < 0).nonzero()
        for element in range(len(earning)):
            position = {index: int(earning[index][element]) for index in earning.indices}
            growths[inputs.named(position)[term.kind]].add(inputs, term, position)
    return [_conflict(name, growth) for name, growth in growths.items()]


def _improving_ray(program: Program, solver: Solver) -> Floats | None:
    """A direction that breaks no rule however far it is followed, and lowers the cost."""
    directions = replace(
        program,
        row_low=np.zeros_like(program.row_low),
        row_high=np.where(np.isinf(program.row_high), np.inf, 0.0),
        low=np.where(np.isinf(program.low), -1.0, 0.0),
        high=np.where(np.isinf(program.high), 1.0, 0.0),
        integer=np.zeros_like(program.integer),
        investment=np.zeros_like(program.investment),
        offset=0.0,
        tie_cost=None,
    )
    ray = solver.solve(directions).x
    improves = ray.size and program.cost @ ray < -_ROUNDING * (np.abs(program.cost) @ np.abs(ray))
    return ray if improves else None


def _conflict(name: Member, growth: _Growth) -> Conflict:
    reasons = listing([f"{cell} is {figure(value)}" for cell, value in growth.prices.items()], 3)
    headline = (
        f"{name} grows without limit in {growth.members('region')} in {growth.members('year')}.\n"
        f"Running it earns more than it costs, because {reasons}."
    )
    return Conflict(headline, (), _ADVICE, tuple(growth.prices))
