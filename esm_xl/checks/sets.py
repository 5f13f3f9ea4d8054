"""The members of every set."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
import webcolors

from esm_xl.checks.findings import Findings, keys_of
from esm_xl.data import names
from esm_xl.data.document import EVERY, Document, Table
from esm_xl.data.inputs import Floats, Ints, Member
from esm_xl.data.problems import Cell, Problem, error, grouped, warning
from esm_xl.schema import SET_OF_INDEX, SETS
from esm_xl.schema.declarations import SetSheet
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

    def by_key(self, index: str) -> dict[str, Member]:
        return {names.key(member): member for member in self.members[SET_OF_INDEX[index].index]}

    def names_switched_off(self, index: str, keys: np.ndarray) -> np.ndarray:
        return pd.Index(keys, dtype=object).isin(self.switched_off[SET_OF_INDEX[index].index])


def check_sets(document: Document, findings: Findings) -> Sets:
    sets = Sets()
    for declared in SETS.values():
        index, table = declared.index, document.tables.get(declared.name)
        sets.members[index], sets.cells[index], sets.switched_off[index] = [], [], set()
        if table is not None:
            rows = _included_rows(table, declared, sets, findings)
            if index == "link":
                rows = _join_links(table, rows, sets, findings)
            if index == "hour":
                _time_hours(table, rows, sets, findings)
            if "color" in rows:
                findings.add(table.name, *_colors(table, rows, index, sets))
            sets.members[index], sets.cells[index] = rows[index].tolist(), table.cells(rows.index)
        if declared.required and not sets.members[index] and declared.name not in findings.damaged:
            message = f"The model has no {index}. List at least one on the sheet {declared.name}, under '{index}'."
            place = table.cell(f"A{table.header_row + 2}", index) if table else declared.name
            findings.add(declared.name, error("empty-set", place, message))
    return sets


def _included_rows(table: Table, declared: SetSheet, sets: Sets, findings: Findings) -> pd.DataFrame:
    index = declared.index
    rows = table.rows[table.rows[index].notna()]
    if "include" in rows:
        off = rows["include"] == 0
        sets.switched_off[index] = set(keys_of(rows[index][off])) - set(keys_of(rows[index][~off]))
        rows = rows[~off]
    ranges = {column.name: column.range for column in declared.columns if column.range and column.name in rows}
    frame = rows[list(ranges)]
    if declared.range:
        texts = rows[index].map(lambda member: isinstance(member, str)).astype(bool)
        if texts.any():
            message = f"Found {quoted(rows[index][texts].iloc[0])} where a {index} belongs. Type one such as 2030."
            findings.add(table.name, grouped(error, "not-a-number", table.cells(rows.index[texts]), message))
        rows = rows[~texts]
        frame, ranges = frame[~texts].assign(**{index: rows[index].astype(float)}), ranges | {index: declared.range}
    rows = rows[findings.validate(table, frame, ranges, {})]

    keys = pd.Series(keys_of(rows[index]), rows.index)
    if (keys == EVERY).any():
        message = f"* means all members on a parameter's sheet, and cannot name one. Type the {index}'s name."
        findings.add(table.name, grouped(error, "bad-name", table.cells(keys.index[keys == EVERY]), message))
    if keys.duplicated().any():
        findings.add(table.name, _repeats(table, rows, keys, index))
    rows = rows[~keys.duplicated()]
    return rows.sort_values(index) if declared.range else rows


def _repeats(table: Table, rows: pd.DataFrame, keys: pd.Series, index: str) -> Problem:
    again = keys.index[keys.duplicated()]
    first = keys.index[keys == keys[again[0]]][0]
    data = rows.drop(columns=[index, *table.own_columns]).assign(key=keys)
    # A repeated hour is lost time, as when the clocks go back, and a repeat with other data is two answers.
    harmless = index != "hour" and data.duplicated().sum() == len(again)
    message = (
        f"{quoted(rows[index][again[0]])} is already listed in {first}. Give each {index} one row, and its own name."
    )
    return grouped(warning if harmless else error, "repeated-member", table.cells(again), message)


def _join_links(table: Table, rows: pd.DataFrame, sets: Sets, findings: Findings) -> pd.DataFrame:
    keys = pd.DataFrame({column: keys_of(rows[column]) for column in _LINK_COLUMNS}, rows.index, dtype=object)
    off = np.logical_or.reduce([sets.names_switched_off(column, keys[column].to_numpy()) for column in _LINK_COLUMNS])
    keys = keys[~off].dropna()
    keys = keys[findings.validate(table, keys, {}, {column: sets.by_key(column) for column in _LINK_COLUMNS})]
    if (loops := keys["from_region"] == keys["to_region"]).any():
        message = "The link joins a region to itself. Name two different regions."
        findings.add(table.name, grouped(error, "self-route", table.cells(keys.index[loops], "to_region"), message))
    sets.switched_off["link"] |= set(keys_of(rows["link"].drop(keys.index)))
    ends = [pd.Index(sets.by_key(column), dtype=object).get_indexer(keys[column]) for column in _LINK_COLUMNS]
    sets.link_ends = np.array(ends, dtype=int).T
    return rows.loc[keys.index]


def _time_hours(table: Table, rows: pd.DataFrame, sets: Sets, findings: Findings) -> None:
    given = rows.reindex(columns=["weight", "duration", "period"])
    sets.weight, sets.duration = (given[column].fillna(1.0).to_numpy(float) for column in ("weight", "duration"))
    periods = keys_of(given["period"])
    sets.run = np.cumsum(np.r_[False, periods[1:] != periods[:-1]])[: len(rows)]
    for column, meaning in (("weight", "counts as 1"), ("duration", "counts as 1"), ("period", "starts another run")):
        empty = given[column].isna()
        if empty.any() and not empty.all() and table.name not in findings.damaged:
            message = f"Other hours have a {column}, and this empty cell {meaning}. Fill the whole column."
            findings.add(
                table.name, grouped(warning, "part-of-column", table.cells(rows.index[empty], column), message)
            )
    labels = rows["hour"].map(lambda hour: isinstance(hour, str)).astype(bool)
    if 0 < labels.sum() < len(rows) / 2:
        message = (
            f"{quoted(rows['hour'][labels].iloc[0])} counts as an hour, unlike the others. If it is none, remove it."
        )
        findings.add(table.name, grouped(warning, "odd-hour", table.cells(rows.index[labels]), message))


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
