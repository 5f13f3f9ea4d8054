"""The balance, and the hourly rules of technologies, storage and trade."""

from collections.abc import Iterator

import numpy as np

from esm_xl.data.named import Array
from esm_xl.results.audit.evidence import Evidence, audits
from esm_xl.results.audit.findings import Finding, worst
from esm_xl.schema.assets import ASSET_KINDS

_NEVER_NEGATIVE = (
    *("FuelProductionByTechnology", "FuelUseByTechnology", "Curtailment", "UnmetDemand", "Export", "Import"),
    *("StorageCharge", "StorageDischarge", "StorageLevel", *(kind.new for kind in ASSET_KINDS)),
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
    yield evidence.equal("Balance", supply, use, power + ROUNDING * evidence["Curtailment"])
    yield evidence.equal("Demand rate", evidence["DemandRate"], demand, power)
    may_go_unserved = demand.where(~np.isnan(evidence["UnmetDemandPenalty"]))
    yield evidence.at_most("UnmetDemandPenalty", evidence["UnmetDemand"], may_go_unserved, power)
    yield worst(evidence.at_most("Nothing is negative", 0, evidence[name], 100 * power) for name in _NEVER_NEGATIVE)


@audits()
def technologies(evidence: Evidence) -> Iterator[Finding]:
    production, power = evidence["FuelProductionByTechnology"], evidence.usual_power
    yield evidence.at_most("Output within capacity", production, evidence.available, power)
    must_run = evidence["TagDispatchableTechnology"] == 0
    yield evidence.equal("Must-run output", production, evidence.available, power, where=must_run)
    used = production.sum("fuel") * evidence["InputRatio"]
    yield evidence.equal("Fuel use", evidence["FuelUseByTechnology"], used, power)
    reported = evidence["AnnualProduction"]
    yield evidence.equal("Annual production", reported, evidence.annual_output, evidence.usual_energy)
    emitted = evidence.energy * evidence["EmissionRatio"]
    yield evidence.equal("Emissions", evidence["AnnualTechnologyEmissions"], emitted, evidence.usual_emissions)


@audits("StorageDischargeEfficiency")
def storage(evidence: Evidence) -> Iterator[Finding]:
    inputs, power = evidence.inputs, evidence.usual_power
    charge, discharge, level = evidence["StorageCharge"], evidence["StorageDischarge"], evidence["StorageLevel"]
    capacity = evidence["AccumulatedStorageEnergyCapacity"]
    # A level counts as a size only up to a year's energy, or a storage of "no limit" could make energy unseen.
    size = power + 100 * level.minimum(evidence.usual_energy) + ROUNDING * level
    yield evidence.at_most("Storage power", charge.maximum(discharge), capacity / evidence["E2PRatio"], power)
    yield evidence.at_most("Storage level within capacity", level - capacity, 0, size)

    hours, run = np.arange(len(inputs.members["hour"])), inputs.run.to_numpy("hour")
    last_of_run = np.searchsorted(run, run, side="right") - 1
    opens_run = Array(inputs.run.axes, hours == np.searchsorted(run, run))
    closes_run = Array(inputs.run.axes, hours == last_of_run)
    half_full = inputs.settings["StorageBoundary"] == "half"
    opening_level = capacity / 2 if half_full else level.take("hour", last_of_run)
    before = level.take("hour", hours - 1).where(~opens_run, opening_level)
    change = level - before * evidence["StorageLosses"] ** inputs.duration
    inflow = charge * evidence["StorageChargeEfficiency"] - discharge / evidence["StorageDischargeEfficiency"]
    yield evidence.equal("Storage level from hour to hour", change, inflow * inputs.duration, size)
    if half_full:
        yield evidence.equal("Storage ends half full", level - capacity / 2, 0, size, where=closes_run)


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
