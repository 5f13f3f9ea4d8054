"""Which charts a plan gets."""

import pandas as pd

from esm_xl.data.inputs import Inputs
from esm_xl.results import Emitted, Overview, of_fuel
from esm_xl.writing.charts import Figure
from esm_xl.writing.colors import asset_colors, palette_color

COST_COLORS = {
    "Capital": "#1F3A5F",
    "Financing": "#5470A8",
    "Fixed": "#6FB1E4",
    "Variable": "#EE8F45",
    "Carbon": "#7D6B55",
    "Purchases": "#B45FA8",
    "Sales": "#5BA35B",
    "Trade": "#2CB5A5",
    "Unmet demand": "#D00000",
}
_FLOW_COLORS = {"Purchase": COST_COLORS["Purchases"], "Unmet demand": COST_COLORS["Unmet demand"]}


def colors_of(inputs: Inputs, index: str) -> dict[str, str]:
    if index in ("technology", "storage"):
        return {name: color for (kind, name), color in asset_colors(inputs).items() if kind == index}
    return {str(name): palette_color(number) for number, name in enumerate(inputs.members[index])}


def plan_figures(inputs: Inputs, plan: Overview) -> dict[str, list[Figure]]:
    """By section. Each fuel has its own, so that no bar adds up capacities of different fuels."""
    power, rate, energy, money = (inputs.unit(f"{{{unit}}}") for unit in ("power", "rate", "energy", "currency"))
    plants, stores, regions = (colors_of(inputs, index) for index in ("technology", "storage", "region"))
    sections = {}
    for fuel in plan.fuels:
        flows = of_fuel(plan.flows, fuel)
        other_supply = flows[flows.index.isin(_FLOW_COLORS)]
        demands = flows[flows.index.isin(["Demand", "Annual demand"])]
        demand = demands.sum().to_frame("Demand").T if len(demands) else demands
        supply = pd.concat([of_fuel(plan.production, fuel), other_supply, demand])
        sections[f"{fuel}: supply"] = [
            Figure(f"{fuel} capacity", power, of_fuel(plan.capacity, fuel), colors=plants),
            Figure(f"{fuel} production", f"{energy} per year", supply, colors=_FLOW_COLORS | plants, marks=["Demand"]),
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


def season_figures(inputs: Inputs, by_week: pd.DataFrame | None) -> dict[str, list[Figure]]:
    """Over all regions, for the first and the last planning year that has a dam or a seasonal storage."""
    if by_week is None or by_week.empty:
        return {}
    energy, colors = inputs.unit("{energy}"), colors_of(inputs, "storage") | colors_of(inputs, "technology")
    figures = []
    for year in dict.fromkeys((by_week["year"].min(), by_week["year"].max())):
        rows = by_week[by_week["year"] == year]
        levels = rows.pivot_table("level", "name", "week", aggfunc="sum", sort=False)
        water = rows.groupby("week")[["inflow", "spill"]].sum().rename(columns=str.capitalize).T
        figures += [
            Figure(f"Stored through {year}", energy, levels[levels.any(axis=1)], "series", colors, x_title="Week"),
            Figure(
                f"Water in {year}", f"{energy} per week", water if water.any(axis=None) else water.iloc[:0], "series",
                {"Inflow": "#2F7FC1", "Spill": "#EE8F45"}, x_title="Week",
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
