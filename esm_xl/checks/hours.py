"""The weight, duration and run of each hour, and whether they agree with its stamp."""

from collections.abc import Iterator
from datetime import timedelta
from typing import NamedTuple

import numpy as np
import pandas as pd

from esm_xl.checks.findings import Findings, keys_of
from esm_xl.checks.timeline import Timeline, timeline
from esm_xl.data.document import Table
from esm_xl.data.inputs import Floats, Ints
from esm_xl.data.problems import Problem, grouped, warning
from esm_xl.text.stamp_columns import Stamps, column_readings, has_swapped_dates
from esm_xl.text.stamps import HOUR, span_in_words
from esm_xl.text.wording import figure, quoted

_DURATION_TOLERANCE = 0.06
"""Lets 730 stand for any month but February, and 0.17 for ten minutes."""


class Timing(NamedTuple):
    weight: Floats
    duration: Floats
    run: Ints


def time_hours(table: Table, rows: pd.DataFrame, format_version: int, findings: Findings) -> Timing:
    """From format 2 on, an empty duration is the stamp's, and an empty weight is then the duration.

    A year of quarter hours thus weighs 8,760, and weight / duration is the same throughout, as storage needs.
    """
    given = rows.reindex(columns=["weight", "duration", "period"])
    weight, duration = (given[column].to_numpy(float) for column in ("weight", "duration"))
    periods = keys_of(given["period"])
    run = np.cumsum(np.r_[False, periods[1:] != periods[:-1]])[: len(rows)]
    stamps = column_readings(rows["hour"].tolist())[0]
    stamped = stamps.count(None) < len(stamps) / 2
    steps = timeline(stamps, run.tolist(), weight, duration) if stamped else None

    follows_stamps = steps is not None and format_version >= 2 and not np.isnan(steps.lengths).any()
    usual_duration = steps.lengths if steps and follows_stamps else 1.0
    duration = np.where(np.isnan(duration), usual_duration, duration)
    weight = np.where(np.isnan(weight), duration if follows_stamps else 1.0, weight)

    if table.name not in findings.damaged:
        findings.add(table.name, *_partly_filled(table, given, follows_stamps))
        if steps and not has_swapped_dates(rows["hour"].tolist(), stamps):  # Reading has reported that.
            findings.add(table.name, *_breaks(table, rows["hour"], steps))
            findings.add(table.name, *_other_spacing(table, given["duration"], duration, steps))
    findings.add(table.name, *_odd_hours(table, rows["hour"], stamps if stamped else None))
    return Timing(weight, duration, run)


def _partly_filled(table: Table, given: pd.DataFrame, follows_stamps: bool) -> Iterator[Problem]:
    meanings = {"weight": "counts as 1", "duration": "counts as 1", "period": "starts another period"}
    if follows_stamps:
        meanings |= {"weight": "counts as its duration", "duration": "follows the stamps"}
    for column, meaning in meanings.items():
        empty = given[column].isna()
        if empty.any() and not empty.all():
            message = f"Other hours have a {column}, and this empty cell {meaning}. Fill the whole column."
            yield grouped(warning, "part-of-column", table.cells(given.index[empty], column), message)


def _odd_hours(table: Table, hours: pd.Series, stamps: Stamps | None) -> Iterator[Problem]:
    odd = np.array([stamp is None for stamp in stamps] if stamps else [isinstance(hour, str) for hour in hours], bool)
    if 0 < odd.sum() < len(hours) / 2:
        message = f"{quoted(hours[odd].iloc[0])} counts as an hour, unlike the others. If it is none, remove it."
        yield grouped(warning, "odd-hour", table.cells(hours.index[odd]), message)


def _breaks(table: Table, hours: pd.Series, steps: Timeline) -> Iterator[Problem]:
    backwards = [place for place, gap in steps.breaks.items() if gap <= timedelta()]
    places = backwards or list(steps.breaks)
    if not places:
        return
    first, gap = places[0], steps.breaks[places[0]]
    found = f"{quoted(hours.iloc[first + 1])} follows {quoted(hours.iloc[first])}"
    effect = "Storage and ramping take each row to follow straight on from the one above."
    if backwards:
        code, found, fix = "stamps-backwards", f"{found}, so time does not move on.", "Sort the rows by time"
    else:
        step = span_in_words(steps.lengths[first] * HOUR)
        code, fix = "stamps-jump", "Add the missing rows"
        found = f"{found} after {span_in_words(gap)}, where a step lasts {step}."
    message = f"{found} {effect} {fix}, or give each unbroken series of hours its own label in a period column."
    yield grouped(warning, code, table.cells(hours.index[[place + 1 for place in places]]), message)


def _other_spacing(table: Table, typed: pd.Series, duration: Floats, steps: Timeline) -> Iterator[Problem]:
    if any(gap <= timedelta() for gap in steps.breaks.values()):
        return  # Rows out of order have no spacing to speak of.
    differs = np.abs(duration / steps.lengths - 1) > _DURATION_TOLERANCE
    differs &= ~((steps.lengths >= 28 * 24) & (np.abs(duration - steps.lengths) <= 3 * 24))
    # The stamps do not say how long the last of uneven steps lasts, nor whether they mark starts or ends.
    differs[1:] &= ~np.isclose(duration[1:], steps.lengths[:-1], rtol=_DURATION_TOLERANCE)
    if len(set(duration)) > 1:
        differs[[0, -1]] = False
    if not differs.any():
        return
    first = int(np.argmax(differs))
    length = steps.lengths[first]
    if np.isnan(typed.iloc[first]):
        found = "with no duration each step counts as 1 hour"
        fix = f"Type {figure(length)} in a duration column, or set FormatVersion to 2, where it follows the stamps."
        column = None
    else:
        found, fix, column = f"duration is {figure(duration[first])}", f"Type {figure(length)}.", "duration"
    message = (
        f"The stamps are {span_in_words(length * HOUR)} apart, but {found}, so storage and ramping are off by a "
        f"factor of {figure(max(length / duration[first], duration[first] / length), 3)}. {fix}"
    )
    yield grouped(warning, "stamp-spacing", table.cells(typed.index[differs], column), message)
