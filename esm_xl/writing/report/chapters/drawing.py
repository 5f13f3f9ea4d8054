"""Makes the report's figures, in which each technology has one colour."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from esm_xl.results import Briefing, ByName
from esm_xl.writing.charts import Figure
from esm_xl.writing.colors import UNMET_COLOR, asset_colors


class Drawing:
    def __init__(self, report: Briefing) -> None:
        self._years = pd.Index(report.years)
        self.asset_colors = asset_colors(report.inputs, _leading_technologies(report))
        self._colors = {"Unmet demand": UNMET_COLOR} | {name: color for (_, name), color in self.asset_colors.items()}

    def figure(
        self,
        title: str,
        unit: str,
        series: ByName,
        marks: ByName | None = None,
        categories: Sequence[str] | None = None,
        **options: Any,
    ) -> Figure:
        """By year, unless there are other categories. `marks` are drawn as lines over the columns."""
        rows: Mapping[str, Any] = series | (marks or {})
        columns = self._years if categories is None else categories
        values = pd.DataFrame(np.reshape(list(rows.values()), (len(rows), len(columns))), list(rows), columns)
        is_stacked = options.get("kind", "stacked") == "stacked"
        if not is_stacked and (len(columns) == 1 or not values.any(axis=None)):
            values = values.iloc[:0]  # One bar, or none, says no more than the table.
        options = {"colors": self._colors if is_stacked else {}} | options
        return Figure(title, unit, values, marks=list(marks or ()), **options)


def _leading_technologies(report: Briefing) -> list[str]:
    """Those of the main fuel, by their largest share of its capacity or its production."""
    if report.main_fuel is None:
        return []
    mix, shares = report.supplies[report.main_fuel].whole, dict[str, float]()
    for amounts in (mix.production, mix.capacity):
        for name, values in amounts.by_technology.items():
            shares[name] = max(shares.get(name, 0), values.max() / amounts.total.max())
    return sorted(shares, key=lambda name: -shares[name])
