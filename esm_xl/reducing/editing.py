"""New rows for a table that was read. Rows keep their cells' addresses, by which comments follow them."""

from dataclasses import replace

import pandas as pd

from esm_xl.data import names
from esm_xl.data.document import EVERY, Table
from esm_xl.schema import BASE_SCENARIO, SET_OF_INDEX
from esm_xl.text.addresses import address, position


def new_table(name: str, rows: pd.DataFrame) -> Table:
    columns = {column: place for place, column in enumerate(rows.columns)}
    return with_rows(Table(name, name, rows[:0], 0, columns), rows)


def with_rows(table: Table, rows: pd.DataFrame, kept: pd.DataFrame | None = None) -> Table:
    """`rows` go below the table's own, or below those of them that are `kept`."""
    kept = table.rows if kept is None else kept
    if rows.empty:
        return with_only(table, kept)
    last_row, column = max(map(position, table.rows.index), default=(table.header_row, table.columns.get("value", 0)))
    added = rows.set_axis([address(last_row + 1 + number, column) for number in range(len(rows))])
    columns = list(dict.fromkeys([*kept.columns, *added.columns]))
    return with_only(table, pd.concat([_with_columns(part, columns) for part in (kept, added)]))


def with_only(table: Table, rows: pd.DataFrame) -> Table:
    """With these rows in place of its own. A new column goes to the right of the others."""
    new_columns = [column for column in rows.columns if column not in table.rows]
    first_free = max(table.columns.values(), default=-1) + 1
    places = {column: place for place, column in enumerate(new_columns, first_free)}
    return replace(table, rows=rows, columns=table.columns | places)


def _with_columns(rows: pd.DataFrame, columns: list[str]) -> pd.DataFrame:
    """An index that the rows lack is *, and any other column is empty."""
    lacking = {name: EVERY if name in SET_OF_INDEX else None for name in columns if name not in rows}
    return rows.assign(**lacking).astype({name: object for name in columns if name != "value"})


def keys_in(rows: pd.DataFrame, column: str) -> pd.Series:
    """A column's matching keys. An index that the sheet leaves out is *, and an empty scenario is Base."""
    usual = BASE_SCENARIO if column == "scenario" else EVERY
    members = rows[column].astype(object).fillna(usual) if column in rows else pd.Series(usual, rows.index)
    return members.map({member: names.key(member) for member in members.unique()}).astype(object)
