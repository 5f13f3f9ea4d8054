"""Which routes exist, and what arrives over them."""

import numpy as np

from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array, Axis

ROUTE = ("from_region", "to_region", "fuel")


def link_directions(inputs: Inputs) -> Axis:
    """The link, from_region, to_region and fuel of both directions of every link."""
    one_end, other_end, fuel = inputs.link_ends.T
    links = np.arange(len(fuel))
    members = {
        "link": np.r_[links, links],
        "from_region": np.r_[one_end, other_end],
        "to_region": np.r_[other_end, one_end],
        "fuel": np.r_[fuel, fuel],
    }
    return Axis(members, inputs.sizes(*members))


def candidate_routes(inputs: Inputs) -> Axis:
    """Every route between two regions that MaxTradeCapacity or a link mentions."""
    sizes, directions = inputs.sizes(*ROUTE), link_directions(inputs)
    limited = inputs.fields["MaxTradeCapacity"].mentioned(sizes, zeros_too=True)
    routes = Axis.distinct({index: np.r_[limited[index], directions[index]] for index in ROUTE}, sizes)
    return routes.only(routes["from_region"] != routes["to_region"])


def linked(inputs: Inputs, routes: Axis) -> Array:
    """Whether a link joins the regions of each route."""
    directions = link_directions(inputs)
    return Array((directions,), np.ones(len(directions), dtype=bool)).any("link").on((routes,))


def exists(inputs: Inputs, routes: Axis) -> Array:
    """By year. A route that a 0 closes still exists."""
    return ~np.isnan(inputs.on("MaxTradeCapacity", routes)) | linked(inputs, routes)


def is_open(inputs: Inputs, routes: Axis) -> Array:
    return exists(inputs, routes) & (inputs.on("MaxTradeCapacity", routes) != 0)


def arriving_share(inputs: Inputs, routes: Axis) -> Array:
    return 1 - inputs.on("TradeDistance", routes) * inputs.on("TradeLossFactor", routes)
