"""Large numbers in readable units: 52,000,000 MWh as 52 TWh."""

import re
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

_WORDS = ("", "thousand ", "million ", "billion ", "trillion ")
_PREFIXES = ("", "k", "M", "G", "T", "P")


class Scale(NamedTuple):
    divisor: float
    unit: str


def scale_for(values: ArrayLike, unit: str) -> Scale:
    """So that the largest value is below 3,000."""
    sizes = np.abs(np.asarray(values, dtype=float))
    largest = sizes[np.isfinite(sizes)].max(initial=0)
    steps = int(np.clip(np.floor(np.log10(max(largest, 3) / 3) / 3), 0, len(_WORDS) - 1))
    metric = re.fullmatch(r"([kMGT]?)(Wh?|J|t)( .*|CO2.*)?", unit)
    if metric and (place := _PREFIXES.index(metric[1]) + steps) < (4 if metric[2] == "t" else len(_PREFIXES)):
        return Scale(1000.0**steps, f"{_PREFIXES[place]}{metric[2]}{metric[3] or ''}")
    return Scale(1000.0**steps, f"{_WORDS[steps]}{unit}")
