"""Finds a sheet's header, and what each column is."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from esm_xl.data import names
from esm_xl.data.document import EVERY
from esm_xl.data.inputs import Member
from esm_xl.data.problems import Cell, Problem, error, warning
from esm_xl.data.vocabulary import NEEDS_FORMAT_2, OWN_COLUMNS, TOTALS, indices_in_format
from esm_xl.reading.grid import Grid, Unreadable
from esm_xl.reading.numbers import readings
from esm_xl.schema import FORMAT_VERSION
from esm_xl.text.addresses import address
from esm_xl.text.stamps import is_stamp
from esm_xl.text.wording import listing, quoted

_YEARS = range(1900, 2301)
_OTHER_SPELLINGS = {"colour": "color", "unit": "emission_unit"}
_TOTALS = TOTALS | {"check"}
_ROWS_SEARCHED = 1000

Members = Mapping[str, Mapping[str, Member]]
"""For each index, its members by their matching key."""


@dataclass(frozen=True)
class Expected:
    """The columns that a sheet may have."""

    key: tuple[str, ...]
    """Those that make a row the header."""
    optional: tuple[str, ...]
    wide: Members = field(default_factory=dict)
    """The indices that may run across the top in place of `value`, the usual one first."""
    version: int = FORMAT_VERSION
    later: tuple[str, ...] = ()
    """The columns that the sheet has only in a later format."""

    @cached_property
    def index_names(self) -> dict[str, str]:
        return indices_in_format(self.version)

    def has(self, index: str, cell: object) -> bool:
        """Whether the cell names a member. Any stamp may, where hours are stamps: they are matched later."""
        if cell is None or index not in self.wide:
            return False
        if names.key(names.member(cell, index)) in self.wide[index]:
            return True
        return index == "hour" and is_stamp(next(iter(self.wide[index].values()), None)) and is_stamp(cell)

    @cached_property
    def by_spelling(self) -> dict[str, str]:
        spellings = {names.fold(name): name for name in (*self.key, *self.optional)}
        return spellings | {other: name for other, name in _OTHER_SPELLINGS.items() if name in spellings.values()}


@dataclass
class Layout:
    header_row: int
    columns: dict[str, int] = field(default_factory=dict)
    own: dict[str, int] = field(default_factory=dict)
    across: str | None = None
    members_across: dict[int, Member] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)

    @property
    def value_columns(self) -> list[int]:
        """Empty on a set's sheet."""
        return list(self.members_across) or [column for name, column in self.columns.items() if name == "value"]

    def lacking(self, expected: Expected) -> list[str]:
        """The indices that the table leaves out, so that its values apply to all their members."""
        return [index for index in expected.wide if index not in self.columns and index != self.across]


def find_layout(grid: Grid, expected: Expected) -> Layout | None:
    """None if no row names the sheet's columns."""
    rows = sorted(grid.rows)[:_ROWS_SEARCHED]
    for place, row in enumerate(rows):
        if not _is_header(grid.rows[row], expected):
            continue
        # A title such as "Region | North" can pass for a header, but then a fuller one follows before any data.
        later = rows[place + 1 : place + 4]
        fuller = next(
            (n for n in later if len(_named(grid.rows[n], expected)) > len(_named(grid.rows[row], expected))), None
        )
        if fuller is not None and _is_header(grid.rows[fuller], expected):
            between = (cell for n in later if n < fuller for cell in grid.rows[n])
            if not any(map(is_numeric, between)):
                continue
        return _describe(grid, row, expected)
    # A header with a slip in it is best explained column by column.
    for row in rows[:20]:
        texts = [cell for cell in grid.rows[row] if isinstance(cell, str)]
        if len(grid.rows[row]) > 1 and any(names.near_miss(cell, expected.by_spelling.values()) for cell in texts):
            return _describe(grid, row, expected)
    return None


def _named(cells: Sequence[object], expected: Expected) -> set[str]:
    spellings = expected.by_spelling
    return {spellings[names.fold(cell)] for cell in cells if isinstance(cell, str) and names.fold(cell) in spellings}


def _is_header(cells: Sequence[object], expected: Expected) -> bool:
    named = _named(cells, expected)
    if named.issuperset(expected.key):
        return True
    if not expected.wide:
        return False
    others = _others(cells, expected)
    matches = max(_matches(others, expected, named).values(), default=0) + others.count(EVERY)
    # With no index column, only a row of nothing but members is a header: a title may well mention a year.
    return matches > 0 and (bool(named) or matches == len(others))


def _others(cells: Sequence[object], expected: Expected) -> list[object]:
    known = expected.by_spelling.keys() | OWN_COLUMNS
    return [
        names.trim(cell) if isinstance(cell, str) else cell
        for cell in cells
        if cell is not None and names.fold(cell) not in known
    ]


def _matches(cells: Sequence[object], expected: Expected, named: set[str]) -> dict[str, int]:
    """For each index that has no column, how many of these cells are its members."""
    return {
        index: sum(_is_member(cell, index, expected) for cell in cells) for index in expected.wide if index not in named
    }


def _is_member(cell: object, index: str, expected: Expected) -> bool:
    name = names.member(cell, index)
    return expected.has(index, cell) or (index == "year" and isinstance(name, int) and name in _YEARS)


def is_numeric(cell: object) -> bool:
    if isinstance(cell, str):
        return any(reading is not None for reading in readings(cell))
    return isinstance(cell, int | float | Unreadable)


def _describe(grid: Grid, row: int, expected: Expected) -> Layout:
    layout = Layout(row)
    header = grid.rows[row]
    named = _named(header, expected)
    if expected.wide and "value" not in named:
        _choose_across(layout, grid, expected, named)
    spellings = expected.by_spelling
    for column, cell in enumerate(header):
        if cell is None:
            continue
        place = Cell(grid.name, address(row, column))
        name = spellings.get(names.fold(cell))
        if name in layout.columns:
            message = f"The header {quoted(cell)} stands twice. Keep one table on the sheet, with each column once."
            layout.problems.append(error("repeated-column", place, message))
        elif name:
            layout.columns[name] = column
        elif layout.across and _heads_values(grid, row, column, layout.across, expected):
            layout.members_across[column] = names.member(cell, layout.across)
        else:
            title = names.trim(str(cell))
            layout.own[title if title not in layout.own else f"{title} ({place.address})"] = column
            if names.fold(cell) not in OWN_COLUMNS:
                layout.problems.append(_unknown_column(cell, place, expected, named))
    missing = [name for name in expected.key if name not in layout.columns]
    if missing and not layout.members_across and not any(p.severity == "error" for p in layout.problems):
        across = ", or the members of one index across the top" if expected.wide else ""
        message = f"The header has no column {listing(missing)}. Add it{across}."
        layout.problems.append(error("missing-column", Cell(grid.name, address(row, len(header))), message))
    return layout


def _choose_across(layout: Layout, grid: Grid, expected: Expected, named: set[str]) -> None:
    others = _others(grid.rows[layout.header_row], expected)
    matches = _matches(others, expected, named)
    most = max(matches.values(), default=0)
    best = [index for index, count in matches.items() if count == most]
    if most and len(best) > 1:
        message = (
            f"The names across the top could be {listing(best, last='or')}. "
            "Add a column for the other index, with * if it means all."
        )
        layout.problems.append(error("ambiguous-layout", Cell(grid.name, address(layout.header_row, 0)), message))
    if best and (most or EVERY in others):
        layout.across = best[0]


def _heads_values(grid: Grid, row: int, column: int, across: str, expected: Expected) -> bool:
    """Whether a header of a wide table is meant as a member. One that is not in the set is reported as unknown."""
    cell = grid.get(row, column)
    if names.key(cell) == EVERY or _is_member(cell, across, expected):
        return True
    spelling = names.fold(cell)
    if isinstance(cell, Unreadable) or spelling in OWN_COLUMNS | _TOTALS or spelling in expected.index_names:
        return False
    if names.near_miss(cell, expected.by_spelling.values()):
        return False
    if across == "year":
        return any(character.isdigit() for character in spelling)
    return any(is_numeric(grid.get(below, column)) for below in grid.rows if below > row)


def _unknown_column(cell: object, place: Cell, expected: Expected, named: set[str]) -> Problem:
    """One that a later format has is treated as any other, since it may be the user's own."""
    problem = _why_not_read(cell, place, expected, named)
    if names.fold(cell) in map(names.fold, expected.later):
        return replace(problem, message=f"{problem.message} {NEEDS_FORMAT_2}")
    return problem


def _why_not_read(cell: object, place: Cell, expected: Expected, named: set[str]) -> Problem:
    if isinstance(cell, Unreadable):
        return error(cell.code, place, f"The header holds {cell}. Type it in, or recalculate in Excel and save.")
    known = list(dict.fromkeys(expected.by_spelling.values()))
    own = "To keep it as your own, call it note."
    spelling = names.fold(cell)
    if spelling in expected.index_names or spelling == "scenario":
        is_home = spelling == "region" and "home_region" in known
        fix = "Call it home_region." if is_home else "Remove the column."
        message = f"This sheet has no {quoted(cell)} index: its columns are {listing(known, 9)}. {fix}"
        return error("foreign-index", place, message)
    if meant := names.near_miss(cell, known):
        return error("misspelt-column", place, f"Unknown column {quoted(cell)}. Did you mean '{meant}'? {own}")
    if meant := names.near_miss(cell, expected.index_names.values()):
        return error(
            "foreign-index", place, f"{quoted(cell)} looks like '{meant}', which this sheet does not have. {own}"
        )
    for index, count in _matches([cell], expected, named).items():
        if count and "value" in named:
            message = (
                f"{quoted(cell)} is a {index}, but the sheet also has a value column. "
                "Use either a value column or members across the top, with * for all of them."
            )
            return error("mixed-layout", place, message)
    return warning("unknown-column", place, f"The column {quoted(cell)} is not read. {own}")
