"""Some tables of a result workbook, without the time that its hourly sheets would take."""

import contextlib
from collections.abc import Collection
from pathlib import Path

import pandas as pd
from python_calamine import CalamineError, CalamineWorkbook

from esm_xl.data import names
from esm_xl.reading.files import read_grids
from esm_xl.reading.grid import Grid


def read_result_tables(path: Path, wanted: Collection[str]) -> dict[str, pd.DataFrame]:
    """Those that it has, as their cells stand, each indexed by its rows' numbers. Raises InputError for a bad file."""
    spellings = {names.fold(name): name for name in wanted}
    grids = _only(path, spellings) or read_grids(path)[0]
    return {spellings[names.fold(grid.name)]: _table(grid) for grid in grids if names.fold(grid.name) in spellings}


def _only(path: Path, folded_names: Collection[str]) -> list[Grid]:
    """Nothing for a folder or a bad file, which the general reader takes or explains."""
    grids = []
    with contextlib.suppress(OSError, CalamineError), path.open("rb") as file:
        book = CalamineWorkbook.from_filelike(file)
        found = [Grid(name) for name in book.sheet_names if names.fold(name) in folded_names]
        for grid in found:
            grid.add_rows(book.get_sheet_by_name(grid.name).to_python(skip_empty_area=False))
        grids = found
    return grids


def _table(grid: Grid) -> pd.DataFrame:
    header, *rows = sorted(grid.rows) or [0]
    titles = [grid.get(header, place) for place in range(max(map(len, grid.rows.values()), default=0))]
    columns = {names.fold(title) if title else place: place for place, title in enumerate(titles)}
    cells = {title: [grid.get(row, place) for row in rows] for title, place in columns.items()}
    return pd.DataFrame(cells, index=[row + 1 for row in rows], dtype=object)
