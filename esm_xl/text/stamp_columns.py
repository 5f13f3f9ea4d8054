"""A column of timestamps, read in one way throughout. One cell alone cannot tell whether day or month comes first."""

import re
from collections import Counter
from collections.abc import Sequence
from datetime import datetime, timedelta
from itertools import pairwise

from esm_xl.text.stamps import DAY, HOUR, Stamp, is_change_night, read_stamp

_EXCEL_EPOCH = datetime(1899, 12, 30)
_SERIAL = re.compile(r"[2-7]\d{4}(?:[.,]\d+)?")
_DASH_AND_TIME = re.compile(r"\d-(\d\d:\d\d)$")
_DAY_OR_MONTH_FIRST = re.compile(r"(?<![\d/:-])(\d\d?)[/-](\d\d?)[/-]\d\d")

Stamps = list[Stamp | None]


def column_readings(labels: Sequence[object]) -> list[Stamps]:
    """The ways to read a column, the likeliest first: two where day or month could come first, else one."""
    labels = _from_serial_numbers(labels)
    texts = [label for label in labels if isinstance(label, str)]
    # An offset changes twice a year at most, and the end of a step in every row.
    endings = [found[1] for text in texts if (found := _DASH_AND_TIME.search(text))]
    dash_is_offset = len(set(endings)) <= 2
    readings = [[read_stamp(label, order, dash_is_offset) for label in labels] for order in _day_first(texts)]
    if len(readings) == 1 or readings[0] == readings[1]:
        return readings[:1]
    return sorted(readings, key=_unlikeliness)


def _from_serial_numbers(labels: Sequence[object]) -> Sequence[object]:
    """Dates whose cells have lost their format show as days since 1900. Fractions tell them from numbered hours."""
    serials = {label: float(text.replace(",", ".")) for label in labels if _SERIAL.fullmatch(text := str(label))}
    if len(serials) <= len(labels) / 2 or all(days.is_integer() for days in serials.values()):
        return labels
    dates = {label: _EXCEL_EPOCH + timedelta(minutes=round(days * 24 * 60)) for label, days in serials.items()}
    return [dates.get(label, label) for label in labels]


def _day_first(texts: Sequence[str]) -> list[bool]:
    """The orders that are possible. No month is above 12."""
    dates = [found.groups() for text in texts if (found := _DAY_OR_MONTH_FIRST.search(text))]
    days_first, days_second = (sum(int(date[place]) > 12 for date in dates) for place in (0, 1))
    return [True, False] if dates and days_first == days_second == 0 else [days_first >= days_second]


def _unlikeliness(stamps: Stamps) -> tuple[int, bool, timedelta]:
    """Even steps are likelier than jumps; then a whole year; then a short time."""
    clocks = [stamp.clock for stamp in stamps if stamp]
    gaps = [later - earlier for earlier, later in pairwise(clocks) if not is_change_night(later)]
    usual = usual_step(stamps) or HOUR
    span = max(clocks) - min(clocks) if clocks else DAY
    return sum(abs(gap / usual - 1) > 0.15 for gap in gaps), span < 330 * DAY, span


def usual_step(stamps: Stamps) -> timedelta | None:
    """The most common time from one stamp to the next."""
    instants = sorted({stamp.instant for stamp in stamps if stamp})
    gaps = Counter(later - earlier for earlier, later in pairwise(instants))
    return gaps.most_common(1)[0][0] if gaps else None


def has_swapped_dates(labels: Sequence[object], stamps: Stamps) -> bool:
    """Whether Excel took 05/01 for 1 May and left 13/01 as text, as it does with stamps pasted from another locale."""
    dates = [label for label in labels if isinstance(label, datetime)]
    if not dates or len(dates) == len(labels) or any(date.day > 12 for date in dates):
        return False
    as_read = [(label, stamp.clock) for label, stamp in zip(labels, stamps, strict=True) if stamp]
    swapped = [
        clock.replace(month=clock.day, day=clock.month) if isinstance(label, datetime) else clock
        for label, clock in as_read
    ]
    return _breaks(swapped) < _breaks([clock for _, clock in as_read])


def _breaks(clocks: Sequence[datetime]) -> int:
    return sum(abs(later - earlier) > 2 * DAY for earlier, later in pairwise(clocks))
