"""What came of solving one scenario."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

import pandas as pd

from esm_xl.problems import Cell, Problem

Status = Literal["valid", "invalid", "optimal", "within_gap", "infeasible", "unbounded", "stopped"]

EXIT_STATUS: dict[Status, int] = {
    "valid": 0,
    "optimal": 0,
    "within_gap": 0,
    "invalid": 1,
    "infeasible": 3,
    "unbounded": 3,
    "stopped": 4,
}


@dataclass(frozen=True)
class Change:
    """A new value for one input cell."""

    parameter: str
    cell: Cell
    subject: str
    """The members that the cell is about, in words."""
    old: float
    new: float
    """NaN: clear the cell."""
    added_row: dict[str, object] | None = None
    """For an interpolated value, which has no cell of its own: the index members of the row to add."""


@dataclass(frozen=True)
class Conflict:
    """One reason why a model has no solution."""

    headline: str
    remedies: tuple[tuple[Change, ...], ...]
    """Alternatives, each a set of changes to make together. There may be none."""
    advice: str
    """The remedies, or what else to do, in words."""
    cells: tuple[Cell, ...]
    """Every cell involved, the likeliest to change first."""


@dataclass
class Outcome:
    status: Status
    problems: list[Problem] = field(default_factory=list)
    objective: float | None = None
    lower_bound: float | None = None
    """Proven, for a solve with a gap or with binaries."""
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    """Every declared result table where there is a plan, else none. A series that is 0 throughout has no rows."""
    conflicts: list[Conflict] = field(default_factory=list)
    price_basis: str = ""
    """What the prices were computed from, in a sentence."""
    solver: str = ""
    size: dict[str, int] = field(default_factory=dict)
    """The LP's columns, rows, nonzeros and binaries."""
    seconds: dict[str, float] = field(default_factory=dict)
    output: Path | None = None
