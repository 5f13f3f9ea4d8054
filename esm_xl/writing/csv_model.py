"""A model as a folder of CSV files, in the long layout. It is written whole or not at all."""

import contextlib
import math
import shutil
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path

from esm_xl.data.document import Document, Remarks, Table
from esm_xl.data.problems import InputError, error
from esm_xl.writing.files import cannot_write, scratch_beside, try_folder
from esm_xl.writing.renaming import patiently, unused_name
from esm_xl.writing.tables import write_rows_csv
from esm_xl.writing.template import users_notes

_NOT_IN_FILE_NAMES = str.maketrans(dict.fromkeys('<>:"/\\|?*', "-"))
_INDISPENSABLE = "Years"
"""Its file comes last, so that not even a power cut leaves a part of the model that solves."""


def write_csv_model(folder: Path, document: Document, remarks: Remarks) -> None:
    is_new = not folder.exists()
    try_folder(folder, document.path)
    # A file left from another model would silently become part of this one.
    if any(path.suffix.lower() in (".csv", ".tsv") for path in folder.iterdir()):
        message = f"{folder} already holds CSV files. Name a new or empty folder."
        raise InputError([error("output-exists", None, message)])
    try:
        _write_all_or_none(folder, _files(document, remarks))
    except OSError as cause:
        cannot_write(folder, cause)
    finally:
        if is_new:
            with contextlib.suppress(OSError):
                folder.rmdir()  # Refused unless it is empty.


def _write_all_or_none(folder: Path, files: Iterable[tuple[str, Iterable[Sequence[object]]]]) -> None:
    drafts = scratch_beside(folder / "drafts")
    placed: list[Path] = []
    try:
        drafts.mkdir()
        for name, rows in files:
            write_rows_csv(unused_name(drafts / f"{name.translate(_NOT_IN_FILE_NAMES)}.csv"), rows)
        for draft in sorted(drafts.iterdir(), key=lambda path: path.stem == _INDISPENSABLE):
            placed.append(patiently(partial(draft.replace, folder / draft.name)))
    except BaseException:
        for path in reversed(placed):
            with contextlib.suppress(OSError):
                path.unlink()
        raise
    finally:
        shutil.rmtree(drafts, ignore_errors=True)


def _files(document: Document, remarks: Remarks) -> Iterator[tuple[str, Iterable[Sequence[object]]]]:
    for name, table in document.tables.items():
        if len(table.rows) or users_notes(table):
            yield name, _table_rows(table)
    for name, cells in (document.own_sheets | remarks.as_sheets(document)).items():
        yield name, _sheet_rows(cells)


def _table_rows(table: Table) -> Iterator[Sequence[object]]:
    yield from ([note] for note in users_notes(table))
    yield list(table.rows.columns)
    for row in table.rows.itertuples(index=False, name=None):
        yield [_plain(cell) for cell in row]


def _sheet_rows(cells: Mapping[tuple[int, int], object]) -> list[list[object]]:
    last_row = max(row for row, _ in cells)
    rows: list[list[object]] = [[] for _ in range(last_row + 1)]
    for (row, column), value in sorted(cells.items()):
        gap = [None] * (column - len(rows[row]))
        rows[row] += [*gap, _plain(value)]
    return rows


def _plain(cell: object) -> object:
    """No nan for an empty cell, and no .0 after a whole number."""
    if not isinstance(cell, float):
        return cell
    if math.isnan(cell):
        return None
    return int(cell) if cell.is_integer() and abs(cell) < 1e15 else cell
