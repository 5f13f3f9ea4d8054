"""The Summary: page one, for the decision maker."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from esm_xl.data.inputs import Inputs
from esm_xl.data.outcome import Outcome
from esm_xl.data.verdicts import cost_of_short_sight, verdict
from esm_xl.results import Briefing, findings
from esm_xl.schema import BASE_SCENARIO
from esm_xl.text.units import in_readable_unit, scale_in_prose
from esm_xl.text.wording import counted, figure, listing
from esm_xl.writing.book import AMBER, BOLD, GREEN, LEFT, LINE, MUTED, NAVY, PALE, RED, Sheet, banner
from esm_xl.writing.charts import ChartMaker, Figure
from esm_xl.writing.report.chapters.mix import UNMET
from esm_xl.writing.report.chapters.money import average_cost, import_dependence
from esm_xl.writing.report.lines import PERCENT, Line
from esm_xl.writing.report.pages import Charts, Note, Pages, Part, Title
from esm_xl.writing.report.year_table import YearTable
from esm_xl.writing.report.years import YearColumns
from esm_xl.writing.tables import decimals_for

_MOST_BANNERS = 3
_MOST_EMISSIONS = 3
_FINDING_SIZE = 13


def title_of(inputs: Inputs) -> str:
    name = str(inputs.settings["ModelName"])
    return name if inputs.scenario == BASE_SCENARIO else f"{name}: {inputs.scenario}"


def subtitle_of(inputs: Inputs, outcome: Outcome) -> str:
    first, last = inputs.members["year"][0], inputs.members["year"][-1]
    span = first if first == last else f"{first} to {last}"
    plan = "Least-cost plan" if outcome.status == "optimal" and not outcome.foresight else "Plan"
    rate = figure(100 * inputs.settings["DiscountRate"])
    return f"{plan} for {span}, covering {listing(list(inputs.members['region']), 6)}. Discount rate {rate}%."


def write_status(sheet: Sheet, row: int, outcome: Outcome) -> None:
    color = {"optimal": GREEN, "within_gap": NAVY}.get(outcome.status, AMBER)
    sheet.paragraph(row, verdict(outcome), banner(color), padding=8)


def write_summary(sheet: Sheet, maker: ChartMaker, report: Briefing, outcome: Outcome, mix: Sequence[Figure]) -> None:
    columns = YearColumns(report.years)
    sheet.set_widths(columns.widths)
    sheet.heading(title_of(report.inputs), subtitle_of(report.inputs, outcome))
    is_proven = outcome.status == "optimal" and not outcome.foresight
    write_status(sheet, 2, replace(outcome, lower_bound=None) if is_proven else outcome)
    row = 3
    for text, color in [
        *((text, RED) for text in _unmet_demand(report)),
        *((text, AMBER) for text in _warnings(outcome)),
    ]:
        sheet.paragraph(row, text, banner(color), padding=8)
        row += 1
    sheet.section(row, "Main findings", {"font_size": 14}, 30)
    for first, *others in findings(report):
        row += 1
        sheet.led_paragraph(row, first, " ".join(["", *others]), _FINDING_SIZE, LINE)
    row = _write_total_cost(sheet, row + 1, report, outcome)
    parts: list[Part] = [
        Title("The plan in figures"),
        Charts(mix),
        YearTable("Key figures", list(_key_figures(report))),
    ]
    Pages(sheet, maker, columns).write([*parts, Note(_closing_note(outcome))], row, one_page=True)


def _unmet_demand(report: Briefing) -> list[str]:
    flows, unit, texts = report.plan.flows, report.inputs.settings["EnergyUnit"], {}
    for (fuel, _), unmet in flows[flows.index.get_level_values("flow") == "Unmet demand"].iterrows():
        year = unmet.idxmax()
        share = figure(100 * unmet[year] / flows.loc[(fuel, "Demand"), year], 2)
        texts[fuel] = (
            f"UNMET DEMAND: {fuel} is not fully supplied in {listing(list(unmet.index[unmet > 0]), 8)}. "
            f"In {year}, {in_readable_unit(unmet[year], unit)} ({share}% of demand) goes unserved."
        )
    more = list(texts)[_MOST_BANNERS:]
    return list(texts.values())[:_MOST_BANNERS] + [f"UNMET DEMAND also for {listing(more)}."] * bool(more)


def _warnings(outcome: Outcome) -> list[str]:
    count = len(outcome.problems)
    text = (
        f"This plan has {counted(count, 'warning')}. Ask the analyst before you use the figures: see the sheet Analyst."
    )
    return [text] if count else []


def _closing_note(outcome: Outcome) -> str:
    accepted = f"{counted(len(outcome.accepted), 'warning')} accepted by the analyst. " if outcome.accepted else ""
    all_clear = "" if outcome.problems or accepted else "No warnings. "
    return (
        f"{all_clear}{accepted}Figures are rounded. The sheet Report has the details, and Contents lists every sheet."
    )


def _write_total_cost(sheet: Sheet, row: int, report: Briefing, outcome: Outcome) -> int:
    """Each cell holds the exact amount, and shows it rounded. Returns the row after them."""
    assert outcome.objective is not None
    amounts = {"Total discounted cost": outcome.objective}
    if outcome.foresight and outcome.lower_bound is not None:
        amounts["Cost of short sight"] = cost_of_short_sight(outcome)
    elif outcome.status != "optimal" and outcome.lower_bound is not None:
        amounts["Proven lower bound"] = outcome.lower_bound
    is_upper_end = any(problem.code == "foresight-gap" for problem in outcome.problems)
    style = BOLD | {"font_size": _FINDING_SIZE, "font_color": NAVY, "bg_color": PALE, "valign": "vcenter"}
    for label, amount in amounts.items():
        scale = scale_in_prose(amount, report.inputs.settings["Currency"])
        digits = decimals_for(np.array([amount / scale.divisor]), 3)["num_format"]
        thousands = "," * round(np.log10(scale.divisor) / 3)
        at_most = '"at most "' if label == "Cost of short sight" and is_upper_end else ""
        unit = scale.unit.replace('"', "'")[:100]
        sheet.put(row, 0, label, style)
        sheet.worksheet.merge_range(row, 1, row, sheet.last_column, "", sheet.book.format(style))
        sheet.put(row, 1, amount, style, LEFT, {"num_format": f'{at_most}{digits}{thousands}" {unit}"'})
        sheet.set_height(row, 26)
        row += 1
    note = f"The total is all costs less any income, discounted to {report.years[0]}."
    if "Salvage value" in report.plan.cost_parts:
        note += " The value that is left in new investments at the end is taken off."
    if "Penalty on unmet demand" in report.plan.cost_parts:
        note += " It includes the penalty on unmet demand."
    if "Cost of short sight" in amounts:
        note += " The cost of short sight is what a plan that sees all years would save."
    sheet.paragraph(row, note, MUTED)
    return row + 1


def _key_figures(report: Briefing) -> Iterator[Line]:
    unit = report.inputs.unit
    yearly = unit("{energy} per year")
    for fuel, supply in report.supplies.items():
        mix = supply.whole
        if mix.demand.any():
            yield Line(f"{fuel} demand", yearly, mix.demand)
        elif fuel == report.main_fuel:
            yield Line(f"{fuel} production", yearly, mix.production.total)
        if "Unmet demand" in mix.other_flows:
            yield Line(f"{fuel} demand that is unmet", yearly, mix.other_flows["Unmet demand"], UNMET, "own")
        if fuel != report.main_fuel:
            continue
        if mix.capacity.total.any():
            yield Line(f"{fuel} capacity", unit("{power}"), mix.capacity.total)
        if (share := report.renewable_share) is not None:
            yield Line("Renewable share", f"of {fuel} production", share, PERCENT, "none")
        if mix.adequacy and mix.adequacy.basis != "availability":
            yield Line("Reserve margin", "of peak demand", mix.adequacy.margin, PERCENT, "none")
    if costs := report.spending.annual_costs:
        yield Line("Annual cost", unit("{currency} per year"), np.sum(list(costs.values()), axis=0))
    if len(report.spending.demanded) == 1 or report.inputs.settings["RatioBasis"] != "activity":
        yield from average_cost(report)  # Else the demands may be in different units.
    yield from import_dependence(report)
    for emitted in report.emitted[:_MOST_EMISSIONS]:
        yield Line(emitted.label("Emissions"), f"{emitted.unit} per year", emitted.net, scale="own")
