"""The sheet that tells how a workbook was put on typical days, and how faithful it is."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from esm_xl.reducing import CURVE_POINTS, Comparison, Reduction, period_name
from esm_xl.text.wording import counted
from esm_xl.writing.book import AMBER, GREY, HEADER, LEFT, LINE, MUTED, NAVY, RIGHT, WRAP, Book, Sheet
from esm_xl.writing.charts import ROWS_PER_CHART, styled_chart
from esm_xl.writing.tables import decimals_for, rounded

SHEET, CURVES_SHEET = "_TypicalDays", "_DurationCurves"
_MOST_CHARTS = 24
_CHART_ROWS_ON_A_PAGE = 4
_PERCENT = {"num_format": "0.0%"}
_SHARE_OF_THE_YEAR = {
    "name": "% of the year",
    "name_font": {"size": 9, "bold": False, "color": GREY},
    "num_font": {"size": 9, "color": GREY},
    "min": 0,
    "max": 100,
    "label_position": "low",
}

_TEST_ON_THE_FULL_YEAR = (
    "A plan made on typical days can fall short in the real year, above all in long periods of little wind and sun. "
    "To see by how much, solve this workbook, and then type this, with the name of its result workbook for RESULTS:",
    'esm-xl stress "{source}" --plan RESULTS --no-regret',
    "It holds the plan's builds fixed, and reports the demand that goes unserved in the full year. If that is too "
    "much, ask for more days or add a ReserveMargin; or solve the full year with --gap 1.",
)


def write_typical_days(book: Book, reduction: Reduction, comparisons: Sequence[Comparison], source: str) -> None:
    sheet = book.sheet(SHEET, NAVY, page=True)
    sheet.set_widths([40, 19, *[12] * 7])
    typical = reduction.typical
    sheet.heading(
        f"{counted(len(typical.days), 'typical day')}, from {source}",
        f"They stand for {typical.year.days} days of {counted(typical.year.steps_per_day, 'step')}, in the order given "
        "on Calendar. This sheet is a record of how they were made: it is not read, and does not follow your edits.",
    )
    row = _paragraphs(sheet, 3, "What else was changed", [change.message for change in reduction.changes])
    steps = [step.replace("{source}", source) for step in _TEST_ON_THE_FULL_YEAR]
    row = _paragraphs(sheet, row, "Test the plan on the full year", steps)
    row = _days(sheet, row, reduction)
    if comparisons:
        row = _peaks_and_means(sheet, row, comparisons)
        _duration_curves(sheet, row, comparisons)


def _paragraphs(sheet: Sheet, row: int, title: str, texts: Sequence[str]) -> int:
    """Returns the row for the next section, as the following do."""
    if not texts:
        return row
    sheet.section(row, title)
    for number, text in enumerate(texts, 1):
        sheet.paragraph(row + number, text, padding=4)
    return row + len(texts) + 2


def _days(sheet: Sheet, row: int, reduction: Reduction) -> int:
    typical, hours = reduction.typical, reduction.full.members["hour"]
    sheet.section(row, "The days")
    sheet.put_row(row + 1, 0, ["Period", "First step", "Stands for", "Kept for", *[None] * 5], HEADER)
    for line, (day, count) in enumerate(zip(typical.days.tolist(), typical.counts.tolist(), strict=True), row + 2):
        first_step = hours[day * typical.year.steps_per_day]
        sheet.put_row(line, 0, [period_name(day), first_step, counted(count, "day")], LINE, LEFT, {"valign": "top"})
        sheet.paragraph(line, typical.critical.get(day, ""), LINE, first=3)
    return row + len(typical.days) + 3


def _peaks_and_means(sheet: Sheet, row: int, comparisons: Sequence[Comparison]) -> int:
    sheet.section(row, "Peaks and means")
    explanation = (
        "A series that several years, regions or scenarios share is shown for the first of them. Curve error is the "
        "mean distance between its two duration curves, as a share of its range."
    )
    sheet.paragraph(row + 1, explanation, MUTED)
    titles = [f"{what},\n{where}" for what in ("Peak", "Mean", "Lowest") for where in ("full year", "typical days")]
    sheet.put_row(row + 2, 0, ["Series", "Unit"], HEADER, WRAP)
    sheet.put_row(row + 2, 2, [*titles, "Curve error"], HEADER, WRAP, RIGHT)
    sheet.worksheet.set_row(row + 2, 31)
    for line, comparison in enumerate(comparisons, row + 3):
        before, after = comparison.before, comparison.after
        figures = np.array([before.highest, after.highest, before.mean, after.mean, before.lowest, after.lowest])
        sheet.put_row(line, 0, [comparison.name, comparison.unit], LINE, {"shrink": True})
        sheet.put_row(line, 2, [rounded(figure) for figure in figures], LINE, decimals_for(figures))
        sheet.put(line, 8, comparison.curve_error, LINE, _PERCENT)
    return row + len(comparisons) + 4


def _duration_curves(sheet: Sheet, row: int, comparisons: Sequence[Comparison]) -> None:
    worst_first = np.argsort([-np.nan_to_num(one.curve_error, nan=1) for one in comparisons], kind="stable")
    shown = [comparisons[place] for place in sorted(worst_first[:_MOST_CHARTS])]
    which = f": the {len(shown)} least faithful of {len(comparisons):,}" if len(shown) < len(comparisons) else ""
    sheet.section(row, f"Duration curves{which}")
    data = sheet.book.sheet(CURVES_SHEET)
    data.set_widths([12, *[16] * 2 * len(shown)])
    _put_column(data, 0, None, "% of the year", CURVE_POINTS)
    width = sheet.pixels // 2
    for number, comparison in enumerate(shown):
        chart = _chart(data, 1 + 2 * number, comparison)
        chart.set_size({"width": width - 8, "height": 20 * ROWS_PER_CHART - 14})
        line, side = divmod(number, 2)
        offsets = {"x_offset": side * (width + 4), "y_offset": 10}
        sheet.worksheet.insert_chart(row + 1 + line * ROWS_PER_CHART, 0, chart, offsets)
    later_pages = range(_CHART_ROWS_ON_A_PAGE, (len(shown) + 1) // 2, _CHART_ROWS_ON_A_PAGE)
    sheet.worksheet.set_h_pagebreaks([row, *(row + 1 + line * ROWS_PER_CHART for line in later_pages)])


def _chart(data: Sheet, first_column: int, comparison: Comparison) -> Any:
    kind = {"type": "scatter", "subtype": "straight"}
    chart = styled_chart(data.book, kind, comparison.name, comparison.unit)
    chart.set_x_axis(_SHARE_OF_THE_YEAR)
    curves = (("Full year", comparison.before, NAVY, 2.5), ("Typical days", comparison.after, AMBER, 1.5))
    last_row = 1 + len(CURVE_POINTS)
    for column, (label, distribution, color, width) in enumerate(curves, first_column):
        _put_column(data, column, comparison.name if column == first_column else None, label, distribution.curve)
        chart.add_series(
            {
                "name": [data.name, 1, column],
                "categories": [data.name, 2, 0, last_row, 0],
                "values": [data.name, 2, column, last_row, column],
                "line": {"color": color, "width": width},
            }
        )
    return chart


def _put_column(data: Sheet, column: int, title: str | None, label: str, values: np.ndarray) -> None:
    data.put(0, column, title)
    data.put(1, column, label, HEADER, RIGHT)
    for row, value in enumerate(values, 2):
        data.put(row, column, rounded(value, 6))
