"""Blocks of labelled figures: one line for each, in a unit that makes it easy to read."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np
import pandas as pd

from esm_xl.data.numpy_types import Floats
from esm_xl.text.units import Scale, scale_for
from esm_xl.writing.book import BOLD, LINE, MUTED, PALE, Sheet, Style
from esm_xl.writing.tables import decimals_for, rounded

PERCENT: Style = {"num_format": "0%"}
CHANGE_IN_PERCENT: Style = {"num_format": "+0.0%;-0.0%;0.0%"}


@dataclass(frozen=True)
class Line:
    label: str
    unit: str
    values: pd.Series | Floats
    style: Style = field(default_factory=dict)
    scale: Literal["shared", "own", "none"] = "shared"
    """Lines of one unit share a scale, so that they can be compared at a glance. Prices and shares have none."""
    family: str = ""
    """Lines of different families share no scale."""
    note: str = ""
    """Shown in place of the unit, in a table whose title has that."""


def scales_of(lines: Sequence[Line], digits: int, size: float | None = None) -> list[tuple[Scale, Style]]:
    """For each line, its scale and its number format. The scale suits `size`, or else the lines' own values."""
    keys: list[object] = [
        (line.unit, line.family) if line.scale == "shared" else place for place, line in enumerate(lines)
    ]
    alike: dict[object, list[Line]] = {}
    for key, line in zip(keys, lines, strict=True):
        alike.setdefault(key, []).append(line)
    found = {}
    for key, (first, *others) in alike.items():
        largest = np.nanmax(np.abs(np.array([line.values for line in (first, *others)], dtype=float)), initial=0)
        scale = scale_for(0 if first.scale == "none" else size or largest, first.unit)
        found[key] = scale, decimals_for(np.array([largest / scale.divisor]), digits)
    return [found[key] for key in keys]


def write_block(sheet: Sheet, row: int, title: str, found: Iterable[Line], columns: int, digits: int) -> int:
    """Under a title that spans the label, the unit and so many columns of values. Returns the row after it."""
    lines = list(found)
    sheet.put_row(row, 0, [title] + [None] * (1 + columns), BOLD, {"bg_color": PALE})
    for offset, (line, (scale, decimals)) in enumerate(zip(lines, scales_of(lines, digits), strict=True), 1):
        border = {name: value for name, value in line.style.items() if name.startswith("top")}
        sheet.put(row + offset, 0, line.label, LINE, {"indent": 1}, line.style, {"num_format": "General"})
        sheet.put(row + offset, 1, scale.unit, LINE, MUTED, border)
        values = [rounded(value, 10) for value in line.values / scale.divisor]
        sheet.put_row(row + offset, 2, values, LINE, decimals, line.style)
    return row + 1 + len(lines)
