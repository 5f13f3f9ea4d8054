"""The Summary's table of the plan by year."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd

from esm_xl.data.inputs import Inputs, Member
from esm_xl.results import Emitted, Overview, of_fuel
from esm_xl.writing.book import BOLD, HEADER, RED, RIGHT, Sheet
from esm_xl.writing.report.lines import PERCENT, Line, write_block

FUELS_SHOWN = 4
_DIGITS = 3
_MOST_YEARS = 13
_OTHER_DEMANDS_SHOWN = 5
_EMISSIONS_SHOWN = 3
_FLOWS_SHOWN = {"Purchase": "Purchases", "Demand": "Demand", "Annual demand": "Demand at any time", "Sale": "Sales"}
_NET_ZERO = 1e-8
"""Emissions and removals that cancel to within this share are shown as 0."""


def years_shown(inputs: Inputs) -> list[Member]:
    """Of a long horizon, the first, the last and every fifth. The charts and the tables have all."""
    years = list(inputs.members["year"])
    if len(years) <= _MOST_YEARS or inputs.settings["FormatVersion"] == 1:
        return years
    round_years = [year for year in years[1:-1] if int(str(year)) % 5 == 0]
    between = round_years if 0 < len(round_years) <= _MOST_YEARS else years[1:-1][:: len(years) // _MOST_YEARS + 1]
    return [years[0], *between, years[-1]]


def write_by_year(sheet: Sheet, row: int, inputs: Inputs, plan: Overview) -> int:
    years = years_shown(inputs)
    sheet.section(row, "By year" if len(years) == len(inputs.members["year"]) else "In selected years")
    sheet.put_row(row + 1, 0, [None, "Unit"], HEADER)
    sheet.put_row(row + 1, 2, years, HEADER, RIGHT)
    row += 2
    blocks = [(fuel, list(_fuel_lines(inputs, plan, fuel))) for fuel in plan.fuels[:FUELS_SHOWN]]
    if inputs.settings["FormatVersion"] > 1 and (other_demands := list(_other_demands(inputs, plan))):
        blocks.append(("Other demands", other_demands))
    blocks.append(("Whole system", list(_system_lines(inputs, plan))))
    for title, lines in blocks:
        in_years = [replace(line, values=line.values[years]) for line in lines]
        row = write_block(sheet, row, title, in_years, len(years), _DIGITS)
    return row


def _other_demands(inputs: Inputs, plan: Overview) -> Iterator[Line]:
    """Of the fuels that have no block of their own: the largest by name, and the rest together."""
    demands = _demands(plan).groupby(level="fuel", sort=False).sum().drop(plan.fuels[:FUELS_SHOWN], errors="ignore")
    largest_first = demands.sum(axis=1).sort_values(ascending=False, kind="stable").index
    yearly = inputs.unit("{energy} per year")
    for fuel in largest_first[:_OTHER_DEMANDS_SHOWN]:
        yield Line(fuel, yearly, demands.loc[fuel])
    if len(rest := largest_first[_OTHER_DEMANDS_SHOWN:]):
        yield Line(f"{len(rest):,} more", yearly, demands.loc[rest].sum())


def _demands(plan: Overview) -> pd.DataFrame:
    return plan.flows[plan.flows.index.get_level_values("flow").isin(["Demand", "Annual demand"])]


def _fuel_lines(inputs: Inputs, plan: Overview, fuel: str) -> Iterator[Line]:
    flows, storage = of_fuel(plan.flows, fuel), of_fuel(plan.storage, fuel)
    yearly = inputs.unit("{energy} per year")
    yield Line("Capacity", inputs.unit("{power}"), of_fuel(plan.capacity, fuel).sum())
    if len(storage):
        yield Line("Storage", inputs.unit("{energy}"), storage.sum())
    if len(storage_power := of_fuel(plan.storage_power, fuel)):
        yield Line("Storage power", inputs.unit("{rate}"), storage_power.sum())
    yield Line("Production", yearly, of_fuel(plan.production, fuel).sum())
    for flow, label in _FLOWS_SHOWN.items():
        if flow in flows.index:
            yield Line(label, yearly, flows.loc[flow])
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
    demand = _demands(plan).sum()
    average_cost = annual_cost / demand.where(demand > 0)
    yield Line("Annual cost, with annuities", inputs.unit("{currency} per year"), annual_cost)
    yield Line("Average cost of demand", inputs.unit("{currency} per {energy}"), average_cost, scale="none")
    if len(plan.closed_early):
        yield Line("Capacity closed early", inputs.unit("{power}"), plan.closed_early.sum())
    for emitted in plan.emitted[:_EMISSIONS_SHOWN]:
        yield from _emission_lines(inputs, emitted)


def _emission_lines(inputs: Inputs, emitted: Emitted) -> Iterator[Line]:
    net, gross = emitted.amounts.sum(), emitted.amounts.abs().sum()
    yearly = f"{emitted.unit} per year"
    # Each has a scale of its own, as there may be a thousand times less SO2 than CO2.
    yield Line(emitted.label("Emissions"), yearly, net.where(net.abs() > _NET_ZERO * gross, 0), family=emitted.name)
    if emitted.limit.notna().any():
        yield Line(emitted.label("Emission limit"), yearly, emitted.limit, family=emitted.name)
    if emitted.price.any():
        per_unit = f"{inputs.settings['Currency']} per {emitted.unit}"
        yield Line(emitted.label("Emission price"), per_unit, emitted.price, family=emitted.name)
