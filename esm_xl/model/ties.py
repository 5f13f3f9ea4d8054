"""Which of several plans of equal cost a planner would accept: the one that runs, emits, moves and builds least."""

import numpy as np

from esm_xl.data.named import Array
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
_LINK_OR_STORE = 0.03
_TRADED_OR_STORED = 0.01
_ROOM_IN_A_RESERVOIR = 0.1
"""So water is spilt only once the reservoir is full."""
_ANY_VARIABLE = 0.001
_LARGEST_FACTOR = 2
"""Of `_order_of_sets`. What is preferred larger must not outweigh the capacity that it takes."""


def tie_cost(context: Context, system: System) -> Floats:
    """For each column. Everything counts for something, so nothing is larger than it need be."""
    inputs, lp = context.inputs, context.lp
    plants, stores, trade = system.technologies, system.storages, system.trade
    share_of_year = context.steps.weight / inputs.weight.sum()

    emission_ratio = np.maximum(inputs.on("EmissionRatio", inputs.modes), 0)
    dirtiest = emission_ratio.max("year", "region", "technology", "mode")
    dirtiness = (emission_ratio / dirtiest.where(dirtiest > 0, 1)).max("emission")
    flows = [
        system.demand.unmet * _UNMET_DEMAND,
        plants.running.dispatched * _OUTPUT,
        plants.running.activity * (_DIRTIEST_OUTPUT * dirtiness),
        (system.markets.purchase + system.markets.sale) * _OUTPUT,
        plants.reservoirs.room_left * _ROOM_IN_A_RESERVOIR,
        trade.exports * _TRADED_OR_STORED,
        (stores.charge + stores.discharge) * _TRADED_OR_STORED,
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
        least = _ANY_VARIABLE * (share_of_year if block.hourly else 1)
        own = block.pick(cost)
        block.put(cost, (own + least).where(own >= 0, own / _LARGEST_FACTOR) * _order_of_sets(block))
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
