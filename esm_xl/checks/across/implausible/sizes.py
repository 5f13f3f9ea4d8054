"""Capacities and amounts that do not fit the demand: GWh for MWh, kW or GW for MW."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from esm_xl.checks.across.implausible.emissions import ratios_are_plausible, unabated_emissions
from esm_xl.checks.across.locating import member_at, sparse_axes, warning_at
from esm_xl.checks.across.registry import doubt
from esm_xl.checks.across.system import HOURS_IN_A_YEAR, System
from esm_xl.checks.across.typical import stands_for_no_limit
from esm_xl.data import network
from esm_xl.data.inputs import Inputs, indices_of
from esm_xl.data.named import Array
from esm_xl.data.problems import Problem
from esm_xl.schema import declaration
from esm_xl.text.wording import figure


class Yardstick(NamedTuple):
    size: float
    """For all regions together."""
    words: str
    too_small: float
    """How many times below one region's share a sheet's largest value must be."""


# How many times above its yardstick a value must be. A ceiling may be as high as it likes.
_POWERS = {
    **dict.fromkeys(("ResidualCapacity", "MinCapacity", "MinNewCapacity", "ResidualTransmissionCapacity"), 40),
    **dict.fromkeys(("MaxCapacity", "MaxNewCapacity", "MaxTradeCapacity", "MaxTransmissionCapacity"), np.inf),
    "ResidualStorageCapacity": 5 * HOURS_IN_A_YEAR,
    "MaxStorageCapacity": np.inf,
}
_ENERGIES = {"MinAnnualProduction": 20, "MaxAnnualProduction": np.inf}
_EMISSIONS: dict[str, float] = dict.fromkeys(
    ("AnnualEmissionLimit", "RegionalAnnualEmissionLimit", "ModelPeriodEmissionLimit"), 50
)


@doubt
def sizes_beside_demand(system: System) -> Iterator[Problem]:
    inputs = system.inputs
    if not system.spans_a_year or not system.yearly_demand or system.by_activity:
        return
    regions = int((system.demand.total_by("region") > 0).sum())
    findings = []
    borne_out = False
    for name, too_large, yardstick in _comparisons(system):
        sizes = _sizes(inputs, name)
        largest = float(sizes.max(initial=0))
        huge = sizes > too_large * yardstick.size
        regional_share = yardstick.size / regions
        tiny = 0 < largest * yardstick.too_small < regional_share
        if tiny or huge.any():
            findings.append((name, (sizes > 0) if tiny else huge, sizes, yardstick))
        fitting = (sizes > regional_share / 30) & (sizes < 5 * yardstick.size)
        borne_out |= bool(fitting.any())

    for name, odd, sizes, yardstick in findings:
        unit = inputs.unit(declaration(name).unit)
        message = (
            f"{declaration(name).sheet} is {figure(float(sizes.at(odd.argmax())))} {unit}, while {yardstick.words}. "
            "One of the two may be in another unit, a thousand or a million times off. Nothing is converted."
        )
        yield warning_at(inputs, "odd-size", name, odd, message)
    if findings and not borne_out:
        message = (
            f"Demand adds up to {figure(system.yearly_demand)} {inputs.unit('{energy} per year')}, which does not fit "
            f"{declaration(findings[0][0]).sheet}, and nothing else tells which is right. "
            "Check that Demand is in that unit."
        )
        yield warning_at(inputs, "odd-size", "Demand", inputs["Demand"] > 0, message)
    elif not borne_out:
        yield from _demand_beside_raw_load(inputs)


def _demand_beside_raw_load(inputs: Inputs) -> Iterator[Problem]:
    """Raw load may be in kW, so this is asked only where nothing else bears the demand out."""
    if inputs.settings["NormalizeDemandProfile"] == "no" or not inputs.has("DemandProfile"):
        return
    origins = inputs.origins("DemandProfile")
    readings = np.append(inputs.fields["DemandProfile"].typed, 0)  # NO_CELL finds the 0.
    metered = (Array(origins.axes, readings[origins.compact]) * inputs.weight).sum("hour")
    demand = inputs["Demand"]
    odd = (metered > 600 * demand) & (metered < 1500 * demand)
    if odd.any():
        first, unit = odd.argmax(), inputs.settings["EnergyUnit"]
        message = (
            f"Demand is {figure(float(demand.at(first)))} {unit}, but the load on DemandProfile adds up to about a "
            f"thousand times that: {figure(float(metered.at(first)), 3)}. Check that Demand is in {unit}. If the load "
            "is in a smaller unit, all is well: divide it by 1,000, or accept this warning."
        )
        yield warning_at(inputs, "odd-size", "Demand", odd, message)


@doubt
def demands_beside_each_other(system: System) -> Iterator[Problem]:
    inputs = system.inputs
    highest = inputs["Demand"].total_by("year", "fuel").max("year")
    tiny = (highest > 0) & (highest * 500 < highest.max())
    if tiny.any() and not system.by_activity:
        first = tiny.argmax()
        message = (
            f"Demand for {member_at(inputs, 'fuel', first)} is at most {figure(float(highest.at(first)))}, beside "
            f"{figure(float(highest.max()))} for {member_at(inputs, 'fuel', highest.argmax())}. Check that both are in "
            f"{inputs.unit('{energy} per year')}."
        )
        yield warning_at(inputs, "odd-size", "Demand", tiny & (inputs["Demand"] > 0), message)


@doubt
def production_beside_capacity(system: System) -> Iterator[Problem]:
    inputs = system.inputs
    allowed, existing = inputs["MaxAnnualProduction"], inputs["ResidualCapacity"]
    odd = (allowed > 0) & (allowed < 9 * existing) & ~stands_for_no_limit(existing)
    if system.spans_a_year and not system.by_activity and odd.any():
        first = odd.argmax()
        hours = float(allowed.at(first)) / float(existing.at(first))
        message = (
            f"This lets the existing {member_at(inputs, 'technology', first)} operate for {figure(hours, 2)} hours a "
            f"year. Check that it is in {inputs.unit('{energy} per year')}."
        )
        yield warning_at(inputs, "odd-size", "MaxAnnualProduction", odd, message)


def _comparisons(system: System) -> Iterator[tuple[str, float, Yardstick]]:
    inputs, energy = system.inputs, system.yearly_demand
    power = energy / HOURS_IN_A_YEAR
    load = Yardstick(power, inputs.unit(f"all demand averages {figure(power, 3)} {{power}}"), 200)
    demand = Yardstick(energy, inputs.unit(f"all demand is {figure(energy, 3)} {{energy}} a year"), 500)
    groups = [(_POWERS, load), (_ENERGIES, demand)]
    if (emitted := unabated_emissions(system)) and ratios_are_plausible(system):
        words = inputs.unit(f"the dirtiest way to meet demand emits about {figure(emitted, 2)} {{emission}} a year")
        groups.append((_EMISSIONS, Yardstick(emitted, words, 500)))
    horizon = float(inputs["YearlyDifferenceMultiplier"].sum())
    for limits, yardstick in groups:
        for parameter, too_large in limits.items():
            for name in inputs.scopes(parameter):
                is_for_all_years = "year" not in indices_of(name)
                yield name, too_large * (horizon if is_for_all_years else 1), yardstick


def _sizes(inputs: Inputs, name: str) -> Array:
    """With 0 for whatever stands for "no limit"."""
    axes = (network.candidate_routes(inputs),) if name == "MaxTradeCapacity" else sparse_axes(inputs, name)
    values = inputs.on(name, *axes).filled(0)
    if "emission" in values.indices:
        values = values.where(values.place("emission") == 0)
    return values.where(~stands_for_no_limit(values))
