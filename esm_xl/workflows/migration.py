"""Moves a model of format 1 to format 2, so that it means what it meant."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import pandas as pd

from esm_xl.checks import timing_depends_on_format
from esm_xl.data import names
from esm_xl.data.document import Document, Table
from esm_xl.data.problems import Cell, Problem, grouped, warning
from esm_xl.data.vocabulary import INDEX_NAMES, LISTS, OWN_COLUMNS, SHEET_NAMES
from esm_xl.schema import FORMAT_VERSION, PARAMETERS, SET_OF_INDEX
from esm_xl.schema.fields import GROUP_INDEX, TOTAL
from esm_xl.text.addresses import address, position
from esm_xl.text.wording import quoted
from esm_xl.writing.template import holds_data

_CODE = "format-migrated"
_SKIPPED_TOTAL = f"{TOTAL} (skipped)"


@dataclass(frozen=True)
class Migration:
    document: Document
    problems: list[Problem] = field(default_factory=list)
    """What had to change. Their cells are those of the source."""
    renamed_sheets: dict[str, str] = field(default_factory=dict)
    empty_sheets: tuple[str, ...] = ()
    """Those that are left behind: a template of format 1 had every sheet, needed or not."""


def migrate(document: Document) -> Migration:
    """The options need no change, as their defaults are the same in both formats."""
    if document.format_version == FORMAT_VERSION:
        return Migration(document)
    problems: list[Problem] = []
    tables = {name: table for name, table in document.tables.items() if holds_data(table)}
    empty_sheets = tuple(table.sheet for name, table in document.tables.items() if name not in tables)
    for name, table in tables.items():
        table = _with_own_columns_apart(table, problems)
        if name == "Hours":
            table = _with_timing_typed(table, problems)
        elif name in PARAMETERS:
            table = _with_totals_as_before(table, document, problems)
        tables[name] = table
    tables["Settings"] = _with_new_version(tables.get("Settings"))

    renamed = dict(_renamed_sheets(document))
    for old, new in renamed.items():
        problems.append(warning(_CODE, old, f"Format 2 has a sheet of such a name, so yours is now {quoted(new)}."))
    own_sheets = {renamed.get(name, name): cells for name, cells in document.own_sheets.items()}
    return Migration(replace(document, tables=tables, own_sheets=own_sheets), problems, renamed, empty_sheets)


def _renamed_sheets(document: Document) -> Iterator[tuple[str, str]]:
    """The user's own that format 2 would read, or take for a slip."""
    for name in document.own_sheets:
        if not name.lstrip().startswith("_") and names.near_miss(name, SHEET_NAMES.values()):
            new = f"_{name}"
            while new in document.own_sheets:
                new = f"_{new}"
            yield name, new


def _with_own_columns_apart(table: Table, problems: list[Problem]) -> Table:
    """Renames those that format 2 would read, or take for a slip."""
    declared = [column.name for column in LISTS[table.name].columns] if table.name in LISTS else []
    taken = [*INDEX_NAMES.values(), *declared]
    renamed = {
        title: f"{title} (my column)"
        for title in table.own_columns
        if names.fold(title) not in OWN_COLUMNS and names.near_miss(title, taken)
    }
    for old, new in renamed.items():
        header = Cell(table.sheet, address(table.header_row, table.columns[old]))
        problems.append(warning(_CODE, header, f"Format 2 has a column of such a name, so yours is now {quoted(new)}."))
    return replace(
        table,
        rows=table.rows.rename(columns=renamed),
        columns={renamed.get(title, title): place for title, place in table.columns.items()},
        own_columns=tuple(renamed.get(title, title) for title in table.own_columns),
    )


def _with_timing_typed(hours: Table, problems: list[Problem]) -> Table:
    if not timing_depends_on_format(hours):
        return hours
    rows = hours.rows.copy()
    for column in ("weight", "duration"):
        typed = rows.reindex(columns=[column])[column]
        rows[column] = typed.mask(typed.isna() & rows["hour"].notna(), 1.0)
    message = (
        "An empty weight or duration counted as 1, and in format 2 it would follow the stamps. So 1 is now typed "
        "there. To follow the stamps, clear those cells."
    )
    problems.append(warning(_CODE, hours.sheet, message))
    return replace(hours, rows=rows)


def _with_totals_as_before(table: Table, document: Document, problems: list[Problem]) -> Table:
    """A row that names Total, where no member is called so, was skipped or refused. Format 2 would read it."""
    rows = table.rows.copy()
    for index in rows.columns.intersection(list(GROUP_INDEX)):
        names_total = rows[index].isin([name for name in rows[index].unique() if _is_total(name)])
        names_total &= rows["value"].notna()
        if not names_total.any() or _lists_total(document, index):
            continue
        cells = table.cells(rows.index[names_total], index)
        if _skips_unknown_names(document):
            rows.loc[names_total, index] = _SKIPPED_TOTAL
            message = f"Rows for {TOTAL} were skipped. So that they still are, they now name {quoted(_SKIPPED_TOTAL)}."
            problems.append(grouped(warning, _CODE, cells, message))
        elif index in PARAMETERS[table.name].sums:
            message = f"{TOTAL} was an unknown {index}, and now limits the sum over all. If it only adds up, remove it."
            problems.append(grouped(warning, _CODE, cells, message))
    return replace(table, rows=rows)


def _is_total(name: object) -> bool:
    return names.key(name) == names.key(TOTAL)


def _lists_total(document: Document, index: str) -> bool:
    listed = document.tables.get(SET_OF_INDEX[index].name)
    return listed is not None and any(map(_is_total, listed.rows[index]))


def _skips_unknown_names(document: Document) -> bool:
    settings = document.tables.get("Settings")
    return settings is not None and "ignore" in list(settings.rows["value"][settings.rows["setting"] == "UnknownNames"])


def _with_new_version(settings: Table | None) -> Table:
    if settings is None:
        empty = pd.DataFrame(columns=["setting", "value"], dtype=object)
        settings = Table("Settings", "Settings", empty, 0, {"setting": 0, "value": 1})
    rows = settings.rows.copy()
    stated = rows["setting"] == "FormatVersion"
    if stated.any():
        rows.loc[stated, "value"] = float(FORMAT_VERSION)
        return replace(settings, rows=rows)
    last_row = max((position(label)[0] for label in rows.index), default=settings.header_row)
    line = dict.fromkeys(rows.columns) | {"setting": "FormatVersion", "value": float(FORMAT_VERSION)}
    added = pd.DataFrame([line], index=[address(last_row + 1, settings.columns["value"])], dtype=object)
    return replace(settings, rows=pd.concat([rows, added]))
