"""Which charts a plan gets."""

import pandas as pd

from esm_xl.data.inputs import Inputs
from esm_xl.results import Overview, of_fuel
from esm_xl.writing.charts import Figure
from esm_xl.writing.colors import asset_colors, palette_color

COST_COLORS = {
    "Capital": "#1F3A5F",
    "Fixed": "#6FB1E4",
    "Variable": "#EE8F45",
    "Carbon": "#7D6B55",
    "Trade": "#2CB5A5",
    "Unmet demand": "#D00000",
}


def colors_of(inputs: Inputs, index: str) -> dict[str, str]:
    if index in ("technology", "storage"):
        return {name: color for (kind, name), color in asset_colors(inputs).items() if kind == index}
    return {str(name): palette_color(number) for number, name in enumerate(inputs.members[index])}


def plan_figures(inputs: Inputs, plan: Overview) -> dict[str, list[Figure]]:
    """By section. Each fuel has its own, so that no bar adds up capacities of different fuels."""
    power, energy, emission, money = (inputs.unit(f"{{{u}}}") for u in ("power", "energy", "emission", "currency"))
    plants, stores, regions = (colors_of(inputs, index) for index in ("technology", "storage", "region"))
    sections = {}
    for fuel in plan.fuels:
        flows = of_fuel(plan.flows, fuel)
        unmet, demand = flows[flows.index == "Unmet demand"], flows[flows.index == "Demand"]
        supply = pd.concat([of_fuel(plan.production, fuel), unmet, demand])
        sections[f"{fuel}: supply"] = [
            Figure(f"{fuel} capacity", power, of_fuel(plan.capacity, fuel), colors=plants),
            Figure(f"{fuel} production", f"{energy} per year", supply, colors=COST_COLORS | plants, marks=["Demand"]),
            Figure(f"New {fuel} capacity", power, of_fuel(plan.new_capacity, fuel), colors=plants),
            Figure(f"{fuel} storage capacity", energy, of_fuel(plan.storage, fuel), colors=stores),
        ]
    limit = plan.emission_limit.to_frame("Limit").T.dropna(how="all")
    emissions = pd.concat([plan.emissions, limit])
    prices = plan.prices[plan.prices.index.isin(plan.fuels)]
    emission_price = plan.emission_price.to_frame("Emission price").T
    sections["Costs, emissions and prices"] = [
        Figure("Annual system cost", f"{money} per year", plan.annual_costs, colors=COST_COLORS),
        Figure("Emissions", f"{emission} per year", emissions, colors=plants, marks=["Limit"]),
        Figure("Average price", f"{money} per {energy}", prices, "lines", colors_of(inputs, "fuel")),
        Figure("Emission price", f"{money} per {emission}", emission_price[emission_price.any(axis=1)], "columns"),
    ]
    sections["Trade"] = [
        figure
        for fuel in plan.net_imports.index.unique(0)
        for figure in (
            Figure(f"Net imports of {fuel}", f"{energy} per year", of_fuel(plan.net_imports, fuel), colors=regions),
            Figure(f"{fuel} link capacity", power, of_fuel(plan.links, fuel), colors=colors_of(inputs, "link")),
        )
    ]
    return sections
