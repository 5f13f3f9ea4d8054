"""Adjusts a series on the chosen days, so that it has the duration curve and the annual energy of the full year.

No value leaves the range of the full year, the steps of a day keep their order from high to low, and a day that stands
only for itself stays as it was.
"""

import numpy as np
from scipy.optimize import brentq

from esm_xl.data.numpy_types import Floats, Ints
from esm_xl.reducing.typical_days import TypicalDays

_STRONGEST_BEND = 3.0
_DIGITS = 12
"""Values that differ only beyond these are equal."""


def fitted(values: Floats, typical: TypicalDays, keep_peak: bool = False) -> Floats:
    """From a value for each step of the year, one for each step of the chosen days.

    With `keep_peak`, a peak that is on no day of its own goes to the highest of the other steps.
    A series with steps that have no limit or no price has no annual energy, and is taken as it stands.
    """
    chosen = values[typical.steps]
    stood_for = values[~typical.is_alone]
    if not stood_for.size or not np.isfinite(values).all() or np.ptp(stood_for) == 0:
        return chosen
    low, high = stood_for.min(), stood_for.max()
    scaled = (values - low) / (high - low)
    adjustable = ~typical.is_alone[typical.steps]
    counts, full = typical.step_counts[adjustable], scaled[~typical.is_alone]

    shares = _like_their_groups(typical.year.by_day(scaled), typical)
    shares = _on_duration_curve(shares, counts, full)
    if keep_peak and chosen[~adjustable].max(initial=-np.inf) < high:
        shares[shares.argmax()] = 1
    shares = _with_mean(shares, counts, full.mean())
    chosen[adjustable] = np.clip(low + (high - low) * shares, low, high)
    return chosen


def _like_their_groups(by_day: Floats, typical: TypicalDays) -> Floats:
    """Each day that stands for several, with their duration curve and their energy."""
    days = []
    for day, count in zip(typical.days, typical.counts, strict=True):
        if count > 1:
            group, counts = by_day[typical.stand_in == day].ravel(), np.full(len(by_day[day]), count)
            days.append(_with_mean(_on_duration_curve(by_day[day], counts, group), counts, group.mean()))
    return np.concatenate(days)


def _on_duration_curve(shares: Floats, counts: Ints, full: Floats) -> Floats:
    """Each value becomes the mean of its stretch of the sorted `full` values. A 0, as of the sun at night, stays."""
    levels, level_of = np.unique(shares.round(_DIGITS), return_inverse=True)
    widths = np.bincount(level_of, counts).astype(int)
    starts = np.cumsum(widths) - widths
    means = np.add.reduceat(np.sort(full), starts) / widths
    return np.where(levels == 0, 0, means)[level_of]


def _with_mean(shares: Floats, counts: Ints, wanted: float) -> Floats:
    """Raises shares to a power, which leaves 0 and 1 where they are. If that cannot do it, all move alike."""

    def excess(exponent: float) -> float:
        return float(np.average(shares**exponent, weights=counts) - wanted)

    if abs(excess(1)) < 1e-13:
        return shares
    if excess(1 / _STRONGEST_BEND) > 0 > excess(_STRONGEST_BEND):
        return shares ** brentq(excess, 1 / _STRONGEST_BEND, _STRONGEST_BEND, xtol=1e-14)
    mean = wanted + excess(1)
    if mean > wanted:
        return shares * wanted / mean
    return 1 - (1 - shares) * (1 - wanted) / (1 - mean)
