"""The balance, and the hourly rules of technologies, storage and trade."""

from collections.abc import Iterator

import numpy as np

from esm_xl.results.audit.evidence import Evidence, Finding, audits
from esm_xl.schema.assets import ASSET_KINDS

MARKET = "year region hour fuel"
OUTPUT = "year region hour technology fuel"
_HOLDING = "year region hour storage fuel"
_ROUTE = "year hour from_region to_region fuel"
_FLOWS = (
    *("FuelProductionByTechnology", "FuelUseByTechnology", "Curtailment", "UnmetDemand", "Export", "Import"),
    *("StorageCharge", "StorageDischarge", "StorageLevel", *(kind.new for kind in ASSET_KINDS)),
)


@audits()
def balance(e: Evidence) -> Iterator[Finding]:
    imports, exports = e["Import"].sum(axis=2).swapaxes(1, 2), e["Export"].sum(axis=3).swapaxes(1, 2)
    supply = (
        e["FuelProductionByTechnology"].sum(axis=3) + e["StorageDischarge"].sum(axis=3) + imports + e["UnmetDemand"]
    )
    use = e["FuelUseByTechnology"].sum(axis=3) + e["Curtailment"] + e["StorageCharge"].sum(axis=3) + exports
    yield e.equal("Balance", MARKET, supply, e.demand_rate + use, e.power)
    yield e.equal("Demand rate", MARKET, e["DemandRate"], e.demand_rate, e.power)
    may_lapse = ~np.isnan(e["UnmetDemandPenalty"])[:, :, None, :]
    yield e.at_most("UnmetDemandPenalty", MARKET, e["UnmetDemand"], e.demand_rate * may_lapse, e.power)
    lowest = np.min([e[name].min(initial=0) for name in _FLOWS])
    yield e.at_most("Nothing is negative", "", -lowest, 0, e.power / 1e-2)


@audits()
def technologies(e: Evidence) -> Iterator[Finding]:
    production, must_run = e["FuelProductionByTechnology"], e["TagDispatchableTechnology"][:, None] == 0
    yield e.at_most("Output within capacity", OUTPUT, production, e.available, e.power)
    yield e.equal("Must-run output", OUTPUT, production, e.available, e.power, must_run)
    used = e["InputRatio"][:, None, None] * production.sum(axis=4, keepdims=True)
    yield e.equal("Fuel use", OUTPUT, e["FuelUseByTechnology"], used, e.power)
    over_the_year = np.einsum("yrhtf,h->yrtf", production, e.w)
    yield e.equal("Annual production", "year region technology fuel", e["AnnualProduction"], over_the_year, e.yearly)
    emissions = e.energy * e["EmissionRatio"][:, None, :]
    yield e.equal("Emissions", "year region technology", e["AnnualTechnologyEmissions"], emissions, e.emitted)


@audits("StorageDischargeEfficiency")
def storage(e: Evidence) -> Iterator[Finding]:
    charge, discharge, level = e["StorageCharge"], e["StorageDischarge"], e["StorageLevel"]
    holds = e["StorageDischargeEfficiency"] > 0
    capacity = e["AccumulatedStorageEnergyCapacity"][:, :, None] * holds
    size = max(e.power, float(capacity.max(initial=0)) * 1e-2)
    yield e.at_most(
        "Storage power", _HOLDING, np.maximum(charge, discharge), capacity / e["E2PRatio"][:, None], e.power
    )
    yield e.at_most("Storage level within capacity", _HOLDING, level, capacity, size)

    before, half = np.roll(level, 1, axis=2), e.inputs.settings["StorageBoundary"] == "half"
    firsts = np.unique(e.inputs.run, return_index=True)[1]
    lasts = np.append(firsts[1:], len(e.w)) - 1
    before[:, :, firsts] = capacity / 2 if half else level[:, :, lasts]
    d = e.inputs.duration[:, None, None]
    gained = before * e["StorageLosses"] ** d + d * charge * e["StorageChargeEfficiency"]
    drawn = d * discharge / np.where(holds, e["StorageDischargeEfficiency"], 1)
    yield e.equal("Storage level from hour to hour", _HOLDING, level + drawn, gained, size)
    if half:
        ending = np.isin(np.arange(len(e.w)), lasts)[:, None, None]
        yield e.equal("Storage ends half full", _HOLDING, level, capacity / 2, size, ending)


@audits()
def trade(e: Evidence) -> Iterator[Finding]:
    imports, limit = e["Import"], e["MaxTradeCapacity"]
    arriving = 1 - e["TradeLossFactor"] * e["TradeDistance"][:, :, None]
    yield e.equal("Trade losses", _ROUTE, imports, e["Export"] * arriving, e.power)
    carried, linked = np.zeros(limit.shape), np.zeros(limit.shape, dtype=bool)
    for link, (one, other, fuel) in enumerate(e.inputs.link_ends):
        for start, end in ((one, other), (other, one)):
            carried[:, start, end, fuel] += e["AccumulatedTransmissionCapacity"][:, link]
            linked[:, start, end, fuel] = True
    ceiling = np.where(np.isnan(limit), np.where(linked, np.inf, 0), limit)
    yield e.at_most("MaxTradeCapacity", _ROUTE, imports, ceiling[:, None], e.power)
    yield e.at_most("Imports within link capacity", _ROUTE, imports, carried[:, None], e.power, linked[:, None])
