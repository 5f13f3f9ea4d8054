"""The time steps of an LP: the hours themselves, or neighbouring hours merged.

In a merged step every flow stands for its weighted mean over the hours, and every rule is one that those means obey in
any hourly plan. So the merged LP's optimum is a lower bound; docs/gap.md has the argument.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array, Axis
from esm_xl.data.numpy_types import Ints


@dataclass(frozen=True)
class Steps:
    inputs: Inputs
    starts: Ints
    """Each step's first hour, ascending. Every run's first hour is among them."""

    @staticmethod
    def hourly(inputs: Inputs) -> "Steps":
        return Steps(inputs, np.arange(len(inputs.members["hour"])))

    def __len__(self) -> int:
        return len(self.starts)

    @property
    def merged(self) -> bool:
        return len(self) < len(self.inputs.members["hour"])

    @cached_property
    def axis(self) -> Axis:
        """Merged, it is shorter than the inputs' hours, so that nothing hourly fits it without `mean`."""
        return Axis.whole("hour", len(self)) if self.merged else self.inputs.axes("hour")[0]

    @cached_property
    def with_moments(self) -> Axis:
        """One element for each original hour: its step, and as `moment` its own place."""
        step_of_hour = np.repeat(np.arange(len(self)), self.hours_in.values)
        members = {"hour": step_of_hour, "moment": np.arange(len(step_of_hour))}
        return Axis(members, {"hour": len(self), "moment": len(step_of_hour)})

    @cached_property
    def hours_in(self) -> Array:
        return self._by_step(np.diff(self.starts, append=len(self.inputs.members["hour"])))

    @cached_property
    def weight(self) -> Array:
        return self.total(self.inputs.weight)

    @cached_property
    def duration(self) -> Array:
        return self.total(self.inputs.duration)

    @cached_property
    def period(self) -> Array:
        """The place of each step's run."""
        return self.first(self.inputs.run)

    @cached_property
    def opens_run(self) -> Array:
        return self._by_step(np.diff(self.period.values, prepend=-1) != 0)

    @cached_property
    def closes_run(self) -> Array:
        return self._by_step(np.roll(self.opens_run.values, -1))

    @cached_property
    def previous(self) -> Ints:
        """The step before; for a run's first step, the run's last."""
        before = np.arange(len(self)) - 1
        before[self.opens_run.values] = np.flatnonzero(self.closes_run.values)
        return before

    def first(self, hourly: Array) -> Array:
        """The value in each step's first hour."""
        return hourly.take("hour", self.starts, self.axis)

    def total(self, hourly: Array) -> Array:
        return self._reduced(np.add, hourly)

    def lowest(self, hourly: Array) -> Array:
        """NaN only where all of a step's hours are."""
        return self._reduced(np.fmin, hourly)

    def mean(self, hourly: Array) -> Array:
        return self.total(hourly * self.inputs.weight) / self.weight if self.merged else hourly

    def spread(self, by_step: Array) -> Array:
        """Each step's value in all of its hours."""
        return by_step.take("hour", self.with_moments["hour"], self.inputs.axes("hour")[0])

    def unmerged(self, hourly: Array) -> Array:
        """The same values on `with_moments`, where they can meet values by step."""
        return hourly.take("hour", self.with_moments["moment"], self.with_moments)

    def _reduced(self, function: np.ufunc, hourly: Array) -> Array:
        if not self.merged:
            return hourly
        along = hourly.axes.index(hourly.axis("hour"))
        return Array(self.first(hourly).axes, function.reduceat(hourly.values, self.starts, axis=along))

    def _by_step(self, values: np.ndarray) -> Array:
        return Array((self.axis,), values)
