"""How long each step lasts according to its stamp, and where the stamps do not follow on from each other."""

from calendar import isleap, monthrange
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import groupby, pairwise

import numpy as np

from esm_xl.data.inputs import Floats
from esm_xl.text.stamps import DAY, HOUR, Stamp, clocks_may_change, is_weekend_night

_SHORTEST_STRETCH = 3
"""So many equal gaps in a row are a change of step. Fewer are missing rows."""

Gaps = dict[int, timedelta]
"""From a step to the next one of its run, by the position of the first."""


@dataclass(frozen=True)
class Timeline:
    lengths: Floats
    """Of each step, in hours. NaN where the stamps do not tell."""
    breaks: Gaps
    """The gaps that are no step: time runs backwards, or jumps."""


def timeline(stamps: Sequence[Stamp | None], run: Sequence[int], weight: Floats, duration: Floats) -> Timeline:
    """`weight` and `duration` are as typed, NaN where empty. They tell long steps from jumps."""
    gaps = {
        place: _gap(stamp, following)
        for place, (stamp, following) in enumerate(pairwise(stamps))
        if stamp and following and run[place] == run[place + 1]
    }
    spelt_out = {place: stamp.length for place, stamp in enumerate(stamps) if stamp and stamp.length is not None}
    forwards = Counter(gap for gap in (spelt_out or gaps).values() if gap > timedelta())
    if not forwards:
        return Timeline(np.full(len(stamps), np.nan), gaps)
    usual = min(forwards, key=lambda gap: (-forwards[gap], gap))
    gaps, spelt_out = (_without_clock_changes(spans, stamps, usual) for spans in (gaps, spelt_out))

    steps = {place: length for place, length in spelt_out.items() if length > timedelta()}
    steps = steps or _steps_among(gaps, usual, weight, duration)
    breaks = {place: gap for place, gap in gaps.items() if gap != steps.get(place)}
    lengths = np.full(len(stamps), usual / HOUR)
    for place in range(len(stamps)):
        if place in steps:
            lengths[place] = steps[place] / HOUR
        elif place - 1 in steps:
            lengths[place] = _last_length(place, lengths, weight, stamps[place])
    return Timeline(lengths, breaks)


def _gap(stamp: Stamp, following: Stamp) -> timedelta:
    if stamp.offset is not None and following.offset is not None:
        return following.instant - stamp.instant
    gap = following.clock - stamp.clock
    passes_midnight = not stamp.dated and gap <= -DAY / 2
    return gap + DAY if passes_midnight else gap


def _without_clock_changes(spans: Gaps, stamps: Sequence[Stamp | None], usual: timedelta) -> Gaps:
    """What only the clock or the calendar makes longer or shorter counts as a usual step."""
    return {
        place: usual if span != usual and (stamp := stamps[place]) and _is_usual_step(stamp, span, usual) else span
        for place, span in spans.items()
    }


def _is_usual_step(stamp: Stamp, gap: timedelta, usual: timedelta) -> bool:
    due, found = stamp.clock + usual, stamp.clock + gap
    if stamp.offset is None and clocks_may_change(due):
        clocks_went_back = gap == usual - HOUR and usual <= HOUR
        if clocks_went_back or (abs(gap - usual) == HOUR and is_weekend_night(due)):
            return True
    leap_day_left_out = gap == usual + DAY and isleap(due.year) and (due.month, due.day) == (2, 29)
    # A typical weather year takes each month from another year.
    return leap_day_left_out or (due.year != found.year and _time_of_year(due) == _time_of_year(found))


def _time_of_year(clock: datetime) -> tuple[int, ...]:
    month, day = (3, 1) if (clock.month, clock.day) == (2, 29) else (clock.month, clock.day)
    return month, day, clock.hour, clock.minute


def _steps_among(gaps: Gaps, usual: timedelta, weight: Floats, duration: Floats) -> Gaps:
    forwards = {place: gap for place, gap in gaps.items() if gap > timedelta()}
    steps: Gaps = {}
    for gap, same in groupby(forwards, key=forwards.__getitem__):
        places = list(same)
        months = min(gap, usual) >= 28 * DAY and abs(gap - usual) <= 3 * DAY
        if gap == usual or months or len(places) >= _SHORTEST_STRETCH:
            steps |= dict.fromkeys(places, gap)
    for place, gap in forwards.items():
        # Stamps may mark the ends of their steps.
        if place not in steps and np.isclose(gap / HOUR, duration[place : place + 2], rtol=0.01).any():
            steps[place] = gap
    within_a_day = {place: gap for place, gap in forwards.items() if gap <= DAY}
    repeats = np.array([weight[place] / (gap / HOUR) for place, gap in forwards.items()])
    weighted_by_length = repeats.size and np.allclose(repeats, repeats[0], rtol=1e-3)
    if weighted_by_length:
        return forwards
    uneven_by_design = len(forwards) == len(gaps) and len(steps) <= len(gaps) / 2 and np.isnan(duration).all()
    return steps | within_a_day if uneven_by_design else steps


def _last_length(place: int, lengths: Floats, weight: Floats, stamp: Stamp | None) -> float:
    """A step that no stamp follows is like the one before, or in proportion to its weight where steps are uneven."""
    if stamp and 28 * 24 <= lengths[place - 1] <= 31 * 24 and stamp.clock.day == 1:
        _, days_in_month = monthrange(stamp.clock.year, stamp.clock.month)
        return 24.0 * days_in_month
    before = slice(max(place - 2, 0), place)
    if len(set(lengths[before])) > 1:
        repeats = weight[before] / lengths[before]
        if np.isclose(repeats[0], repeats[1], rtol=1e-3) and not np.isnan(weight[place]):
            return float(weight[place] / repeats[1])
    return float(lengths[place - 1])
