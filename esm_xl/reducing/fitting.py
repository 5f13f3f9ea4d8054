"""Adjusts a series on the chosen days, so that it has the annual energy of the full year.

No value leaves the range of the full year, no two hours change their order, and a day that stands only for itself
stays as it was.
"""

import numpy as np
from scipy.optimize import brentq

from esm_xl.data.numpy_types import Floats, Ints
from esm_xl.reducing.typical_days import TypicalDays

_STRONGEST_BEND = 3.0


def fitted(values: Floats, typical: TypicalDays, keep_peak: bool = False) -> Floats:
    """From a value for each step of the year, one for each step of the chosen days.

    With `keep_peak`, a peak that is on none of those days goes to their highest step.
    A series with steps that have no limit or no price has no annual energy, and is taken as it stands.
    """
    chosen = values[typical.steps]
    stood_for = values[~typical.is_alone]
    if not stood_for.size or not np.isfinite(values).all() or np.ptp(stood_for) == 0:
        return chosen
    adjustable = ~typical.is_alone[typical.steps]
    counts = typical.step_counts[adjustable]
    low, span = stood_for.min(), np.ptp(stood_for)
    shares = (chosen[adjustable] - low) / span
    peak_is_missing = chosen[~adjustable].max(initial=-np.inf) < stood_for.max()
    if keep_peak and peak_is_missing:
        shares[shares.argmax()] = 1
    shares = _with_mean(shares, counts, (stood_for.mean() - low) / span)
    chosen[adjustable] = np.clip(low + span * shares, low, stood_for.max())
    return chosen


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
