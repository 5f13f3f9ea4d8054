"""A model as a folder of CSV files, in the long layout."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from esm_xl.data.document import Document, Remarks, Table
from esm_xl.data.problems import InputError, error
from esm_xl.writing.files import write_whole
from esm_xl.writing.tables import write_rows_csv
from esm_xl.writing.template.workbook import users_notes

_NOT_IN_FILE_NAMES = str.maketrans(dict.fromkeys('<>:"/\\|?*', "-"))


def write_csv_model(folder: Path, document: Document, remarks: Remarks) -> None:
    # A file left from another model would silently become part of this one.
    if any(path.suffix.lower() in (".csv", ".tsv") for path in folder.iterdir()):
        raise InputError(
            [error("output-exists", None, f"{folder} already holds CSV files. Name a new or empty folder.")]
        )
    for name, table in document.tables.items():
        if len(table.rows) or users_notes(table):
            write_whole(folder / f"{name}.csv", partial(write_rows_csv, rows=_table_rows(table)))
    for name, cells in (document.own_sheets | remarks.as_sheets(document)).items():
        rows: list[list[object]] = [[] for _ in range(max(row for row, _ in cells) + 1)]
        for (row, column), value in sorted(cells.items()):
            rows[row] += [None] * (column - len(rows[row])) + [_plain(value)]
        write_whole(folder / f"{name.translate(_NOT_IN_FILE_NAMES)}.csv", partial(write_rows_csv, rows=rows))


def _table_rows(table: Table) -> Iterator[Sequence[object]]:
    yield from ([note] for note in users_notes(table))
    yield list(table.rows.columns)
    for row in table.rows.itertuples(index=False, name=None):
        yield [_plain(cell) for cell in row]


def _plain(cell: object) -> object:
    if not isinstance(cell, float):
        return cell
    return None if math.isnan(cell) else int(cell) if cell.is_integer() and abs(cell) < 1e15 else cell
