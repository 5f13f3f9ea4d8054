"""Values and members that stand in a column where they are not read."""

import re
from collections.abc import Iterator
from dataclasses import replace

from esm_xl.data import names
from esm_xl.data.document import EVERY
from esm_xl.data.problems import Cell, Problem, error, grouped, warning
from esm_xl.data.vocabulary import OWN_COLUMNS
from esm_xl.reading.body import Body
from esm_xl.reading.grid import Unreadable
from esm_xl.reading.layout import Expected, is_numeric
from esm_xl.text.addresses import address
from esm_xl.text.stamps import is_stamp
from esm_xl.text.wording import quoted

_CODE = "unread-number"
_UNSPLIT_LINE = re.compile(r".+[;,\t|]\s*[-+]?[\d.,]+%?")
_CITING = ("source", "description")
"""These often hold a year or a page number."""


def members_in_own_columns(body: Body, expected: Expected) -> Iterator[Problem]:
    """A column such as Unit, Source or Timestamp that holds the members of an index which the table lacks."""
    layout = body.layout
    for title, column in layout.own.items():
        entries = [cell for cell in dict.fromkeys(body.column(column)) if cell is not None and cell != EVERY]
        for index in layout.lacking(expected):
            # Any column of small numbers could pass for numbered hours.
            by_chance = index == "hour" and names.fold(title) in OWN_COLUMNS and not any(map(is_stamp, entries[:1]))
            matches = sum(expected.has(index, cell) for cell in entries)
            if by_chance or matches <= len(entries) / 2 or len(expected.wide[index]) < 2:
                continue
            place = Cell(body.grid.name, address(layout.header_row, column))
            message = (
                f"The column {quoted(title)} is not read, but holds entries such as {quoted(entries[0])}. Each value "
                f"therefore applies to every {index}. Rename {place.address} to {index}."
            )
            told = next((problem for problem in layout.problems if problem.cell == place.address), None)
            if _rows_conflict(body):
                yield error("unread-index", place, message)
            else:
                yield replace(told, message=message) if told else warning("unread-index", place, message)
            break


def _rows_conflict(body: Body) -> bool:
    """Whether rows that the columns read do not tell apart have different values."""
    naming = [body.column(column) for name, column in body.layout.columns.items() if name != "value"]
    for column in body.layout.value_columns:
        values: dict[tuple[object, ...], object] = {}
        for value, *members in zip(body.column(column), *naming, strict=True):
            if value is not None and values.setdefault(tuple(members), value) != value:
                return True
    return False


def numbers_in_notes(body: Body) -> Iterator[Problem]:
    layout = body.layout
    without_value = set(body.rows_without_value)
    for title, column in layout.own.items():
        if names.fold(title) not in OWN_COLUMNS:
            continue  # The whole column is reported.
        could_be_split = body.grid.from_text and column - 1 in layout.value_columns
        found = {
            row: cell
            for row, cell in zip(body.rows, body.column(column), strict=True)
            if _is_number(cell) and (names.fold(title) not in _CITING or row in without_value or could_be_split)
            if not (names.fold(title) == "unit" and cell in ("1", 1))
        }
        if not found:
            continue
        row, number = next(iter(found.items()))
        before = str(body.grid.get(row, column - 1))
        if could_be_split and before.lstrip("-").isdigit() and str(number).isdigit():
            fix = f"If {before},{number} was split at its comma, type {before}.{number} as the value."
        else:
            fix = "If it is a value, move it to its column; if it is a note, add a word to it."
        message = f"The number {names.member(number, 'name')} stands under {quoted(title)}, and is not read. {fix}"
        yield grouped(warning, _CODE, [Cell(body.grid.name, address(row, column)) for row in found], message)


def values_under_indices(body: Body, expected: Expected) -> Iterator[Problem]:
    """A row with no value is skipped, so one that slipped to the left, or was never split, would vanish."""
    columns = {index: column for index, column in body.layout.columns.items() if index in expected.wide}
    found = {}
    for row in body.rows_without_value:
        cells = {index: body.grid.get(row, column) for index, column in columns.items()}
        for index, cell in cells.items():
            if cell is None or expected.has(index, cell):
                continue
            slipped = index not in ("year", "hour") and _is_number(cell) and sum(map(bool, cells.values())) > 1
            if slipped or (isinstance(cell, str) and not _is_number(cell) and _UNSPLIT_LINE.fullmatch(cell)):
                found[Cell(body.grid.name, address(row, columns[index]))] = (index, cell)
    if found:
        index, cell = next(iter(found.values()))
        message = (
            f"{quoted(names.member(cell, 'name'))} stands under {index}, in a row that has no value and is skipped. "
            "Put each entry in its own column."
        )
        yield grouped(warning, _CODE, list(found), message)


def _is_number(cell: object) -> bool:
    return not isinstance(cell, bool | Unreadable) and is_numeric(cell)
