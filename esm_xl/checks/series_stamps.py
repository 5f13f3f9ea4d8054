"""A series whose stamps do not fit the Hours sheet: from another year, at another step, or shifted."""

from collections.abc import Iterator, Sequence
from datetime import timedelta

import numpy as np
import pandas as pd

from esm_xl.data.document import Table
from esm_xl.data.inputs import Ints
from esm_xl.data.problems import Problem, warning
from esm_xl.text.stamp_columns import column_readings, usual_step
from esm_xl.text.stamps import is_change_night, span_in_words
from esm_xl.text.wording import listing, quoted

_FEWEST_POINTS = 3


def why_unknown(series: Sequence[object], hours: Sequence[object]) -> str | None:
    """The cause and the fix, for a series that names hours which Hours does not have. None if neither has stamps."""
    given = [stamp for stamp in column_readings(series)[0] if stamp]
    listed = [stamp for stamp in column_readings(hours)[0] if stamp]
    if not hours or len(given) < len(series) / 2:
        return f"Hours has stamps such as {quoted(hours[0])}. Paste those beside the values." if listed else None
    if not listed or listed[0].dated != given[0].dated:
        return f"Hours has labels such as {quoted(hours[0])}. Use the same on both sheets."
    given_years, listed_years = ({stamp.clock.year for stamp in side} for side in (given, listed))
    if sum(stamp.clock.year not in listed_years for stamp in given) > len(given) / 2:
        return (
            f"The series is from {listing(sorted(given_years))}, and Hours from {listing(sorted(listed_years))}. To "
            "use it all the same, paste the stamps of Hours beside its values, minding 29 February and the weekdays."
        )
    step, listed_step = usual_step([*given]), usual_step([*listed])
    if step and listed_step and step < listed_step and len(given) > len(listed):
        return (
            f"The series has a value {_every(step)}, and Hours a step "
            f"{_every(listed_step)}. Average it over each step, or list its stamps on Hours."
        )
    skipped = {stamp.clock for stamp in given} - {stamp.clock for stamp in listed}
    if skipped and all(map(is_change_night, skipped)):
        return "Hours skips it, as the clocks do in spring, and the series does not. Use one kind of time for both."
    shift = min(stamp.instant for stamp in given) - min(stamp.instant for stamp in listed)
    if shift and len(given) == len(listed):
        return (
            f"The series starts {span_in_words(abs(shift))} {'after' if shift.days >= 0 else 'before'} Hours. If it "
            "is in another time zone, or its stamps mark the end of each step, paste the stamps of Hours beside it."
        )
    return f"Hours goes from {quoted(hours[0])} to {quoted(hours[-1])}. Correct the stamp, or add it to Hours."


def coarser_series(
    table: Table, labels: np.ndarray, series: pd.DataFrame, hour: Ints, hours: Sequence[object]
) -> Iterator[Problem]:
    """A series that names only every second, third or later stamp.

    `series` has, for each row, what tells one series from another; `hour` its position in `hours`, or -1 for all.
    """
    for rows in series.groupby(list(series.columns), sort=False).indices.values():
        named = np.unique(hour[rows])
        if len(named) < _FEWEST_POINTS or named[0] < 0:
            continue
        stride = int(np.median(np.diff(named)))
        if stride < 2 or abs(len(named) * stride - len(hours)) > max(stride, len(hours) / 100):
            continue
        if step := usual_step(column_readings(hours)[0]):
            message = (
                f"The series has a value {_every(stride * step)}, but Hours has a step "
                f"{_every(step)}. A value does not carry on to the next: {len(hours) - len(named):,} of "
                f"{len(hours):,} steps have none. Repeat each value for its {stride} steps."
            )
            yield warning("series-step", table.cell(labels[rows[0]]), message)
            return


def _every(step: timedelta) -> str:
    return f"every {span_in_words(step).removeprefix('1 ')}"
