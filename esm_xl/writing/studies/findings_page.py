"""The workbook of a stress test or a hedge: one page of findings, figures and charts, and the tables behind it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

from esm_xl.data.builds import PLAN_TABLES
from esm_xl.data.inputs import Inputs
from esm_xl.data.outcome import EXIT_STATUS
from esm_xl.results import Study
from esm_xl.results.futures import COLUMN_UNITS, copes, falling_short
from esm_xl.schema.results import RESULT_TABLES
from esm_xl.text.units import scale_for
from esm_xl.text.wording import listing
from esm_xl.writing.book import (
    AMBER,
    BOLD,
    GREEN,
    GREY,
    HEADER,
    LINE,
    MUTED,
    NAVY,
    RED,
    RIGHT,
    Sheet,
    Style,
    banner,
    new_book,
)
from esm_xl.writing.charts import ChartMaker, Figure
from esm_xl.writing.colors import DARK_BLUE, SKY
from esm_xl.writing.report.remarks import problems_sheet
from esm_xl.writing.studies import common
from esm_xl.writing.tables import decimals_for, rounded

_WIDTHS = [28, *[12.5] * 9]
_TITLES = {
    "best_cost": "Cost of its best plan",
    "regret_share": "Regret",
    "hours": "Shortage in the worst year",
    "depth": "Deepest shortage",
    "above_hedge": "More than the hedged plan",
    "above_hedge_share": "More than the hedged plan",
    "fails_in": "Does not cope with",
}
_TOLD_AS_FINDINGS = ("unmet-demand", "limit-broken")
_NO_PLAN = "There is no plan. The errors below say why."


@dataclass(frozen=True)
class Page:
    title: str
    subtitle: str
    grids: Mapping[str, pd.DataFrame]
    """By heading. The first column names the rows."""
    figures: Sequence[Figure]
    notes: Sequence[str]


def write_with_page(path: Path, output: Path, study: Study, page: Page) -> None:
    """`output` is the name that the workbook will have."""
    outcome, title = study.outcome, f"{study.inputs.settings['ModelName']}: {page.title}"
    with new_book(path, title) as book:
        sheet = book.sheet("Summary", NAVY, page=True)
        problems_sheet(book, "Problems", outcome.problems, outcome.accepted)
        too_long = []
        for name, table in outcome.tables.items():
            if len(table) or name == "NewCapacity":
                too_long += common.long_table(book, output, name, table, _units(study, name))
        common.run_sheet(book, study)

        sheet.set_widths(_WIDTHS)
        sheet.heading(title, page.subtitle)
        row = _findings(sheet, 2, study)
        for heading, table in page.grids.items():
            row = _grid(sheet, row, heading, table, study.inputs)
        if figures := [figure for figure in page.figures if not figure.empty]:
            maker = ChartMaker(book.sheet("ChartData", GREY))
            for first in range(0, len(figures), 2):
                row = maker.abreast(sheet, row, figures[first : first + 2])
        row = _notes(sheet, row, page.notes if outcome.findings else [])
        others = [problem for problem in outcome.problems if problem.code not in _TOLD_AS_FINDINGS]
        row = common.closing(sheet, row, replace(study, outcome=replace(outcome, problems=others)), too_long)
        sheet.worksheet.print_area(0, 0, row, len(_WIDTHS) - 1)
        sheet.worksheet.fit_to_pages(1, 1)


def cost_figure(study: Study, plan: str) -> Figure:
    """Where the plan's cost is too low to compare, it has no column."""
    table = study.outcome.tables["Scenarios"].set_index("scenario")
    is_complete = [copes(run) for run in study.outcome.runs.values()]
    costs = {plan: table["cost"].where(is_complete), "The scenario's own best plan": table["best_cost"]}
    values, colors = pd.DataFrame(costs).T.dropna(how="all"), dict(zip(costs, (DARK_BLUE, SKY), strict=True))
    return Figure("Discounted cost in each scenario", study.inputs.settings["Currency"], values, "columns", colors)


def shared_notes(study: Study, adapting: Sequence[str]) -> list[str]:
    notes = []
    if adapting:
        notes.append(f"What costs nothing to build is not held, but sized in each scenario: {listing(adapting)}.")
    if len(study.outcome.tables.get("Shortage", ())):
        notes.append("Storage and dams can often spread the same shortage over other hours, at another depth.")
    if study.outcome.status == "within_gap":
        notes.append("Some plans were found within a gap. Differences smaller than the gap prove nothing.")
    return notes


def _findings(sheet: Sheet, row: int, study: Study) -> int:
    verdict, *findings = study.outcome.findings or [_NO_PLAN]
    color = RED if EXIT_STATUS[study.outcome.status] else AMBER if falling_short(study.outcome.runs) else GREEN
    sheet.paragraph(row, verdict, banner(color), padding=10)
    return common.write_findings(sheet, row + 1, findings) if findings else row + 1


def _notes(sheet: Sheet, row: int, texts: Sequence[str]) -> int:
    if not texts:
        return row
    sheet.section(row, "How to read this")
    for offset, text in enumerate(texts, 1):
        sheet.paragraph(row + offset, text, MUTED, padding=3)
    return row + 1 + len(texts)


def _grid(sheet: Sheet, row: int, heading: str, table: pd.DataFrame, inputs: Inputs) -> int:
    """Each column has its own readable unit. One with no figure at all is left out."""
    sheet.section(row, heading)
    sheet.worksheet.set_row(row + 1, 32)
    sheet.put_row(row + 1, 0, [None] * len(_WIDTHS), HEADER)
    for line in range(row + 2, row + 3 + len(table)):
        sheet.put_row(line, 0, [None] * len(_WIDTHS), LINE)
    for place, (name, column) in enumerate(table.dropna(axis=1, how="all").items()):
        unit, values, style = _shown(column, inputs)
        title = _TITLES.get(str(name), str(name).replace("_", " ").capitalize())
        side = RIGHT if column.dtype.kind in "fi" else {"indent": 1} if place else BOLD | {"shrink": True}
        sheet.put(row + 1, place, title, HEADER, {"text_wrap": True}, side, {"shrink": False})
        sheet.put(row + 2, place, unit, LINE, MUTED, side, {"shrink": True})
        for line, value in enumerate(values, row + 3):
            sheet.put(line, place, value, LINE, style, side)
    return row + 3 + len(table)


def _shown(column: pd.Series, inputs: Inputs) -> tuple[str, list[object], Style]:
    unit = inputs.unit(COLUMN_UNITS.get(str(column.name), ""))
    if not unit:
        return "", column.tolist(), {}
    if unit == "share":
        return "", column.tolist(), {"num_format": "0.0%"}
    scale = scale_for(0 if column.name == "hours" else column, unit)
    values = column.to_numpy() / scale.divisor
    return scale.unit, [rounded(value) for value in values], decimals_for(np.array([np.nanmax(abs(values))]), 4)


def _units(study: Study, name: str) -> dict[str, str | None]:
    own = {column: study.inputs.unit(unit) for column, unit in COLUMN_UNITS.items()}
    if name in PLAN_TABLES:
        return {"value": study.inputs.unit(RESULT_TABLES[name].values["value"] or "")}
    return {**own, "value": study.unit(name) if "value" in study.outcome.tables[name] else None}
