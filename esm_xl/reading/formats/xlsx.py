""".xlsx and .xlsm, transitional or strict."""

import re
import zipfile

from esm_xl.data.problems import Problem, warning
from esm_xl.reading.formats import packed
from esm_xl.reading.grid import UNCALCULATED, Grid, error_cell
from esm_xl.text.addresses import position

WORKBOOK_PART = "xl/workbook.xml"

_TRUE = ("1", "true")
_CELL_END = re.compile(rb"</(?:\w+:)?c>")


def read(content: bytes, archive: zipfile.ZipFile) -> tuple[list[Grid], list[Problem]]:
    book = packed.elements(archive, WORKBOOK_PART)
    parts = packed.worksheet_parts(archive, WORKBOOK_PART)
    sheets = {named["name"]: parts[named["id"]] for tag, named in book if tag == "sheet" and named["id"] in parts}
    calculation = next((named for tag, named in book if tag == "calcPr"), {})
    packed.enforce_cells(sum(_count_cells(archive, part) for part in sheets.values()))

    surveyors = []
    for name, part in sheets.items():
        surveyor = _Surveyor(name, zero_is_placeholder=calculation.get("fullCalcOnLoad") in _TRUE)
        with archive.open(part) as stream:
            packed.parse_xml(stream, surveyor.start, surveyor.end, surveyor.text)
        surveyors.append(surveyor)

    problems = []
    if calculation.get("calcMode") == "manual" and any(surveyor.has_formulas for surveyor in surveyors):
        message = "Calculation is set to manual, so formulas may hold old results. Press F9 in Excel and save."
        problems.append(warning("manual-calculation", None, message))
    return packed.read_values(content, [surveyor.survey for surveyor in surveyors]), problems


def _count_cells(archive: zipfile.ZipFile, part: str) -> int:
    """Near enough, and much sooner than parsing, to refuse an oversized file."""
    with archive.open(part) as stream:
        return sum(len(_CELL_END.findall(chunk)) for chunk in iter(lambda: stream.read(1 << 22), b""))


class _Surveyor:
    def __init__(self, name: str, zero_is_placeholder: bool) -> None:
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
        if self._type == "e":
            self.survey.unreadable[self._row, self._column] = error_cell(self._value or "an error")
        elif self._formula and not self._has_result():
            self.survey.unreadable[self._row, self._column] = UNCALCULATED

    def _has_result(self) -> bool:
        if self._type in ("str", "inlineStr"):
            return self._value is not None
        return bool(self._value) and not (self._zero_is_placeholder and self._value == "0")
