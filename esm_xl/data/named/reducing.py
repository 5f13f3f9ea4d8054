"""What summing over some indices does to each axis. That depends on the axes alone, so it is worked out once."""

from typing import Any, NamedTuple

import numpy as np

from esm_xl.data.named.axis import Axes, Axis, indices_in, remembered, without


class Grouping:
    """An axis loses some of its indices, so each of its elements joins one of the new axis."""

    def __init__(self, number: int, before: Axis, after: Axis) -> None:
        groups = after.find(before.members)
        self._number, self._length = number, len(after)
        self._order = np.argsort(groups, kind="stable")
        self._present, self._starts = np.unique(groups[self._order], return_index=True)

    def reduce(self, function: np.ufunc, values: np.ndarray, initial: Any) -> np.ndarray:
        elements = values.swapaxes(0, self._number)
        result = np.full((self._length, *elements.shape[1:]), initial, dtype=values.dtype)
        if self._present.size:
            by_group = function.reduceat(elements[self._order], self._starts, axis=0)
            result[self._present] = function(result[self._present], by_group)
        return result.swapaxes(0, self._number)


class Reduction(NamedTuple):
    left: Axes
    touched: tuple[int, ...]
    """The numbers of the axes that have one of the indices."""
    gone: tuple[int, ...]
    """Of those that have no other."""
    groupings: list[Grouping]
    """For the rest of them, once those are gone."""


@remembered
def reduction(axes: Axes, indices: tuple[str, ...]) -> Reduction:
    """Over these indices; with none, over all."""
    dropped = set(indices or indices_in(axes))
    left = without(axes, dropped)
    touched = tuple(number for number, axis in enumerate(axes) if not dropped.isdisjoint(axis.members))
    gone = tuple(number for number in touched if dropped.issuperset(axes[number].members))
    staying = [axis for number, axis in enumerate(axes) if number not in gone]
    pairs = enumerate(zip(staying, left, strict=True))
    groupings = [Grouping(number, before, after) for number, (before, after) in pairs if before is not after]
    return Reduction(left, touched, gone, groupings)
