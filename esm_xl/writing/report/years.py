"""The columns of the report's tables: every planning year, or some of a long horizon."""

from collections.abc import Sequence

import numpy as np

from esm_xl.data.numpy_types import Floats

_MOST = 10
_PAGE_PIXELS, _NOTE_PIXELS, _YEARS_PIXELS, _WIDEST_YEAR = 930, 165, 540, 110


class YearColumns:
    def __init__(self, years: Sequence[int]) -> None:
        self._all = list(years)
        self.years = _selected(self._all)
        self._places = [self._all.index(year) for year in self.years]
        self._starts = [0, *(place + 1 for place in self._places[:-1])]

    @property
    def are_all(self) -> bool:
        return self.years == self._all

    @property
    def periods(self) -> list[int | str]:
        """Each takes in the planning years after the column before it, such as 2021–25."""
        firsts = (self._all[start] for start in self._starts)
        return [
            last if first == last else f"{first}–{last % 100:02}"
            for first, last in zip(firsts, self.years, strict=True)
        ]

    @property
    def widths(self) -> list[float]:
        """Of the label, the note and each year, in letters."""
        year = min(_WIDEST_YEAR, _YEARS_PIXELS // len(self.years))
        label = _PAGE_PIXELS - _NOTE_PIXELS - year * len(self.years)
        return [(pixels - 5) / 7 for pixels in (label, _NOTE_PIXELS, *[year] * len(self.years))]

    def picked(self, values: Floats) -> Floats:
        return np.asarray(values, dtype=float)[self._places]

    def summed(self, values: Floats) -> Floats:
        """By period, so that nothing which is built or paid between the columns is lost."""
        return np.add.reduceat(np.asarray(values, dtype=float), self._starts)


def _selected(years: list[int]) -> list[int]:
    """The first, the last, and round years between them."""
    if len(years) <= _MOST:
        return years
    first, *between, last = years
    for step in (5, 10):
        round_years = [year for year in between if year % step == 0]
        if 0 < len(round_years) <= _MOST - 2:
            return [first, *round_years, last]
    step = len(between) // (_MOST - 1) + 1
    return [first, *between[step - 1 :: step], last]
