"""The charts of the sheet Charts, which has more fuels and more subjects than the report."""

from collections.abc import Mapping

import pandas as pd

from esm_xl.data.inputs import Inputs
from esm_xl.results import Emitted, Overview, of_fuel
from esm_xl.writing import colors
from esm_xl.writing.charts import Figure
from esm_xl.writing.colors import Asset, asset_colors, palette_color

COST_COLORS = {
    "Capital": colors.DARK_BLUE,
    "Financing": colors.PURPLE,
    "Fixed": colors.SKY,
    "Variable": colors.ORANGE,
    "Carbon": colors.BROWN,
    "Purchases": colors.WINE,
    "Sales": colors.OLIVE,
    "Trade": colors.TEAL,
    "Unmet demand": colors.UNMET_COLOR,
}
_OTHER_SUPPLY = ("Purchase", "Unmet demand")


def colors_of(inputs: Inputs, index: str, of_assets: Mapping[Asset, str] | None = None) -> dict[str, str]:
    if index in ("technology", "storage"):
        return {name: color for (kind, name), color in (of_assets or asset_colors(inputs)).items() if kind == index}
    return {str(name): palette_color(number) for number, name in enumerate(inputs.members[index])}


def plan_figures(inputs: Inputs, plan: Overview, of_assets: Mapping[Asset, str]) -> dict[str, list[Figure]]:
    """By section. Each fuel has its own, so that no bar adds up capacities of different fuels."""
    power, rate, energy, money = (inputs.unit(f"{{{unit}}}") for unit in ("power", "rate", "energy", "currency"))
    plants, stores, regions = (colors_of(inputs, index, of_assets) for index in ("technology", "storage", "region"))
    sections, unmet = {}, {"Unmet demand": colors.UNMET_COLOR}
    for fuel in plan.fuels:
        flows = of_fuel(plan.flows, fuel)
        other_supply = flows[flows.index.isin(_OTHER_SUPPLY)]
        demands = flows[flows.index.isin(["Demand", "Annual demand"])]
        demand = demands.sum().to_frame("Demand").T if len(demands) else demands
        supply = pd.concat([of_fuel(plan.production, fuel), other_supply, demand])
        sections[f"{fuel}: supply"] = [
            Figure(f"{fuel} capacity", power, of_fuel(plan.capacity, fuel), colors=plants),
            Figure(f"{fuel} production", f"{energy} per year", supply, colors=plants | unmet, marks=["Demand"]),
            Figure(f"New {fuel} capacity", power, of_fuel(plan.new_capacity, fuel), colors=plants),
            Figure(f"{fuel} storage capacity", energy, of_fuel(plan.storage, fuel), colors=stores),
            Figure(f"{fuel} storage power", rate, of_fuel(plan.storage_power, fuel), colors=stores),
        ]
    prices = plan.prices[plan.prices.index.isin(plan.fuels)]
    first, *others = (_emission_figures(emitted, money, plants) for emitted in plan.emitted)
    sections["Costs, emissions and prices"] = [
        Figure("Annual system cost", f"{money} per year", plan.annual_costs, colors=COST_COLORS),
        first[0],
        Figure("Average price", f"{money} per {energy}", prices, "lines", colors_of(inputs, "fuel")),
        first[1],
        *(figure for pair in others for figure in pair),
    ]
    sections["Trade"] = [
        figure
        for fuel in plan.net_imports.index.unique(0)
        for figure in (
            Figure(f"Net imports of {fuel}", f"{energy} per year", of_fuel(plan.net_imports, fuel), colors=regions),
            Figure(f"{fuel} link capacity", rate, of_fuel(plan.links, fuel), colors=colors_of(inputs, "link")),
        )
    ]
    return sections


def season_figures(
    inputs: Inputs, by_week: pd.DataFrame | None, of_assets: Mapping[Asset, str]
) -> dict[str, list[Figure]]:
    """Over all regions, for the first and the last planning year that has a dam or a seasonal storage."""
    if by_week is None or by_week.empty:
        return {}
    energy, stores = inputs.unit("{energy}"), {name: color for (_, name), color in of_assets.items()}
    figures = []
    for year in dict.fromkeys((by_week["year"].min(), by_week["year"].max())):
        rows = by_week[by_week["year"] == year]
        levels = rows.pivot_table("level", "name", "week", aggfunc="sum", sort=False)
        water = rows.groupby("week")[["inflow", "spill"]].sum().rename(columns=str.capitalize).T
        figures += [
            Figure(f"Stored through {year}", energy, levels[levels.any(axis=1)], "series", stores, x_title="Week"),
            Figure(
                f"Water in {year}", f"{energy} per week", water if water.any(axis=None) else water.iloc[:0], "series",
                {"Inflow": colors.BLUE, "Spill": colors.ORANGE}, x_title="Week",
            ),
        ]  # fmt: skip
    return {"Seasons": figures}


def _emission_figures(emitted: Emitted, money: str, plants: dict[str, str]) -> tuple[Figure, Figure]:
    amounts = pd.concat([emitted.amounts, emitted.limit.to_frame("Limit").T.dropna(how="all")])
    price = emitted.price.to_frame("Emission price").T
    return (
        Figure(emitted.label("Emissions"), f"{emitted.unit} per year", amounts, colors=plants, marks=["Limit"]),
        Figure(emitted.label("Emission price"), f"{money} per {emitted.unit}", price[price.any(axis=1)], "columns"),
    )
