"""Readings that tower over the rest of their series, and series that never leave the floor."""

from collections.abc import Iterator

import numpy as np

from esm_xl.checks.across.locating import member_at, warning_at
from esm_xl.checks.across.registry import doubt
from esm_xl.checks.across.system import System
from esm_xl.checks.across.typical import in_order
from esm_xl.data.named import Array
from esm_xl.data.problems import Problem
from esm_xl.text.wording import counted, figure


@doubt
def spikes_in_demand(system: System) -> Iterator[Problem]:
    """A real peak has shoulders. Spikes are a few hours with a wide gap between them and all the others."""
    inputs = system.inputs
    hours = len(inputs.members["hour"])
    if hours < 4 or not inputs.has("DemandProfile"):
        return
    load = inputs["DemandProfile"] / inputs.weight
    # A few slices, of which one is the peak, lie further apart than the hours of a day.
    gap = 5 if hours >= 24 else 20
    highest_usual = _below_a_gap(load, gap, most_above=max(1 if hours < 6 else 2, hours // 6))
    spikes = (load > highest_usual) & (inputs["Demand"] > 0)
    if spikes.any():
        first = spikes.argmax()
        series = {index: place for index, place in first.items() if index != "hour"}
        times = float(load.at(first)) / float(highest_usual.at(first))
        message = (
            f"The profile of {member_at(inputs, 'fuel', first)} has {counted(int(spikes.at(series).sum()), 'spike')}: "
            f"this one is {figure(times, 2)} times the highest of the other hours, and the plan is built for it. If it "
            "is a faulty reading, replace it with a value like its neighbours'."
        )
        yield warning_at(inputs, "spike", "DemandProfile", spikes, message)


@doubt
def series_near_zero(system: System) -> Iterator[Problem]:
    inputs = system.inputs
    if not inputs.has("CapacityFactor"):
        return
    best = inputs["CapacityFactor"].max("hour")
    odd = (best > 0) & (best <= 0.011) & system.can_run
    if odd.any():
        first = odd.argmax()
        message = (
            f"{member_at(inputs, 'technology', first)} is never above {figure(100 * float(best.at(first)), 2)}% of its "
            "capacity. Check that the series is a share, with 1 for full output, and was not divided twice."
        )
        yield warning_at(inputs, "odd-magnitude", "CapacityFactor", odd, message)


def _below_a_gap(load: Array, gap: float, most_above: int) -> Array:
    """For each series, the value under the lowest wide gap among its highest values; infinite where there is none."""
    ordered = in_order(load, "hour")
    hours = len(ordered.axis("hour"))
    next_higher = ordered.take("hour", np.minimum(np.arange(hours) + 1, hours - 1))
    near_the_top = ordered.place("hour") >= hours - 1 - most_above
    under_a_gap = near_the_top & (ordered > 0) & (next_higher > gap * ordered)
    return ordered.where(under_a_gap, np.inf).min("hour")
