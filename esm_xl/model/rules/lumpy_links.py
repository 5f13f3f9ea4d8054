"""Links that are built at a smallest size, or not at all."""

import numpy as np

from esm_xl.data import network
from esm_xl.data.named import elementwise
from esm_xl.model.context import Context
from esm_xl.model.rules.registry import rule
from esm_xl.model.system import System

_MOST_SOLD_PER_DEMAND = 100


@rule("MinTransmissionBuild", survives_merging=True)
def lumpy_links(context: Context, system: System) -> None:
    """value·built ≤ NewTransmissionCapacity ≤ M·built, with built 0 or 1

    M follows from the size of the system. A maximum of 1e12 as M would let a link be built while `built` is within
    the solver's tolerance of 0, and solvers then report false bounds.
    """
    name, inputs, lp, links = "MinTransmissionBuild", context.inputs, context.lp, system.trade.links
    smallest = inputs[name]
    lumpy = (smallest > 0) & links.possible
    built = lp.variable("LinkIsBuilt", links.axes, where=lumpy, high=1, integer=True)
    lp.at_least(name, links.axes, links.new, lp.floor_share(name, built, lumpy), where=lumpy)

    ample = context.headroom * _largest_flow(context, system) + 4 * smallest
    # M stays above the maximum, so that the maximum's own row binds and shows its shadow price.
    above_maximum = 1.01 * inputs["MaxTransmissionCapacity"]
    is_derived = (ample < above_maximum) | lp.relaxable
    big_m = ample.where(is_derived, above_maximum)
    lp.at_most("NothingUnlessBuilt", links.axes, links.new, built * big_m, where=lumpy)
    context.shares_of_big_m.append(links.new / big_m.where(lumpy & is_derived, np.inf))


def _largest_flow(context: Context, system: System) -> float:
    """Every demand at its peak and everything that must run, at once, with the fuel and the losses on the way."""
    inputs = context.inputs
    peak_demand = system.demand.peak.constant.total_by("year")
    existing = system.technologies.assets.accumulated.constant
    must_stand = existing + inputs["MinCapacity"] + inputs["MinNewCapacity"].sum("year")
    must_run = (inputs["TagDispatchableTechnology"] == 0) | (inputs["MinLoad"] > 0)
    forced = must_stand.where(must_run) + inputs["MinAnnualProduction"] / inputs.weight.sum()
    any_time = inputs["AnnualDemand"].total_by("year") / inputs.weight.sum()
    most_sold = inputs["MaxSale"].where(inputs.given("SalePrice") & np.isfinite(inputs["MaxSale"])).max("hour")
    # A sale may be "limited" to 1e12. If sales do need more, the plan comes near M, and M is raised.
    sales = elementwise.minimum(most_sold.total_by("year"), _MOST_SOLD_PER_DEMAND * (float(peak_demand.max()) or 1))
    largest_use = (peak_demand + forced.total_by("year") + any_time + sales).max()

    fuel_per_output = inputs.on("InputRatio", inputs.feedstocks).max(initial=1)
    arriving = network.arriving_share(inputs, network.link_directions(inputs))
    return float(largest_use * fuel_per_output / arriving.where(arriving > 0, 1).min(initial=1))
