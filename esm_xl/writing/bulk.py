"""A worksheet that takes whole columns at once.

XlsxWriter keeps an object for every cell, which for hourly tables costs more time and memory than solving. This class
hands it their rows as ready XML. That takes some of XlsxWriter's private methods.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from datetime import datetime
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from xlsxwriter.format import Format
from xlsxwriter.utility import xl_col_to_name
from xlsxwriter.worksheet import Worksheet

_EPOCH = datetime(1899, 12, 30)
_CHUNK = 20_000

Columns = Mapping[int, tuple[np.ndarray, Format | None]]
"""By column: the values, and their format."""
_Render = Callable[[Any], str]


def serial_date(moment: datetime) -> float:
    """The number that Excel stores: days, by the local clock."""
    return (moment.replace(tzinfo=None) - _EPOCH).total_seconds() / 86400


class _Block(NamedTuple):
    first_row: int
    height: int
    values: dict[int, np.ndarray]
    """By column: numbers, or ready XML."""
    endings: dict[int, str]
    """By column: the XML that follows a cell's address, with a % placeholder for its value."""


class BulkWorksheet(Worksheet):
    dim_rowmax: int | None

    def __init__(self) -> None:
        super().__init__()
        self._blocks: list[_Block] = []
        self._remembered: dict[tuple[Format | None, Format], _Render] = {}

    def append_block(self, first_row: int, columns: Columns, date_format: Format) -> None:
        """Rows below everything else on the sheet. Text stays text, and NaN or None is an empty cell."""
        height = len(next(iter(columns.values()))[0])
        cells, endings = {}, {}
        for column, (values, style) in sorted(columns.items()):
            styled = f' s="{style._get_xf_index()}"' if style else ""
            if values.dtype.kind == "M":
                values = values.astype("datetime64[us]")  # Any finer, and `tolist` would give plain numbers.
            if values.dtype.kind == "f" and np.isfinite(values).all():
                cells[column], endings[column] = values + 0.0, f"{styled}><v>%.12g</v></c>"
            else:
                render: _Render = partial(self._ending, styled=styled, date_format=date_format)
                if values.dtype.kind != "f":  # Names come again and again, and from block to block.
                    render = self._remembered.setdefault((style, date_format), cache(render))
                cells[column], endings[column] = np.array(list(map(render, values.tolist())), dtype=object), "%s"
        self._blocks.append(_Block(first_row, height, cells, endings))

    def _ending(self, value: Any, styled: str, date_format: Format) -> str:
        if pd.isna(value):
            return "/>"
        if isinstance(value, datetime):
            days = serial_date(value.to_pydatetime() if isinstance(value, pd.Timestamp) else value)
            return f' s="{date_format._get_xf_index()}"><v>{days!r}</v></c>'
        if isinstance(value, str) or not math.isfinite(value):
            return f'{styled} t="s"><v>{self.str_table._get_shared_string_index(str(value))}</v></c>' if value else "/>"
        return f"{styled}><v>{value + 0.0:.12g}</v></c>"

    def _write_dimension(self) -> None:
        last_row = self.dim_rowmax  # The rows that XlsxWriter itself writes end here.
        for first_row, height, cells, _ in self._blocks:
            self._check_dimensions(first_row + height - 1, max(cells))
        super()._write_dimension()
        self.dim_rowmax = last_row

    def _write_rows(self) -> None:
        super()._write_rows()
        for block in self._blocks:
            self.fh.writelines(_rendered(block))


def _rendered(block: _Block) -> Iterator[str]:
    """Rows of XML, a chunk at a time. One pattern serves them all, filled with the row's number and its values.

    A cell that follows straight on needs no address. Without those, the file is half the size and packs much sooner.
    """
    addressed = {column for column in block.values if column and column - 1 not in block.values}
    starts = {column: f'<c r="{xl_col_to_name(column)}%s"' for column in addressed}
    cells = "".join(starts.get(column, "<c") + ending for column, ending in block.endings.items())
    pattern = f'<row r="%s">{cells}</row>'
    for start in range(0, block.height, _CHUNK):
        stop = min(start + _CHUNK, block.height)
        row_numbers = range(block.first_row + start + 1, block.first_row + stop + 1)
        fillings: list[Iterable[object]] = []
        for column, values in block.values.items():
            if column in addressed:
                fillings.append(row_numbers)
            fillings.append(values[start:stop].tolist())
        yield "".join([pattern % filling for filling in zip(row_numbers, *fillings, strict=True)])
