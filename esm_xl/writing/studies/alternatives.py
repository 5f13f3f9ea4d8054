"""The workbook that shows how much of each capacity the plans near the least cost can have."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from esm_xl.data.subjects import free_technologies
from esm_xl.data.verdicts import verdict
from esm_xl.results import LEAST_COST, Finding, Range, Study, of_fuel, run_name
from esm_xl.text.units import in_readable_unit
from esm_xl.text.wording import counted, figure, listing
from esm_xl.writing.book import (
    AMBER,
    BOLD,
    GREEN,
    GREY,
    HEADER,
    LINE,
    NAVY,
    RED,
    RIGHT,
    WRAP,
    Book,
    Sheet,
    banner,
    new_book,
)
from esm_xl.writing.charts import ChartMaker, Figure, chart_page
from esm_xl.writing.report.figures import colors_of
from esm_xl.writing.report.remarks import problems_sheet, write_what_was_read
from esm_xl.writing.studies import common
from esm_xl.writing.studies.range_findings import HEADINGS, MEANINGS, in_words, names_by_finding
from esm_xl.writing.tables import decimals_for, rounded

_WIDTHS = [26, 12, 9, 11, 11, 11, 11, 66]
_COLORS = {Finding.MUST: NAVY, Finding.CHOICE: GREEN, Finding.NOT_KNOWN: RED}
_BARS = {"Most": "#C5D5E8", "Least-cost plan": "#5B8DC4", "Least": NAVY}
"""Each is drawn over the one before."""
_BARS_PER_CHART = 14
_TOP = {"valign": "top"}
_INDENTED = {"align": "left", "indent": 1}


def write_alternatives(path: Path, study: Study, ranges: Sequence[Range], slack: float, output: Path) -> None:
    """`output` is the name that the workbook will have. There are no ranges if there is no least-cost plan."""
    inputs, outcome = study.inputs, study.outcome
    title = f"{inputs.settings['ModelName']}: plans within {figure(slack)}% of the least cost"
    with new_book(path, title) as book:
        summary = book.sheet("Summary", NAVY, page=True)
        charts = chart_page(book, "Charts", title, "All regions together.") if ranges else None
        problems_sheet(book, "Problems", outcome.problems, outcome.accepted)
        notes = _tables(book, output, study)
        common.run_sheet(book, study)

        summary.set_widths(_WIDTHS)
        if charts:
            summary.heading(title, _subtitle(study, ranges[0].subject.year, slack))
            row = _findings(summary, _verdict(summary, 2, study), ranges)
            maker, bars = ChartMaker(book.sheet("ChartData", GREY)), _range_figures(study, ranges)
            maker.lay_out(charts, {"Ranges": bars, "The plans": _plan_figures(study, ranges)}, row=2)
            row = _notes_on_reading(summary, maker.abreast(summary, row, bars[:2]), ranges)
        else:
            summary.heading(title, "There is no least-cost plan to start from.")
            summary.paragraph(2, verdict(outcome.runs[LEAST_COST]), banner(RED), padding=8)
            row = 3
        row = write_what_was_read(summary, row, inputs, f"What was read, for {inputs.scenario}")
        least_cost_alone = replace(outcome, runs={LEAST_COST: outcome.runs[LEAST_COST]})
        row = common.closing(summary, row, replace(study, outcome=least_cost_alone), notes)
        summary.worksheet.print_area(0, 0, row, len(_WIDTHS) - 1)


def _subtitle(study: Study, year: int, slack: float) -> str:
    cost, currency = study.outcome.objective or 0, study.inputs.settings["Currency"]
    return (
        f"Capacity in {year}, over all regions. The least cost is {in_readable_unit(cost, currency)}, and the slack "
        f"allows {in_readable_unit(slack / 100 * abs(cost), currency)} more."
    )


def _verdict(sheet: Sheet, row: int, study: Study) -> int:
    runs = study.outcome.runs
    if failed := [name for name, run in runs.items() if not run.tables]:
        text, color = f"{len(failed)} of {counted(len(runs), 'plan')} not found: {listing(failed, 3)}. See below.", RED
    else:
        text, color = f"{counted(len(runs), 'plan')}, each proven, audited and within the slack.", GREEN
    sheet.paragraph(row, text, banner(color), padding=8)
    if "Unmet demand" not in study.plans[LEAST_COST].flows.index.get_level_values("flow"):
        return row + 1
    sheet.paragraph(row + 1, "UNMET DEMAND in the least-cost plan.", banner(RED), padding=8)
    return row + 2


def _findings(sheet: Sheet, row: int, ranges: Sequence[Range]) -> int:
    sheet.section(row, "Findings")
    for finding, names in names_by_finding(ranges).items():
        row += 1
        sheet.put(row, 0, HEADINGS[finding], LINE, BOLD, _TOP, {"font_color": _COLORS.get(finding, AMBER)})
        sheet.paragraph(row, f"{listing(names, 12)}: {MEANINGS[finding]}.", LINE, first=1)

    sheet.section(row + 1, "Ranges")
    row += 2
    sheet.put_row(row, 0, ["Name", "Finding", "Unit"], HEADER)
    sheet.put_row(row, 3, ["Exists", "Least", "Least cost", "Most"], HEADER, RIGHT)
    sheet.put(row, 7, "What it means", HEADER, _INDENTED)
    for one in sorted(ranges, key=lambda one: list(HEADINGS).index(one.finding)):
        row += 1
        sheet.put(row, 0, one.subject.name, LINE, WRAP, BOLD)
        sheet.put(row, 1, one.finding, LINE, _TOP, {"font_color": _COLORS.get(one.finding, AMBER)})
        sheet.put(row, 2, one.subject.unit(one.inputs), LINE, WRAP)
        figures = np.array([one.existing, one.low, one.best, one.high])
        sheet.put_row(row, 3, list(map(rounded, figures)), LINE, RIGHT, _TOP, decimals_for(figures, digits=3))
        sheet.paragraph(row, in_words(one), LINE, _INDENTED, first=7, padding=3)
    return row + 1


def _notes_on_reading(sheet: Sheet, row: int, ranges: Sequence[Range]) -> int:
    notes = [
        "Each least and each most is a plan of its own, and may use the whole slack. They cannot all be had together: "
        "two things that are each a choice may not both be left out."
    ]
    asked_about = {member for one in ranges for member in one.subject.members}
    if free := [name for name in free_technologies(ranges[0].inputs) if name not in asked_about]:
        notes.append(f"The capacity of {listing(free)} costs nothing, so it has a range only if you name it with --of.")
    sheet.section(row, "How to read this")
    for offset, note in enumerate(notes, 1):
        sheet.paragraph(row + offset, note)
    return row + 1 + len(notes)


def _range_figures(study: Study, ranges: Sequence[Range]) -> list[Figure]:
    """One unit to a chart. What nothing limits has no bar for its most."""
    table = study.outcome.tables["Ranges"].replace(np.inf, np.nan)
    figures = []
    for unit, rows in table.groupby("unit", sort=False):
        bars = rows.set_index("name")[["high", "best", "low"]].set_axis(list(_BARS), axis=1).T
        for first in range(0, len(rows), _BARS_PER_CHART):
            some = bars.iloc[:, first : first + _BARS_PER_CHART]
            figures.append(Figure(f"Capacity in {ranges[0].subject.year}", str(unit), some, "bars", _BARS))
    return figures


def _plan_figures(study: Study, ranges: Sequence[Range]) -> list[Figure]:
    """What each plan that differs from the least-cost one has and makes, fuel by fuel."""
    inputs, year = study.inputs, ranges[0].subject.year
    same = {run_name(one.subject, most=False) for one in ranges if one.low == one.best}
    same |= {run_name(one.subject, most=True) for one in ranges if one.high == one.best}

    def mix(fuel: str, table: str, unit: str) -> Figure:
        values = study.beside(lambda plan: of_fuel(getattr(plan, table), fuel)[year])
        values = values.drop(columns=list(same), errors="ignore")
        colors = colors_of(inputs, "technology")
        return Figure(f"{fuel} {table} in {year}", inputs.unit(unit), values[values.any(axis=1)], colors=colors)

    shown = {"capacity": "{power}", "production": "{energy} per year"}
    return [mix(fuel, table, unit) for fuel in study.fuels for table, unit in shown.items()]


def _tables(book: Book, output: Path, study: Study) -> list[str]:
    """Returns a note for each table that was too long for a sheet."""
    notes = []
    for name, table in study.outcome.tables.items():
        if name == "Ranges":
            shares = dict.fromkeys(["extra_cost_at_low", "extra_cost_at_high"], "share")
            notes += common.long_table(book, output, name, table, shares)
            notes += common.long_table(book, output, "Plans", _plans(study), _units_of_plans(study))
        elif len(table):
            notes += common.long_table(book, output, name, table, {"value": study.unit(name)})
    return notes


def _plans(study: Study) -> pd.DataFrame:
    runs = study.outcome.runs
    return pd.DataFrame(
        {"plan": name, "objective": runs[name].objective, "emissions": common.emitted(study, name)}
        for name in study.plans
    )


def _units_of_plans(study: Study) -> dict[str, str]:
    return {"objective": study.inputs.settings["Currency"], "emissions": study.inputs.unit("{emission}")}
