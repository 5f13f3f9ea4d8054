"""A worksheet that takes whole columns at once.

XlsxWriter keeps an object for every cell, which for hourly tables costs more time and memory than solving. This class
hands it their rows as ready XML. It is the only place that uses XlsxWriter's private methods.
"""

from collections.abc import Iterator, Mapping
from datetime import datetime
from typing import Any

import numpy as np
import pandas as pd
from xlsxwriter.format import Format
from xlsxwriter.worksheet import Worksheet

from esm_xl.text.addresses import letters

_EPOCH = datetime(1899, 12, 30)
_CHUNK = 20_000

Columns = Mapping[int, tuple[np.ndarray, Format | None]]


class BulkWorksheet(Worksheet):
    dim_rowmax: int | None

    def __init__(self) -> None:
        super().__init__()
        self._blocks: list[tuple[int, int, dict[int, np.ndarray], dict[int, str]]] = []

    def append_block(self, first_row: int, columns: Columns, date_format: Format) -> None:
        """Rows below everything else on the sheet. Text stays text, and NaN or None is an empty cell."""
        height = len(next(iter(columns.values()))[0])
        cells, endings = {}, {}
        for column, (values, style) in sorted(columns.items()):
            styled = f' s="{style._get_xf_index()}"' if style else ""
            if values.dtype.kind == "f" and np.isfinite(values).all():
                cells[column], endings[column] = values + 0.0, f"{styled}><v>%.12g</v></c>"
            else:
                codes, distinct = pd.factorize(values)
                rendered = [self._ending(value, styled, date_format) for value in pd.Index(distinct, dtype=object)]
                cells[column], endings[column] = np.array([*rendered, "/>"], dtype=object)[codes], "%s"
        self._blocks.append((first_row, height, cells, endings))

    def _ending(self, value: Any, styled: str, date_format: Format) -> str:
        if isinstance(value, np.datetime64 | datetime):
            days = (pd.Timestamp(value).to_pydatetime() - _EPOCH).total_seconds() / 86400
            return f' s="{date_format._get_xf_index()}"><v>{days!r}</v></c>'
        if isinstance(value, str) or not np.isfinite(value):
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
        self.fh.writelines(self._rendered())

    def _rendered(self) -> Iterator[str]:
        for first_row, height, cells, endings in self._blocks:
            row = '<row r="%s">' + "".join(f'<c r="{letters(c)}%s"{ending}' for c, ending in endings.items()) + "</row>"
            for start in range(0, height, _CHUNK):
                numbers = list(map(str, range(first_row + start + 1, first_row + min(start + _CHUNK, height) + 1)))
                parts = [
                    part for values in cells.values() for part in (numbers, values[start : start + _CHUNK].tolist())
                ]
                yield "".join(map(row.__mod__, zip(numbers, *parts, strict=True)))
