"""The money to be raised, the cost of supply, the fuel bill and imports."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from esm_xl.results import Briefing
from esm_xl.text.wording import listing
from esm_xl.writing.book import BOLD
from esm_xl.writing.report.chapters.drawing import Drawing
from esm_xl.writing.report.figures import COST_COLORS
from esm_xl.writing.report.lines import PERCENT, Line
from esm_xl.writing.report.pages import Charts, Note, Part, Title
from esm_xl.writing.report.year_table import YearTable, lines_of, with_total

_COMPONENTS = {
    "Capital": "Repayment of new investment",
    "Financing": "Extra cost of financing",
    "Fixed": "Fixed costs",
    "Variable": "Variable costs",
    "Carbon": "Carbon price",
    "Trade": "Transport between regions",
}
_MOST_FUELS = 6


def average_cost(report: Briefing) -> list[Line]:
    """One line, or none where no demand is served."""
    money = report.spending
    label = "Average cost of supply" if len(money.demanded) == 1 else "Average cost of all demands together"
    line = Line(label, report.inputs.unit("{currency} per {energy}"), money.average_cost, scale="none")
    return [line] if np.isfinite(money.average_cost).any() else []


def import_dependence(report: Briefing) -> list[Line]:
    """One line, or none where nothing is imported."""
    line = Line("Import dependence", "of all energy", report.border.overall_dependence, PERCENT, scale="none")
    return [line] if report.border.imports else []


def investment_and_cost(report: Briefing, drawing: Drawing) -> Iterator[Part]:
    money, unit = report.spending, report.inputs.unit
    currency, yearly, price = unit("{currency}"), unit("{currency} per year"), unit("{currency} per {energy}")
    averages = average_cost(report)
    yield Title("Money to be raised, and the cost of supply")
    yield Charts(
        [
            drawing.figure("Investment", currency, money.investment),
            *(drawing.figure(line.label, price, {line.label: money.average_cost}, kind="columns") for line in averages),
        ]
    )
    if money.investment:
        lines = lines_of(money.investment, currency)
        yield YearTable("Investment", lines, by_period=True, with_sum=len(report.years) > 1)
        yield Note("Not discounted. Each amount is shown in the planning year in which its capacity starts to work.")
    else:
        yield Note("The plan needs no investment.")

    costs = {_COMPONENTS.get(name, name): values for name, values in money.annual_costs.items() if values.any()}
    colors = {_COMPONENTS.get(name, name): color for name, color in COST_COLORS.items()}
    prices = [
        Line(f"Average {fuel} price", price, report.plan.prices.loc[fuel].to_numpy(), scale="none")
        for fuel in report.supplies
        if fuel in report.plan.prices.index
    ]
    yield Charts([drawing.figure("Annual cost", yearly, costs, colors=colors)])
    yield YearTable(
        "Annual cost", [*with_total([Line(name, yearly, cost) for name, cost in costs.items()]), *averages, *prices]
    )
    has_penalty = "Unmet demand" in report.plan.annual_costs.index
    yield Note(
        "Investment is repaid in equal amounts over its life, at the discount rate. Plants that exist already have no "
        f"repayment{', and the penalty on unmet demand is left out' if has_penalty else ''}. The average cost is the "
        "annual cost over the demand that is served. The price is what one more unit of demand would cost."
    )


def fuel_and_imports(report: Briefing, drawing: Drawing) -> Iterator[Part]:
    money, border, unit = report.spending, report.border, report.inputs.unit
    yearly = unit("{currency} per year")
    title = "Fuel bill" if money.fuel_bill else "Variable costs, with any fuel in them"
    bill = money.fuel_bill or money.variable_costs
    beside = {"Income from sales": money.sales}
    if money.fuel_bill and money.variable_costs:
        beside["Variable costs of other technologies"] = np.sum(list(money.variable_costs.values()), axis=0)
    crossing = {f"{fuel} imported": values for fuel, values in border.imports.items()}
    crossing |= {f"{fuel} exported": -values for fuel, values in border.exports.items()}

    yield Title("Fuel bill, imports and exports")
    yield Charts(
        [
            drawing.figure(title, yearly, bill),
            drawing.figure("Imports and exports", unit("{energy} per year"), crossing),
        ]
    )
    others = [Line(label, yearly, values, scale="own") for label, values in beside.items() if values.any()]
    yield YearTable(title, [*lines_of(bill, yearly, "Fuel bill" if money.fuel_bill else "Total"), *others])
    if not money.fuel_bill:
        yield Note("No fuel is paid for on its own in this plan, so the model shows no separate fuel bill.")
    yield from (
        _border(report) if crossing else [Note("The plan has no imports or exports that the model marks as such.")]
    )


def _border(report: Briefing) -> Iterator[Part]:
    border, energy = report.border, report.inputs.unit("{energy} per year")
    lines = lines_of({f"{fuel} imported": values for fuel, values in border.imports.items()}, energy, "All imports")
    lines += lines_of({f"{fuel} exported": values for fuel, values in border.exports.items()}, energy, "All exports")
    for fuel in sorted(border.imports, key=lambda fuel: -border.imports[fuel].sum())[:_MOST_FUELS]:
        lines.append(Line(f"{fuel}: net imports", "of its supply", border.dependence[fuel], PERCENT, "none"))
    lines += [replace(line, style=PERCENT | BOLD) for line in import_dependence(report)]
    yield YearTable("Imports and exports", lines)
    counted = f", and the flows of {listing(border.technologies, 8)}" if border.technologies else ""
    yield Note(
        f"Imports and exports are all that is bought or sold outside the model{counted}. Import dependence is net "
        "imports as a share of the energy supply, which is net imports and all that is made at home from no other fuel."
    )
