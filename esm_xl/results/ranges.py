"""The least, the best and the most of a capacity among plans near the least cost, and what that means."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

import pandas as pd

from esm_xl.data.inputs import Inputs
from esm_xl.data.outcome import CapacityRange, Outcome
from esm_xl.data.subjects import Subject

LEAST_COST = "least cost"
"""The name of that run."""

_ROUNDING = 1e-6
_PAYS_FROM = 0.5
"""The share of its own cost that a capacity must save elsewhere, to count as a choice and not as waste."""
_COSTS_OF_CAPACITY = ("Investment", "Financing", "Fixed", "Salvage")


class Finding(StrEnum):
    MUST = "must"
    CHOICE = "choice"
    NEVER_PAYS = "never pays"
    NO_ROOM = "no room"
    NOT_KNOWN = "not known"


def run_name(subject: Subject, most: bool) -> str:
    """With its kind, where it is no technology: a storage may have the name of one."""
    kind = "" if subject.index == "technology" else f" ({subject.kind})"
    return f"{'most' if most else 'least'} {subject.name}{kind}"


def capacity_of(subject: Subject, plan: Outcome) -> float:
    table = plan.tables[subject.table]
    in_year = table["year"] <= subject.year if subject.index == "plant" else table["year"] == subject.year
    return float(table["value"][in_year & table[subject.index].isin(subject.members)].sum())


@dataclass(frozen=True)
class Range:
    subject: Subject
    inputs: Inputs
    runs: Mapping[str, Outcome]
    """Where the least-cost plan has none of it, there is no run for the least."""

    @property
    def least_cost(self) -> Outcome:
        return self.runs[LEAST_COST]

    @property
    def least(self) -> Outcome:
        return self.runs.get(run_name(self.subject, most=False), self.least_cost)

    @property
    def most(self) -> Outcome:
        return self.runs[run_name(self.subject, most=True)]

    @cached_property
    def existing(self) -> float:
        return self.subject.existing(self.inputs)

    @cached_property
    def best(self) -> float:
        return _snapped(capacity_of(self.subject, self.least_cost), self.existing)

    @cached_property
    def low(self) -> float:
        """NaN, here and in `high`, if its run did not finish."""
        return self._capacity_in(self.least)

    @cached_property
    def high(self) -> float:
        return math.inf if self.most.status == "unbounded" else self._capacity_in(self.most)

    @property
    def finding(self) -> Finding:
        if self.low > self.existing:
            return Finding.MUST
        if math.isnan(self.low) or math.isnan(self.high):
            return Finding.NOT_KNOWN
        if self.high <= self.existing:
            return Finding.CHOICE if self.low < self.high else Finding.NO_ROOM
        return Finding.NEVER_PAYS if self.best <= self.existing and self.earned_back < _PAYS_FROM else Finding.CHOICE

    @cached_property
    def earned_back(self) -> float:
        """In the plan with the most: the share of what its further capacity costs that is saved elsewhere.

        NaN where that costs nothing, and for a project, whose costs are those of its technology.
        """
        if self.most.objective is None or self.least_cost.objective is None or self.subject.index == "plant":
            return math.nan
        spent = self._cost_of_capacity(self.most) - self._cost_of_capacity(self.least_cost)
        return 1 - (self.most.objective - self.least_cost.objective) / spent if spent > 0 else math.nan

    @property
    def has_committed_plants(self) -> bool:
        built = self.least_cost.tables.get("Projects")
        if built is None or self.subject.index not in built:
            return False
        is_own = built[self.subject.index].isin(self.subject.members) & (built["year"] <= self.subject.year)
        return bool((is_own & (built["status"] == "committed")).any())

    def extra_cost(self, plan: Outcome) -> float:
        """As a share of the least cost."""
        least = self.least_cost.objective
        if plan.objective is None or not least:
            return math.nan
        return max(0.0, round((plan.objective - least) / abs(least), 8))

    def reported(self) -> CapacityRange:
        low, high = (value if math.isfinite(value) else None for value in (self.low, self.high))
        return CapacityRange(self.subject.name, self.subject.year, low, self.best, high)

    def _capacity_in(self, plan: Outcome) -> float:
        if not plan.tables:
            return math.nan
        return _snapped(capacity_of(self.subject, plan), self.best, self.existing, size=self._size)

    @cached_property
    def _size(self) -> float:
        """What rounding errors are a share of: its own, or if it has none, a little of the largest of its kind."""
        of_its_kind = self.least_cost.tables[self.subject.table]["value"].to_numpy(float)
        return max(self.best, self.existing) or float(of_its_kind.max(initial=0)) / 100

    def _cost_of_capacity(self, plan: Outcome) -> float:
        costs = plan.tables["Costs"]
        is_own = (costs["kind"] == self.subject.index) & costs["name"].isin(self.subject.members)
        return float(costs["discounted"][is_own & costs["component"].isin(_COSTS_OF_CAPACITY)].sum())


def ranges_table(ranges: Sequence[Range]) -> pd.DataFrame:
    """`high` is inf where nothing limits it."""
    return pd.DataFrame(
        {
            "name": one.subject.name,
            "kind": one.subject.kind,
            "year": one.subject.year,
            "unit": one.subject.unit(one.inputs),
            "existing": one.existing,
            "low": one.low,
            "best": one.best,
            "high": one.high,
            "extra_cost_at_low": one.extra_cost(one.least),
            "extra_cost_at_high": one.extra_cost(one.most),
            "finding": str(one.finding),
        }
        for one in ranges
    )


def _snapped(value: float, *marks: float, size: float = 0) -> float:
    """The first mark from which it differs only by rounding, or else the value."""
    return next((mark for mark in marks if abs(value - mark) <= _ROUNDING * max(mark, size)), value)
