"""The emission limits and the planning rules. Each finding is named after its parameter."""

from collections.abc import Iterator

import numpy as np

from esm_xl.data.inputs import Floats
from esm_xl.results.audit.evidence import Evidence, Finding, audits
from esm_xl.results.audit.flows import OUTPUT

_PLANT = "year region technology"


@audits("AnnualEmissionLimit")
def annual_limit(e: Evidence) -> Iterator[Finding]:
    total = e["AnnualTechnologyEmissions"].sum(axis=(1, 2))
    yield e.at_most("AnnualEmissionLimit", "year", total, e["AnnualEmissionLimit"], e.emitted)


@audits("RegionalAnnualEmissionLimit")
def regional_limit(e: Evidence) -> Iterator[Finding]:
    name = "RegionalAnnualEmissionLimit"
    yield e.at_most(name, "year region", e["AnnualTechnologyEmissions"].sum(axis=2), e[name], e.emitted)


@audits("ModelPeriodEmissionLimit")
def period_limit(e: Evidence) -> Iterator[Finding]:
    total = e["AnnualTechnologyEmissions"].sum(axis=(1, 2)) @ e["YearlyDifferenceMultiplier"]
    yield e.at_most("ModelPeriodEmissionLimit", "", total, e["ModelPeriodEmissionLimit"], e.emitted)


@audits("MinCapacity")
def min_capacity(e: Evidence) -> Iterator[Finding]:
    yield e.at_most("MinCapacity", _PLANT, e["MinCapacity"], e["AccumulatedCapacity"], e.power)


@audits("MinNewCapacity")
def min_new_capacity(e: Evidence) -> Iterator[Finding]:
    yield e.at_most("MinNewCapacity", _PLANT, e["MinNewCapacity"], e["NewCapacity"], e.power)


@audits("MaxNewCapacity")
def max_new_capacity(e: Evidence) -> Iterator[Finding]:
    yield e.at_most("MaxNewCapacity", _PLANT, e["NewCapacity"], e["MaxNewCapacity"], e.power)


@audits("MinAnnualProduction")
def min_annual_production(e: Evidence) -> Iterator[Finding]:
    yield e.at_most("MinAnnualProduction", _PLANT, e["MinAnnualProduction"], e.energy, e.yearly)


@audits("MaxAnnualProduction")
def max_annual_production(e: Evidence) -> Iterator[Finding]:
    yield e.at_most("MaxAnnualProduction", _PLANT, e.energy, e["MaxAnnualProduction"], e.yearly)


@audits("ReserveMargin")
def reserve_margin(e: Evidence) -> Iterator[Finding]:
    plants = np.einsum("yrt,yrt,tf->yrf", e["CapacityCredit"], e["AccumulatedCapacity"], e["OutputRatio"])
    credit = e["StorageCapacityCredit"] / e["E2PRatio"]
    stores = np.einsum("yrs,yrsf->yrf", credit, e["AccumulatedStorageEnergyCapacity"])
    needed = (1 + e["ReserveMargin"]) * e.demand_rate.max(axis=2)
    yield e.at_most("ReserveMargin", "year region fuel", needed, plants + stores, e.power, ~np.isnan(needed))


def _net_production(e: Evidence) -> tuple[Floats, Floats]:
    output = np.einsum("yrhtf,h->yrtf", e["FuelProductionByTechnology"], e.w)
    curtailed = np.einsum("yrhf,h->yrf", e["Curtailment"], e.w)
    return np.einsum("yrtf,t->yrf", output, e["TagRenewable"]) - curtailed, output.sum(axis=2) - curtailed


@audits("MinRenewableShare")
def overall_share(e: Evidence) -> Iterator[Finding]:
    share, (renewable, total) = e["MinRenewableShare"], (part.sum(axis=1) for part in _net_production(e))
    yield e.at_most("MinRenewableShare", "year fuel", share * total, renewable, e.yearly, share > 0)


@audits("RegionalMinRenewableShare")
def regional_share(e: Evidence) -> Iterator[Finding]:
    share, (renewable, total) = e["RegionalMinRenewableShare"], _net_production(e)
    yield e.at_most("RegionalMinRenewableShare", "year region fuel", share * total, renewable, e.yearly, share > 0)


@audits("RampRate")
def ramping(e: Evidence) -> Iterator[Finding]:
    production, limited = e["FuelProductionByTechnology"], np.isfinite(e["RampRate"])
    change = np.abs(production - np.roll(production, 1, axis=2))
    most = np.where(limited, e["RampRate"], 0)[:, None] * e.inputs.duration[:, None, None] * e.rated
    within_run = np.r_[False, e.inputs.run[1:] == e.inputs.run[:-1]][:, None, None]
    applies = within_run & (limited & (e["TagDispatchableTechnology"] == 1))[:, None]
    yield e.at_most("RampRate", OUTPUT, change, most, e.power, applies)


@audits("MinLoad")
def min_load(e: Evidence) -> Iterator[Finding]:
    yield e.at_most("MinLoad", OUTPUT, e["MinLoad"][:, None] * e.available, e["FuelProductionByTechnology"], e.power)


@audits("TagFixedOutputRatio")
def fixed_output_ratio(e: Evidence) -> Iterator[Finding]:
    production, ratio = e["FuelProductionByTechnology"], e["OutputRatio"]
    total_ratio = ratio.sum(axis=1, keepdims=True)
    in_proportion = production.sum(axis=4, keepdims=True) * ratio / np.where(total_ratio > 0, total_ratio, 1)
    yield e.equal(
        "TagFixedOutputRatio", OUTPUT, production, in_proportion, e.power, e["TagFixedOutputRatio"][:, None] == 1
    )


@audits("MinTransmissionBuild")
def lumpy_transmission(e: Evidence) -> Iterator[Finding]:
    new, least = e["NewTransmissionCapacity"], e["MinTransmissionBuild"]
    yield e.equal(
        "MinTransmissionBuild", "year link", new, np.where(new < least / 2, 0, np.maximum(new, least)), e.power
    )
