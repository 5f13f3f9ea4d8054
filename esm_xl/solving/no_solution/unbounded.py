"""What grows without limit in an unbounded model, and the cells that make it pay."""

from collections import defaultdict
from dataclasses import dataclass, field, replace

import numpy as np

from esm_xl.data.inputs import Inputs, Member
from esm_xl.data.named import Array
from esm_xl.data.numpy_types import Floats
from esm_xl.data.outcome import Conflict
from esm_xl.data.problems import Cell
from esm_xl.data.program import Program
from esm_xl.model import CostTerm, Model
from esm_xl.solving.solver import Solver
from esm_xl.text.wording import figure, listing

_ROUNDING = 1e-9
_ADVICE = "Correct that if it is a mistake.\nOr give it a MaxCapacity or a MaxAnnualProduction."


@dataclass
class _Growth:
    """Of one technology, or of the trade in one fuel."""

    regions: dict[Member, None] = field(default_factory=dict)
    years: dict[Member, None] = field(default_factory=dict)
    prices: dict[Cell, float] = field(default_factory=dict)
    """The cells that make it pay, and their values."""

    def add(self, inputs: Inputs, term: CostTerm, earns: Array) -> None:
        self.regions |= dict.fromkeys(inputs.members_where("region", earns))
        self.years |= dict.fromkeys(inputs.members_where("year", earns))
        for parameter in term.parameters:
            field = inputs.field_of(parameter)
            typed = dict(zip(field.addresses, field.typed, strict=True))
            self.prices |= {cell: typed[cell.address] for cell in inputs.cells(parameter, earns)}


def unbounded_growth(model: Model, solver: Solver) -> list[Conflict]:
    """One conflict for each technology or market that earns along an unbounded ray; none if there is no such ray."""
    inputs = model.inputs
    ray = _improving_ray(model.program, solver)
    if ray is None:
        return []
    growths: dict[tuple[str, Member], _Growth] = defaultdict(_Growth)
    # Salvage and cheap finance are negative too, but never exceed the investment that earns them.
    for term in (term for term in model.costs if term.running):
        index = "fuel" if term.kind == "market" else term.kind
        earns = term.amount.change(ray) < 0
        for name in inputs.members_where(index, earns) if earns.any() else ():
            own = earns & (earns.place(index) == inputs.members[index].index(name))
            growths[term.component if term.kind == "market" else "", name].add(inputs, term, own)
    return [_conflict(*subject, growth) for subject, growth in growths.items()]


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


def _conflict(market: str, name: Member, growth: _Growth) -> Conflict:
    """`market` is Purchases or Sales; or empty, where `name` is a technology."""
    reasons = listing([f"{cell} is {figure(value)}" for cell, value in growth.prices.items()], 3)
    where = f"without limit in {listing(list(growth.regions))} in {listing(list(growth.years))}"
    if market:
        headline = f"{market} of {name} grow {where}.\nEach unit earns more than it costs, because {reasons}."
        advice = f"Correct that if it is a mistake.\nOr give a Max{market.removesuffix('s')}: what the market can take."
    else:
        headline = f"{name} grows {where}.\nOperating it earns more than it costs, because {reasons}."
        advice = _ADVICE
    return Conflict(headline, (), advice, tuple(growth.prices))
