"""The vocabulary in which sets, parameters and settings are declared.

Units are templates over the label settings: {currency}, {power}, {energy} and {emission}.
"""

from dataclasses import dataclass
from enum import Enum
from math import inf
from typing import Literal


class Topic(Enum):
    """The groups of sheets, in the order that users meet them."""

    SETS = "Settings and sets"
    DEMAND = "Demand"
    TECHNOLOGIES = "Technologies"
    EMISSIONS = "Emissions"
    STORAGE = "Storage"
    TRADE = "Trade and transmission"
    RULES = "Planning rules"


@dataclass(frozen=True)
class Range:
    """The values allowed. Infinity is allowed only where `unlimited` is set."""

    low: float = -inf
    high: float = inf
    low_open: bool = False
    high_open: bool = False
    unlimited: bool = False
    tag: bool = False
    """Only 0 and 1, which may be typed as no and yes."""
    whole: bool = False
    fraction: bool = False
    """People think of it in per cent, so an 85 probably means 85%."""


ANY = Range()
NOT_NEGATIVE = Range(0)
POSITIVE = Range(0, low_open=True)
LIMIT = Range(0, unlimited=True)
SIGNED_LIMIT = Range(unlimited=True)
LIFE = Range(0, low_open=True, unlimited=True)
SHARE = Range(0, 1, fraction=True)
TAG = Range(0, 1, tag=True)

Interpolation = Literal["flat", "default", "never"]
"""With InterpolateYears: outside the years given a series stays flat or takes its default, or it is left alone."""


@dataclass(frozen=True)
class Parameter:
    name: str
    indices: tuple[str, ...]
    topic: Topic
    unit: str
    range: Range
    default: float
    """NaN where there is no rule without a value, or where the default depends on other data."""
    help: str
    default_text: str = ""
    """The default in words, where the number does not tell."""
    interpolation: Interpolation = "default"
    across: str | None = None
    """The index that the template lays across the top."""
    required: bool = False
    """No useful model leaves this sheet empty."""


@dataclass(frozen=True)
class Column:
    """A column of a set's sheet, beside its members."""

    name: str
    help: str
    range: Range | None = None
    """None for text."""
    default: float | None = None
    required: bool = False


@dataclass(frozen=True)
class SetSheet:
    name: str
    index: str
    topic: Topic
    help: str
    columns: tuple[Column, ...]
    required: bool = True
    range: Range | None = None
    """Of the members themselves, where they must be numbers."""


@dataclass(frozen=True)
class Setting:
    name: str
    default: float | str | None
    help: str
    range: Range | None = None
    choices: tuple[str, ...] = ()
    unit: str = ""
    default_text: str = ""
    required: bool = False
