"""What the examples are put together from: tables, and invented weather and load."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np
import pandas as pd

from esm_xl.data.inputs import Floats
from esm_xl.schema.presets import NEW_MODEL_SETTINGS

SEASONS = ("Winter", "Spring", "Summer", "Autumn")


def table(columns: str, rows: Iterable[Sequence[object]]) -> pd.DataFrame:
    return pd.DataFrame(list(rows), columns=columns.split(), dtype=object)


def members(index: str, names: Iterable[object]) -> pd.DataFrame:
    return table(index, ([name] for name in names))


def values(index: str, by_member: Mapping[str, object] | Mapping[int, object]) -> pd.DataFrame:
    return table(f"{index} value", by_member.items())


def settings(name: str, **others: object) -> pd.DataFrame:
    labels = {"ModelName": f"{name} (invented data)", "EmissionUnit": "t CO2"}
    return values("setting", labels | NEW_MODEL_SETTINGS | others)


def falling(index: str, years: Sequence[int], ends: Mapping[str, tuple[float, float]]) -> pd.DataFrame:
    """Costs that go from their first year's value to their last at a steady rate."""
    rows: list[Sequence[object]] = []
    for name, (first, last) in ends.items():
        if first == last:
            rows.append(("*", name, first))
        else:
            costs = np.geomspace(first, last, len(years))
            rows += [(year, name, float(f"{cost:.3g}")) for year, cost in zip(years, costs, strict=True)]
    return table(f"year {index} value", rows)


class Days:
    """One typical day for each season, in steps of equal length."""

    def __init__(self, steps: int) -> None:
        self.length = 24 // steps
        self.season = np.repeat(np.arange(4), steps)
        self.clock = np.tile((np.arange(steps) + 0.5) * self.length, 4)
        self.labels = [
            f"{SEASONS[s]} {int(c - self.length / 2):02}h" for s, c in zip(self.season, self.clock, strict=True)
        ]

    def hours(self) -> pd.DataFrame:
        weight = 8760 / len(self.labels)
        rows = ((label, weight, self.length, SEASONS[s]) for label, s in zip(self.labels, self.season, strict=True))
        return table("hour weight duration period", rows)

    def by_season(self, *levels: float) -> Floats:
        return np.array(levels)[self.season]

    def bump(self, at: float, width: float) -> Floats:
        return np.exp(-(((self.clock - at) / width) ** 2))

    def solar(self, mean: float) -> Floats:
        daylight = self.by_season(9, 13, 15, 11.5)
        height = np.cos(np.pi * np.clip((self.clock - 12.5) / daylight, -0.5, 0.5)) ** 1.4
        return _with_mean(height * self.by_season(0.5, 0.9, 1, 0.72), mean)

    def wind(self, mean: float, lag: float) -> Floats:
        """Fronts pass, and reach each place `lag` hours later. The winter evening is calm everywhere."""
        time = self.clock - lag + 31 * self.season
        gusts = 1 + 0.5 * np.sin(time / 4.3) + 0.2 * np.sin(time / 1.7)
        lull = 1 - 0.75 * self.bump(18, 3.5) * (self.season == 0)
        return _with_mean(gusts * lull * self.by_season(1.35, 1, 0.62, 1.1), mean)

    def power_load(self) -> Floats:
        day = 0.62 + 0.26 * self.bump(10.5, 4.2) + self.by_season(0.38, 0.28, 0.2, 0.32) * self.bump(18.7, 2.8)
        return day * self.by_season(1.14, 0.96, 0.93, 1)

    def heat_load(self) -> Floats:
        return (0.75 + 0.4 * self.bump(7, 2.5) + 0.3 * self.bump(19, 3)) * self.by_season(1, 0.5, 0.16, 0.58)

    def series(self, region: str, name: str, numbers: Floats) -> list[Sequence[object]]:
        return [
            (region, label, name, round(float(number), 3)) for label, number in zip(self.labels, numbers, strict=True)
        ]


def _with_mean(shape: Floats, mean: float) -> Floats:
    return np.clip(shape * mean / shape.mean(), 0, 0.97)
