"""A tidy table as a sheet, or as a CSV file."""

import csv
import math
from collections.abc import Iterable, Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from esm_xl.text.csv_text import guard
from esm_xl.writing.book import HEADER, LEFT, RIGHT, TIMESTAMP, Book, Sheet, Style, with_suffix

_INDENTED_RIGHT = RIGHT | {"indent": 2}
"""Keeps a header clear of its filter button."""


def decimals_for(values: np.ndarray, digits: int = 4) -> Style:
    """Enough decimals to show the larger values with this many digits."""
    sizes = np.sort(np.abs(values[np.isfinite(values) & (values != 0)]))
    large = float(sizes[3 * sizes.size // 4]) if sizes.size else 10.0**digits
    decimals = min(6, max(0, digits - 1 - math.floor(math.log10(large))))
    return {"num_format": "#,##0" + ("." + "0" * decimals if decimals else "")}


def rounded(value: float, digits: int = 12) -> float:
    """To significant digits, and never -0.0."""
    return float(f"{value:.{digits}g}") + 0.0


def table_sheet(
    book: Book, name: str, table: pd.DataFrame, units: Mapping[str, str | None], tab: str | None = None
) -> Sheet:
    """The header is in row 1. A unit is shown after its header, and is no part of the cell's text."""
    sheet = book.sheet(name, tab, landscape=len(table.columns) > 7)
    columns = {}
    for place, title in enumerate(table.columns):
        column, unit = table[title], units.get(title)
        if column.dtype.kind == "f":
            values = column.to_numpy()
            style = _number_style(values, unit)
            largest = np.abs(values[np.isfinite(values)]).max(initial=0)
            decimals = style["num_format"].partition(".")[2]
            width = len(f"{-largest:,.0f}.{decimals}")
            side = _INDENTED_RIGHT
        else:
            values = np.asarray(column)
            width = max((len(str(value)) for value in column.unique()), default=0)
            style = side = LEFT
        suffix = f"({unit})" if unit and not unit.startswith(("share", "tiny")) else ""
        sheet.put(0, place, title, HEADER, side, with_suffix(suffix))
        sheet.worksheet.set_column(place, place, min(110, max(width + 2, len(title) + len(suffix) + 5)))
        columns[place] = (values, book.format(style, side))
    if len(table):
        sheet.worksheet.append_block(1, columns, book.format(TIMESTAMP))
    sheet.worksheet.autofilter(0, 0, len(table), len(columns) - 1)
    sheet.worksheet.freeze_panes(1, 0)
    sheet.leave_out_of_print()
    return sheet


def _number_style(values: np.ndarray, unit: str | None) -> Style:
    sizes = np.abs(values[np.isfinite(values) & (values != 0)])
    if unit == "share":
        return {"num_format": "0.0%"}
    if unit == "tiny":
        return {"num_format": "[=0]0;0.0E+00"}
    if not unit and sizes.size and sizes.max() > 1e3 * sizes.min():
        return {"num_format": "[>=1000]#,##0;#,##0.000"}  # Each row has its own unit.
    return decimals_for(values)


def write_table_csv(path: Path, table: pd.DataFrame) -> None:
    guarded = {
        title: column.map({value: guard(value) if isinstance(value, str) else value for value in column.unique()})
        for title, column in table.items()
        if column.dtype.kind == "O"
    }
    # The byte-order mark makes Excel read UTF-8.
    table.assign(**guarded).to_csv(path, index=False, encoding="utf-8-sig", float_format="%.12g", lineterminator="\r\n")


def write_rows_csv(path: Path, rows: Iterable[Iterable[object]]) -> None:
    with path.open("w", encoding="utf-8-sig", newline="") as stream:
        csv.writer(stream).writerows([guard(cell) if isinstance(cell, str) else cell for cell in row] for row in rows)
