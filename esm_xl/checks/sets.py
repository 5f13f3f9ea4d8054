"""The members of every set."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np
import pandas as pd
import webcolors

from esm_xl.checks.findings import Findings, keys_of, places_of
from esm_xl.checks.hours import time_hours
from esm_xl.checks.odd_members import odd_members
from esm_xl.checks.schemas import TableRules
from esm_xl.data import names
from esm_xl.data.document import EVERY, Document, Table
from esm_xl.data.inputs import UNNAMED, Floats, Ints, Member
from esm_xl.data.named import Array
from esm_xl.data.problems import Cell, Problem, error, grouped, warning
from esm_xl.schema import SET_OF_INDEX, SETS
from esm_xl.schema.declarations import SetSheet
from esm_xl.schema.fields import GROUP_INDEX
from esm_xl.schema.records import GROUPS
from esm_xl.text.wording import quoted

_LINK_COLUMNS = ("from_region", "to_region", "fuel")


@dataclass
class Sets:
    members: dict[str, list[Member]] = field(default_factory=dict)
    cells: dict[str, list[Cell]] = field(default_factory=dict)
    switched_off: dict[str, set[str]] = field(default_factory=dict)
    """Matching keys."""
    weight: Floats = field(default_factory=lambda: np.ones(0))
    duration: Floats = field(default_factory=lambda: np.ones(0))
    run: Ints = field(default_factory=lambda: np.zeros(0, dtype=int))
    link_ends: Ints = field(default_factory=lambda: np.zeros((0, 3), dtype=int))
    colors: dict[tuple[str, str], str] = field(default_factory=dict)
    homes: dict[str, Ints] = field(default_factory=dict)
    groups: dict[str, Array] = field(default_factory=dict)
    limits_every: list[str] = field(default_factory=list)
    emission_units: list[str] = field(default_factory=list)
    """These four are described on Inputs."""
    period_labels: list[str] = field(default_factory=list)
    """For each hour."""
    periods_switched_off: set[str] = field(default_factory=set)
    """The matching keys of those that have no hour left."""
    version: int = 1
    """Of the workbook's format. In format 1, a column that format 2 reads is the user's own."""
    _by_key: dict[str, dict[str, Member]] = field(default_factory=dict)

    def by_key(self, index: str) -> dict[str, Member]:
        """The members that can be named, in order. Not to be changed."""
        listed = SET_OF_INDEX[index].index if index in SET_OF_INDEX else index
        if listed not in self._by_key:
            self._by_key[listed] = {names.key(name): name for name in self.members[listed] if name != UNNAMED}
        return self._by_key[listed]

    def place(self, index: str, name: object) -> int:
        return list(self.by_key(index)).index(names.key(name))

    def only_groups(self, index: str) -> dict[str, Member]:
        """Those that can be named in place of a member, in order. A member that is called Total wins."""
        if self.version < GROUPS.since or index not in GROUP_INDEX:
            return {}
        taken = self.by_key(index).keys() | self.switched_off[index]
        return {key: group for key, group in self.by_key(GROUP_INDEX[index]).items() if key not in taken}

    def with_groups(self, index: str) -> dict[str, Member]:
        return self.by_key(index) | self.only_groups(index)

    def names_switched_off(self, index: str, keys: np.ndarray) -> np.ndarray:
        return pd.Index(keys, dtype=object).isin(self.switched_off[SET_OF_INDEX[index].index])

    def is_switched_off(self, index: str, column: pd.Series) -> np.ndarray:
        if not self.switched_off[SET_OF_INDEX[index].index]:
            return np.zeros(len(column), dtype=bool)
        return self.names_switched_off(index, keys_of(column))


def check_sets(document: Document, findings: Findings) -> Sets:
    sets = Sets(version=document.format_version)
    for declared in SETS.values():
        index, table = declared.index, document.tables.get(declared.name)
        sets.members[index], sets.cells[index], sets.switched_off[index] = [], [], set()
        if table is not None:
            rows = _included_rows(table, declared, sets, findings)
            if index == "link":
                sets.link_ends = _link_ends(table, rows, sets, findings)
            if index == "hour":
                sets.weight, sets.duration, sets.run = time_hours(table, rows, document.format_version, findings)
                if "period" in rows:
                    sets.periods_switched_off = set(keys_of(table.rows["period"])) - set(keys_of(rows["period"]))
            _add_columns(index, rows, sets)
            if "color" in rows:
                findings.add(table.name, *_colors(table, rows, index, sets))
            findings.add(table.name, *odd_members(table, rows[index], document))
            sets.members[index], sets.cells[index] = rows[index].tolist(), table.cells(rows.index)
        if declared.required and not sets.members[index] and declared.name not in findings.damaged:
            message = f"The model has no {index}. List at least one on the sheet {declared.name}, under '{index}'."
            place = table.cell(f"A{table.header_row + 2}", index) if table else declared.name
            findings.add(declared.name, error("empty-set", place, message))
    for index in ("technology", "storage"):
        sets.homes.setdefault(index, np.zeros(0, dtype=int))
    sets.members["mode"].append(UNNAMED)
    sets.members["emission"] = sets.members["emission"] or [UNNAMED]
    return sets


def _add_columns(index: str, rows: pd.DataFrame, sets: Sets) -> None:
    def column(name: str, default: str) -> list[str]:
        return rows[name].fillna(default).tolist() if name in rows and sets.version > 1 else [default] * len(rows)

    if index in ("technology", "storage"):
        sets.homes[index] = places_of(pd.Series(column("home_region", ""), dtype=object), sets.by_key("region"))
    elif index == "hour":
        sets.period_labels = rows["period"].fillna(UNNAMED).tolist() if "period" in rows else [UNNAMED] * len(rows)
    elif index == "limit":
        sets.limits_every = column("every", "year")
    elif index == "emission":
        sets.emission_units = column("emission_unit", "")


def set_rules(table: Table, declared: SetSheet, sets: Sets) -> TableRules:
    """`sets` must hold the sets that are declared before this one."""
    present = [column for column in declared.columns if column.name in table.rows]
    ranges = {column.name: column.range for column in present if column.range}
    if declared.range:
        ranges[declared.index] = declared.range
    members = {column.name: sets.by_key(column.name) for column in present if column.name in _LINK_COLUMNS}
    if "home_region" in table.rows and sets.version > 1:
        members["home_region"] = {**sets.by_key("region"), EVERY: EVERY}
    texts = (declared.index, *(column.name for column in present))
    counts = partial(_rows_in_use, index=declared.index, sets=sets)
    choices = {column.name: column.choices for column in present if column.choices}
    return TableRules(table.name, ranges, members, texts, counts, may_be_empty=("home_region",), choices=choices)


def _rows_in_use(frame: pd.DataFrame, index: str, sets: Sets) -> np.ndarray:
    """Those that name a member which is switched on. It is off too if its home, an end or its fuel is."""
    used = pd.notna(frame[index].to_numpy()) if index in frame else np.ones(len(frame), dtype=bool)
    if "include" in frame:
        used = used & (frame["include"] != 0).to_numpy()
    if "home_region" in frame and sets.version > 1:
        used = used & ~sets.is_switched_off("region", frame["home_region"])
    if index == "link":
        for column in frame.columns.intersection(_LINK_COLUMNS):
            used = used & ~sets.is_switched_off(column, frame[column])
    return used


def _included_rows(table: Table, declared: SetSheet, sets: Sets, findings: Findings) -> pd.DataFrame:
    index = declared.index
    rules = set_rules(table, declared, sets)
    rows = table.rows[_rows_in_use(table.rows, index, sets)]
    switched_on = set(keys_of(rows[index]))
    if required := [name for name in rules.members if name not in rules.may_be_empty]:
        rows = rows.dropna(subset=required)  # Reading has reported those.
    if declared.range:
        texts = np.array([isinstance(member, str) for member in rows[index]], dtype=bool)
        if texts.any():
            message = f"Found {quoted(rows[index][texts].iloc[0])} where a {index} belongs. Type one such as 2030."
            findings.add(table.name, grouped(error, "not-a-number", table.cells(rows.index[texts]), message))
        rows = rows[~texts]
    rows = rows[findings.validate(table, rows, replace(rules, counts=None))]
    keys = pd.Index(keys_of(rows[index]), dtype=object)
    if rules.members:  # With UnknownNames set to ignore, a link to nowhere takes its rows along.
        switched_on = set(keys)
    sets.switched_off[index] = set(keys_of(table.rows[index])) - switched_on - {None}

    if EVERY in keys:
        message = f"* means all members on a parameter's sheet, and cannot name one. Type the {index}'s name."
        findings.add(table.name, grouped(error, "bad-name", table.cells(rows.index[keys == EVERY]), message))
    if keys.has_duplicates:
        findings.add(table.name, _repeats(table, rows, keys.to_series(rows.index), index))
        rows = rows[~keys.duplicated()]
    return rows.sort_values(index) if declared.range else rows


def _repeats(table: Table, rows: pd.DataFrame, keys: pd.Series, index: str) -> Problem:
    again = keys.index[keys.duplicated()]
    first = keys.index[keys == keys[again[0]]][0]
    data = rows.drop(columns=[index, *table.own_columns]).assign(key=keys)
    # A repeated hour is lost time, and a repeat with other data is two answers.
    harmless = index != "hour" and data.duplicated().sum() == len(again)
    message = (
        f"{quoted(rows[index][again[0]])} is already listed in {first}. Give each {index} one row, and its own name."
    )
    return grouped(warning if harmless else error, "repeated-member", table.cells(again), message)


def _link_ends(table: Table, rows: pd.DataFrame, sets: Sets, findings: Findings) -> Ints:
    if (loops := keys_of(rows["from_region"]) == keys_of(rows["to_region"])).any():
        message = "The link joins a region to itself. Name two different regions."
        findings.add(table.name, grouped(error, "self-route", table.cells(rows.index[loops], "to_region"), message))
    ends = [places_of(rows[column], sets.by_key(column)) for column in _LINK_COLUMNS]
    return np.array(ends, dtype=int).T


def _colors(table: Table, rows: pd.DataFrame, index: str, sets: Sets) -> Iterator[Problem]:
    for label, color in rows["color"].dropna().items():
        spelling = names.fold(color)
        try:
            known = spelling in webcolors.names()
            code = webcolors.name_to_hex(spelling) if known else webcolors.normalize_hex(f"#{spelling.lstrip('#')}")
            sets.colors[index, rows[index][label]] = code.upper()
        except ValueError:
            message = f"{quoted(color)} is no colour, so a default is used. Type a code such as #F2C14E, or a name."
            yield warning("unknown-color", table.cell(label, "color"), message)
