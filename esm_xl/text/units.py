"""Large numbers in readable units: 52,000,000 MWh as 52 TWh."""

import re
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from esm_xl.text.wording import figure

_WORDS = ("", "thousand ", "million ", "billion ", "trillion ")
_PREFIXES = ("", "k", "M", "G", "T", "P")
_PREFIXES_OF_TONNES = ("", "k", "M", "G")
_METRIC = re.compile(r"(?P<prefix>[kMGT]?)(?P<base>Wh?|J|t)(?P<rest> .*|CO2.*|)")
_IN_WORDS = re.compile(r"(?P<word>thousand |million |billion )(?P<rest>.*)", re.IGNORECASE)
_SHOWN_BELOW = 3000


class Scale(NamedTuple):
    divisor: float
    unit: str

    def words(self, value: float) -> str:
        return f"{figure(value / self.divisor, 3)} {self.unit}"


def scale_for(values: ArrayLike, unit: str) -> Scale:
    """So that the largest value is below 3,000."""
    sizes = np.abs(np.asarray(values, dtype=float))
    largest = sizes[np.isfinite(sizes)].max(initial=0)
    worded = _IN_WORDS.fullmatch(unit)
    first = _WORDS.index(worded["word"].lower()) if worded else 0
    thousands = 0
    while largest >= _SHOWN_BELOW * 1000**thousands and first + thousands < len(_WORDS) - 1:
        thousands += 1
    if worded and thousands:  # A thousand "million USD" are a billion.
        return Scale(1000.0**thousands, _WORDS[first + thousands] + worded["rest"])
    return Scale(1000.0**thousands, _larger_unit(unit, thousands))


def scale_in_prose(value: float, unit: str) -> Scale:
    """A sentence has 1.5 billion where a table has 1,500 million. But 1,500 does not become 1.5 thousand."""
    sooner = scale_for(value * _SHOWN_BELOW / 1000, unit)
    return scale_for(value, unit) if sooner.unit.startswith(_WORDS[1]) else sooner


def in_readable_unit(value: float, unit: str) -> str:
    return scale_for(value, unit).words(value)


def _larger_unit(unit: str, thousands: int) -> str:
    """By a metric prefix where the unit takes one, and else in words."""
    if thousands and unit.partition(" ")[0] == "kg":
        return _larger_unit("t" + unit.removeprefix("kg"), thousands - 1)
    if metric := _METRIC.fullmatch(unit):
        prefixes = _PREFIXES_OF_TONNES if metric["base"] == "t" else _PREFIXES
        place = _PREFIXES.index(metric["prefix"]) + thousands
        if place < len(prefixes):
            return prefixes[place] + metric["base"] + metric["rest"]
    return _WORDS[thousands] + unit
