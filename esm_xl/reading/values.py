"""Turns cells into numbers and names, and gathers what cannot be turned, one problem for each cause."""

import math
from collections import defaultdict
from collections.abc import Sequence
from datetime import date, time, timedelta
from typing import Any

from esm_xl.data import names
from esm_xl.data.problems import Cell, Problem, error, grouped
from esm_xl.data.vocabulary import LOST_READING
from esm_xl.reading.grid import Unreadable
from esm_xl.reading.numbers import AmbiguousNumber, NumberStyle
from esm_xl.schema.declarations import Range
from esm_xl.text.wording import figure, quoted

_UNLIMITED = {"inf", "+inf", "infinity", "unlimited", "∞"}
_TAGS = {"yes": 1.0, "y": 1.0, "true": 1.0, "no": 0.0, "n": 0.0, "false": 0.0}
# What Excel writes to CSV for TRUE and FALSE in other languages.
_TAGS |= dict.fromkeys(("wahr", "vrai", "verdadero", "verdadeiro", "vero", "waar"), 1.0)
_TAGS |= dict.fromkeys(("falsch", "faux", "falso", "onwaar"), 0.0)
_ERROR_TEXTS = (
    "#DIV/0!",
    "#N/A",
    "#NAME?",
    "#NULL!",
    "#NUM!",
    "#REF!",
    "#VALUE!",
    "#SPILL!",
    "#NV",
    "#WERT!",
    "#BEZUG!",
)

_FIXES = {
    "error-cell": "Correct the formula, or type the value.",
    "not-calculated": "Open the workbook in Excel, press Ctrl+Alt+F9 and save it as .xlsx; or type the value.",
}


class CellFault(Exception):
    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code


class CellParser:
    """For one sheet. A cell at fault becomes NaN or None, and is reported by `problems`."""

    def __init__(self, sheet: str, style: NumberStyle, hourly: bool = False) -> None:
        self._lost_reading = LOST_READING if hourly else ""
        self._sheet = sheet
        self._style = style
        self._faults: dict[tuple[str, str], list[tuple[str, str]]] = defaultdict(list)

    def number(self, cell: object, allowed: Range, address: str) -> float:
        if type(cell) is float:
            return cell
        try:
            return math.nan if cell is None else self._number(cell, allowed)
        except CellFault as fault:
            self.report(fault.code, address, str(fault))
            return math.nan

    def members(self, cells: Sequence[object], index: str, addresses: Sequence[str]) -> list[Any]:
        known: dict[tuple[type, object], object] = {}
        found = []
        for cell, address in zip(cells, addresses, strict=True):
            identity = (type(cell), cell)
            if identity not in known:
                try:
                    known[identity] = None if cell is None else _member(cell, index)
                except CellFault as fault:
                    self.report(fault.code, address, str(fault))
            found.append(known.get(identity))
        return found

    def report(self, code: str, address: str, message: str, cause: str = "") -> None:
        self._faults[code, cause].append((address, message))

    def problems(self) -> list[Problem]:
        return [
            grouped(error, code, [Cell(self._sheet, address) for address, _ in faults], faults[0][1])
            for (code, _), faults in self._faults.items()
        ]

    def _number(self, cell: object, allowed: Range) -> float:
        refuse_unreadable(cell, self._lost_reading)
        if isinstance(cell, date | time | timedelta):
            raise CellFault(
                "date-as-number",
                f"Found the date or time {cell} where a number belongs. Excel turns entries such as 1.5 or 3/4 into "
                "dates: set the cell's format to General and type the number again.",
            )
        if isinstance(cell, bool):
            if allowed.tag:
                return float(cell)
            raise CellFault("not-a-number", f"Found {str(cell).upper()} where a number belongs. Type the number.")
        if isinstance(cell, int | float):
            return float(cell)
        word = names.key(cell)
        if allowed.tag and word in _TAGS:
            return _TAGS[word]
        if word in _UNLIMITED:
            return math.inf
        try:
            number = self._style.read(str(cell))
        except AmbiguousNumber as doubt:
            raise CellFault("ambiguous-number", self._doubt(str(cell), doubt)) from None
        if number is None:
            wanted = "yes or no" if allowed.tag else "a number alone, with no unit"
            raise CellFault("not-a-number", f"Found the text {quoted(cell)}. Type {wanted}.{self._lost_reading}")
        return number

    def _doubt(self, text: str, doubt: AmbiguousNumber) -> str:
        low, high = sorted(figure(value or 0, 12).replace(",", "") for value in doubt.found)
        point, comma = self._style.point_example, self._style.comma_example
        why = f"other numbers go both ways ({quoted(point)}, {quoted(comma)})" if point else "no other number tells"
        return (
            f"The text {quoted(text)} could mean {low} or {high}, and {why}. "
            "Store it as a number, or write it without a thousands separator."
        )


def refuse_unreadable(cell: object, advice: str = "") -> None:
    if isinstance(cell, Unreadable):
        raise CellFault(cell.code, f"The cell holds {cell}. {_FIXES[cell.code]}{advice}")
    if isinstance(cell, str) and cell.strip() in _ERROR_TEXTS:
        raise CellFault("error-cell", f"The cell holds {cell}. {_FIXES['error-cell']}{advice}")


def _member(cell: object, index: str) -> object:
    refuse_unreadable(cell)
    if isinstance(cell, date | time | timedelta) and index not in ("hour", "period"):
        raise CellFault(
            "date-as-number",
            f"Found the date or time {cell} where a {index} belongs. Set the cell's format to General or Text and "
            "type it again.",
        )
    return names.member(cell, index)
