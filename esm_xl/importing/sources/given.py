"""What every kind of source is first read into: names and values as they were typed."""

import math
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from esm_xl.data.problems import Problem
from esm_xl.importing.places import Where

Entry = tuple[tuple[str, ...], object, int]
"""A member of each index, the value, and its origin: a number that stands for its line or cell."""

_NUMBER = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")


@dataclass(frozen=True)
class GivenSet:
    name: str
    where: Where
    members: list[tuple[str, Where]]


@dataclass(frozen=True)
class GivenParameter:
    name: str
    where: Where
    default: object
    """None if it states none."""
    entries: Callable[[], Iterator[Entry]]
    """Parses them anew at each call, so that they are never all held at once."""
    locate: Callable[[int], Where]
    indices: tuple[str, ...] | None = None
    """The sets that the members belong to, where the source says so."""


@dataclass
class Given:
    sets: list[GivenSet] = field(default_factory=list)
    parameters: list[GivenParameter] = field(default_factory=list)
    not_used: dict[str, str] = field(default_factory=dict)
    warnings: list[Problem] = field(default_factory=list)


def as_number(typed: object) -> float | None:
    """None for anything but a finite number with a decimal point."""
    if isinstance(typed, str):
        number = float(typed) if _NUMBER.fullmatch(typed.strip()) else math.nan
    else:
        number = float(typed) if isinstance(typed, int | float) and abs(typed) < 1e308 else math.nan
    return number if math.isfinite(number) else None
