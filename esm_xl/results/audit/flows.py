"""The balance, and the hourly rules of technologies and trade."""

from collections.abc import Iterator

import numpy as np

from esm_xl.data.named import Array
from esm_xl.results.audit.evidence import Evidence, audits
from esm_xl.results.audit.findings import Finding, worst
from esm_xl.schema.assets import ASSET_KINDS

_NEVER_NEGATIVE = (
    *("FuelProductionByTechnology", "FuelUseByTechnology", "Curtailment", "UnmetDemand", "Export", "Import"),
    *("StorageCharge", "StorageDischarge", "StorageLevel", *(kind.new for kind in ASSET_KINDS)),
    *("Activity", "Purchase", "Sale", "AnnualDemandRate", "Spill", "RetiredCapacity", "NewStoragePower"),
)

ROUNDING = 1e-5
"""A huge number that cancels, such as a free source of 10¹² MW that is curtailed, counts with this share as a size.
That leaves room for the rounding of its last three digits, and for no more."""


@audits()
def balance(evidence: Evidence) -> Iterator[Finding]:
    demand, power = evidence.demand_rate, evidence.usual_power

    def in_region(table: str, region: str = "region") -> Array:
        total = evidence[table].total_by("year", region, "fuel", "hour")
        return total.renamed(**{region: "region"}).on(demand.axes)

    made = in_region("FuelProductionByTechnology") - evidence["Curtailment"]
    supply = made + in_region("StorageDischarge") + in_region("Import", "to_region") + evidence["UnmetDemand"]
    use = demand + in_region("FuelUseByTechnology") + in_region("StorageCharge") + in_region("Export", "from_region")
    supply = supply + evidence["Purchase"]
    use = use + evidence["Sale"] + evidence["AnnualDemandRate"]
    yield evidence.equal("Balance", supply, use, power + ROUNDING * evidence["Curtailment"])
    yield evidence.equal("Demand rate", evidence["DemandRate"], demand, power)
    may_go_unserved = demand.where(~np.isnan(evidence["UnmetDemandPenalty"]))
    yield evidence.at_most("UnmetDemandPenalty", evidence["UnmetDemand"], may_go_unserved, power)
    yield worst(evidence.at_most("Nothing is negative", 0, evidence[name], 100 * power) for name in _NEVER_NEGATIVE)


@audits()
def technologies(evidence: Evidence) -> Iterator[Finding]:
    load, power = evidence.load, evidence.usual_power
    yield evidence.at_most("Output within capacity", load, evidence.available, power)
    must_run = evidence["TagDispatchableTechnology"] == 0
    if evidence.by_activity:
        exists = mode_exists(evidence)
        must_run = must_run & exists.any("mode")
        yield evidence.equal("Modes operate only where they exist", evidence.activity, 0, power, where=~exists)
        made = evidence.activity * evidence["OutputRatio"]
        yield evidence.equal("Output follows activity", evidence["FuelProductionByTechnology"], made, power)
        yield evidence.equal("Annual activity", evidence["AnnualActivity"], evidence.energy, evidence.usual_energy)
    yield evidence.equal("Must-run output", load, evidence.available, power, where=must_run)
    used = evidence.activity * evidence["InputRatio"]
    yield evidence.equal("Fuel use", evidence["FuelUseByTechnology"], used, power)
    reported = evidence["AnnualProduction"]
    yield evidence.equal("Annual production", reported, evidence.annual_output, evidence.usual_energy)
    emitted = (evidence.energy * evidence["EmissionRatio"]).sum("mode")
    yield evidence.equal("Emissions", evidence["AnnualTechnologyEmissions"], emitted, evidence.usual_emissions)


def mode_exists(evidence: Evidence) -> Array:
    axes = evidence.axes("AnnualActivity")
    ratios = (evidence[name].sum("fuel").on(axes) for name in ("OutputRatio", "InputRatio"))
    return sum(ratios, abs(evidence["EmissionRatio"]).sum("emission")) > 0


@audits()
def trade(evidence: Evidence) -> Iterator[Finding]:
    imports, power = evidence["Import"], evidence.usual_power
    lost = evidence["TradeLossFactor"] * evidence.inputs.on("TradeDistance", evidence.routes)
    yield evidence.equal("Trade losses", imports, evidence["Export"] * (1 - lost), power)

    serves = _links_serving_routes(evidence)
    linked = serves.any("link")
    without_a_value = Array.of(np.inf).where(linked)
    yield evidence.at_most("MaxTradeCapacity", imports, evidence["MaxTradeCapacity"].filled(without_a_value), power)
    carried = (evidence["AccumulatedTransmissionCapacity"] * serves).sum("link")
    yield evidence.at_most("Imports within link capacity", imports, carried, power, where=linked)


def _links_serving_routes(evidence: Evidence) -> Array:
    """Whether each link joins the regions of each route, for its fuel."""
    by_link, routes = evidence.inputs.axes("link"), evidence.routes
    one_end, other_end, link_fuel = (Array(by_link, column) for column in evidence.inputs.link_ends.T)
    start, end, fuel = (Array((routes,), routes[index]) for index in ("from_region", "to_region", "fuel"))
    forwards = (start == one_end) & (end == other_end)
    backwards = (start == other_end) & (end == one_end)
    return (forwards | backwards) & (fuel == link_fuel)
