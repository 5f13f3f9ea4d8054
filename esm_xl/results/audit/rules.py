"""The emission limits and the planning rules. Each finding is named after its parameter."""

from collections.abc import Iterator

import numpy as np

from esm_xl.data.named import Array, elementwise
from esm_xl.results.audit.evidence import Evidence, audits
from esm_xl.results.audit.findings import Finding, worst
from esm_xl.results.audit.flows import mode_exists
from esm_xl.schema import FIELDS


@audits("AnnualEmissionLimit")
def annual_limit(evidence: Evidence) -> Iterator[Finding]:
    emitted = evidence["AnnualTechnologyEmissions"]
    yield evidence.below("AnnualEmissionLimit", emitted, evidence.usual_emissions, recurs=True)


@audits("RegionalAnnualEmissionLimit")
def regional_limit(evidence: Evidence) -> Iterator[Finding]:
    emitted = evidence["AnnualTechnologyEmissions"]
    yield evidence.below("RegionalAnnualEmissionLimit", emitted, evidence.usual_emissions, recurs=True)


@audits("ModelPeriodEmissionLimit")
def period_limit(evidence: Evidence) -> Iterator[Finding]:
    name, first = "ModelPeriodEmissionLimit", {"emission": 0}
    each_year = evidence["AnnualTechnologyEmissions"].at(first).sum("region", "technology")
    emitted = (each_year * evidence["YearlyDifferenceMultiplier"]).sum("year")
    yield evidence.at_most(name, emitted, evidence[name], evidence.usual_emissions.at(first))


@audits("MinCapacity")
def min_capacity(evidence: Evidence) -> Iterator[Finding]:
    yield evidence.above("MinCapacity", evidence["AccumulatedCapacity"], evidence.usual_power)


@audits("MinNewCapacity")
def min_new_capacity(evidence: Evidence) -> Iterator[Finding]:
    yield evidence.above("MinNewCapacity", evidence["NewCapacity"], evidence.usual_power)


@audits("MaxNewCapacity")
def max_new_capacity(evidence: Evidence) -> Iterator[Finding]:
    yield evidence.below("MaxNewCapacity", evidence["NewCapacity"], evidence.usual_power)


@audits("MinAnnualProduction")
def min_annual_production(evidence: Evidence) -> Iterator[Finding]:
    yield evidence.above("MinAnnualProduction", evidence.energy, evidence.usual_energy, recurs=True)


@audits("MaxAnnualProduction")
def max_annual_production(evidence: Evidence) -> Iterator[Finding]:
    yield evidence.below("MaxAnnualProduction", evidence.energy, evidence.usual_energy, recurs=True)


@audits("MaxUtilisation")
def max_utilisation(evidence: Evidence) -> Iterator[Finding]:
    most = evidence["MaxUtilisation"] * evidence.annual(evidence.available)
    yield evidence.at_most("MaxUtilisation", evidence.annual(evidence.load), most, evidence.usual_energy)


@audits("ReserveMargin")
def reserve_margin(evidence: Evidence) -> Iterator[Finding]:
    plants = evidence["AccumulatedCapacity"] * evidence.output_per_capacity * evidence["CapacityCredit"]
    stores = evidence.storage_power * evidence["StorageCapacityCredit"]
    firm = plants.sum("technology") + stores.sum("storage")

    def within(name: str) -> Finding:
        needed = (1 + evidence[name]) * evidence.summed_for(name, evidence.demand_rate).max("hour")
        total, applies = evidence.summed_for(name, firm), evidence.inputs.given(name)
        return evidence.at_most("ReserveMargin", needed, total, evidence.usual_power, where=applies)

    yield worst(map(within, evidence.inputs.scopes("ReserveMargin") or ["ReserveMargin"]))


@audits("MinRenewableShare")
def overall_share(evidence: Evidence) -> Iterator[Finding]:
    yield _renewable_share(evidence, "MinRenewableShare")


@audits("RegionalMinRenewableShare")
def regional_share(evidence: Evidence) -> Iterator[Finding]:
    name = "RegionalMinRenewableShare"
    yield worst(_renewable_share(evidence, scope) for scope in evidence.inputs.scopes(name) or [name])


def _renewable_share(evidence: Evidence, name: str) -> Finding:
    """Net of curtailment, and summed over whatever the parameter has no index for."""
    share, output = evidence[name], evidence.annual_output
    curtailed = evidence.summed_for(name, evidence.annual(evidence["Curtailment"]))
    renewable = evidence.summed_for(name, output * evidence["TagRenewable"]) - curtailed
    total = evidence.summed_for(name, output) - curtailed
    return evidence.at_most(FIELDS[name].sheet, share * total, renewable, evidence.usual_energy, where=share > 0)


@audits("RampRate")
def ramping(evidence: Evidence) -> Iterator[Finding]:
    inputs, load = evidence.inputs, evidence.load
    hours = np.arange(len(inputs.members["hour"]))
    previous = np.maximum(hours - 1, 0)
    change = abs(load - load.take("hour", previous))
    limited = np.isfinite(evidence["RampRate"]) & (evidence["TagDispatchableTechnology"] == 1)
    most = evidence["RampRate"].where(limited) * inputs.duration * evidence.rated
    within_run: Array = inputs.run == inputs.run.take("hour", previous)
    yield evidence.at_most("RampRate", change, most, evidence.usual_power, where=limited & within_run)


@audits("MinLoad")
def min_load(evidence: Evidence) -> Iterator[Finding]:
    least = evidence["MinLoad"] * evidence.available
    can_run = mode_exists(evidence).any("mode")
    yield evidence.at_most("MinLoad", least, evidence.load, evidence.usual_power, where=can_run)


@audits("TagFixedOutputRatio")
def fixed_output_ratio(evidence: Evidence) -> Iterator[Finding]:
    name, production, ratio = "TagFixedOutputRatio", evidence["FuelProductionByTechnology"], evidence["OutputRatio"]
    in_proportion = production.sum("fuel") * (ratio / ratio.sum("fuel").where(ratio.any("fuel"), 1))
    yield evidence.equal(name, production, in_proportion, evidence.usual_power, where=evidence[name] == 1)


@audits("MinTransmissionBuild")
def lumpy_transmission(evidence: Evidence) -> Iterator[Finding]:
    name, new = "MinTransmissionBuild", evidence["NewTransmissionCapacity"]
    least = evidence[name]
    nearest_allowed = elementwise.maximum(new, least).where(new >= least / 2)
    yield evidence.equal(name, new, nearest_allowed, evidence.usual_power)
