"""A workbook in the house style, in which users' text stays text."""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import xlsxwriter
from xlsxwriter.format import Format

from esm_xl.version import __version__
from esm_xl.writing.bulk import BulkWorksheet

NAVY, GREY, RULE, PALE = "#1F3A5F", "#66707A", "#D0D7DE", "#EEF3F8"
GREEN, AMBER, RED = "#2E7D4F", "#B26A00", "#B3261E"

Style = dict[str, Any]

TITLE: Style = {"bold": True, "font_size": 18, "font_color": NAVY}
MUTED: Style = {"font_color": GREY}
SECTION: Style = {"bold": True, "font_size": 12, "font_color": NAVY, "bottom": 2, "bottom_color": NAVY}
HEADER: Style = {"bold": True, "font_color": "#FFFFFF", "bg_color": NAVY}
LINE: Style = {"bottom": 1, "bottom_color": RULE}
TOTAL: Style = {"bold": True, "top": 1, "top_color": NAVY}
WRAP: Style = {"text_wrap": True, "valign": "top"}
LINK: Style = {"font_color": "#0B5CAD", "underline": 1}
BOLD: Style = {"bold": True}
LEFT: Style = {"align": "left"}
RIGHT: Style = {"align": "right"}
TEXT: Style = {"num_format": "@"}
"""What is typed or picked in such a cell stays as it is: 01 does not become 1."""
TIMESTAMP: Style = {"num_format": "yyyy-mm-dd hh:mm", "align": "left"}

MOST_ROWS = 1_048_576
_A4 = 9
_ROW_POINTS, _FONT_SIZE = 15, 11
_EMPTY_COLUMN = 999


def banner(color: str) -> Style:
    return {
        "bold": True,
        "font_color": "#FFFFFF",
        "bg_color": color,
        "indent": 1,
        "valign": "vcenter",
        "text_wrap": True,
    }


def with_suffix(suffix: str) -> Style:
    """Shows a header followed by more text, while the cell holds the header alone."""
    return {"num_format": '@" ' + suffix.replace('"', "'")[:200] + '"'} if suffix else {}


class Book:
    def __init__(self, workbook: xlsxwriter.Workbook) -> None:
        self.workbook = workbook
        self.sheets: list[Sheet] = []
        self._formats: dict[frozenset[tuple[str, Any]], Format] = {}

    def format(self, *styles: Style) -> Format:
        merged = {name: value for style in styles for name, value in style.items()}
        key = frozenset(merged.items())
        if key not in self._formats:
            self._formats[key] = self.workbook.add_format(merged)
        return self._formats[key]

    def sheet(
        self,
        name: str,
        tab: str | None = None,
        page: bool = False,
        landscape: bool = False,
        kind: type[BulkWorksheet] = BulkWorksheet,
    ) -> "Sheet":
        """A page is for reading, and shows no gridlines. A name that Excel would refuse is changed."""
        name = unique = sheet_name(name)
        taken, number = {sheet.name.lower() for sheet in self.workbook.worksheets()}, 1
        while unique.lower() in taken:
            number += 1
            unique = f"{name[:26]} ({number})"
        worksheet = self.workbook.add_worksheet(unique, worksheet_class=kind)
        worksheet.set_paper(_A4)
        worksheet.set_margins(0.5, 0.5, 0.5, 0.7)
        worksheet.fit_to_pages(1, 0)
        worksheet.set_footer("&L&8&A&R&8Page &P of &N")
        if tab:
            worksheet.set_tab_color(tab)
        if page:
            worksheet.hide_gridlines(2)
        if landscape:
            worksheet.set_landscape()
        self.sheets.append(Sheet(self, worksheet))
        return self.sheets[-1]


class Sheet:
    def __init__(self, book: Book, worksheet: BulkWorksheet) -> None:
        self.book, self.worksheet = book, worksheet
        self.name: str = worksheet.name
        self._widths: Sequence[float] = []
        self._heights: dict[int, float] = {}

    def set_widths(self, widths: Sequence[float], *styles: Style) -> None:
        self._widths = widths
        for column, width in enumerate(widths):
            self.worksheet.set_column(column, column, width, self.book.format(*styles) if styles else None)

    @property
    def pixels(self) -> int:
        return round(sum(7 * width + 5 for width in self._widths))

    @property
    def last_column(self) -> int:
        return len(self._widths) - 1

    def points_above(self, row: int) -> float:
        return sum(self._heights.get(above, _ROW_POINTS) for above in range(row))

    def points_for(self, text: str, columns: slice = slice(None), font_size: float = _FONT_SIZE) -> float:
        """The height of text that wraps over these columns."""
        enlarged = font_size / _FONT_SIZE
        return _ROW_POINTS * enlarged * lines_for(text, sum(self._widths[columns]) / enlarged)

    def set_height(self, row: int, points: float) -> None:
        self._heights[row] = min(409, points)
        self.worksheet.set_row(row, self._heights[row])

    def leave_out_of_print(self) -> None:
        """A sheet cannot be marked so. But a blank page is not printed, so its print area is one empty cell."""
        self.worksheet.print_area(0, _EMPTY_COLUMN, 0, _EMPTY_COLUMN)
        self.worksheet.set_footer("")

    def hide(self, very: bool = False) -> None:
        """Excel has no menu to show a `very` hidden sheet."""
        if very:
            self.worksheet.very_hidden()
        else:
            self.worksheet.hide()

    def put(self, row: int, column: int, value: Any, *styles: Style) -> None:
        self.put_row(row, column, [value], *styles)

    def put_row(self, row: int, first: int, values: list[Any], *styles: Style) -> None:
        style = self.book.format(*styles)
        for column, given in enumerate(values, first):
            value = given.item() if isinstance(given, np.generic) else given
            if isinstance(value, bool):
                self.worksheet.write_boolean(row, column, value, style)
            elif isinstance(value, int | float) and math.isfinite(value):
                self.worksheet.write_number(row, column, value + 0, style)
            elif isinstance(value, date | time | timedelta):
                shown = TIMESTAMP if isinstance(value, date) else {"num_format": "[h]:mm"}
                value = value.replace(tzinfo=None) if isinstance(value, datetime) else value
                self.worksheet.write_datetime(row, column, value, self.book.format(*styles, shown))
            elif value is None or value is pd.NA or value == "" or (isinstance(value, float) and math.isnan(value)):
                self.worksheet.write_blank(row, column, None, style if styles else None)
            else:
                self.worksheet.write_string(row, column, "unlimited" if value == math.inf else str(value), style)

    def paragraph(
        self, row: int, text: str, *styles: Style, first: int = 0, last: int | None = None, padding: float = 1
    ) -> None:
        """Text that wraps over the columns whose widths were set. Excel does not fit merged rows itself."""
        last = self.last_column if last is None else last
        if last > first:
            self.worksheet.merge_range(row, first, row, last, "", self.book.format(WRAP, *styles))
        self.put(row, first, text, WRAP, *styles)
        self.set_height(row, self.points_for(text, slice(first, last + 1)) + padding)

    def led_paragraph(self, row: int, lead: str, text: str, font_size: float, *styles: Style) -> None:
        """A paragraph that opens with some words in bold."""
        font = {"font_size": font_size}
        whole = self.book.format(WRAP, font, {"valign": "vcenter"}, *styles)
        self.worksheet.merge_range(row, 0, row, self.last_column, "", whole)
        bold = self.book.format(font, BOLD, {"font_color": NAVY})
        self.worksheet.write_rich_string(row, 0, bold, lead, self.book.format(font), text or " ", whole)
        self.set_height(row, self.points_for(lead + text, font_size=font_size) + 10)

    def section(self, row: int, title: str, style: Style | None = None, points: float = 24) -> None:
        self.put_row(row, 0, [title] + [None] * self.last_column, SECTION, style or {})
        self.set_height(row, points)

    def heading(self, title: str, subtitle: str) -> None:
        self.put(0, 0, title, TITLE)
        self.set_height(0, 28)
        self.paragraph(1, subtitle, MUTED, padding=5)

    def link(self, row: int, column: int, sheet: str, text: str, *styles: Style, cell: str = "A1") -> None:
        target = "internal:'" + sheet.replace("'", "''") + f"'!{cell}"
        self.worksheet.write_url(row, column, target, self.book.format(LINK, *styles), text)


def sheet_name(name: str) -> str:
    return re.sub(r"[\[\]:*?/\\]", "-", name)[:31].strip("'") or "Sheet"


def lines_for(text: str, width: float) -> int:
    return sum(max(1, math.ceil(len(line) / (width * 1.06))) for line in text.split("\n"))


@contextmanager
def new_book(path: Path, title: str, is_small: bool = False) -> Iterator[Book]:
    """A small one is put together in memory, which saves a temporary file for each sheet and chart."""
    options = {"in_memory": is_small, "strings_to_formulas": False, "strings_to_urls": False, "use_zip64": True}
    workbook = xlsxwriter.Workbook(str(path), options)
    workbook.set_properties({"title": title, "comments": f"Written by esm-xl {__version__}"})
    workbook.set_size(1900, 1200)
    workbook.set_tab_ratio(80)
    yield Book(workbook)
    workbook.close()
