"""How a table is laid out on a sheet: which columns, and which lines."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from esm_xl.data import names
from esm_xl.data.document import EVERY, Table
from esm_xl.data.problems import Cell
from esm_xl.data.vocabulary import COLUMN_NAMES, OPTIONAL_INDICES, OWN_COLUMNS
from esm_xl.schema import SETTINGS
from esm_xl.schema.declarations import Parameter, SetSheet, Setting
from esm_xl.schema.fields import TOTAL
from esm_xl.writing.template.contents import Contents

_MOST_ACROSS = 200
_OPENING = 30
"""By this many characters a setting's description is known for the one that a template gave it."""


@dataclass
class Line:
    named: dict[str, Any] = field(default_factory=dict)
    """By column: index members, the scenario and the user's own."""
    values: dict[str, Any] = field(default_factory=dict)
    """By the matching key of the member across the top, or "value"."""
    named_from: dict[str, Cell] = field(default_factory=dict)
    """The cell that each entry came from."""
    values_from: dict[str, Cell] = field(default_factory=dict)


@dataclass
class Arrangement:
    leading: list[str]
    trailing: list[str]
    """The scenario and the user's own columns."""
    lines: list[Line]
    across: str | None = None
    headings: dict[str, object] = field(default_factory=dict)
    """The value columns: each key of `Line.values`, with its header."""


def arrange_set(declared: SetSheet, table: Table | None) -> Arrangement:
    leading = [declared.index, *(column.name for column in declared.columns)]
    lines = [_line(table, label, row) for label, row in _records(table)] if table else []
    return Arrangement(leading, _own_columns(table), lines)


def arrange_settings(table: Table | None, presets: Mapping[str, object], version: int) -> Arrangement:
    """Every setting has a line, empty unless it is typed or preset. Its description is ours, or else the user's."""
    lines = [_setting_line(table, label, row) for label, row in _records(table)] if table else []
    own = _own_columns(table, ())
    description = next((title for title in own if names.fold(title) == "description"), "description")
    ordered = []
    for name, declared in SETTINGS.items():
        typed = [line for line in lines if line.named["setting"] == name]
        if declared.since > version and not typed:
            continue
        if not any(line.named.get("scenario") is None for line in typed):
            typed.insert(0, Line({"setting": name}, {"value": presets.get(name)}))
        typed[0].named[description] = _description(declared, typed[0].named.get(description))
        ordered += typed
    ordered += [line for line in lines if line.named["setting"] not in SETTINGS]
    trailing = ["scenario", *dict.fromkeys([description, *own])]
    return Arrangement(["setting"], trailing, ordered, headings={"value": "value"})


def _description(declared: Setting, typed: object) -> object:
    """The user's own stays. That of an earlier template is brought up to date."""
    told = "Required." if declared.required else f"Default: {declared.default_text or declared.default}."
    was_ours = str(typed).startswith(declared.help[:_OPENING]) and str(typed).endswith(told)
    return typed if typed and not was_ours else f"{declared.help} {told}"


def arrange_parameter(declared: Parameter, contents: Contents) -> Arrangement:
    table = contents.table(declared.name)
    across = declared.across if _fits_across(declared, contents) else None
    leading = [index for index in declared.indices if index != across]
    arrangement = Arrangement(leading, ["scenario", *_own_columns(table)], [], across, {"value": "value"})
    if across:
        arrangement.headings = _headings(declared, across, contents)
    if table:
        arrangement.lines = _merged_lines(table, arrangement)
    return arrangement


def as_left_out(index: str) -> str | None:
    """The entry that means what a missing column does. For an emission that is the first, and * would be all."""
    return None if index in OPTIONAL_INDICES else EVERY


def _headings(declared: Parameter, across: str, contents: Contents) -> dict[str, object]:
    """*, Total where it is allowed, and the members that have a value or are likely to get one, in their order."""
    table, typed = contents.table(declared.name), []
    if table and across in table.rows:
        typed = list(table.rows.loc[table.rows["value"].notna(), across].unique())
    for_all: dict[str, object] = {EVERY: EVERY}
    if across in contents.sums(declared):
        for_all[names.key(TOTAL)] = TOTAL
    wanted = set(map(names.key, [*typed, *_offered(declared, across, contents)])) - for_all.keys()
    spelling: dict[str, object] = {}
    for member in [*contents.members[across], *typed]:
        spelling.setdefault(names.key(member), member)
    keys = [key for key in spelling if key in wanted]
    if across == "year":
        keys.sort(key=lambda year: year.zfill(9))
    return for_all | {key: spelling[key] for key in keys}


def _records(table: Table) -> Iterator[tuple[str, dict[str, Any]]]:
    columns = list(table.rows.columns)
    for label, *cells in table.rows.itertuples(name=None):
        cleaned = (None if isinstance(cell, float) and math.isnan(cell) else cell for cell in cells)
        yield label, dict(zip(columns, cleaned, strict=True))


def _line(table: Table, label: str, row: dict[str, Any]) -> Line:
    return Line(row, named_from={column: table.cell(label, column) for column in row})


def _setting_line(table: Table, label: str, row: dict[str, Any]) -> Line:
    value = row.pop("value")
    return replace(_line(table, label, row), values={"value": value}, values_from={"value": table.cell(label)})


def _own_columns(table: Table | None, otherwise: Sequence[str] = ("note",)) -> list[str]:
    return list(table.own_columns if table and table.own_columns else otherwise)


def _fits_across(declared: Parameter, contents: Contents) -> bool:
    """Not where a header would read back as something else."""
    if not declared.across:
        return False
    table, members = contents.table(declared.name), contents.members[declared.across]
    if len(members) > _MOST_ACROSS or any(names.fold(member) in COLUMN_NAMES for member in members):
        return False
    if table is None:
        return True
    known = {EVERY, *map(names.key, members)}
    if declared.across in contents.sums(declared):
        known.add(names.key(TOTAL))
    typed = table.rows[declared.across].dropna().unique() if declared.across in table.rows else []
    readable = all(names.key(member) in known or isinstance(member, int) for member in typed)
    return readable and len(typed) <= _MOST_ACROSS and all(names.fold(own) in OWN_COLUMNS for own in table.own_columns)


def _named_with(table: Table | None, index: str, value: float | None = None) -> set[str]:
    if table is None:
        return set()
    rows = table.rows[table.rows["value"].notna() if value is None else table.rows["value"] == value]
    return set(map(names.key, rows[index])) if index in rows else {EVERY}


def _offered(declared: Parameter, across: str, contents: Contents) -> Sequence[object]:
    """The members that get a column before they have a value. Hourly series are for few of them."""
    members = contents.members[across]
    if declared.name == "CapacityFactor":
        likely = _named_with(contents.table("TagDispatchableTechnology"), "technology", 0)
    elif declared.name == "DemandProfile":
        likely = _named_with(contents.table("Demand"), "fuel")
    elif declared.name == "Inflow":
        likely = _named_with(contents.table("ReservoirHours"), "technology")
    else:
        return members
    return [member for member in members if not likely or EVERY in likely or names.key(member) in likely]


def _merged_lines(table: Table, arrangement: Arrangement) -> list[Line]:
    """Rows that differ only in the index across share a line. A repeated row stays a line of its own."""
    lines: dict[tuple[object, ...], Line] = {}
    seen: Counter[tuple[object, ...]] = Counter()
    for label, row in _records(table):
        value = row.pop("value")
        heading = names.key(row.pop(arrangement.across, EVERY)) if arrangement.across else "value"
        named = {index: as_left_out(index) for index in arrangement.leading} | row
        identity = tuple(named.values())
        repeat = seen[(*identity, heading)] if value is not None else 0
        if (*identity, repeat) not in lines:
            lines[(*identity, repeat)] = Line(named, {}, {column: table.cell(label, column) for column in row})
        if value is not None:
            seen[(*identity, heading)] += 1
            line = lines[(*identity, repeat)]
            line.values[heading], line.values_from[heading] = value, table.cell(label)
    return list(lines.values())
