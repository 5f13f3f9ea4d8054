"""Where one of the four options that remove a known bias is at its default, and that shapes the plan."""

from collections.abc import Callable, Container, Mapping
from dataclasses import replace

import pandas as pd

from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array
from esm_xl.model import money
from esm_xl.results.tidy import tidy
from esm_xl.schema import SETTINGS
from esm_xl.schema.assets import ASSET_KINDS
from esm_xl.text.units import in_readable_unit
from esm_xl.text.wording import figure, listing

Tables = Mapping[str, pd.DataFrame]

_NOTICEABLE = 1e-3
"""Of the cost in question."""


def default_biases(inputs: Inputs, tables: Tables, already_told: Container[str] = ()) -> dict[str, str]:
    """By setting, what its default does to this plan. It needs no hourly table, so it serves a study's runs too."""
    notes = {}
    for setting, effect_of in _EFFECTS.items():
        default = SETTINGS[setting].default
        if inputs.settings[setting] != default or setting in already_told:
            continue
        if effect := effect_of(inputs, tables):
            notes[setting] = f"{setting} is {default}, the default: {effect}"
    return notes


def _salvage(inputs: Inputs, tables: Tables) -> str | None:
    costs = tables["Costs"]
    credited = -costs.loc[costs["component"] == "Salvage", "discounted"].sum()
    unbiased = _salvage_at_horizon_end(inputs, costs[costs["component"] == "Investment"])
    if abs(credited - unbiased) <= _NOTICEABLE * credited:
        return None
    effect = "life left after the horizon is credited in the year of building"
    if inputs.settings["DiscountRate"] > 0:
        effect += ", so that capital bears no interest"
        if (money.running_discount(inputs) == inputs["YearlyDifferenceMultiplier"]).all():
            effect += " and DiscountRate changes nothing here"
    now, otherwise = (in_readable_unit(amount, inputs.settings["Currency"]) for amount in (credited, unbiased))
    return f"{effect}. This plan is credited {now}; horizon_end would credit it {otherwise}."


def _salvage_at_horizon_end(inputs: Inputs, investments: pd.DataFrame) -> float:
    otherwise, total = _with_setting(inputs, SalvageMethod="horizon_end"), 0.0
    for kind in ASSET_KINDS:
        share = money.salvage_share(otherwise, inputs[kind.life]) * money.salvage_discount(otherwise)
        shares = tidy(inputs, Array.of(True), share=share).set_index(["year", kind.index])["share"].to_dict()
        rows = investments[investments["kind"] == kind.index]
        total += sum(row.value * shares[row.year, row.name] for row in rows.itertuples())
    return total


def _running_costs(inputs: Inputs, tables: Tables) -> str | None:
    annual = tables["AnnualCosts"]
    running = annual[annual["component"] != "Capital"]
    by_year = running["value"].abs().groupby(running["year"]).sum().reindex(inputs.members["year"], fill_value=0)
    year_by_year = _with_setting(inputs, OperatingCostDiscounting="each_year")
    counted = by_year.to_numpy() @ money.running_discount(inputs).to_numpy("year")
    unbiased = by_year.to_numpy() @ money.running_discount(year_by_year).to_numpy("year")
    if counted - unbiased <= _NOTICEABLE * counted:
        return None
    return (
        "all the years that a planning year stands for are discounted like the first. This plan's operating costs "
        f"count {figure(100 * (counted / unbiased - 1), 2)}% more than with each_year, which favours investment."
    )


def _storage_retirement(inputs: Inputs, tables: Tables) -> str | None:
    built = tables["NewStorageEnergyCapacity"]
    life = dict(zip(inputs.members["storage"], inputs["StorageOperationalLife"].to_numpy("storage"), strict=True))
    last_year = float(inputs.years.max())
    outliving = [row.storage for row in built.itertuples() if row.value and row.year + life[row.storage] <= last_year]
    if not outliving:
        return None
    return (
        f"{listing(list(dict.fromkeys(outliving)), 3)} stays in use after the end of its life, and replacing it "
        "costs nothing. With yes, it retires."
    )


def _storage_boundary(inputs: Inputs, tables: Tables) -> str | None:
    balance = tables["EnergyBalance"]
    in_use = list(balance.loc[balance["flow"].isin(["Storage charge", "Storage discharge"]), "name"].unique())
    if not in_use:
        return None
    return (
        f"{listing(in_use, 3)} must be half full at the start and end of each period, which can understate its "
        "use and overstate its size. With cyclic, it may start at any level."
    )


def _with_setting(inputs: Inputs, **settings: str) -> Inputs:
    return replace(inputs, settings={**inputs.settings, **settings})


_EFFECTS: dict[str, Callable[[Inputs, Tables], str | None]] = {
    "SalvageMethod": _salvage,
    "OperatingCostDiscounting": _running_costs,
    "StorageRetirement": _storage_retirement,
    "StorageBoundary": _storage_boundary,
}
