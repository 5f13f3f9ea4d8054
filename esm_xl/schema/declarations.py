"""The vocabulary in which sets, parameters and settings are declared.

Units are templates over the label settings: {currency}, {power}, {energy} and {emission}.
That of a flow among the results is {rate}: the power unit, unless capacities are counted in another way.
"""

from dataclasses import dataclass, replace
from math import inf
from typing import Literal

import numpy as np

from esm_xl.schema.topics import Topic as Topic

LARGEST = 1e15
"""Beyond this, solvers take a number for infinity or lose all precision."""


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

    def admits(self, values: np.ndarray) -> np.ndarray:
        good = values > self.low if self.low_open else values >= self.low
        good = good & (values < self.high if self.high_open else values <= self.high)
        good = good & ((np.abs(values) <= LARGEST) | (self.unlimited & (values > 0)))
        return good & (values == np.round(values)) if self.whole or self.tag else good

    def __str__(self) -> str:
        """What completes "must be"."""
        if self.tag:
            return "yes or no"
        bounds = []
        if self.low > -inf:
            bounds.append(f"{'above' if self.low_open else 'at least'} {self.low:g}")
        if self.high < inf:
            bounds.append(f"{'below' if self.high_open else 'at most'} {self.high:g}")
        text = " and ".join(bounds) or "a number"
        return f"a whole number, {text}" if self.whole else text + (", or unlimited" if self.unlimited else "")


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
    rule: bool = False
    """It adds a rule or a policy, which a plan may well be without. It does not describe the system."""
    connects: tuple[str, ...] = ()
    """The indices whose members a value joins, such as a technology to a fuel. Few of their combinations exist."""
    since: int = 1
    """The first FormatVersion that has it."""
    indices_since_2: tuple[str, ...] = ()
    """Those of its indices that format 1 does not have."""
    sums: tuple[str, ...] = ()
    """The indices in which a group, or Total, limits the sum over its members."""
    part_of: str = ""
    """For a declaration that has no sheet of its own: the sheet on which its values stand."""

    def in_format(self, version: int) -> "Parameter":
        """With the indices that its sheet may have in that format."""
        return replace(self, indices=tuple(i for i in self.indices if version > 1 or i not in self.indices_since_2))

    @property
    def sheet(self) -> str:
        return self.part_of or self.name

    @property
    def default_in_words(self) -> str:
        return self.default_text or f"{self.default:g}"


@dataclass(frozen=True)
class Column:
    """A column of a set's sheet, beside its members."""

    name: str
    help: str
    range: Range | None = None
    """None for text."""
    default: float | None = None
    required: bool = False
    choices: tuple[str, ...] = ()
    since: int = 1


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
    since: int = 1

    def in_format(self, version: int) -> "SetSheet":
        return replace(self, columns=tuple(column for column in self.columns if column.since <= version))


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
    since: int = 1
    choices_since_2: tuple[str, ...] = ()

    @property
    def sheet(self) -> str:
        """As for a parameter, the name under which users know it."""
        return self.name
