"""Capacity and production by technology and year, for the whole system and for each region."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from esm_xl.results import Amounts, Briefing, ByName, Mix
from esm_xl.writing.book import BOLD, MUTED, RED, TOTAL
from esm_xl.writing.charts import Figure
from esm_xl.writing.report.chapters.drawing import Drawing
from esm_xl.writing.report.chapters.reserve import margin_lines
from esm_xl.writing.report.lines import Line
from esm_xl.writing.report.pages import Charts, Note, Part, Title
from esm_xl.writing.report.year_table import YearTable, lines_of, with_total

UNMET = BOLD | {"font_color": RED}
_MOST_GROUPS = 15


def mix_figures(report: Briefing, drawing: Drawing, fuel: str) -> list[Figure]:
    mix, unit = report.supplies[fuel].whole, report.inputs.unit
    other_supply = {
        name: flow for name, flow in mix.other_flows.items() if name in ("Bought from outside", "Unmet demand")
    }
    demand = {"Demand": mix.demand} if mix.demand.any() else {}
    return [
        drawing.figure(f"{fuel} capacity", unit("{power}"), mix.capacity.by_technology),
        drawing.figure(
            f"{fuel} production", unit("{energy} per year"), mix.production.by_technology | other_supply, demand
        ),
    ]


def whole_system(report: Briefing, figures: dict[str, list[Figure]]) -> Iterator[Part]:
    """`figures` are those of each fuel's mix."""
    for fuel, supply in report.supplies.items():
        yield Title(f"{fuel}: capacity and production")
        yield Charts(figures[fuel])
        yield from _tables(report, fuel, supply.whole)
    if others := [fuel for fuel in report.plan.fuels if fuel not in report.supplies]:
        yield Note(f"The sheet Charts shows {len(others):,} more of the fuels, and EnergyBalance has them all.")


def regions(report: Briefing, drawing: Drawing) -> Iterator[Part]:
    unit, year = report.inputs.unit, report.years[-1]
    names = list(map(str, report.inputs.members["region"]))
    for fuel, supply in list(report.supplies.items())[:1]:
        capacity = _in_last_year(supply.whole.capacity, [supply.by_area[name].capacity for name in names])
        production = _in_last_year(supply.whole.production, [supply.by_area[name].production for name in names])
        yield Charts(
            [
                drawing.figure(f"{fuel} capacity in {year}", unit("{power}"), capacity, categories=names),
                drawing.figure(f"{fuel} production in {year}", unit("{energy} per year"), production, categories=names),
            ]
        )
    for area in next(iter(report.supplies.values())).by_area:
        yield Title(area if area in names else f"{area} (a group of regions)")
        tables = []
        for fuel, supply in report.supplies.items():
            mix, size = supply.by_area[area], supply.whole.capacity.total.max()
            built = lines_of(mix.new_capacity.by_technology, unit("{power}"))
            tables += [
                *_tables(report, fuel, mix),
                YearTable(f"{fuel} capacity built", built, by_period=True, size=size),
            ]
            if mix.adequacy and np.isfinite(mix.adequacy.required).any():
                tables.append(YearTable(f"{fuel} at the peak", margin_lines(mix.adequacy, unit("{power}")), size=size))
        # A region may go on over the page, so each of its tables names it.
        named = [replace(table, title=f"{area}: {table.title}") for table in tables if table.lines]
        yield from named
        if not named:
            yield Note("No capacity, production or demand.")


def _in_last_year(whole: Amounts, of_regions: list[Amounts]) -> ByName:
    return {
        name: np.array([amounts.by_technology.get(name, [0])[-1] for amounts in of_regions], dtype=float)
        for name, values in whole.by_technology.items()
        if values[-1]
    }


def _tables(report: Briefing, fuel: str, mix: Mix) -> Iterator[YearTable]:
    power, energy = report.inputs.unit("{power}"), report.inputs.unit("{energy} per year")
    whole = report.supplies[fuel].whole
    yield YearTable(f"{fuel} capacity", _by_technology_and_group(mix.capacity, power), size=whole.capacity.total.max())
    lines = _by_technology_and_group(mix.production, energy)
    lines += [
        Line(name, energy, flow, UNMET if name == "Unmet demand" else {}) for name, flow in mix.other_flows.items()
    ]
    if mix.demand.any():
        lines.append(Line("Demand", energy, mix.demand, TOTAL))
    yield YearTable(f"{fuel} production", lines, size=whole.production.total.max())


def _by_technology_and_group(amounts: Amounts, unit: str) -> list[Line]:
    """Groups may overlap, so they stand under the total."""
    style = MUTED | {"italic": True}
    groups = [Line(f"    of which {name}", unit, values, style) for name, values in amounts.by_group.items()]
    shown = with_total(groups, most=_MOST_GROUPS)[:-1] if len(groups) > _MOST_GROUPS else groups
    return [*lines_of(amounts.by_technology, unit), *shown]
