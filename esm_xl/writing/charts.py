"""Native Excel charts, each linked to a small table of cells."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

import numpy as np
import pandas as pd

from esm_xl.text.units import scale_for
from esm_xl.writing.book import BOLD, GREY, HEADER, LEFT, NAVY, RIGHT, RULE, Book, Sheet
from esm_xl.writing.colors import palette_color
from esm_xl.writing.tables import decimals_for, rounded

WIDTH, HEIGHT = 500, 320
ROWS_PER_CHART = 17
MOST_SERIES = 250
"""Excel draws at most 255 in one chart."""
OTHERS_COLOR = "#B8BEC4"

_FONT = {"size": 9, "color": "#3C444C"}


@dataclass(frozen=True)
class Figure:
    title: str
    unit: str
    values: pd.DataFrame
    """A row for each series, and a column for each category."""
    kind: Literal["stacked", "columns", "lines", "series", "curves", "bars"] = "stacked"
    """A series has too many points for markers, or for a label at each."""
    colors: Mapping[str, str] = field(default_factory=dict)
    marks: Sequence[str] = ()
    """Series drawn as a line over the columns, such as a limit."""
    x_title: str = ""

    @property
    def empty(self) -> bool:
        return self.values.drop(list(self.marks), errors="ignore").empty


def within_excels_limit(figure: Figure) -> Figure:
    return with_at_most(MOST_SERIES, figure)


def with_at_most(most_series: int, figure: Figure) -> Figure:
    """The marks and the largest series. The rest are added up where series stack; else the title says so."""
    if len(figure.values) <= most_series:
        return figure
    series = figure.values.drop(list(figure.marks), errors="ignore")
    smallest_first = series.abs().max(axis=1).sort_values(kind="stable").index
    small = smallest_first[: len(figure.values) - most_series + 1]
    shown = figure.values.drop(small)
    if figure.kind != "stacked":
        title = f"{figure.title} (the largest {len(series) - len(small)} of {len(series):,})"
        return replace(figure, title=title, values=shown)
    others = f"{len(small):,} others"
    shown.loc[others] = series.loc[small].sum()
    return replace(figure, values=shown, colors={**figure.colors, others: OTHERS_COLOR})


def _not_a_reference(title: str) -> str:
    """XlsxWriter takes a title that looks like a reference to a cell for one."""
    return title.lstrip("=").replace("!", "! ")


def styled_chart(
    book: Book, options: dict[str, str], title: str, unit: str, x_title: str = "", label_every: int | None = None
) -> Any:
    """With `label_every`, categories are evenly spaced labels even if they are dates, and only some are shown."""
    chart = book.workbook.add_chart(options)
    chart.set_title({"name": _not_a_reference(title), "name_font": {"size": 11, "bold": True, "color": NAVY}})
    axis: dict[str, Any] = {
        "name_font": {"size": 9, "bold": False, "color": GREY},
        "num_font": _FONT,
        "label_position": "low",
        "major_tick_mark": "none",
    }
    categories = axis | {
        "name": _not_a_reference(x_title) or None,
        "line": {"color": GREY},
        "major_gridlines": {"visible": False},
    }
    values = axis | {
        "name": _not_a_reference(unit),
        "line": {"none": True},
        "major_gridlines": {"visible": True, "line": {"color": RULE, "width": 0.5}},
        "num_format": "General",
    }
    if label_every:
        categories |= {"interval_unit": label_every, "text_axis": True}
    if options["type"] == "scatter":
        categories["num_format"] = "General"
    if options["type"] == "bar":
        chart.set_x_axis(values)
        chart.set_y_axis({**categories, "reverse": True, "crossing": "max"})
    else:
        chart.set_x_axis(categories)
        chart.set_y_axis(values)
    chart.set_legend({"position": "bottom", "font": _FONT})
    chart.set_chartarea({"border": {"color": RULE}})
    chart.set_size({"width": WIDTH, "height": HEIGHT})
    return chart


class _Written(NamedTuple):
    asked_for: Figure
    """Held so that no other figure takes its id."""
    shown: Figure
    header_row: int
    unit: str


class ChartMaker:
    """Writes each figure's numbers to the data sheet once, however many charts show it."""

    _TYPES: Mapping[str, dict[str, str]] = {
        "stacked": {"type": "column", "subtype": "stacked"},
        "columns": {"type": "column"},
        "lines": {"type": "line"},
        "series": {"type": "line"},
        "curves": {"type": "scatter", "subtype": "straight_with_markers"},
        "bars": {"type": "bar"},
    }

    def __init__(self, data: Sheet) -> None:
        self._data = data
        self._written: dict[int, _Written] = {}
        self._row = 0
        data.worksheet.set_column(0, 0, 34)
        data.worksheet.set_column(1, 40, 13)

    def chart(self, figure: Figure) -> Any:
        if id(figure) not in self._written:
            self._written[id(figure)] = self._write(figure)
        _, figure, top, unit = self._written[id(figure)]
        book, name, last = self._data.book, self._data.name, figure.values.shape[1]
        label_every = max(1, last // 13) if figure.kind == "series" else None
        chart = styled_chart(book, self._TYPES[figure.kind], figure.title, unit, figure.x_title, label_every)
        overlay = book.workbook.add_chart({"type": "line"})
        for number, series in enumerate(figure.values.index):
            row, color = top + 1 + number, figure.colors.get(series) or palette_color(number)
            cells = {
                "name": [name, row, 0],
                "categories": [name, top, 1, top, last],
                "values": [name, row, 1, row, last],
            }
            if series in figure.marks:
                overlay.add_series(cells | _line("#1A1A1A", "diamond", dashed=True))
            elif figure.kind == "series":
                chart.add_series(cells | {"line": {"color": color, "width": 2}, "marker": {"type": "none"}})
            elif figure.kind in ("lines", "curves"):
                chart.add_series(cells | _line(color, "circle"))
            else:
                overlap = {"overlap": 100} if figure.kind == "bars" else {}
                chart.add_series(cells | {"fill": {"color": color}, "border": {"none": True}, "gap": 60} | overlap)
        if figure.values.index.isin(figure.marks).any():
            chart.combine(overlay)
        if len(figure.values) == 1 and figure.kind in ("columns", "curves"):
            chart.set_legend({"none": True})
        return chart

    def abreast(self, sheet: Sheet, row: int, figures: Sequence[Figure]) -> int:
        """One row of charts over the sheet's width. Returns the row after them."""
        shown, rows = [figure for figure in figures if not figure.empty], ROWS_PER_CHART - 1
        for place, figure in enumerate(shown):
            chart, width = self.chart(figure), sheet.pixels // len(shown)
            chart.set_size({"width": width - 8, "height": 20 * rows - 14})
            sheet.worksheet.insert_chart(row, 0, chart, {"x_offset": place * (width + 4), "y_offset": 12})
        return row + rows if shown else row

    def lay_out(self, sheet: Sheet, sections: Mapping[str, Sequence[Figure]], row: int) -> None:
        """Two charts abreast, under section titles, with no chart split over printed pages."""
        breaks, on_page = [], 0
        for title, figures in sections.items():
            shown = [figure for figure in figures if not figure.empty]
            for first in range(0, len(shown), 2):
                if on_page == 4:
                    breaks.append(row)
                    on_page = 0
                if first == 0:
                    sheet.section(row, title)
                    row += 1
                for column, figure in enumerate(shown[first : first + 2]):
                    sheet.worksheet.insert_chart(row, column, self.chart(figure), {"x_offset": 2, "y_offset": 10})
                row, on_page = row + ROWS_PER_CHART, on_page + 1
        sheet.worksheet.set_h_pagebreaks(breaks)

    def _write(self, asked_for: Figure) -> _Written:
        figure = within_excels_limit(asked_for)
        values, top = figure.values.to_numpy(float), self._row + 1
        stacked = values[~figure.values.index.isin(figure.marks)]
        scale = scale_for(np.nansum(np.abs(stacked), axis=0) if figure.kind == "stacked" else values, figure.unit)
        self._data.put(top - 1, 0, figure.title, BOLD)
        self._data.put(top, 0, scale.unit, HEADER)
        self._data.put_row(top, 1, list(figure.values.columns), HEADER, RIGHT)
        shown = decimals_for(values / scale.divisor)
        for number, (series, numbers) in enumerate(zip(figure.values.index, values / scale.divisor, strict=True)):
            self._data.put(top + 1 + number, 0, series, LEFT)
            self._data.put_row(top + 1 + number, 1, [rounded(value) for value in numbers], shown)
        self._row = top + len(values) + 2
        return _Written(asked_for, figure, top, scale.unit)


def chart_page(book: Book, name: str, title: str, subtitle: str) -> Sheet:
    sheet = book.sheet(name, NAVY, page=True)
    sheet.set_widths([72, 72])
    sheet.heading(title, subtitle)
    return sheet


def _line(color: str, marker: str, dashed: bool = False) -> dict[str, Any]:
    return {
        "line": {"color": color, "width": 1.25 if dashed else 2, "dash_type": "dash" if dashed else "solid"},
        "marker": {"type": marker, "size": 6, "fill": {"color": color}, "border": {"color": color}},
    }
