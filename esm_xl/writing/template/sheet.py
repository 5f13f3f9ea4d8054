"""One input sheet: what it means, its header and its lines."""

import math
from collections.abc import Collection, MutableMapping, Sequence
from functools import cached_property
from typing import Any

from xlsxwriter.format import Format

from esm_xl.data.document import EVERY, START_SHEET
from esm_xl.data.problems import Cell
from esm_xl.schema import SETTINGS
from esm_xl.schema.declarations import Range
from esm_xl.schema.fields import TOTAL
from esm_xl.writing.book import (
    HEADER,
    LEFT,
    LINE,
    MUTED,
    NAVY,
    RIGHT,
    TEXT,
    TITLE,
    WRAP,
    Sheet,
    Style,
    lines_for,
)
from esm_xl.writing.template.arrangement import Line
from esm_xl.writing.template.notes import BACK_LINK, SEPARATOR
from esm_xl.writing.template.pages import Page

_SPARE_HEADINGS = 6
_RULED_LINES = 12
_LEAST_WIDTH = {"note": 30, "year": 10, "include": 10, "scenario": 10, "lag": 7}
_OPTIONAL_HEADER: Style = {"bold": True, "font_color": NAVY, "bg_color": "#DCE4EE"}
_VALUE_HEADER: Style = HEADER | {"bg_color": "#35608F"}
_TYPE_HERE: Style = {"bg_color": "#FFFBEA"}
_CELL = LINE | {"valign": "top"}
_VALUE = RIGHT | _TYPE_HERE
_GROUPED_VALUE = _VALUE | {"num_format": "#,##0"}


class InputSheet:
    def __init__(
        self,
        sheet: Sheet,
        page: Page,
        comments: MutableMapping[Cell, str],
        as_text: Collection[str] = (),
    ) -> None:
        """Comments are taken out of `comments` as they find their new cell.

        `as_text` has the indices with names that Excel would change when they are typed or picked.
        """
        self._as_text = as_text
        self._sheet, self._page, self._comments = sheet, page, comments
        self._arranged = arrangement = page.arrangement
        self._ranges = page.ranges
        self._optional = {*page.optional, *arrangement.trailing}
        lacks_members = arrangement.across and set(arrangement.headings.values()) <= {EVERY, TOTAL}
        spare = _SPARE_HEADINGS if lacks_members else 0
        self._headers = [*arrangement.headings.values(), *[None] * spare]
        self.value_columns = range(len(arrangement.leading), len(arrangement.leading) + len(self._headers))
        self.named_columns = {title: place for place, title in enumerate(arrangement.leading)}
        self.named_columns |= {
            title: place for place, title in enumerate(arrangement.trailing, self.value_columns.stop)
        }
        self._widths = [
            *map(self._named_width, arrangement.leading),
            *map(self._value_width, self._headers),
            *map(self._named_width, arrangement.trailing),
        ]
        self.header_row = 0

    def write(self, notes: Sequence[str]) -> None:
        """`notes` are the user's own."""
        self._write_intro(notes)
        self._write_header()
        lines = self._arranged.lines
        for row, line in enumerate(lines or [Line()] * _RULED_LINES, self.header_row + 1):
            self._write_line(row, line)
        # Long notes above the header would fill the window if they were frozen with it.
        if len(notes) < 6:
            self._sheet.worksheet.freeze_panes(self.header_row + 1, 0)
        self._sheet.worksheet.repeat_rows(self.header_row)

    def _value_width(self, header: object) -> float:
        if "setting" in self.named_columns:
            return 30
        if header == TOTAL or (header == EVERY and self._arranged.across == "technology"):
            return 19
        return max(14, len(str(header or "")) + 3)

    def _named_width(self, title: str) -> float:
        longest = max((len(str(line.named.get(title) or "")) for line in self._arranged.lines[:5000]), default=0)
        least = 20 if title in self._page.each else _LEAST_WIDTH.get(title, 12 if title in self._ranges else 16)
        return min(95, max(least, longest + 2, len(title) + 3))

    def _typing_style(self, index: str | None) -> Style:
        return TEXT if index in self._as_text else {}

    def _write_intro(self, notes: Sequence[str]) -> None:
        sheet = self._sheet
        padding = max(0, math.ceil((100 - sum(self._widths)) / 12))
        sheet.set_widths([*self._widths, *[12] * padding])
        for title, column in self.named_columns.items():
            if title in self._as_text:
                sheet.worksheet.set_column(column, column, self._widths[column], sheet.book.format(TEXT))
        sheet.put(0, 0, sheet.name, TITLE, {"font_size": 15})
        sheet.worksheet.set_row(0, 24)
        sheet.link(0, len(self._widths) + padding - 1, START_SHEET, BACK_LINK, RIGHT, {"font_size": 9})
        # The text wraps within the first screen, however wide the table is.
        visible = next((n for n in range(len(self._widths)) if sum(self._widths[: n + 1]) > 125), None)
        sheet.paragraph(1, self._page.entry.meaning, last=visible)
        sheet.paragraph(2, SEPARATOR.join(self._page.facts), MUTED, last=visible)
        for row, note in enumerate(notes, 3):
            sheet.put(row, 0, note, {"italic": True})
        self.header_row = 4 + len(notes)
        sheet.worksheet.set_row(self.header_row - 1, 6)

    def _write_header(self) -> None:
        sheet, arranged = self._sheet, self._arranged
        for title, column in self.named_columns.items():
            side = RIGHT if title in self._ranges and title != "year" and not self._ranges[title].tag else LEFT
            indent = {"indent": 1} if column and side is LEFT else {}
            sheet.put(
                self.header_row, column, title, _OPTIONAL_HEADER if title in self._optional else HEADER, side, indent
            )
        for column, header in zip(self.value_columns, self._headers, strict=True):
            sheet.put(self.header_row, column, header, _VALUE_HEADER, RIGHT, self._typing_style(arranged.across))

    def _write_line(self, row: int, line: Line) -> None:
        for title, column in self.named_columns.items():
            allowed, value = self._ranges.get(title), line.named.get(title)
            number = allowed is not None and title != "year" and not allowed.tag
            indent = {"indent": 1} if column else {}
            style = RIGHT if number else LEFT | indent | self._typing_style(title)
            if title in self._arranged.trailing and title != "scenario":
                style = style | MUTED
            elif not self.value_columns and title not in self._optional:
                style = style | _TYPE_HERE
            if len(str(value)) > self._widths[column]:
                style = style | WRAP
                self._sheet.worksheet.set_row(row, min(409, 15 * lines_for(str(value), self._widths[column]) + 1))
            self._put(row, column, _shown(value, allowed), line.named_from.get(title), style)
        self._write_values(row, line)

    def _write_values(self, row: int, line: Line) -> None:
        setting = SETTINGS.get(line.named.get("setting", ""))
        allowed = setting.range if setting else self._ranges.get("value")
        keys = [*self._arranged.headings, *[""] * _SPARE_HEADINGS]
        for column, key in zip(self.value_columns, keys, strict=False):
            value, source = _shown(line.values.get(key), allowed), line.values_from.get(key)
            grouped = isinstance(value, float) and abs(value) >= 1000
            if type(value) is float and math.isfinite(value) and source not in self._comments:
                # Most cells of a large model, so their two formats are looked up only once.
                self._sheet.worksheet.write_number(row, column, value + 0, self._number_formats[grouped])
            else:
                self._put(row, column, value, source, _GROUPED_VALUE if grouped else _VALUE)

    @cached_property
    def _number_formats(self) -> list[Format]:
        return [self._sheet.book.format(_CELL, style) for style in (_VALUE, _GROUPED_VALUE)]

    def _put(self, row: int, column: int, value: Any, source: Cell | None, style: Style) -> None:
        self._sheet.put(row, column, value, _CELL, style)
        if source and source in self._comments:
            self._sheet.worksheet.write_comment(row, column, self._comments.pop(source))


def _shown(value: Any, allowed: Range | None) -> Any:
    return ("no", "yes")[int(value)] if allowed and allowed.tag and value in (0, 1) else value
