"""Which of several plans of equal cost a planner would accept: the one that runs, emits, moves and builds least."""

import numpy as np

from esm_xl.data.named import Array, elementwise
from esm_xl.data.numpy_types import Floats
from esm_xl.model.algebra import Block
from esm_xl.model.context import Context
from esm_xl.model.system import System

# Each is per unit of a year's mean flow, or of capacity. Only their order of size matters.
_UNMET_DEMAND = 300
_DIRTIEST_OUTPUT = 100
_OUTPUT = 1
_PLANT = 1
_CLOSURE = 1
_TRADED = 0.1
_LINK_OR_STORE = 0.03
_STORED = 0.01
_ROOM_IN_A_RESERVOIR = 0.1
"""So water is spilt only once the reservoir is full."""
_ANY_VARIABLE = 0.001
_MOST_FOR_ORDER = 0.01
"""The order of the sets scales no more of a weight than this, or power would be traded to favour the first region."""


def tie_cost(context: Context, system: System) -> Floats:
    """For each column. Everything counts for something, so nothing is larger than it need be."""
    inputs, lp = context.inputs, context.lp
    plants, stores, trade = system.technologies, system.storages, system.trade
    share_of_year = context.steps.weight / inputs.weight.sum()

    emission_ratio = elementwise.maximum(inputs.on("EmissionRatio", inputs.modes), 0)
    dirtiest = emission_ratio.max("year", "region", "technology", "mode")
    dirtiness = (emission_ratio / dirtiest.where(dirtiest > 0, 1)).max("emission")
    flows = [
        system.demand.unmet * _UNMET_DEMAND,
        plants.running.dispatched * _OUTPUT,
        plants.running.activity * (_DIRTIEST_OUTPUT * dirtiness),
        (system.markets.purchase + system.markets.sale) * _OUTPUT,
        plants.reservoirs.room_left * _ROOM_IN_A_RESERVOIR,
        trade.exports * _TRADED,
        (stores.charge + stores.discharge) * _STORED,
    ]
    capacities = [
        plants.assets.accumulated * _PLANT,
        plants.closed * (_PLANT + _CLOSURE),
        stores.power * _LINK_OR_STORE,
        trade.links.accumulated * _LINK_OR_STORE,
    ]
    terms = [*(flow * share_of_year for flow in flows), *capacities]
    cost = lp.coefficients(terms)

    for block in lp.columns:
        if not len(block.listed):
            continue
        unit = share_of_year if block.hourly else 1
        own = block.pick(cost)
        # What is preferred larger, such as the water in a reservoir, stays so.
        weight = own + _ANY_VARIABLE * unit * (own >= 0)
        ordered_part = np.minimum(abs(weight), _MOST_FOR_ORDER * unit)
        block.put(cost, weight + ordered_part * (_order_of_sets(block) - 1))
    return cost


def _order_of_sets(block: Block) -> Array:
    """A factor near 1, so that of two equal choices the one listed first wins, whichever solver is used."""
    factor = Array.of(1.0)
    for number, index in enumerate(block.numbers.indices, 1):
        size = block.numbers.axis(index).sizes[index]
        place = block.numbers.place(index)
        # Nothing is built before it is needed.
        rank = size - place if index == "year" else place + 1
        factor = factor * (1 + np.sqrt(rank / (size * number)) / 10)
    return factor
