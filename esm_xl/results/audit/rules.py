"""The emission limits and the planning rules. Each finding is named after its parameter."""

from collections.abc import Iterator

import numpy as np

from esm_xl.data.named import Array
from esm_xl.results.audit.evidence import Evidence, audits
from esm_xl.results.audit.findings import Finding


@audits("AnnualEmissionLimit")
def annual_limit(evidence: Evidence) -> Iterator[Finding]:
    name, emitted = "AnnualEmissionLimit", evidence["AnnualTechnologyEmissions"].sum("region", "technology")
    yield evidence.at_most(name, emitted, evidence[name], evidence.usual_emissions)


@audits("RegionalAnnualEmissionLimit")
def regional_limit(evidence: Evidence) -> Iterator[Finding]:
    name, emitted = "RegionalAnnualEmissionLimit", evidence["AnnualTechnologyEmissions"].sum("technology")
    yield evidence.at_most(name, emitted, evidence[name], evidence.usual_emissions)


@audits("ModelPeriodEmissionLimit")
def period_limit(evidence: Evidence) -> Iterator[Finding]:
    name, each_year = "ModelPeriodEmissionLimit", evidence["AnnualTechnologyEmissions"].sum("region", "technology")
    emitted = (each_year * evidence["YearlyDifferenceMultiplier"]).sum("year")
    yield evidence.at_most(name, emitted, evidence[name], evidence.usual_emissions)


@audits("MinCapacity")
def min_capacity(evidence: Evidence) -> Iterator[Finding]:
    name = "MinCapacity"
    yield evidence.at_most(name, evidence[name], evidence["AccumulatedCapacity"], evidence.usual_power)


@audits("MinNewCapacity")
def min_new_capacity(evidence: Evidence) -> Iterator[Finding]:
    name = "MinNewCapacity"
    yield evidence.at_most(name, evidence[name], evidence["NewCapacity"], evidence.usual_power)


@audits("MaxNewCapacity")
def max_new_capacity(evidence: Evidence) -> Iterator[Finding]:
    name = "MaxNewCapacity"
    yield evidence.at_most(name, evidence["NewCapacity"], evidence[name], evidence.usual_power)


@audits("MinAnnualProduction")
def min_annual_production(evidence: Evidence) -> Iterator[Finding]:
    name = "MinAnnualProduction"
    yield evidence.at_most(name, evidence[name], evidence.energy, evidence.usual_energy)


@audits("MaxAnnualProduction")
def max_annual_production(evidence: Evidence) -> Iterator[Finding]:
    name = "MaxAnnualProduction"
    yield evidence.at_most(name, evidence.energy, evidence[name], evidence.usual_energy)


@audits("ReserveMargin")
def reserve_margin(evidence: Evidence) -> Iterator[Finding]:
    plants = evidence.rated * evidence["CapacityCredit"]
    stores = evidence["AccumulatedStorageEnergyCapacity"] / evidence["E2PRatio"] * evidence["StorageCapacityCredit"]
    firm = plants.sum("technology") + stores.sum("storage")
    needed = (1 + evidence["ReserveMargin"]) * evidence.demand_rate.max("hour")
    yield evidence.at_most("ReserveMargin", needed, firm, evidence.usual_power, where=~np.isnan(needed))


@audits("MinRenewableShare")
def overall_share(evidence: Evidence) -> Iterator[Finding]:
    yield _renewable_share(evidence, "MinRenewableShare")


@audits("RegionalMinRenewableShare")
def regional_share(evidence: Evidence) -> Iterator[Finding]:
    yield _renewable_share(evidence, "RegionalMinRenewableShare")


def _renewable_share(evidence: Evidence, name: str) -> Finding:
    """Net of curtailment, and summed over whatever the parameter has no index for."""
    share, output = evidence[name], evidence.annual_output
    curtailed = evidence.annual(evidence["Curtailment"]).total_by(*share.indices)
    renewable = (output * evidence["TagRenewable"]).total_by(*share.indices) - curtailed
    total = output.total_by(*share.indices) - curtailed
    return evidence.at_most(name, share * total, renewable, evidence.usual_energy, where=share > 0)


@audits("RampRate")
def ramping(evidence: Evidence) -> Iterator[Finding]:
    inputs, production = evidence.inputs, evidence["FuelProductionByTechnology"]
    hours = np.arange(len(inputs.members["hour"]))
    previous = np.maximum(hours - 1, 0)
    change = abs(production - production.take("hour", previous))
    limited = np.isfinite(evidence["RampRate"]) & (evidence["TagDispatchableTechnology"] == 1)
    most = evidence["RampRate"].where(limited) * inputs.duration * evidence.rated
    within_run: Array = inputs.run == inputs.run.take("hour", previous)
    yield evidence.at_most("RampRate", change, most, evidence.usual_power, where=limited & within_run)


@audits("MinLoad")
def min_load(evidence: Evidence) -> Iterator[Finding]:
    least = evidence["MinLoad"] * evidence.available
    yield evidence.at_most("MinLoad", least, evidence["FuelProductionByTechnology"], evidence.usual_power)


@audits("TagFixedOutputRatio")
def fixed_output_ratio(evidence: Evidence) -> Iterator[Finding]:
    name, production, ratio = "TagFixedOutputRatio", evidence["FuelProductionByTechnology"], evidence["OutputRatio"]
    in_proportion = production.sum("fuel") * (ratio / ratio.sum("fuel"))
    yield evidence.equal(name, production, in_proportion, evidence.usual_power, where=evidence[name] == 1)


@audits("MinTransmissionBuild")
def lumpy_transmission(evidence: Evidence) -> Iterator[Finding]:
    name, new = "MinTransmissionBuild", evidence["NewTransmissionCapacity"]
    least = evidence[name]
    nearest_allowed = new.maximum(least).where(new >= least / 2)
    yield evidence.equal(name, new, nearest_allowed, evidence.usual_power)
