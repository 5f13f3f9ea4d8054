"""The rows of the workbook that is being made."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np
import pandas as pd

from esm_xl.data.document import EVERY
from esm_xl.data.numpy_types import Floats
from esm_xl.importing.sources import unused_name
from esm_xl.importing.translation.compaction import by_year, is_constant

Row = dict[str, object]
Term = tuple[str, Floats | float, Row]
"""A quantity, what it is multiplied by in each year, and the further columns of LimitTerms."""


class Sheets:
    def __init__(self, years: list[int]) -> None:
        self.years = years
        self.rows: dict[str, list[Row]] = defaultdict(list)
        self._limit_names = {EVERY}

    def add(self, sheet: str, **row: object) -> None:
        self.rows[sheet].append(row)

    def set(self, **settings: object) -> None:
        for setting, value in settings.items():
            self.add("Settings", setting=setting, value=value)

    def add_series(self, sheet: str, values: Floats | float, left_out: float = np.nan, /, **members: object) -> None:
        """A year whose value is NaN or `left_out` gets no row."""
        for year, value in by_year(np.broadcast_to(values, len(self.years)), self.years, left_out):
            self.add(sheet, year=year, **members, value=value)

    def add_limit(
        self, wanted_name: str, note: str, terms: Iterable[Term], every: str = "year", **bounds: Floats | float
    ) -> None:
        """`bounds` are MinLimit and MaxLimit, with NaN in the years that have none."""
        name = unused_name(wanted_name, self._limit_names)
        self.add("Limits", limit=name, every=every, note=note)
        for sheet, bound in bounds.items():
            self.add_series(sheet, bound, limit=name)
        for quantity, factors, columns in terms:
            # Terms add up, so a row for all years cannot have exceptions.
            yearly = np.broadcast_to(factors, len(self.years))
            for year, factor in zip([None] if is_constant(yearly) else self.years, yearly.tolist(), strict=False):
                if factor:
                    self.add("LimitTerms", limit=name, quantity=quantity, value=factor, year=year, **columns)

    def named(self, index: str) -> frozenset[object]:
        """The members that any row names."""
        return frozenset(row.get(index) for rows in self.rows.values() for row in rows)

    def frames(self) -> dict[str, pd.DataFrame]:
        return {sheet: pd.DataFrame(rows, dtype=object) for sheet, rows in self.rows.items() if rows}
