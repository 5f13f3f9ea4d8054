"""What a sweep varies, and the value of each input in each of its runs."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from esm_xl.text.wording import figure, listing

Value = float | str
Point = tuple[Value | None, ...]
"""A value for each input. None stands for the workbook's own values, where they are not one number."""


@dataclass(frozen=True)
class SweptInput:
    column: str
    """Its heading in the tables, such as: VariableCost[technology=Gas] factor"""
    words: str
    """Such as: Variable cost of Gas"""
    values: Sequence[Value]
    """Those asked for, lowest first."""
    form: Literal["factor", "share", "tag", "plain"]
    unit: str
    is_continuous: bool
    """Whether it may also take the values in between."""

    def number(self, value: float) -> float:
        """As a reader thinks of it: a factor of 1.2 is 20, and a share of 0.05 is 5."""
        if self.form == "factor":
            return round(100 * (value - 1), 10)
        return round(100 * value, 10) if self.form == "share" else value

    @property
    def unit_of_number(self) -> str:
        return {"factor": "% change", "share": "%"}.get(self.form, self.unit)

    def shown(self, value: Value) -> str:
        if isinstance(value, str):
            return value
        number = figure(self.number(value), 12)
        if self.form == "factor":
            return "unchanged" if value == 1 else f"{'+' * (value > 1)}{number}%"
        if self.form == "share":
            return f"{number}%"
        if self.form == "tag":
            return "yes" if value else "no"
        return f"{number} {self.unit}".strip() if math.isfinite(value) else number

    def at(self, value: Value) -> str:
        """Such as: Demand +20%, or Discount rate at 5%"""
        return f"{self.words} {'' if self.form == 'factor' else 'at '}{self.shown(value)}"

    def between(self, low: Value, high: Value) -> str:
        if low == high:
            return self.shown(low)
        return f"{self.shown(low).removesuffix(f' {self.unit}')} to {self.shown(high)}"

    @property
    def range_in_words(self) -> str:
        if self.is_continuous:
            return self.between(self.values[0], self.values[-1])
        return listing([self.shown(value) for value in self.values], last="or")


@dataclass(frozen=True)
class SweepDesign:
    """Runs are known by their titles, which are for reading."""

    method: Literal["grid", "one at a time", "samples"]
    inputs: Sequence[SweptInput]
    points: Mapping[str, Point]
    names: Mapping[str, str]
    """What each run is called in tables and JSON."""
    reference: str | None = None
    """The run from which the effect of each input is measured. Samples have none."""
    seed: int | None = None

    def line(self, place: int) -> dict[str, Value]:
        """The runs that differ from the reference in this input at most, with its value, lowest first."""
        assert self.reference
        others = _without(self.points[self.reference], place)
        on_line = {run: point[place] for run, point in self.points.items() if _without(point, place) == others}
        known = [(value, run) for run, value in on_line.items() if value is not None]
        return {run: value for value, run in sorted(known)}


def _without(point: Point, place: int) -> Point:
    return point[:place] + point[place + 1 :]
