"""The Groups sheet: zones of regions, and families of technologies."""

from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from esm_xl.checks.findings import Findings
from esm_xl.checks.schemas import TableRules
from esm_xl.checks.sets import Sets
from esm_xl.data import names
from esm_xl.data.document import EVERY, Document, Table
from esm_xl.data.named import Array, Axis
from esm_xl.data.numpy_types import Bools
from esm_xl.data.problems import Cell, error, grouped, warning
from esm_xl.schema.fields import GROUP_INDEX, TOTAL
from esm_xl.schema.records import GROUPS
from esm_xl.text.wording import quoted

GROUPED = ("region", "technology")


@dataclass(frozen=True)
class Group:
    name: str
    cell: Cell
    members: tuple[int, ...]


def add_groups(document: Document, sets: Sets, findings: Findings) -> None:
    """Adds the indices region_group, technology_group and horizon to the sets."""
    table = document.tables.get(GROUPS.name)
    rows = _valid_rows(table, sets, findings) if table else None
    for index in GROUPED:
        groups = _groups_of(index, table, rows, sets, findings) if table and rows is not None else []
        everyone = tuple(range(len(sets.members[index])))
        groups.append(Group(TOTAL, Cell(GROUPS.name, "A1"), everyone))
        belongs = np.zeros((len(groups), len(everyone)), dtype=bool)
        for place, group in enumerate(groups):
            belongs[place, list(group.members)] = True
        group_index = GROUP_INDEX[index]
        sets.members[group_index] = [group.name for group in groups]
        sets.cells[group_index] = [group.cell for group in groups]
        sets.groups[index] = Array((Axis.whole(group_index, len(groups)), Axis.whole(index, len(everyone))), belongs)
    sets.members["horizon"], sets.cells["horizon"] = [TOTAL], [Cell("Years", "A1")]


def group_rules(table: Table, sets: Sets) -> TableRules:
    members = {index: sets.by_key(index) for index in GROUPED if index in table.rows}
    counts = partial(_rows_in_use, sets=sets)
    return TableRules(table.name, {}, members, ("group",), counts, may_be_empty=GROUPED)


def _rows_in_use(frame: pd.DataFrame, sets: Sets) -> Bools:
    used = frame["group"].notna().to_numpy()
    for index in frame.columns.intersection(GROUPED):
        used = used & ~sets.is_switched_off(index, frame[index])
    return used


def _valid_rows(table: Table, sets: Sets, findings: Findings) -> pd.DataFrame:
    """With those of members that are switched off, since their group must still be known."""
    rows = table.rows[table.rows["group"].notna()]
    rows = rows[findings.validate(table, rows, group_rules(table, sets))].reindex(columns=["group", *GROUPED])
    named = rows[list(GROUPED)].notna().sum(axis=1)
    if (named != 1).any():
        message = "A row of Groups names one region, or else one technology. Give each member a row of its own."
        findings.add(table.name, grouped(error, "bad-group", table.cells(rows.index[named != 1]), message))
    return rows[named == 1]


def _groups_of(index: str, table: Table, rows: pd.DataFrame, sets: Sets, findings: Findings) -> list[Group]:
    places = {key: place for place, key in enumerate(sets.by_key(index))}
    taken = {*places, *sets.switched_off[index], names.key(TOTAL), EVERY}
    rows = rows[rows[index].notna()]
    groups = []
    for key, own in rows.groupby(rows["group"].map(names.key), sort=False):
        name, cell = str(own["group"].iloc[0]), table.cell(own.index[0])
        member_keys = own[index].map(names.key)
        if key in taken:
            meaning = f"is a {index}" if key in places or key in sets.switched_off[index] else "already means all"
            message = f"{quoted(name)} {meaning}, so it cannot name a group. Choose another name."
            findings.add(table.name, error("bad-name", cell, message))
            continue
        if member_keys.duplicated().any():
            message = f"This {index} is already in {quoted(name)}, and counts once. Remove the row."
            repeats = table.cells(own.index[member_keys.duplicated()], index)
            findings.add(table.name, grouped(warning, "repeated-row", repeats, message))
        groups.append(Group(name, cell, tuple(places[member] for member in set(member_keys) & places.keys())))
    return groups
