"""What a chart shows."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np
import pandas as pd

from esm_xl.writing.colors import PALETTE
from esm_xl.writing.small_series import with_other

MOST_SERIES = 250
"""Excel draws at most 255 in one chart."""

_MOST_STACKED = len(PALETTE) - 1
_LEAST_SHARE = 0.015
"""Of the tallest column: a thinner layer cannot be seen."""


@dataclass(frozen=True)
class Figure:
    title: str
    unit: str
    values: pd.DataFrame
    """A row for each series, and a column for each category."""
    kind: Literal["stacked", "columns", "lines", "series", "curves", "bars"] = "stacked"
    """A series has too many points for markers, or for a label at each."""
    colors: Mapping[str, str] = field(default_factory=dict)
    marks: Sequence[str] = ()
    """Series drawn as a line over the columns, such as a limit."""
    x_title: str = ""
    from_zero: bool = True
    """Bars always start at zero. Lines may be let off."""

    @property
    def empty(self) -> bool:
        return self.values.empty or all(name in self.marks for name in self.values.index)


def readable(figure: Figure) -> Figure:
    """Small series are added up where series stack. Else all are kept that Excel can draw, and the title says so."""
    values = figure.values
    is_mark = np.array([name in figure.marks for name in values.index], dtype=bool)
    series = values[~is_mark] if is_mark.any() else values
    if figure.kind == "stacked":
        shown = with_other(series, _MOST_STACKED, _LEAST_SHARE, keep=["Unmet demand"])
        return figure if shown is series else replace(figure, values=pd.concat([shown, values[is_mark]]))
    if len(values) <= MOST_SERIES:
        return figure
    small = series.abs().max(axis=1).sort_values(kind="stable").index[: len(values) - MOST_SERIES]
    title = f"{figure.title} (the largest {len(series) - len(small)} of {len(series):,})"
    return replace(figure, title=title, values=values.drop(small))


def zero_based(figure: Figure) -> dict[str, float]:
    """Left to itself, Excel starts an axis near the lowest value."""
    values = figure.values.to_numpy(float)
    if not figure.from_zero and figure.kind in ("lines", "series", "curves"):
        return {}
    if not (values < 0).any():
        return {"min": 0}
    return {} if (values > 0).any() else {"max": 0}
