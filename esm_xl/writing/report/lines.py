"""Blocks of labelled figures on a Summary: one line for each, in a unit that makes it easy to read."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
import pandas as pd

from esm_xl.text.units import scale_for
from esm_xl.writing.book import BOLD, LINE, MUTED, PALE, Sheet, Style
from esm_xl.writing.tables import decimals_for, rounded

PERCENT: Style = {"num_format": "0%"}
CHANGE_IN_PERCENT: Style = {"num_format": "+0.0%;-0.0%;0.0%"}


@dataclass(frozen=True)
class Line:
    label: str
    unit: str
    values: pd.Series
    style: Style = field(default_factory=dict)
    scale: Literal["shared", "own", "none"] = "shared"
    """Lines of one unit share a scale, so that they can be compared at a glance. Prices and shares have none."""
    family: str = ""
    """Lines of different families share no scale."""


def write_block(sheet: Sheet, row: int, title: str, found: Iterable[Line], columns: int, digits: int) -> int:
    """Under a title that spans the label, the unit and so many columns of values. Returns the row after it."""
    lines = list(found)
    sheet.put_row(row, 0, [title] + [None] * (1 + columns), BOLD, {"bg_color": PALE})
    for offset, line in enumerate(lines, 1):
        alike = [other for other in lines if (other.unit, other.family) == (line.unit, line.family)]
        alike = alike if line.scale == "shared" else [line]
        largest = np.nanmax(np.abs([other.values.to_numpy(float) for other in alike]), initial=0)
        scale = scale_for(0 if line.scale == "none" else largest, line.unit)
        decimals = decimals_for(np.array([largest / scale.divisor]), digits)
        border = {name: value for name, value in line.style.items() if name.startswith("top")}
        sheet.put(row + offset, 0, line.label, LINE, {"indent": 1}, line.style, {"num_format": "General"})
        sheet.put(row + offset, 1, scale.unit, LINE, MUTED, border)
        values = [rounded(value, 10) for value in line.values / scale.divisor]
        sheet.put_row(row + offset, 2, values, LINE, decimals, line.style)
    return row + 1 + len(lines)
