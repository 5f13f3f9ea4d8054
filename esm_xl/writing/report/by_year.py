"""The Summary's table of the plan by year."""

from collections.abc import Iterator

from esm_xl.data.inputs import Inputs
from esm_xl.results import Overview, of_fuel
from esm_xl.writing.book import BOLD, HEADER, RED, RIGHT, Sheet
from esm_xl.writing.report.lines import PERCENT, Line, write_block

FUELS_SHOWN = 4
_DIGITS = 3
_NET_ZERO = 1e-8
"""Emissions and removals that cancel to within this share are shown as 0."""


def write_by_year(sheet: Sheet, row: int, inputs: Inputs, plan: Overview) -> int:
    years = list(inputs.members["year"])
    sheet.section(row, "By year")
    sheet.put_row(row + 1, 0, [None, "Unit"], HEADER)
    sheet.put_row(row + 1, 2, years, HEADER, RIGHT)
    row += 2
    for fuel in plan.fuels[:FUELS_SHOWN]:
        row = write_block(sheet, row, fuel, _fuel_lines(inputs, plan, fuel), len(years), _DIGITS)
    return write_block(sheet, row, "Whole system", _system_lines(inputs, plan), len(years), _DIGITS)


def _fuel_lines(inputs: Inputs, plan: Overview, fuel: str) -> Iterator[Line]:
    flows, storage = of_fuel(plan.flows, fuel), of_fuel(plan.storage, fuel)
    yearly = inputs.unit("{energy} per year")
    yield Line("Capacity", inputs.unit("{power}"), of_fuel(plan.capacity, fuel).sum())
    if len(storage):
        yield Line("Storage", inputs.unit("{energy}"), storage.sum())
    yield Line("Production", yearly, of_fuel(plan.production, fuel).sum())
    if "Demand" in flows.index:
        yield Line("Demand", yearly, flows.loc["Demand"])
    if "Unmet demand" in flows.index:
        yield Line("Unmet demand", yearly, flows.loc["Unmet demand"], BOLD | {"font_color": RED}, scale="own")
    if "Use" in flows.index:
        yield Line("Use by technologies", yearly, flows.loc["Use"])
    if "Curtailment" in flows.index:
        yield Line("Curtailment", yearly, flows.loc["Curtailment"])
    if fuel in plan.renewable_share.index:
        yield Line("Renewable share", "of net production", plan.renewable_share.loc[fuel], PERCENT, scale="none")
    if fuel in plan.prices.index:
        yield Line("Average price", inputs.unit("{currency} per {energy}"), plan.prices.loc[fuel], scale="none")


def _system_lines(inputs: Inputs, plan: Overview) -> Iterator[Line]:
    annual_cost = plan.annual_costs.sum()
    demand = plan.flows[plan.flows.index.get_level_values("flow") == "Demand"].sum()
    average_cost = annual_cost / demand.where(demand > 0)
    yield Line("Annual cost, with annuities", inputs.unit("{currency} per year"), annual_cost)
    yield Line("Average cost of demand", inputs.unit("{currency} per {energy}"), average_cost, scale="none")

    net, gross = plan.emissions.sum(), plan.emissions.abs().sum()
    yield Line("Emissions", inputs.unit("{emission} per year"), net.where(net.abs() > _NET_ZERO * gross, 0))
    if plan.emission_limit.notna().any():
        yield Line("Emission limit", inputs.unit("{emission} per year"), plan.emission_limit)
    if plan.emission_price.any():
        yield Line("Emission price", inputs.unit("{currency} per {emission}"), plan.emission_price)
