"""pandas tables, laid out as sheets with their header in row 1, so that problems can name a cell."""

from collections.abc import Mapping
from datetime import datetime, timezone

import numpy as np
import pandas as pd

from esm_xl.reading.grid import Grid

CELL_INDEX = "cell"


def read(frames: Mapping[str, pd.DataFrame]) -> list[Grid]:
    grids = []
    for name, frame in frames.items():
        if not isinstance(frame, pd.DataFrame):
            raise TypeError(f"The table {name} is a {type(frame).__name__}, and must be a pandas DataFrame.")
        if named_levels := [level for level in frame.index.names if level not in (None, CELL_INDEX)]:
            frame = frame.reset_index(named_levels, allow_duplicates=True)
        grid = Grid(str(name))
        cells = frame.astype(object).to_numpy(copy=True)
        cells[pd.isna(cells)] = None
        grid.add_rows([_plain(cell) for cell in row] for row in [list(frame.columns), *cells.tolist()])
        grids.append(grid)
    return grids


def _plain(cell: object) -> object:
    if isinstance(cell, pd.Timestamp):
        cell = cell.to_pydatetime()
    if isinstance(cell, datetime) and (offset := cell.utcoffset()) is not None:
        # Within one named zone, the two times that a clock shows 02:00 compare as equal.
        return cell.replace(tzinfo=timezone(offset))
    return cell.item() if isinstance(cell, np.generic) else cell
