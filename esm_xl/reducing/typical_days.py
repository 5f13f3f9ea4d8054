"""The chosen days, and which days of the year each stands for."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

import numpy as np

from esm_xl.data.numpy_types import Bools, Ints
from esm_xl.reducing.year import Year


@dataclass(frozen=True)
class TypicalDays:
    """Days count from 0."""

    year: Year
    stand_in: Ints
    """For each day of the year, the chosen day that stands for it."""
    critical: Mapping[int, str]
    """Those that are kept because they size the system, each with its reason."""

    @cached_property
    def days(self) -> Ints:
        """The chosen ones, in order."""
        return np.unique(self.stand_in)

    @cached_property
    def counts(self) -> Ints:
        """How many days each stands for."""
        return np.bincount(self.stand_in)[self.days]

    @cached_property
    def steps(self) -> Ints:
        """The places in the full year of the chosen days' steps."""
        return self.year.by_day(np.arange(self.year.days * self.year.steps_per_day))[self.days].ravel()

    @cached_property
    def step_counts(self) -> Ints:
        return np.repeat(self.counts, self.year.steps_per_day)

    @cached_property
    def is_alone(self) -> Bools:
        """For each step of the full year, whether its day stands only for itself."""
        return np.repeat(np.bincount(self.stand_in)[self.stand_in] == 1, self.year.steps_per_day)

    def calendar(self) -> list[tuple[int, int]]:
        """The year in order: a chosen day, and how many days in a row it stands for."""
        return [(day, len(list(same))) for day, same in groupby(self.stand_in.tolist())]


def period_name(day: int) -> str:
    return f"Day {day + 1}"
