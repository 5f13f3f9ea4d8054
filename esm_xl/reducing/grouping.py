"""Groups the days of a year by Ward's method, and chooses one real day to stand for each group. Nothing is random."""

from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np
from scipy.cluster.hierarchy import cut_tree, linkage
from scipy.spatial.distance import pdist

from esm_xl.data.numpy_types import Floats, Ints
from esm_xl.reducing.series import Series
from esm_xl.reducing.shortfalls import daily_shortfalls
from esm_xl.reducing.typical_days import TypicalDays
from esm_xl.reducing.year import Year

_SHORTFALLS_IN_GROUPING = 3.0
"""Their weight, where the hourly shapes have 1."""
_MEANS_IN_CHOOSING = 4.0
"""The weight of the series' annual means, where the shortfalls have 1."""
_LIKENESS_IN_CHOOSING = 0.05
"""The weight of each day's likeness to its own group, where the year's totals have 1."""
_MOST_ROUNDS = 20
_DIGITS = 10
"""Those beyond differ from machine to machine, and must not decide between equal days."""


def choose_days(series: Sequence[Series], year: Year, critical: Mapping[int, str], count: int) -> TypicalDays:
    """Critical days stand only for themselves."""
    ordinary = np.setdiff1d(np.arange(year.days), list(critical))
    shortfalls = daily_shortfalls(series, year)
    shapes = [year.by_day(_between_0_and_1(one.values)) for one in series]
    # Wind in ten regions counts as much as a demand in one, since the ten share one weight.
    alike = Counter((one.parameter, one.subject) for one in series)
    weights = [1 / alike[one.parameter, one.subject] / len(alike) for one in series]

    shape_distances = np.zeros(len(ordinary) * (len(ordinary) - 1) // 2)
    for shape, weight in zip(shapes, weights, strict=True):
        shape_distances += weight * pdist(shape[ordinary], "sqeuclidean")
    shortfall_distances = pdist(_per_unit(shortfalls, shortfalls.std(axis=0))[ordinary], "sqeuclidean")
    distances = _with_mean_1(shape_distances) + _SHORTFALLS_IN_GROUPING * _with_mean_1(shortfall_distances)
    groups = _groups(ordinary, distances, count - len(critical))

    daily_means = [
        np.sqrt(_MEANS_IN_CHOOSING * weight) * _per_unit(shape.mean(axis=1), shape.mean())
        for shape, weight in zip(shapes, weights, strict=True)
    ]
    traits = np.column_stack([shortfalls / np.sqrt(max(shortfalls.shape[1], 1)), *daily_means])
    return TypicalDays(year, _stand_ins(groups, traits), critical)


def _groups(days: Ints, squared_distances: Floats, count: int) -> list[Ints]:
    if count >= len(days):
        return list(days[:, np.newaxis])
    tree = linkage(np.sqrt(squared_distances.round(_DIGITS)), method="ward")
    group_of_day = cut_tree(tree, n_clusters=count).ravel()
    return [days[group_of_day == group] for group in range(count)]


def _stand_ins(groups: Sequence[Ints], traits: Floats) -> Ints:
    """For each day, the member of its group that stands for it. `traits` has a row for each day.

    The middle day of every group would make too smooth a year. So each group in turn takes the member that brings the
    year's totals closest to the real ones, until none changes.
    """
    days = len(traits)
    stand_in = np.arange(days)
    for _ in range(_MOST_ROUNDS):
        earlier = stand_in.copy()
        for members in groups:
            stand_in[members] = members
            error_elsewhere = (traits[stand_in] - traits).sum(axis=0) / days
            share = len(members) / days
            from_middle = traits[members] - traits[members].mean(axis=0)
            error_of_totals = ((error_elsewhere + share * from_middle) ** 2).sum(axis=1)
            unlikeness = share * (from_middle**2).sum(axis=1)
            stand_in[members] = members[(error_of_totals + _LIKENESS_IN_CHOOSING * unlikeness).round(_DIGITS).argmin()]
        if np.array_equal(stand_in, earlier):
            break
    return stand_in


def _between_0_and_1(values: Floats) -> Floats:
    """A step with no limit or no price lies beyond all that have one."""
    known = np.isfinite(values)
    scaled = np.full(len(values), 2.0)
    if known.any():
        scaled[known] = _per_unit(values[known] - values[known].min(), np.ptp(values[known]))
    return _per_unit(scaled, scaled.max())


def _with_mean_1(distances: Floats) -> Floats:
    return _per_unit(distances, distances.mean() if distances.size else 0)


def _per_unit(values: Floats, unit: Floats | float) -> Floats:
    return values / np.where(np.asarray(unit) > 0, unit, 1)
