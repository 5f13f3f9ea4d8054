"""Costs that do not fit the other costs: per kW for per MW, per kWh for per MWh, or millions beside units."""

from collections.abc import Iterator

import numpy as np

from esm_xl.checks.across.implausible.emissions import ratios_are_plausible
from esm_xl.checks.across.locating import main_index, member_at, places_where, sparse_axes, warning_at
from esm_xl.checks.across.registry import doubt
from esm_xl.checks.across.system import HOURS_IN_A_YEAR, System, highest_by
from esm_xl.checks.across.typical import all_nines, typical
from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array
from esm_xl.data.problems import Problem
from esm_xl.schema import PARAMETERS
from esm_xl.schema.assets import ASSET_KINDS, LINK, STORAGE
from esm_xl.text.wording import figure

_OFF_FROM_RIVALS = 100
_OFF_FROM_OTHERS = 300


@doubt
def costs_beside_each_other(system: System) -> Iterator[Problem]:
    """In this order, so that the one value which stands out is blamed, and not those that it is compared with."""
    inputs = system.inputs
    if system.by_activity:
        return  # Each technology may have its own unit, such as vehicles or tonnes.
    investment = _cost(inputs, "InvestmentCost")
    fixed = _cost(inputs, "FixedCost")
    buys_fuel = (system.emits & ~system.converts & system.dispatchable) | system.supplies_fuel
    fuel_price = _cost(inputs, "VariableCost").where(buys_fuel)

    outliers = [
        *_far_from_peers(system, "InvestmentCost", investment),
        *_far_from_peers(system, "FixedCost", fixed),
        *_far_from_peers(system, "VariableCost", fuel_price),
    ]
    yield from (
        outliers
        or list(_investment_against_fixed(inputs))
        or list(_investment_against_running(system, fuel_price))
        or [*_storages_and_links(system), *_carbon_price(system, fuel_price)]
    )


def _cost(inputs: Inputs, name: str) -> Array:
    """By asset, its highest; and 0 for one that is only meant to be prohibitive."""
    highest = highest_by(main_index(name), inputs.on(name, *sparse_axes(inputs, name)))
    return highest.where(~all_nines(highest))


def _far_from_peers(system: System, name: str, costs: Array) -> Iterator[Problem]:
    """Against the technologies that make the same fuel; or, more leniently, against all."""
    usual = Array.of(typical(costs))
    factor = Array.of(_OFF_FROM_OTHERS)
    rival_count = (system.makes & (costs > 0)).sum("technology")
    for fuel in places_where("fuel", (rival_count > 1) & system.demanded):
        rivals = system.makers_of(rival_count.place("fuel") == fuel)
        usual = usual.where(~rivals, typical(costs.where(rivals)))
        factor = factor.where(~rivals, _OFF_FROM_RIVALS)
    odd = (costs > 0) & ((costs * factor < usual) | (costs > usual * factor))
    if odd.any():
        comparison = f"while others cost about {figure(float(usual.at(odd.argmax())))}"
        yield _odd_cost(system.inputs, name, odd, comparison)


def _investment_against_fixed(inputs: Inputs) -> Iterator[Problem]:
    """A year's upkeep is about a hundredth to a tenth of the investment."""
    for kind in ASSET_KINDS:
        investment, fixed = _cost(inputs, kind.investment), _cost(inputs, kind.fixed)
        comparable = (investment > 0) & (fixed > 0) & (inputs[kind.life] > 1)
        if (cheap_to_build := comparable & (fixed > 2 * investment)).any():
            upkeep = figure(float(fixed.at(cheap_to_build.argmax())))
            yield _odd_cost(inputs, kind.investment, cheap_to_build, f"less than one year's {kind.fixed} of {upkeep}")
        if (cheap_to_keep := comparable & (fixed * 3000 < investment)).any():
            outlay = figure(float(investment.at(cheap_to_keep.argmax())))
            yield _odd_cost(
                inputs, kind.fixed, cheap_to_keep, f"next to nothing beside its {kind.investment} of {outlay}"
            )


def _investment_against_running(system: System, fuel_price: Array) -> Iterator[Problem]:
    """A year's share of the investment equals some hundreds or thousands of hours of fuel."""
    inputs = system.inputs
    if not system.spans_a_year:
        return
    capital = system.yearly_investment()
    usual_capital = typical(capital)
    running_cost = _cost(inputs, "VariableCost").where((capital > 0) | system.supplies_fuel)
    dearest = float(running_cost.max())
    if usual_capital < 4 * dearest:
        comparison = f"so a year of a typical plant costs less than 4 hours of operation at {figure(dearest)}"
        yield _odd_cost(inputs, "InvestmentCost", capital > 0, comparison)
        return
    share_of_capital = fuel_price * HOURS_IN_A_YEAR / capital.where(capital > 0, usual_capital)
    # Far below that, it is a token cost, typed to break a tie.
    nearly_free = (share_of_capital < 1 / 15) & (share_of_capital > 1 / 5000)
    if nearly_free.any():
        yield _odd_cost(
            inputs, "VariableCost", nearly_free, "so a whole year's fuel costs next to nothing beside a plant"
        )


def _storages_and_links(system: System) -> Iterator[Problem]:
    inputs = system.inputs
    usual_capital = typical(system.yearly_investment())
    # Caverns and tanks are cheap indeed, so only stores of what demand or the weather drives are judged.
    only_demand = system.demanded & (system.demanded.sum() == 1)
    like_power = system.made_by(~system.dispatchable) | only_demand
    stores_power = ((inputs.on("StorageDischargeEfficiency", inputs.holdings) > 0) & like_power).any("fuel")
    storage_capital = (system.yearly_investment(STORAGE) * inputs["E2PRatio"]).where(
        stores_power & ~inputs.has_own_power
    )
    for kind, capital, factor in ((STORAGE, storage_capital, 100), (LINK, system.yearly_investment(LINK), 300)):
        times_less = usual_capital / capital.where(capital > 0, np.nan)
        odd = ((times_less > factor) | (times_less < 1 / factor)) & (_cost(inputs, kind.investment) > 0)
        if odd.any():
            times = float(times_less.at(odd.argmax()))
            difference = f"{figure(max(times, 1 / times), 2)} times {'less' if times > 1 else 'more'}"
            power = inputs.settings["PowerUnit"]
            yield _odd_cost(inputs, kind.investment, odd, f"so a {power} of it costs {difference} than one of a plant")


def _carbon_price(system: System, fuel_price: Array) -> Iterator[Problem]:
    inputs = system.inputs
    if not inputs.has("CarbonPrice") or not ratios_are_plausible(system):
        return
    is_first = inputs["CarbonPrice"].place("emission") == 0
    price = float(inputs["CarbonPrice"].where(is_first).max())
    charge = price * float(system.emission_ratios.max(initial=0))
    fuel_cost = typical(fuel_price)
    if charge > 100 * fuel_cost or 0 < charge * 100 < fuel_cost:
        message = (
            f"A CarbonPrice of {figure(price)} charges the dirtiest technology {figure(charge, 3)} "
            f"{inputs.unit('{currency} per {energy}')}, beside a VariableCost of about {figure(fuel_cost, 3)}. Check "
            f"that it is in {inputs.unit('{currency} per {emission}')}, and that EmissionRatio is in the same unit."
        )
        yield warning_at(inputs, "odd-cost", "CarbonPrice", (inputs["CarbonPrice"] > 0) & is_first, message)


def _odd_cost(inputs: Inputs, name: str, odd: Array, comparison: str) -> Problem:
    index, first = main_index(name), odd.argmax()
    value = float(_cost(inputs, name).at(first))
    message = (
        f"{name} of {member_at(inputs, index, first)} is {figure(value)}, {comparison}. Check that all costs are in "
        f"the same money, and this one in {inputs.unit(PARAMETERS[name].unit)}: sources often give them per kW or kWh."
    )
    return warning_at(inputs, "odd-cost", name, odd & (inputs[name] > 0), message)
