"""Chooses which neighbouring hours share a step: alike ones first, by Ward's criterion."""

import heapq

import numpy as np

from esm_xl.data.numpy_types import Floats
from esm_xl.model import Steps


def split(steps: Steps, features: Floats, count: int) -> Steps:
    """These steps, split into `count` so that `features` (series by hour) vary as little as they can within each."""
    hours = len(steps.inputs.members["hour"])
    kept = {*steps.starts.tolist(), hours}
    # Every hour begins as a step of its own. Each of these is by a step's first hour.
    starts = np.ones(hours, dtype=bool)
    means = features.T.copy()
    weight = steps.inputs.weight.values.tolist()
    following = list(range(1, hours + 1))
    preceding = list(range(-1, hours - 1))
    offers: dict[int, tuple[float, float]] = {}
    heap: list[tuple[tuple[float, float], int]] = []

    def offer(start: int) -> None:
        """What joining the step that starts here to the one before would lose. Among equals, short steps go first."""
        if start not in kept:
            before = preceding[start]
            difference = means[start] - means[before]
            together = weight[start] + weight[before]
            offers[start] = (weight[start] * weight[before] / together * float(difference @ difference), together)
            heapq.heappush(heap, (offers[start], start))

    for start in range(hours):
        offer(start)
    remaining = hours
    while heap and remaining > count:
        loss, start = heapq.heappop(heap)
        if not starts[start] or loss != offers[start]:
            continue
        before, after = preceding[start], following[start]
        weight[before] += weight[start]
        means[before] += (means[start] - means[before]) * weight[start] / weight[before]
        starts[start] = False
        following[before] = after
        remaining -= 1
        if after < hours:
            preceding[after] = before
        offer(before)
        offer(after)
    return Steps(steps.inputs, np.flatnonzero(starts))
