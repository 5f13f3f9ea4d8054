""".xlsx and .xlsm, transitional or strict."""

import re
import zipfile

from esm_xl.reading.formats import packed, strikethrough
from esm_xl.reading.formats.plain_cells import without_plain_cells
from esm_xl.reading.grid import UNCALCULATED, Grid, error_cell
from esm_xl.text.addresses import position

WORKBOOK_PART = "xl/workbook.xml"

_TRUE = ("1", "true")
_CELL_END = re.compile(rb"</(?:\w+:)?c>")


def read(content: bytes, archive: zipfile.ZipFile) -> list[Grid]:
    book = packed.elements(archive, WORKBOOK_PART)
    parts = packed.worksheet_parts(archive, WORKBOOK_PART)
    sheets = {named["name"]: parts[named["id"]] for tag, named in book if tag == "sheet" and named["id"] in parts}
    calculation = next((named for tag, named in book if tag == "calcPr"), {})
    packed.enforce_cells(sum(_count_cells(archive, part) for part in sheets.values()))

    struck_styles, struck_texts = strikethrough.xlsx_styles(archive), strikethrough.xlsx_texts(archive)
    surveys = []
    for name, part in sheets.items():
        surveyor = _Surveyor(name, calculation.get("fullCalcOnLoad") in _TRUE, struck_styles, struck_texts)
        pieces = packed.pieces_of(archive, part)
        if not (struck_styles or struck_texts):
            pieces = (without_plain_cells(piece, surveyor.survey) for piece in pieces)
        packed.parse_xml(pieces, surveyor.start, surveyor.end, surveyor.text)
        surveyor.survey.grid.may_be_stale = surveyor.has_formulas and calculation.get("calcMode") == "manual"
        surveys.append(surveyor.survey)
    return packed.read_values(content, surveys)


def _count_cells(archive: zipfile.ZipFile, part: str) -> int:
    """Near enough, and much sooner than parsing, to refuse an oversized file."""
    return sum(len(_CELL_END.findall(piece)) for piece in packed.pieces_of(archive, part))


class _Surveyor:
    def __init__(self, name: str, zero_is_placeholder: bool, struck_styles: set[str], struck_texts: set[str]) -> None:
        self._struck_styles, self._struck_texts = struck_styles, struck_texts
        self._struck = False
        self.survey = packed.Survey(Grid(name))
        self.has_formulas = False
        # Programs that write formulas without calculating them store 0 and ask Excel to calculate on opening.
        self._zero_is_placeholder = zero_is_placeholder
        self._row = self._column = -1
        self._type = ""
        self._formula = self._in_value = False
        self._value: str | None = None

    def start(self, tag: str, named: packed.Attributes) -> None:
        if ":" in tag:
            tag = packed.local(tag)
        if tag == "c":
            self._row, self._column = position(named["r"]) if "r" in named else (self._row, self._column + 1)
            self._type, self._formula, self._value = named.get("t", "n"), False, None
            self._struck = named.get("s") in self._struck_styles
        elif tag == "v" or tag == "is":
            self._value, self._in_value = "", True
        elif tag == "f":
            self._formula = True
        elif tag == "row":
            self._row, self._column = int(named.get("r", self._row + 2)) - 1, -1
            if named.get("hidden") in _TRUE:
                self.survey.grid.hidden_rows.append(range(self._row, self._row + 1))
        elif tag == "col" and named.get("hidden") in _TRUE:
            self.survey.grid.hidden_columns.append(range(int(named["min"]) - 1, int(named["max"])))
        elif tag == "strike" and strikethrough.is_on(named):
            self._struck = True
        elif tag == "mergeCell":
            corners = named["ref"].split(":")
            self.survey.grid.merged.append((*position(corners[0]), *position(corners[-1])))

    def text(self, text: str) -> None:
        if self._in_value:
            self._value = f"{self._value}{text}"

    def end(self, tag: str) -> None:
        self._in_value = False
        if (tag != "c" and not tag.endswith(":c")) or (self._value is None and not self._formula and self._type != "e"):
            return
        self.survey.count(self._row, self._column)
        self.has_formulas |= self._formula
        if self._struck or (self._type == "s" and self._value in self._struck_texts):
            self.survey.grid.struck.append((self._row, self._column))
        if self._type == "e":
            self.survey.unreadable[self._row, self._column] = error_cell(self._value or "an error")
        elif self._formula and not self._has_result():
            self.survey.unreadable[self._row, self._column] = UNCALCULATED

    def _has_result(self) -> bool:
        if self._type in ("str", "inlineStr"):
            return self._value is not None
        return bool(self._value) and not (self._zero_is_placeholder and self._value == "0")
