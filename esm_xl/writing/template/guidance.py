"""What guides the user while typing on an input sheet: dropdowns, ranges, unknown names in red, and what * means."""

from collections.abc import Collection

from xlsxwriter.utility import xl_rowcol_to_cell

from esm_xl.data.document import EVERY
from esm_xl.schema import SET_OF_INDEX, SETTINGS
from esm_xl.schema.fields import TOTAL
from esm_xl.schema.records import GROUPS
from esm_xl.writing.book import BOLD, MOST_ROWS, RED, Sheet, Style, with_suffix
from esm_xl.writing.template import validation
from esm_xl.writing.template.lists import list_for, sums_list
from esm_xl.writing.template.pages import Page
from esm_xl.writing.template.sheet import InputSheet

_UNKNOWN: Style = BOLD | {"font_color": RED, "bg_color": "#FDE7E5"}
_NEVER_UNKNOWN = ("year", "hour", "period", "scenario")
"""Their entries need not be on a list, or may be spelt in several ways."""
_EACH = {"year": "(each year)", "region": "(in each region)", "technology": "(each technology)"}
_LAST_ROW = MOST_ROWS - 1


class Guidance:
    def __init__(self, sheet: Sheet, page: Page, written: InputSheet, present: Collection[str]) -> None:
        """`present` has the workbook's sheets."""
        self._sheet, self._page, self._written, self._present = sheet, page, written, present
        self._first_row = written.header_row + 1

    def add(self) -> None:
        for title, column in self._written.named_columns.items():
            self._guide_column(title, column)
        if self._page.entry.sheet == "Settings":
            self._guide_settings()
        elif self._written.value_columns:
            self._guide_values()
        if across := self._page.arrangement.across:
            self._guide_headings(across)

    def _guide_column(self, title: str, column: int) -> None:
        page, cells = self._page, (self._first_row, column, _LAST_ROW, column)
        corner = xl_rowcol_to_cell(self._first_row, column)
        if title in page.arrangement.trailing and title != "scenario":
            return
        if title in page.ranges:
            self._sheet.worksheet.data_validation(*cells, validation.range_rule(page.ranges[title], corner))
        elif title in page.choices:
            self._sheet.worksheet.data_validation(*cells, validation.choice_rule(page.choices[title]))
        elif members := list_for(title, page.entry.sheet, self._present):
            offered = sums_list(title) if title in page.sums else members
            self._sheet.worksheet.data_validation(*cells, validation.list_rule(offered))
            if title not in _NEVER_UNKNOWN:
                self._format_where(cells, self._is_unknown(title, members, corner), _UNKNOWN)
            if title in page.each:
                self._format_where(cells, f'={corner}="{EVERY}"', with_suffix(_EACH[title]))

    def _is_unknown(self, title: str, members: str, corner: str) -> str:
        if title not in self._page.sums:
            return validation.unknown_member(corner, [members], ["", EVERY])
        groups = list_for(GROUPS.index, self._page.entry.sheet, self._present)
        return validation.unknown_member(corner, [members, groups] if groups else [members], ["", EVERY, TOTAL])

    def _guide_settings(self) -> None:
        for row, line in enumerate(self._page.arrangement.lines, self._first_row):
            setting = SETTINGS.get(line.named.get("setting", ""))
            cell = xl_rowcol_to_cell(row, self._written.value_columns.start)
            if setting and setting.range:
                self._sheet.worksheet.data_validation(cell, validation.range_rule(setting.range, cell))
            elif setting and setting.choices:
                self._sheet.worksheet.data_validation(cell, validation.choice_rule(setting.choices))

    def _guide_values(self) -> None:
        start, end = self._written.value_columns[0], self._written.value_columns[-1]
        rule = validation.range_rule(self._page.ranges["value"], xl_rowcol_to_cell(self._first_row, start))
        self._sheet.worksheet.data_validation(self._first_row, start, _LAST_ROW, end, rule)

    def _guide_headings(self, across: str) -> None:
        row, columns = self._written.header_row, self._written.value_columns
        cells, corner = (row, columns[0], row, columns[-1]), xl_rowcol_to_cell(row, columns[0])
        listed = SET_OF_INDEX[across].name
        offered = sums_list(across) if across in self._page.sums else f"{listed}_list"
        self._sheet.worksheet.data_validation(*cells, validation.list_rule(offered))
        every = _EACH[across] if across in self._page.each else f"(all {listed.lower()})"
        self._format_where(cells, f'={corner}="{EVERY}"', with_suffix(every))
        if across in self._page.sums:
            self._format_where(cells, f'={corner}="{TOTAL}"', with_suffix(f"(of all {listed.lower()})"))

    def _format_where(self, cells: tuple[int, int, int, int], condition: str, style: Style) -> None:
        """A cell's own number format would stay when a name is typed over *."""
        rule = {"type": "formula", "criteria": condition, "format": self._sheet.book.format(style)}
        self._sheet.worksheet.conditional_format(*cells, rule)
