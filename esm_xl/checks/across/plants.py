"""Named plants, homes, unit sizes and finance that do not fit the other sheets."""

from collections.abc import Iterator

import numpy as np

from esm_xl.checks.across.contradictions import CONTRADICTION
from esm_xl.checks.across.locating import member_at, unused_cells, warning_at
from esm_xl.checks.across.registry import check, doubt
from esm_xl.checks.across.system import System
from esm_xl.data.field import NO_CELL
from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array, elementwise
from esm_xl.data.problems import Problem, error, grouped, warning
from esm_xl.schema import PARAMETERS
from esm_xl.schema.assets import ASSET_KINDS
from esm_xl.text.wording import figure

_TOO_LARGE = 40
"""Times the average of all demand, as for ResidualCapacity."""


@check("Technologies", "Storages")
def rows_away_from_home(inputs: Inputs) -> Iterator[Problem]:
    for index, homes in inputs.homes.items():
        for name in PARAMETERS if (homes >= 0).any() else ():
            field = inputs.fields[name]
            naming_both = [layer for layer in field.layers if "region" in layer.axis and index in layer.axis]
            origins = []
            for layer in naming_both:
                home, values = homes[layer.axis[index]], layer.entries["value"]
                away = (home >= 0) & (home != layer.axis["region"]) & (values != 0)
                origins += [origin for origin in layer.entries["origin"][away].tolist() if origin != NO_CELL]
            if origins:
                message = f"This {index} exists only in its home_region, so a value for another region has no effect."
                cells = [field.cell(origin) for origin in origins]
                yield grouped(warning, "away-from-home", cells, f"{message} Correct the region, or remove the row.")


@check("Plants", "UnitSize")
def projects_in_whole_units(inputs: Inputs) -> Iterator[Problem]:
    sizes = inputs["UnitSize"].to_numpy("technology")
    for plant, capacity in zip(inputs.plants, inputs["PlantCapacity"].values.tolist(), strict=True):
        units = capacity / sizes[plant.technology]
        if plant.status != "existing" and abs(units - np.round(units)) > 1e-6:
            message = (
                f"{plant.name} has {figure(capacity)}, but its technology is built only in units of "
                f"{figure(sizes[plant.technology])}, so it cannot be built as it is. Make it a whole number of units, "
                "or clear the UnitSize."
            )
            yield warning("odd-plant", plant.cells["capacity"], message)


@check("Plants", "ResidualCapacity", "MaxCapacity", "TagRetirable", "OperationalLife")
def existing_plants_above_ceiling(inputs: Inputs) -> Iterator[Problem]:
    existing, ceiling = System(inputs).existing, inputs["MaxCapacity"]
    told_already = inputs["ResidualCapacity"] > ceiling * (1 + 1e-9)
    too_much = (existing > ceiling * (1 + 1e-9)) & ~told_already & (inputs["TagRetirable"] == 0)
    if too_much.any():
        first = too_much.argmax()
        message = (
            f"MaxCapacity allows {figure(float(ceiling.at(first)))} of {member_at(inputs, 'technology', first)} in "
            f"{member_at(inputs, 'region', first)}, but with its Plants {figure(float(existing.at(first)))} exists. "
            "Raise it, or let plants close early with TagRetirable."
        )
        yield grouped(error, CONTRADICTION, inputs.cells("MaxCapacity", too_much), message)


@check("DiscountRate", *(name for kind in ASSET_KINDS for name in (kind.cost_of_capital, kind.life, kind.investment)))
def finance_for_ever(inputs: Inputs) -> Iterator[Problem]:
    for kind in (kind for kind in ASSET_KINDS if inputs.has(kind.cost_of_capital)):
        own_rate, rate = inputs[kind.cost_of_capital], inputs["DiscountRate"]
        one_is_zero = inputs.given(kind.cost_of_capital) & ((own_rate == 0) != (rate == 0))
        endless = one_is_zero & elementwise.isinf(inputs[kind.life]) & inputs.given(kind.life)
        if (endless := endless & (inputs[kind.investment] > 0)).any():
            message = (
                f"With a rate of 0, finance cannot be spread over an unlimited life. Give "
                f"{member_at(inputs, kind.index, endless.argmax())} a life in years."
            )
            yield grouped(error, "no-life", inputs.cells(kind.life, endless), message)
        if idle := unused_cells(inputs, kind.cost_of_capital, own_rate >= 0, _invests(inputs, kind.investment)):
            message = f"There is no {kind.investment} for this rate to apply to. Give one, or remove the rate."
            yield grouped(warning, "no-effect", idle, message)


def _invests(inputs: Inputs, name: str) -> Array:
    own_power = inputs["InvestmentCostStoragePower"] if name == "InvestmentCostStorage" else 0
    return inputs[name] + own_power > 0


@doubt
def odd_plants(system: System) -> Iterator[Problem]:
    inputs = system.inputs
    has_cost = inputs.given("InvestmentCost").any("year").to_numpy("region", "technology")
    has_life = inputs.given("OperationalLife").to_numpy("technology")
    mean_load = system.yearly_demand / system.output_in_a_year
    for plant, capacity in zip(inputs.plants, inputs["PlantCapacity"].values.tolist(), strict=True):
        technology = inputs.members["technology"][plant.technology]
        if plant.status != "existing" and not has_cost[plant.region, plant.technology]:
            message = (
                f"{technology} has no InvestmentCost there, so {plant.name} is free to build. Give it one; type 0 if "
                "it is already paid for."
            )
            yield warning("free-to-build", plant.cells["technology"], message)
        elif plant.status == "existing" and plant.start and not plant.retire and not has_life[plant.technology]:
            message = f"{technology} has no OperationalLife, so {plant.name} never retires. Give one, or a retire year."
            yield warning("odd-plant", plant.cells["start"], message)
        if system.spans_a_year and mean_load and capacity > _TOO_LARGE * mean_load:
            power = inputs.settings["PowerUnit"]
            message = (
                f"{plant.name} has {figure(capacity)} {power}, while all demand averages {figure(mean_load, 3)} "
                f"{power}. One of the two may be in another unit. Nothing is converted."
            )
            yield warning("odd-size", plant.cells["capacity"], message)


@doubt
def fleet_typed_twice(system: System) -> Iterator[Problem]:
    inputs = system.inputs
    residual = inputs["ResidualCapacity"]
    listed = system.existing - residual
    twice = (listed > 0) & (abs(listed - residual) <= 0.01 * listed)
    if twice.any():
        first = twice.argmax()
        message = (
            f"Plants lists the same {figure(float(listed.at(first)))} of {member_at(inputs, 'technology', first)}, and "
            "the two are added up. If they are the same plants, remove this row."
        )
        yield warning_at(inputs, "odd-plant", "ResidualCapacity", twice, message)


@doubt
def dear_finance(system: System) -> Iterator[Problem]:
    inputs = system.inputs
    for name in (kind.cost_of_capital for kind in ASSET_KINDS):
        if (odd := inputs[name] >= 0.5).any():
            rate = float(inputs[name].at(odd.argmax()))
            message = f"{name} is a rate, so {figure(rate)} is {figure(100 * rate)}% a year. For 8%, type 0.08."
            yield warning_at(inputs, "odd-cost", name, odd, message)
