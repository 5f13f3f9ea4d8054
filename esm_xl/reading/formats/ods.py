"""OpenDocument spreadsheets."""

import re
import zipfile

from esm_xl.reading.formats import packed, strikethrough
from esm_xl.reading.grid import UNCALCULATED, Grid, Unreadable, error_cell

CONTENT_PART = "content.xml"

_SETTINGS_PART = "settings.xml"
_MANUAL = re.compile(rb'name="AutoCalculate"[^>]*>\s*false')
_CELLS = ("table:table-cell", "table:covered-table-cell")
_ERROR_TEXT = re.compile(r"#\S+|Err:\d+")


def read(content: bytes, archive: zipfile.ZipFile) -> list[Grid]:
    surveyor = _Surveyor(_is_manual(archive), strikethrough.ods_styles(archive))
    packed.parse_xml(packed.pieces_of(archive, CONTENT_PART), surveyor.start, surveyor.end, surveyor.text)
    return packed.read_values(content, surveyor.surveys)


def _is_manual(archive: zipfile.ZipFile) -> bool:
    return _SETTINGS_PART in archive.namelist() and bool(_MANUAL.search(archive.read(_SETTINGS_PART)))


class _Surveyor:
    def __init__(self, manual: bool, struck_styles: set[str]) -> None:
        self._manual, self._struck_styles = manual, struck_styles
        self._style_name: str | None = None
        self._struck_columns: list[range] = []
        self._row_is_struck = self._struck = False
        self.surveys: list[packed.Survey] = []
        self._rows = self._columns = self._described_columns = range(0)
        self._cell: packed.Attributes = {}
        self._text: str | None = None
        self._in_comment = False

    def start(self, tag: str, named: packed.Attributes) -> None:
        hidden = named.get("table:visibility", "visible") != "visible"
        if tag in _CELLS:
            self._columns = _following(self._columns, named.get("table:number-columns-repeated"))
            self._cell, self._text = named, None
            self._struck = self._is_struck(named.get("table:style-name"))
        elif tag == "style:style":
            self._style_name = named.get("style:name")
            if named.get("style:parent-style-name") in self._struck_styles:
                self._struck_styles.add(str(self._style_name))
        elif tag == "style:text-properties" and named.get("style:text-line-through-style", "none") != "none":
            self._struck_styles.add(str(self._style_name))
        elif tag == "text:span" and not self._in_comment:
            self._struck |= named.get("text:style-name") in self._struck_styles
        elif tag == "text:p" and not self._in_comment:
            self._text = self._text or ""
        elif tag == "office:annotation":
            self._in_comment = True
        elif tag == "table:table-row":
            self._rows, self._columns = _following(self._rows, named.get("table:number-rows-repeated")), range(0)
            self._row_is_struck = named.get("table:default-cell-style-name") in self._struck_styles
            if hidden:
                self.surveys[-1].grid.hidden_rows.append(self._rows)
        elif tag == "table:table-column":
            self._described_columns = _following(self._described_columns, named.get("table:number-columns-repeated"))
            if named.get("table:default-cell-style-name") in self._struck_styles:
                self._struck_columns.append(self._described_columns)
            if hidden:
                self.surveys[-1].grid.hidden_columns.append(self._described_columns)
        elif tag == "table:table":
            self.surveys.append(packed.Survey(Grid(named.get("table:name", ""))))
            self._rows = self._described_columns = range(0)
            self._struck_columns = []

    def _is_struck(self, style: str | None) -> bool:
        """A cell with no style of its own takes its row's or its column's."""
        if style is not None:
            return style in self._struck_styles
        return self._row_is_struck or any(self._columns[0] in columns for columns in self._struck_columns)

    def text(self, text: str) -> None:
        if self._text is not None and not self._in_comment:
            self._text += text

    def end(self, tag: str) -> None:
        if tag == "office:annotation":
            self._in_comment = False
        if tag not in _CELLS:
            return
        survey, cell = self.surveys[-1], self._cell
        top, left = self._rows[0], self._columns[0]
        down, across = (int(cell.get(f"table:number-{way}-spanned", 1)) for way in ("rows", "columns"))
        if down * across > 1:
            survey.grid.merged.append((top, left, top + down - 1, left + across - 1))
        if "office:value-type" in cell or "table:formula" in cell or self._text:
            survey.count(self._rows[-1], self._columns[-1], len(self._rows) * len(self._columns))
            packed.enforce_cells(survey.cells)
            survey.grid.may_be_stale |= self._manual and "table:formula" in cell
            if self._struck:
                survey.grid.struck += [(row, column) for row in self._rows for column in self._columns]
            if fault := self._fault():
                survey.unreadable |= {(row, column): fault for row in self._rows for column in self._columns}
        self._text = None

    def _fault(self) -> Unreadable | None:
        cell, text = self._cell, (self._text or "").strip()
        formula = "table:formula" in cell
        if cell.get("calcext:value-type") == "error" or (formula and _ERROR_TEXT.fullmatch(text) and text.strip("#")):
            return error_cell(text or "an error")
        # A calculated cell always has a paragraph, if only an empty one.
        return UNCALCULATED if formula and self._text is None and cell.get("office:value", "0") == "0" else None


def _following(previous: range, repeats: str | None) -> range:
    return range(previous.stop, previous.stop + int(repeats or 1))
