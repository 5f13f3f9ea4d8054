"""How the names that people type are matched."""

import difflib
import re
import unicodedata
from collections.abc import Iterable
from datetime import date, datetime, time, timedelta

from esm_xl.data.inputs import Member

_INVISIBLE = "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff"
_SEPARATORS = re.compile(rf"[\s_{_INVISIBLE}]+")
_WHOLE = re.compile(r"[0-9]{1,9}(?:[.,]0{1,2})?")
_GROUPED_YEAR = re.compile(r"([12])[.,'’\s]([0-9]{3})(?:[.,]0+)?")
_ISO_STAMP = re.compile(r"(\d{4})[-/](\d\d?)[-/](\d\d?)(?:[T\s]+(\d\d?):(\d\d)(?::(\d\d)(?:\.0+)?)?)?")
_DOTTED_STAMP = re.compile(r"(\d\d?)\.(\d\d?)\.(\d{4})(?:\s+(\d\d?):(\d\d)(?::(\d\d))?)?")
_CLOCK = re.compile(r"(\d\d?):(\d\d)(?::00)?")


def trim(text: str) -> str:
    return text.strip().strip(_INVISIBLE).strip()


def fold(name: object) -> str:
    """Sheet names, headers and settings match whatever their case, spaces and underscores."""
    return _SEPARATORS.sub("", str(name)).casefold()


def member(value: object, index: str) -> Member:
    """A cell as a member of a set. Only years and hours may be numbers, and only hours timestamps."""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        number = int(value) if float(value).is_integer() else value
        return number if index in ("year", "hour") else str(number)
    if isinstance(value, date | time | timedelta):
        return _moment(value) if index == "hour" else str(value)
    text = unicodedata.normalize("NFC", trim(str(value)))
    if index in ("year", "hour") and _WHOLE.fullmatch(text):
        return int(re.split("[.,]", text)[0])
    if index == "year" and (match := _GROUPED_YEAR.fullmatch(text)):
        return int(match[1] + match[2])
    return _hour_label(text) if index == "hour" else text


def key(name: object) -> str:
    """Members match whatever their case, Unicode form and outer spaces."""
    return unicodedata.normalize("NFC", trim(str(name)).casefold())


def nearest(name: object, known: Iterable[object], cutoff: float = 0.6) -> str | None:
    spellings = {fold(candidate): str(candidate) for candidate in known}
    close = difflib.get_close_matches(fold(name)[:100], spellings, n=1, cutoff=cutoff)
    return spellings[close[0]] if close else None


def near_miss(name: object, known: Iterable[object]) -> str | None:
    """The known name that this is probably a slip for."""
    return nearest(name, known, cutoff=0.75 if len(fold(name)) <= 5 else 0.8)


def _moment(value: date | time | timedelta) -> Member:
    # A filled-down series drifts by milliseconds, and differently from sheet to sheet.
    if isinstance(value, datetime):
        return (value + timedelta(milliseconds=500)).replace(microsecond=0)
    if isinstance(value, date):
        return datetime(value.year, value.month, value.day)
    if isinstance(value, time):
        value = timedelta(hours=value.hour, minutes=value.minute, seconds=value.second)
    return "{:02}:{:02}".format(*divmod(round(value.total_seconds() / 60), 60))


def _hour_label(text: str) -> Member:
    if match := _CLOCK.fullmatch(text):
        return f"{int(match[1]):02}:{match[2]}"
    if match := _ISO_STAMP.fullmatch(text):
        year, month, day, hour, minute, second = (int(part or 0) for part in match.groups())
    elif match := _DOTTED_STAMP.fullmatch(text):
        day, month, year, hour, minute, second = (int(part or 0) for part in match.groups())
    else:
        return text
    try:
        return datetime(year, month, day, hour, minute, second)
    except ValueError:
        return text
