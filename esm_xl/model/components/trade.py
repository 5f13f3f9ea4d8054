"""Trade over routes, and the links that carry it."""

from dataclasses import dataclass

from esm_xl.data import network
from esm_xl.model.algebra import Variable
from esm_xl.model.components.assets import Assets, add_assets
from esm_xl.model.context import Context
from esm_xl.schema.assets import LINK


@dataclass(frozen=True)
class Trade:
    links: Assets
    exports: Variable
    """By year, route (from_region, to_region and fuel) and hour."""


def add_trade(context: Context) -> Trade:
    """Import = Export·(1 − TradeLossFactor·TradeDistance), at most MaxTradeCapacity and at most the links' capacity.

    TradeCost = Op[y]·Σ w·Export·TradeCostFactor·TradeDistance
    """
    inputs, lp = context.inputs, context.lp
    links = add_assets(context, LINK, context.axes("year", "link"), lp.fact(LINK.residual))

    candidates = network.candidate_routes(inputs)
    is_open = network.exists(inputs, candidates) if lp.relaxable else network.is_open(inputs, candidates)
    usable = is_open & (network.arriving_share(inputs, candidates) > 0)
    routes = usable.any("year").nonzero()
    axes = context.axes("year", routes, "hour")
    usable = usable.on(context.axes("year", routes))

    exports = lp.variable("Export", axes, where=usable)
    imports = exports * network.arriving_share(inputs, routes)
    lp.at_most("MaxTradeCapacity", axes, imports, lp.ceiling("MaxTradeCapacity", routes), where=usable)

    in_each_direction = links.accumulated.on(context.axes("year", network.link_directions(inputs)))
    link_capacity = in_each_direction.sum("link").on(context.axes("year", routes))
    lp.at_most("LinkCapacity", axes, imports, link_capacity, where=usable & network.linked(inputs, routes))

    tariff = inputs.on("TradeCostFactor", routes) * inputs.on("TradeDistance", routes)
    context.charge_yearly("trade", "Trade", context.annual(exports) * tariff, "TradeCostFactor")
    context.supply(imports.renamed(to_region="region"))
    context.supply(-exports.renamed(from_region="region"))
    context.report("Export", exports)
    context.report("Import", imports)
    return Trade(links, exports)
