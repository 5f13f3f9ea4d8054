"""The time steps of an LP: the hours themselves, or neighbouring hours merged.

In a merged step every flow stands for its weighted mean over the hours, and every rule is one that those means obey in
any hourly plan. So the merged LP's optimum is a lower bound; docs/gap.md has the argument.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from esm_xl.data.axes import Axis
from esm_xl.data.inputs import Bools, Floats, Inputs, Ints


@dataclass(frozen=True)
class Steps:
    inputs: Inputs
    starts: Ints
    """Each step's first hour, ascending. Every run's first hour is among them."""

    @staticmethod
    def hourly(inputs: Inputs) -> "Steps":
        return Steps(inputs, np.arange(len(inputs.weight)))

    def __len__(self) -> int:
        return len(self.starts)

    @property
    def axis(self) -> Axis:
        return {"hour": self.starts}

    @cached_property
    def lengths(self) -> Ints:
        return np.diff(self.starts, append=len(self.inputs.weight))

    @cached_property
    def of_hour(self) -> Ints:
        return np.repeat(np.arange(len(self)), self.lengths)

    @cached_property
    def weight(self) -> Floats:
        return np.add.reduceat(self.inputs.weight, self.starts)

    @cached_property
    def duration(self) -> Floats:
        return np.add.reduceat(self.inputs.duration, self.starts)

    @cached_property
    def opens_run(self) -> Bools:
        return np.diff(self.inputs.run[self.starts], prepend=-1) != 0

    @cached_property
    def closes_run(self) -> Bools:
        return np.roll(self.opens_run, -1)

    @cached_property
    def previous(self) -> Ints:
        """The step before; for a run's first step, the run's last."""
        before = np.arange(len(self)) - 1
        before[self.opens_run] = np.flatnonzero(self.closes_run)
        return before

    def mean(self, hourly: Floats) -> Floats:
        """Over the last axis."""
        if len(self) == len(self.inputs.weight):
            return hourly
        return np.add.reduceat(hourly * self.inputs.weight, self.starts, axis=-1) / self.weight
