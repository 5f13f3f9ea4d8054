"""Which routes exist, and what arrives over them."""

import numpy as np

from esm_xl.data.inputs import Bools, Floats, Inputs


def link_incidence(inputs: Inputs) -> tuple[np.ndarray, ...]:
    """Link, from_region, to_region and fuel, for both directions of every link."""
    start, end, fuel = inputs.link_ends.T
    links = np.arange(len(fuel))
    return np.r_[links, links], np.r_[start, end], np.r_[end, start], np.r_[fuel, fuel]


def linked(inputs: Inputs) -> Bools:
    """By from_region, to_region and fuel."""
    joined = np.zeros(inputs.shape(("from_region", "to_region", "fuel")), dtype=bool)
    joined[link_incidence(inputs)[1:]] = True
    return joined


def routes(inputs: Inputs) -> Bools:
    """By year, from_region, to_region and fuel. A route that a 0 closes still exists."""
    return ~np.isnan(inputs["MaxTradeCapacity"]) | linked(inputs)


def open_routes(inputs: Inputs) -> Bools:
    return routes(inputs) & (inputs["MaxTradeCapacity"] != 0)


def arriving_share(inputs: Inputs) -> Floats:
    """By from_region, to_region and fuel."""
    return 1 - inputs["TradeDistance"][:, :, None] * inputs["TradeLossFactor"]
