"""Routes and links that lack something, or lose everything."""

from collections.abc import Iterator

import numpy as np

from esm_xl.checks.across.locating import for_each, member_at, subject
from esm_xl.checks.across.registry import check
from esm_xl.data import network
from esm_xl.data.inputs import Inputs
from esm_xl.data.problems import Problem, error, warning
from esm_xl.text.wording import figure


@check("TradeLossFactor", "TradeDistance", "MaxTradeCapacity")
def route_losses(inputs: Inputs) -> Iterator[Problem]:
    routes = network.candidate_routes(inputs)
    ever_open = network.is_open(inputs, routes).any("year")

    nothing_arrives = ever_open & (network.arriving_share(inputs, routes) <= 0)
    for where in for_each("fuel", nothing_arrives):
        route = where.argmax()
        factor = float(inputs["TradeLossFactor"].at(route))
        distance = float(inputs["TradeDistance"].at(route))
        message = (
            f"A loss of {figure(factor)} per km over the {figure(distance)} km from "
            f"{member_at(inputs, 'from_region', route)} to {member_at(inputs, 'to_region', route)} eats the whole "
            "flow. The factor is per km: 5% per 1,000 km is 0.00005."
        )
        yield error("total-loss", inputs.cell("TradeLossFactor", route), message, inputs.cells("TradeDistance", where))

    lacks_distance = ever_open & (inputs["TradeLossFactor"] > 0) & ~inputs.given("TradeDistance", routes)
    for where in for_each("fuel", lacks_distance):
        route = where.argmax()
        message = (
            f"The route {subject(inputs, 'TradeDistance', route)} has no TradeDistance, so nothing is lost on "
            "it. Give its distance; type 0 if that is meant."
        )
        yield warning("no-distance", inputs.cell("TradeLossFactor", route), message)


@check("MinTransmissionBuild", "MaxTransmissionCapacity")
def lumpy_links(inputs: Inputs) -> Iterator[Problem]:
    lacks_maximum = (inputs["MinTransmissionBuild"] > 0) & np.isinf(inputs["MaxTransmissionCapacity"])
    for where in for_each("link", lacks_maximum):
        about = subject(inputs, "MinTransmissionBuild", where.argmax())
        message = f"A smallest build needs a largest capacity. Give a MaxTransmissionCapacity for {about}."
        yield error("no-maximum", inputs.cells("MinTransmissionBuild", where)[0], message)
