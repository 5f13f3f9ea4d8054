"""Timestamps in their usual spellings.

pandas and dateutil know neither 24:00 nor "from - to", and take labels such as 1-4 for dates.
"""

import re
from datetime import datetime, timedelta
from functools import lru_cache
from typing import NamedTuple

HOUR, DAY = timedelta(hours=1), timedelta(days=1)

SECOND_MARK = " (2nd)"
"""Follows a stamp that comes again because the clocks went back."""

_NO_DATE = datetime(1900, 1, 1)
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_ZONES = {
    "z": 0, "utc": 0, "gmt": 0, "wet": 0, "west": 1, "bst": 1, "cet": 1, "mez": 1, "cest": 2, "mesz": 2, "eet": 2,
    "eest": 3, "est": -5, "edt": -4, "cst": -6, "cdt": -5, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7, "aest": 10,
    "aedt": 11,
}  # fmt: skip

_MONTH = f"(?:{'|'.join(_MONTHS)})[a-z]*"
_DATE = rf"""
    (?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,\s]+)?
    (?P<date> \d{{4}}[-/.]\d\d?[-/.]\d\d? | \d\d?[-/.]\d\d?[-/.](?:\d{{4}}|\d\d) | \d{{8}}(?=[t:\s]\d)
        | \d\d?[-.\s]*{_MONTH}[-.,\s]*(?:\d{{4}}|\d\d) | {_MONTH}\.?\s+\d\d?,?\s+\d{{4}} )
"""
_TIME = r"""
    (?P<hour>\d\d?)(?P<turn>[ab](?=:))?
    (?: (?(date)[:.h]?|:)(?P<minute>[0-5]\d) (?::?(?P<second>[0-5]\d)(?:[.,]\d+)?)? | (?=\s*[ap]\.?m) )
    (?:\s*(?P<half>[ap])\.?m\.?|\s*uhr)?
"""
_UNTIL = re.compile(r"\s*(?:[-–—/]|to|bis)\s*")


def _moment_pattern(signs: str) -> re.Pattern[str]:
    zone = "|".join(sorted(_ZONES, key=len, reverse=True))
    offset = rf"(?P<sign>{signs})(?P<hours>[01]?\d)(?::?(?P<minutes>[0-5]\d))?(?![\d./-])"
    return re.compile(
        rf"(?:{_DATE})? (?:(?(date)[t,:_\s]+) {_TIME} (?:\s*\(?(?P<zone>{zone})\)?)? (?:\s?{offset}\)?)?)?", re.X
    )


_MOMENT = {True: _moment_pattern("[-+−]"), False: _moment_pattern("[+]")}
"""By whether 00:00-05:00 ends in an offset from UTC, or is from midnight to five."""


class Stamp(NamedTuple):
    """When a step starts."""

    clock: datetime
    """What the clock showed, without its offset."""
    offset: timedelta | None = None
    length: timedelta | None = None
    """Of a step that is written as "from - to"."""
    second: bool = False
    """Marked as the second time that the clock showed this."""

    @property
    def dated(self) -> bool:
        """False for a time of day alone."""
        return self.clock.year != _NO_DATE.year

    @property
    def instant(self) -> datetime:
        """In UTC, where the offset is known."""
        return self.clock - (self.offset or timedelta())


def is_stamp(label: object) -> bool:
    return bool(read_stamp(label) or read_stamp(label, day_first=False) or read_stamp(label, dash_is_offset=False))


def read_stamp(label: object, day_first: bool = True, dash_is_offset: bool = True) -> Stamp | None:
    """None for what is no stamp."""
    if isinstance(label, datetime):
        return Stamp(label.replace(tzinfo=None), label.utcoffset())
    return _read_text(label.strip().lower(), day_first, dash_is_offset) if isinstance(label, str) else None


@lru_cache(maxsize=100_000)  # Hours and its series repeat the same stamps, which several checks read.
def _read_text(text: str, day_first: bool, dash_is_offset: bool) -> Stamp | None:
    marked = text.endswith(SECOND_MARK)
    text = text.removesuffix(SECOND_MARK)
    start = _MOMENT[dash_is_offset].match(text)
    if start and start["sign"] in ("-", "−") and not start["date"]:
        start = _MOMENT[False].match(text)
    if not start or not start[0]:
        return None
    try:
        stamp = _stamp(start, day_first, _NO_DATE)
        if rest := text[start.end() :]:
            until = _UNTIL.match(rest)
            end = until and _MOMENT[True].fullmatch(rest, until.end())
            if not end or not end[0]:
                return None
            stamp = stamp._replace(length=_length(stamp, end, day_first))
    except (ValueError, OverflowError):
        return None
    return stamp._replace(second=True) if marked else stamp


def _length(start: Stamp, until: re.Match[str], day_first: bool) -> timedelta:
    end = _stamp(until, day_first, start.clock.replace(hour=0, minute=0, second=0))
    both_have_offsets = start.offset is not None and end.offset is not None
    length = end.instant - start.instant if both_have_offsets else end.clock - start.clock
    if not until["hour"]:
        return length if length == DAY else length + DAY  # A span of dates includes its last day.
    if not until["date"] and length < -HOUR:
        length += DAY
    if end.clock.second == 59:
        return length + timedelta(seconds=1)
    return length + timedelta(minutes=1) if end.clock.minute % 15 == 14 and start.clock.minute % 15 == 0 else length


def _stamp(found: re.Match[str], day_first: bool, otherwise: datetime) -> Stamp:
    day = _date(found["date"], day_first) if found["date"] else otherwise
    hour, minute, second = (int(found[part] or 0) for part in ("hour", "minute", "second"))
    if found["half"]:
        hour = hour % 12 + (12 if found["half"] == "p" else 0)
    if found["date"] and hour > 24:
        raise ValueError("no time of day")
    offset = _ZONES[found["zone"]] * HOUR if found["zone"] else None
    if found["sign"]:
        size = timedelta(hours=int(found["hours"]), minutes=int(found["minutes"] or 0))
        offset = size if found["sign"] == "+" else -size
    return Stamp(day + timedelta(hours=hour, minutes=minute, seconds=second), offset, second=found["turn"] == "b")


def _date(text: str, day_first: bool) -> datetime:
    parts = re.findall(r"\d+", text)
    if name := re.search(_MONTH, text):
        day, month, year = int(parts[0]), _MONTHS.index(name[0][:3]) + 1, int(parts[1])
    elif len(parts) == 1:
        year, month, day = int(text[:4]), int(text[4:6]), int(text[6:])
    elif len(parts[0]) == 4:
        year, month, day = map(int, parts)
    elif day_first or "." in text:
        day, month, year = map(int, parts)
    else:
        month, day, year = map(int, parts)
    if year < 100:
        year += 2000 if year < 70 else 1900
    if not 1000 < year < 9000:
        raise ValueError("no year")
    return datetime(year, month, day)


def clocks_may_change(clock: datetime) -> bool:
    """Whether this is a night in the months when summer time starts or ends, in either hemisphere."""
    return clock.month in (2, 3, 4, 9, 10, 11) and (clock.hour <= 4 or clock.hour == 23)


def is_weekend_night(clock: datetime) -> bool:
    """The night before a Sunday, when nearly every country changes its clocks."""
    return (clock + 2 * HOUR).isoweekday() == 7


def is_change_night(clock: datetime) -> bool:
    return clocks_may_change(clock) and is_weekend_night(clock) and clock.hour > 0


def span_in_words(span: timedelta) -> str:
    """15 minutes, 1 hour or 3 days."""
    if span >= 2 * DAY:
        count, unit = span / DAY, "day"
    elif span >= HOUR:
        count, unit = span / HOUR, "hour"
    else:
        count, unit = span / timedelta(minutes=1), "minute"
    return f"{count:.4g} {unit}{'' if count == 1 else 's'}"
