"""What came of solving one scenario."""

from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from esm_xl.data.problems import Cell, Problem
from esm_xl.schema.results import RESULT_TABLES

if TYPE_CHECKING:
    import pandas as pd

Status = Literal["valid", "invalid", "optimal", "within_gap", "infeasible", "unbounded", "stopped"]

_BY_SHORT_NAME = {table.short_name: table.name for table in RESULT_TABLES.values() if table.short_name}

STAGES = ("read", "check", "build", "solve", "write")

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
    """For an interpolated value, which has no cell of its own: copy the row of `cell`, with these members instead."""
    unit: str = ""
    """In the model's labels; empty for a share, or the like."""


@dataclass(frozen=True)
class Conflict:
    """One reason why a model has no solution."""

    headline: str
    """What is short, and then what is missing, one to a line."""
    remedies: tuple[tuple[Change, ...], ...]
    """Alternatives, each a set of changes to make together. There may be none."""
    advice: str
    """The remedies, or what else to do, one to a line."""
    cells: tuple[Cell, ...]
    """Every cell involved, the likeliest to change first."""


class Tables(dict[str, "pd.DataFrame"]):
    """A table whose sheet has a shorter name is found by that name too."""

    def __missing__(self, name: str) -> "pd.DataFrame":
        if name not in _BY_SHORT_NAME:
            raise KeyError(name)
        return self[_BY_SHORT_NAME[name]]

    def __contains__(self, name: object) -> bool:
        return super().__contains__(name) or super().__contains__(_BY_SHORT_NAME.get(str(name)))

    def get(self, name: str, default: Any = None) -> Any:
        return self[name] if name in self else default  # noqa: SIM401


@dataclass(frozen=True)
class CapacityRange:
    """The least, the optimal and the most capacity of a technology or group, among plans near the least cost."""

    name: str
    year: int
    low: float | None
    best: float
    high: float | None
    """None, here and in `low`: nothing limits it, or its solve did not finish."""


@dataclass
class Outcome:
    status: Status
    problems: list[Problem] = field(default_factory=list)
    objective: float | None = None
    lower_bound: float | None = None
    """Proven, for a solve with a gap or with binaries."""
    tables: "dict[str, pd.DataFrame]" = field(default_factory=dict)
    """Every declared result table where there is a plan, else none. A series that is 0 throughout has no rows."""
    conflicts: list[Conflict] = field(default_factory=list)
    price_basis: str = ""
    """What the prices were computed from, in a sentence."""
    solver: str = ""
    solver_log: str = ""
    """What a solver that failed had printed."""
    size: dict[str, int] = field(default_factory=dict)
    """The LP's columns, rows, nonzeros and binaries."""
    seconds: dict[str, float] = field(default_factory=dict)
    output: Path | None = None
    runs: dict[str, "Outcome"] = field(default_factory=dict)
    """Of a comparison or a sweep, by name."""
    title: str = ""
    """Of a run whose name is not for reading, as in a sweep: what it is, in words."""
    accepted: list[Problem] = field(default_factory=list)
    """The warnings that the workbook accepts. They are not among `problems`."""
    scenarios: list[str] = field(default_factory=list)
    """Those that a check or a solve found in the input, Base first."""
    ranges: list[CapacityRange] = field(default_factory=list)
    """Of a search for alternatives."""
    findings: list[str] = field(default_factory=list)
    """Of a stress test or a hedge: what it shows, in sentences."""
    figures: dict[str, Any] = field(default_factory=dict)
    """The main numbers behind them, by name."""
    foresight: int | None = None
    """The planning years seen at a time, if not all. `lower_bound` is then the least cost with all of them seen."""

    def __setattr__(self, name: str, value: Any) -> None:
        super().__setattr__(name, Tables(value) if name == "tables" else value)

    def as_json(self) -> dict[str, object]:
        """What --json prints."""
        printed: dict[str, object] = {
            "status": self.status,
            "objective": self.objective,
            "output": self.output and str(self.output),
            "problems": [problem.as_json() for problem in self.problems],
            "seconds": {stage: round(self.seconds.get(stage, 0.0), 3) for stage in (*STAGES, *self.seconds)},
        }
        if self.lower_bound is not None:
            printed["lower_bound"] = self.lower_bound
        if self.foresight:
            printed["foresight"] = self.foresight
        if self.accepted:
            printed["accepted"] = [problem.as_json() for problem in self.accepted]
        if self.scenarios:
            printed["scenarios"] = self.scenarios
        if self.runs:
            printed["runs"] = [{"name": n, "status": r.status, "objective": r.objective} for n, r in self.runs.items()]
        if self.findings:
            printed |= {"findings": self.findings, "figures": self.figures}
        if self.ranges:
            printed["ranges"] = [asdict(capacity_range) for capacity_range in self.ranges]
        return printed
