"""Native Excel charts, each linked to a small table of cells."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from esm_xl.text.units import scale_for
from esm_xl.writing.book import BOLD, GREY, HEADER, LEFT, NAVY, RIGHT, RULE, Book, Sheet
from esm_xl.writing.colors import OTHERS_COLOR, told_apart
from esm_xl.writing.figure import Figure, readable, zero_based
from esm_xl.writing.small_series import OTHER
from esm_xl.writing.tables import decimals_for, rounded

__all__ = ["ROWS_PER_CHART", "ChartMaker", "Figure", "chart_page", "styled_chart"]

WIDTH, HEIGHT = 500, 320
ROWS_PER_CHART = 17

_MOST_LABELS = 13
_MARK_COLOR = "#000000"
_MARKERS = ("circle", "square", "triangle", "diamond", "x")
_FONT = {"size": 9, "color": "#3C444C"}


def _not_a_reference(title: str) -> str:
    """XlsxWriter takes a title that looks like a reference to a cell for one."""
    return title.lstrip("=").replace("!", "! ")


def styled_chart(
    book: Book,
    options: dict[str, str],
    title: str,
    unit: str,
    x_title: str = "",
    label_every: int | None = None,
    ends: Mapping[str, float] | None = None,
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
        **(ends or {}),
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
        self._colors: dict[str, str] = {}
        self._row = 0
        data.leave_out_of_print()
        data.worksheet.set_column(0, 0, 34)
        data.worksheet.set_column(1, 40, 13)

    def chart(self, figure: Figure) -> Any:
        if id(figure) not in self._written:
            self._written[id(figure)] = self._write(figure)
        _, figure, top, unit = self._written[id(figure)]
        book, name, last = self._data.book, self._data.name, figure.values.shape[1]
        has_many_years = last > _MOST_LABELS and figure.kind != "curves" and figure.values.columns.dtype.kind == "i"
        label_every = math.ceil(last / _MOST_LABELS) if figure.kind == "series" or has_many_years else None
        options, colors = self._TYPES[figure.kind], self._colors_of(figure)
        chart = styled_chart(book, options, figure.title, unit, figure.x_title, label_every, zero_based(figure))
        gap = 60 if last > 2 else 300 // last
        has_marks = any(series in figure.marks for series in figure.values.index)
        overlay: Any = book.workbook.add_chart({"type": "line"}) if has_marks else None
        for number, series in enumerate(figure.values.index):
            row, color = top + 1 + number, colors.get(series, _MARK_COLOR)
            cells = {
                "name": [name, row, 0],
                "categories": [name, top, 1, top, last],
                "values": [name, row, 1, row, last],
            }
            if series in figure.marks:
                overlay.add_series(cells | _line(color, "diamond", dashed=True))
            elif figure.kind == "series":
                chart.add_series(cells | {"line": {"color": color, "width": 2}, "marker": {"type": "none"}})
            elif figure.kind in ("lines", "curves"):
                chart.add_series(cells | _line(color, _MARKERS[number % len(_MARKERS)]))
            else:
                overlap = {"overlap": 100} if figure.kind == "bars" else {}
                chart.add_series(cells | {"fill": {"color": color}, "border": {"none": True}, "gap": gap} | overlap)
        if has_marks:
            chart.combine(overlay)
        if len(figure.values) == 1 and figure.kind in ("columns", "curves", "bars") and not figure.colors:
            chart.set_legend({"none": True})
        return chart

    def _colors_of(self, figure: Figure) -> dict[str, str]:
        """A series that had to give up its colour in one chart keeps the new one in the next."""
        series = [name for name in figure.values.index if name not in figure.marks]
        wishes = {OTHER: OTHERS_COLOR, **figure.colors}
        colors = told_apart(series, wishes | {name: self._colors[name] for name in wishes.keys() & self._colors})
        self._colors |= {name: color for name, color in colors.items() if color != wishes.get(name, color)}
        return colors

    def abreast(self, sheet: Sheet, row: int, figures: Sequence[Figure], rows: int = ROWS_PER_CHART - 1) -> int:
        """One row of charts over the sheet's width. Returns the row after them."""
        shown = [figure for figure in figures if not figure.empty]
        for place, figure in enumerate(shown):
            chart, width = self.chart(figure), (sheet.pixels + 4) // len(shown)
            chart.set_size({"width": width - 6, "height": 20 * rows - 14})
            sheet.worksheet.insert_chart(row, 0, chart, {"x_offset": place * width, "y_offset": 12})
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
                row = self.abreast(sheet, row, shown[first : first + 2], ROWS_PER_CHART)
                on_page += 1
        sheet.worksheet.set_h_pagebreaks(breaks)

    def _write(self, asked_for: Figure) -> _Written:
        figure = readable(asked_for)
        values, top = figure.values.to_numpy(float), self._row + 1
        stacked = values[[name not in figure.marks for name in figure.values.index]]
        columns = np.nansum(np.abs(stacked), axis=0) if figure.kind == "stacked" else []
        scale = scale_for(np.r_[values.ravel(), columns], figure.unit)
        self._data.put(top - 1, 0, figure.title, BOLD)
        self._data.put(top, 0, scale.unit, HEADER)
        self._data.put_row(top, 1, list(figure.values.columns), HEADER, RIGHT)
        shown = decimals_for(values / scale.divisor)
        for number, (series, numbers) in enumerate(zip(figure.values.index, values / scale.divisor, strict=True)):
            self._data.put(top + 1 + number, 0, series, LEFT)
            self._data.put_row(top + 1 + number, 1, [rounded(value) for value in numbers.tolist()], shown)
        self._row = top + len(values) + 2
        return _Written(asked_for, figure, top, scale.unit)


def chart_page(book: Book, name: str, title: str, subtitle: str) -> Sheet:
    sheet = book.sheet(name, NAVY, page=True)
    sheet.set_widths([74, 74])
    sheet.heading(title, subtitle)
    return sheet


def _line(color: str, marker: str, dashed: bool = False) -> dict[str, Any]:
    return {
        "line": {"color": color, "width": 1.25 if dashed else 2, "dash_type": "dash" if dashed else "solid"},
        "marker": {"type": marker, "size": 6, "fill": {"color": color}, "border": {"color": color}},
    }
