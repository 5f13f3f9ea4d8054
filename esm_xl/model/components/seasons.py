"""A level that is carried through the year along the Calendar, where each period stands for many days.

A period's flows are the same in all its repeats, so its levels differ only by where they start. Its lowest and its
highest start therefore bound all of them, and the LP needs hourly rows for each period, not for each row of the
Calendar. The hourly variable is the level that follows from the lowest start.
"""

from dataclasses import dataclass

import numpy as np

from esm_xl.data.named import Array, Axes
from esm_xl.model.algebra import Linear
from esm_xl.model.context import Context
from esm_xl.model.limits import Quantity

_NOTHING_LEFT = 1e-12


@dataclass(frozen=True)
class Seasons:
    """All are 0 for what has no seasonal level."""

    start: Linear
    """By row of the Calendar: the level before its first repeat."""
    lowest_start: Linear
    """By hour: the lowest level at which the hour's period starts."""
    up_to_highest: Linear
    """By hour: how much higher the level is where the period starts highest."""
    up_to_first: Linear
    """By hour: how much higher it is the first time that the Calendar has the period."""


def add_seasons(context: Context, name: str, lowest_level: Linear, kept: Array, where: Array) -> Seasons:
    """The next row starts at L(n) = L·κ^n + Δ·(1 − κ^n)/(1 − κ); Δ is what one repeat's flows alone would leave.

    `kept` is the share kept each hour, and κ that kept over the period.
    """
    inputs, lp, steps = context.inputs, context.lp, context.steps
    stores = tuple(axis for axis in lowest_level.axes if "hour" not in axis)
    by_period, by_row = context.axes(*stores, "period"), context.axes(*stores, "calendar")
    if not where.any():
        nothing = Linear.of(0)
        return Seasons(nothing.on(by_row), nothing, nothing, nothing)

    start = lp.variable(f"{name}AtStart", by_row, where, operating=True)
    lowest_start = lp.variable(f"{name}LowestStart", by_period, where, operating=True)
    spread = lp.variable(f"{name}SpreadOfStarts", by_period, where, operating=True)

    periods = _Periods(context)
    kept_by_then = _without_dust(kept**periods.hours_gone)
    kept_over_period = periods.at_end(kept_by_then)
    gain = periods.at_end(lowest_level) - lowest_start * kept_over_period

    def after(repeats: Array) -> Linear:
        share_kept = periods.by_row(kept_over_period)
        return start * _without_dust(share_kept**repeats) + periods.by_row(gain) * _sum_of_powers(share_kept, repeats)

    repeats = Array(context.axes("calendar"), inputs.calendar.repeats)
    next_row = np.roll(np.arange(len(inputs.calendar.repeats)), -1)
    lp.equal(f"{name}AlongCalendar", by_row, start.take("calendar", next_row), after(repeats), where=where)

    lowest, highest = periods.by_row(lowest_start), periods.by_row(lowest_start + spread)
    _keep_between(context, f"{name}FirstRepeat", by_row, lowest, start, highest, where)
    before_last = after((repeats - 1).where(repeats > 1))
    _keep_between(context, f"{name}LastRepeat", by_row, lowest, before_last, highest, where & (repeats > 1))

    first_rows = np.unique(inputs.calendar.periods, return_index=True)[1]
    first_start = start.take("calendar", first_rows, context.axes("period")[0])
    in_each_hour = steps.period.values, steps.axis
    return Seasons(
        start=start,
        lowest_start=lowest_start.take("period", *in_each_hour),
        up_to_highest=spread.take("period", *in_each_hour) * kept_by_then,
        up_to_first=(first_start - lowest_start).take("period", *in_each_hour) * kept_by_then,
    )


@dataclass(frozen=True)
class _Periods:
    context: Context

    @property
    def hours_gone(self) -> Array:
        """Within its period, by the end of each step."""
        steps = self.context.steps
        clock = np.cumsum(steps.duration.values)
        period_began = (clock - steps.duration.values)[steps.opens_run.values]
        return Array((steps.axis,), clock - period_began[steps.period.values])

    def at_end(self, hourly: Quantity) -> Quantity:
        last_steps = np.flatnonzero(self.context.steps.closes_run.values)
        return hourly.take("hour", last_steps, self.context.axes("period")[0])

    def by_row(self, by_period: Quantity) -> Quantity:
        return by_period.take("period", self.context.inputs.calendar.periods, self.context.axes("calendar")[0])


def _keep_between(
    context: Context, name: str, axes: Axes, low: Linear, level: Linear, high: Linear, where: Array
) -> None:
    context.lp.at_least(f"{name}AtLeast", axes, level, low, where=where)
    context.lp.at_most(f"{name}AtMost", axes, level, high, where=where)


def _sum_of_powers(share: Array, count: Array) -> Array:
    """(1 − share^count)/(1 − share), or count where the share is 1."""
    logarithm = np.log(share.where((share > 0) & (share < 1), 0.5))
    between = np.expm1(count * logarithm) / np.expm1(logarithm)
    return between.where(share < 1, count).where(share > 0, count > 0)


def _without_dust(share: Array) -> Array:
    return share.where(share > _NOTHING_LEFT)
