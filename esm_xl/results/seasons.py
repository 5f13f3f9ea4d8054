"""The tables of levels along the Calendar, and of the year that it makes, week by week."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array, Axis
from esm_xl.data.numpy_types import Floats, Ints
from esm_xl.results.plan import Plan
from esm_xl.results.tidy import stacked, tidy

WEEKS = 52
_HOURS_IN_A_DAY = 24


def seasonal_levels(plan: Plan, name: str) -> pd.DataFrame:
    """Each row of the Calendar with its period, and the day of the year on which it begins."""
    inputs, level = plan.inputs, plan[name]
    day = Array(inputs.axes("calendar"), _Year(inputs).row_starts / _HOURS_IN_A_DAY)
    table = tidy(inputs, (level != 0).any("calendar"), day=day.on(level.axes), value=level)
    periods = np.array(inputs.members["period"], dtype=object)[inputs.calendar.periods]
    return table.assign(period=periods[table["calendar"].to_numpy(int) - 1])


def stores_by_week(plan: Plan) -> pd.DataFrame:
    """For each dam and seasonal storage: its level at the end of each 52nd of the year, and the water of that week."""
    inputs, year = plan.inputs, _Year(plan.inputs)
    kept = inputs.on("StorageLosses", inputs.holdings)
    level = year.level(plan["StorageLevel"], plan["SeasonalStorageLevel"], kept).sum("fuel")
    in_use = (inputs["TagSeasonalStorage"] == 1) & (plan["StorageLevel"] != 0).any("fuel", "hour")
    parts = [_by_week(inputs, "storage", in_use, level=level, inflow=level * np.nan, spill=level * np.nan)]
    if "Spill" in plan.quantities:
        level = year.level(plan["ReservoirLevel"], plan["SeasonalReservoirLevel"], Array.of(1.0))
        inflow, spill = year.energy(plan["ReservoirInflow"]), year.energy(plan["Spill"])
        parts.append(_by_week(inputs, "technology", inflow.any("week"), level=level, inflow=inflow, spill=spill))
    return stacked(parts)


def _by_week(inputs: Inputs, index: str, keep: Array, **columns: Array) -> pd.DataFrame:
    with_weeks = replace(inputs, members={**inputs.members, "week": list(range(1, WEEKS + 1))})
    return tidy(with_weeks, keep, **columns).rename(columns={index: "name"})


@dataclass(frozen=True)
class _Year:
    """Where in the Calendar each week ends: in which row, after how many whole repeats, and in which hour."""

    inputs: Inputs

    def level(self, first_repeat: Array, starts: Array, kept: Array) -> Array:
        """L(j)·k^T + R, where R is what the period's own flows have left by then."""
        inputs, hours_gone = self.inputs, Array(self.inputs.axes("hour"), self._hours_gone)
        first_rows = np.unique(inputs.calendar.periods, return_index=True)[1]
        first_start = starts.take("calendar", first_rows[inputs.run.values], inputs.axes("hour")[0])
        from_flows = first_repeat - first_start * kept**hours_gone

        rows, repeats, hours = self._week_ends
        last_hours = self._last_hours[inputs.calendar.periods[rows]]
        gain, share = self._at(from_flows, last_hours), kept ** self._at(hours_gone, last_hours)
        count = Array((self._weeks,), repeats)
        gains = ((1 - share**count) / (1 - share).where(share < 1, 1)).where(share < 1, count)
        start = starts.take("calendar", rows, self._weeks) * share**count + gain * gains
        level = start * kept ** self._at(hours_gone, hours) + self._at(from_flows, hours)
        return level.where(level > 0)

    def energy(self, flow: Array) -> Array:
        """Of each week. An hour that lies across the end of one is shared out."""
        inputs = self.inputs
        hours_in_weeks = np.zeros((WEEKS, len(inputs.members["hour"])))
        edges = np.linspace(0, self._length, WEEKS + 1)
        calendar = inputs.calendar
        for start, period, repeats in zip(self.row_starts, calendar.periods, calendar.repeats, strict=True):
            hours, length = np.flatnonzero(inputs.run.values == period), self._period_lengths[period]
            whole, rest = np.divmod(np.clip(edges - start, 0, repeats * length), length)
            # The part of a repeat at the end of a row stands for all of its hours alike.
            is_last_part = whole >= np.floor(repeats)
            duration, began = inputs.duration.values[hours], self._hours_gone[hours] - inputs.duration.values[hours]
            in_order = np.clip(rest[:, None] - began, 0, duration)
            part = np.where(is_last_part[:, None], duration * rest[:, None] / length, in_order)
            hours_in_weeks[:, hours] += np.diff(whole[:, None] * duration + part, axis=0)
        others = tuple(axis for axis in flow.axes if "hour" not in axis)
        by_hour = flow.on((*others, flow.axis("hour"))).values
        return Array((*others, self._weeks), by_hour @ hours_in_weeks.T)

    @cached_property
    def row_starts(self) -> Floats:
        """In hours from the start of the year."""
        return np.cumsum(self._row_lengths) - self._row_lengths

    @property
    def _weeks(self) -> Axis:
        return Axis.whole("week", WEEKS)

    @property
    def _length(self) -> float:
        return float(self._row_lengths.sum())

    @cached_property
    def _period_lengths(self) -> Floats:
        return np.bincount(self.inputs.run.values, self.inputs.duration.values).astype(float)

    @cached_property
    def _row_lengths(self) -> Floats:
        return self._period_lengths[self.inputs.calendar.periods] * self.inputs.calendar.repeats

    @cached_property
    def _last_hours(self) -> Ints:
        return np.cumsum(np.bincount(self.inputs.run.values)) - 1

    @cached_property
    def _hours_gone(self) -> Floats:
        """Within its period, by the end of each hour."""
        period_starts = np.cumsum(self._period_lengths) - self._period_lengths
        return np.cumsum(self.inputs.duration.values) - period_starts[self.inputs.run.values]

    @cached_property
    def _week_ends(self) -> tuple[Ints, Floats, Ints]:
        moments = np.linspace(0, self._length, WEEKS + 1)[1:] * (1 - 1e-9)
        rows = np.searchsorted(self.row_starts, moments, side="right") - 1
        periods = self.inputs.calendar.periods[rows]
        repeats, within = np.divmod(moments - self.row_starts[rows], self._period_lengths[periods])
        period_starts = np.cumsum(self._period_lengths) - self._period_lengths
        hours = np.searchsorted(np.cumsum(self.inputs.duration.values), period_starts[periods] + within)
        return rows, repeats, np.minimum(hours, self._last_hours[periods])

    def _at(self, hourly: Array, hours: Ints) -> Array:
        return hourly.take("hour", hours, self._weeks)
