"""Operates given builds in one scenario, at least cost. What they cannot do is measured, and is no failure."""

from dataclasses import dataclass, replace

import numpy as np

from esm_xl.data.builds import Builds, Decision
from esm_xl.data.field import Layer, entries
from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array
from esm_xl.data.numpy_types import Floats
from esm_xl.model import Linear, Model, build_model, money
from esm_xl.solving.answer import MORE_HEADROOM
from esm_xl.solving.futures.breaches import Breach, breaches
from esm_xl.solving.futures.decisions import Commitment
from esm_xl.solving.futures.giving_way import cheapest_that_gives_least, ways_to_give, without_rounding
from esm_xl.solving.futures.holding import left_out, with_builds_held
from esm_xl.solving.solver import Solver

_PENALTY = "UnmetDemandPenalty"
_MOST_BIG_MS = 4
"""A link that is held may stay large beside any big-M, in a scenario with no demand."""


@dataclass(frozen=True)
class Operation:
    model: Model
    """Its UnmetDemand includes fuel that plants which must operate are short of."""
    x: Floats
    within_gap: bool
    loosened: Inputs
    """The scenario with each limit moved as far as the plan needs: what the plan is audited against."""
    breaches: list[Breach]
    unpriced: Array
    """By year, region and fuel: the unserved energy that the scenario does not allow at any price."""
    unmet_at_any_time: Array
    """The part of that which is AnnualDemand."""
    left_out: list[Decision]

    @property
    def lacks_fuel(self) -> bool:
        return bool(self.x[self.model.system.balance.free_supply.listed].any())


def operate(inputs: Inputs, builds: Builds, commitment: Commitment, solver: Solver, gap: float) -> Operation | None:
    """None if the cost can fall without limit. `gap` is a fraction, for whole numbers that are still to be chosen."""
    has_no_penalty = np.isnan(inputs[_PENALTY])
    where = has_no_penalty.nonzero()
    may_go_unserved = inputs.fields[_PENALTY].under(Layer(where, entries(np.zeros(len(where)))))
    inputs = replace(inputs, fields={**inputs.fields, _PENALTY: may_go_unserved})
    model = build_model(inputs, relaxable=True)
    for _ in range(_MOST_BIG_MS):
        counting = _counting_missing_fuel(model)
        program = with_builds_held(counting, builds, commitment)
        found = cheapest_that_gives_least(program, ways_to_give(model, has_no_penalty), solver, gap)
        if found.verdict != "optimal":
            return None
        if not (program.has_choices and model.needs_more_headroom(found.x)):
            break
        model = build_model(inputs, relaxable=True, headroom=model.headroom * MORE_HEADROOM)

    x = without_rounding(counting, found.x)
    loosened, broken = breaches(counting, x)
    system = counting.system
    hourly = system.demand.unmet.value(x) * has_no_penalty + system.balance.free_supply.pick(x)
    limits = [breach for breach in broken if breach.parameter != "AnnualDemand"]
    at_any_time = (inputs["AnnualDemand"] - loosened["AnnualDemand"]) * (len(limits) < len(broken))
    unpriced = (hourly * inputs.weight).sum("hour") + at_any_time
    return Operation(counting, x, found.within_gap, loosened, limits, unpriced, at_any_time, left_out(counting, builds))


def _counting_missing_fuel(model: Model) -> Model:
    """The balance's free supply becomes unmet demand, and pays its penalty."""
    inputs, block = model.inputs, model.system.balance.free_supply
    missing = Linear.of_columns(block.numbers)
    per_unit = inputs.weight * inputs[_PENALTY]
    cost = np.copy(model.program.cost)
    block.put(cost, per_unit * money.running_discount(inputs))
    penalties = (missing * per_unit).sum("hour")
    return replace(
        model,
        program=replace(model.program, cost=cost),
        costs=[
            replace(term, amount=term.amount + penalties) if term.kind == "demand" else term for term in model.costs
        ],
        quantities={**model.quantities, "UnmetDemand": model.quantities["UnmetDemand"] + missing},
    )
