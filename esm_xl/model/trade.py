"""Trade over routes, and the links that carry it."""

import numpy as np

from esm_xl.data import network
from esm_xl.model.assets import Assets, add_assets
from esm_xl.model.context import Context
from esm_xl.schema.assets import LINK


def add_trade(context: Context) -> Assets:
    """Import = Export·(1 − TradeLossFactor·TradeDistance), at most MaxTradeCapacity and at most the links' capacity.

    TradeCost = Op[y]·Σ w·Export·TradeCostFactor·TradeDistance
    """
    inputs, lp = context.inputs, context.lp
    links = add_assets(context, LINK, context.axes("year", "link"), lp.fact("ResidualTransmissionCapacity"))
    arriving = network.arriving_share(inputs)
    usable = (network.routes(inputs) if lp.relaxable else network.open_routes(inputs)) & (arriving > 0)
    start, end, fuel = route = np.nonzero(usable.any(axis=0))
    axes = context.axes("year", {"from_region": start, "to_region": end, "fuel": fuel}, "hour")
    exists = usable[:, start, end, fuel, None]

    exports = lp.variable("Export", axes, where=exists)
    imports = exports * arriving[route][:, None]
    lp.at_most(
        "MaxTradeCapacity", axes, imports, lp.ceiling("MaxTradeCapacity")[:, start, end, fuel, None], where=exists
    )

    number = np.full(arriving.shape, -1)
    number[route] = np.arange(len(fuel))
    link, *ends = network.link_incidence(inputs)
    served = number[tuple(ends)]
    carried = links.accumulated[:, link[served >= 0]].grouped(1, served[served >= 0], len(fuel))
    lp.at_most("LinkCapacity", axes, imports, carried[..., None], where=exists & network.linked(inputs)[route][:, None])

    shape = (*inputs.shape(("year", "region", "fuel")), len(context.steps))
    balances = np.arange(np.prod(shape)).reshape(shape)
    context.supplies += [
        imports.scatter(balances[:, end, fuel], shape),
        -exports.scatter(balances[:, start, fuel], shape),
    ]
    tariff = inputs["TradeCostFactor"][fuel] * inputs["TradeDistance"][start, end]
    context.charge_yearly("trade", "Trade", axes[:-1], context.annual(exports) * tariff, "TradeCostFactor")
    context.report("Export", axes, exports)
    context.report("Import", axes, imports)
    return links
