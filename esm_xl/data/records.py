"""Checked rows of the sheets Plants, LimitTerms and Calendar. Members are given by their places in their sets."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from esm_xl.data.numpy_types import Floats, Ints
from esm_xl.data.problems import Cell


@dataclass(frozen=True)
class Plant:
    """Its capacity is in the field PlantCapacity, as it can be explained and changed like any typed value."""

    name: str
    region: int
    technology: int
    status: Literal["existing", "committed", "candidate"]
    start: int | None
    retire: int | None
    cells: Mapping[str, Cell]
    """By column."""


@dataclass(frozen=True)
class LimitTerm:
    limit: int
    quantity: str
    value: float
    members: Mapping[str, tuple[int, ...]]
    """For each index that the term names, the members that it sums over. Those of `year` are the rules' years."""
    lag: int
    cell: Cell
    """Of its value."""


@dataclass(frozen=True)
class Calendar:
    """The rows of the year, in order."""

    periods: Ints
    """Each row's chronological run of hours."""
    repeats: Floats
