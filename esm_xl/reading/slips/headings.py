"""Lines that name a member for the rows below: pivot filters, a second header row, and section rows.

Such a line is not read. The table lacks that index, so its values would apply to all members.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from esm_xl.data import names
from esm_xl.data.problems import Cell, Problem, error, warning
from esm_xl.reading.body import Body
from esm_xl.reading.layout import Expected, is_numeric
from esm_xl.schema import BASE_SCENARIO, SET_OF_INDEX
from esm_xl.text.addresses import address
from esm_xl.text.wording import listing, quoted

_LABELLED = re.compile(r"([^:=]+?)\s*(?:[:=]|\s\s)\s*(.+)")


@dataclass(frozen=True)
class Heading:
    index: str
    members: dict[int, object]
    """By column."""


def unread_headings(body: Body, expected: Expected) -> Iterator[Problem]:
    grid, layout = body.grid, body.layout
    lacking = [index for index in layout.lacking(expected) if len(expected.wide[index]) > 1]
    above = [row for row in sorted(grid.rows) if row < layout.header_row]
    reported = set()
    for row in (*above, *body.rows_without_value):
        cells = {column: cell for column, cell in enumerate(grid.rows[row]) if cell is not None}
        if row > layout.header_row:
            cells = {column: cell for column, cell in cells.items() if column not in layout.own.values()}
            if _is_blank_line(cells, body, expected):
                continue
        heading = _heading(cells, lacking, expected) or _scenario_filter(cells, body)
        if heading and heading.index not in reported:
            reported.add(heading.index)
            yield _problem(body, row, heading)
    if layout.across and body.rows:
        yield from _second_header_row(body, lacking, expected)


def _is_blank_line(cells: dict[int, object], body: Body, expected: Expected) -> bool:
    """A line that waits for its value, with each name under its own index."""
    index_of = {column: name for name, column in body.layout.columns.items()}
    return all(
        index_of.get(column) == "scenario" or (column in index_of and expected.has(index_of[column], cell))
        for column, cell in cells.items()
    )


def _heading(cells: dict[int, object], lacking: Sequence[str], expected: Expected) -> Heading | None:
    """A line of nothing but members of one index, and perhaps a label."""
    for index in lacking:
        spellings = {names.fold(index), names.fold(SET_OF_INDEX[index].name)}
        members: dict[int, object] = {}
        labels = []
        for column, cell in cells.items():
            member = _without_label(cell, spellings)
            if expected.has(index, member):
                members[column] = names.member(member, index)
            elif names.fold(cell).rstrip(":") not in spellings:
                labels.append(cell)
        # "Price year | 2030" is the user's own, and a lone 1 is no hour.
        most_labels = 0 if index in ("year", "hour") else 1
        unlabelled_hour = index == "hour" and len(cells) == 1 and all(map(is_numeric, cells.values()))
        if members and len(labels) <= most_labels and not any(map(is_numeric, labels)) and not unlabelled_hour:
            return Heading(index, members)
    return None


def _without_label(cell: object, spellings: set[str]) -> object:
    """North, of "Region: North" or "North:"."""
    if not isinstance(cell, str):
        return cell
    labelled = _LABELLED.fullmatch(cell.strip())
    return labelled[2] if labelled and names.fold(labelled[1]) in spellings else cell.strip().rstrip(":")


def _scenario_filter(cells: dict[int, object], body: Body) -> Heading | None:
    labelled = _LABELLED.fullmatch("  ".join(map(str, cells.values())))
    if not labelled or names.fold(labelled[1]) != "scenario" or "scenario" in body.layout.columns:
        return None
    means_base = names.key(labelled[2]) in (names.key(BASE_SCENARIO), "(all)", "(blank)")
    return None if means_base else Heading("scenario", {max(cells): labelled[2]})


def _problem(body: Body, row: int, heading: Heading) -> Problem:
    cells = [Cell(body.grid.name, address(row, column)) for column in heading.members]
    distinct = list(dict.fromkeys(map(quoted, heading.members.values())))
    reach = "Base" if heading.index == "scenario" else f"every {heading.index}"
    effect = f"so the values below apply to {reach}"
    over_values = set(heading.members) <= set(body.layout.value_columns)
    if len(distinct) > 1 and over_values and row < body.layout.header_row:
        return _two_rows(cells, distinct, heading.index)
    message = (
        f"This line names {listing(distinct, 3)} but is not read, {effect}. Give the table a {heading.index} column."
    )
    return warning("unread-heading", cells[0], message, cells[1:])


def _second_header_row(body: Body, lacking: Sequence[str], expected: Expected) -> Iterator[Problem]:
    row, layout = body.rows[0], body.layout
    cells = {column: body.grid.get(row, column) for column in layout.value_columns}
    index_cells = [body.grid.get(row, column) for name, column in layout.columns.items() if name != "scenario"]
    for index in lacking:
        unnamed = all(cell is None or names.fold(cell) == names.fold(index) for cell in index_cells)
        could_be_values = index == "hour" or (index == "year" and len(body.rows) == 1)
        if unnamed and not could_be_values and all(expected.has(index, cell) for cell in cells.values()):
            members = list(dict.fromkeys(quoted(names.member(cell, index)) for cell in cells.values()))
            yield _two_rows([Cell(body.grid.name, address(row, column)) for column in cells], members, index)
            return


def _two_rows(cells: list[Cell], members: list[str], index: str) -> Problem:
    message = (
        f"The header has two rows, and only one can be read: this one has {listing(members, 3)}. "
        f"Keep one index across the top, and give {index} a column."
    )
    return error("two-row-header", cells[0], message, cells[1:])
