"""What the sheets Plants and LimitTerms share: their schema, and rows that a scenario replaces."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import TypeVar

import pandas as pd

from esm_xl.checks.findings import Findings
from esm_xl.checks.schemas import TableRules
from esm_xl.checks.sets import Sets
from esm_xl.data.document import Table
from esm_xl.data.numpy_types import Bools
from esm_xl.schema.declarations import SetSheet

Record = TypeVar("Record")


def record_rules(
    table: Table, declared: SetSheet, members: Mapping[str, Mapping[str, object]], sets: Sets
) -> TableRules:
    """`members` has the names allowed in each column that takes those of a set."""
    present = [column for column in declared.columns if column.name in table.rows]
    return TableRules(
        table.name,
        ranges={column.name: column.range for column in present if column.range},
        members={index: known for index, known in members.items() if index in table.rows},
        texts=(declared.index, *(column.name for column in present)),
        counts=partial(_rows_in_use, key=declared.index, indices=tuple(members), sets=sets),
        may_be_empty=tuple(column.name for column in present if not column.required),
        choices={column.name: column.choices for column in present if column.choices},
    )


def valid_records(table: Table, declared: SetSheet, rules: TableRules, findings: Findings) -> pd.DataFrame:
    """With every declared column, None where it is empty, and `in_use`: whether the row is switched on."""
    required = [declared.index, *(column.name for column in declared.columns if column.required)]
    rows = table.rows.dropna(subset=required)  # Reading has reported the others.
    rows = rows[findings.validate(table, rows, rules)]
    assert rules.counts
    whole = rows.reindex(columns=[declared.index, *(column.name for column in declared.columns)]).astype(object)
    return whole.where(whole.notna(), None).assign(in_use=rules.counts(rows))


def in_scenario(by_scenario: Mapping[str, Mapping[str, Record]], layers: Sequence[str]) -> list[Record]:
    """Of the records with the same key, that of the last scenario that has one."""
    return list({key: record for layer in layers for key, record in by_scenario.get(layer, {}).items()}.values())


def _rows_in_use(frame: pd.DataFrame, key: str, indices: tuple[str, ...], sets: Sets) -> Bools:
    used = frame[key].notna().to_numpy()
    if "include" in frame:
        used = used & (frame["include"] != 0).to_numpy()
    for index in frame.columns.intersection(indices):
        used = used & ~sets.is_switched_off(index, frame[index])
    return used
