"""What the axes of an array stand for, and how those of two arrays fit together."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from esm_xl.data.numpy_types import Bools, Ints

Position = Mapping[str, int]
"""One member of each of some indices, by its place in its set."""


remembered = lru_cache(maxsize=256)
"""For what depends on axes alone. The same few meet again and again, and on a small model that is most of the work."""


class AxesDoNotFit(ValueError):
    """A mistake in the code, never in the input."""


@dataclass(frozen=True, eq=False)
class Axis:
    """A list of elements, each being one member of each of the axis's indices."""

    members: Mapping[str, Ints]
    """By index, the place of each element's member in its set."""
    sizes: Mapping[str, int]
    """By index, how many members its set has."""

    @staticmethod
    @remembered
    def whole(index: str, size: int) -> "Axis":
        """Every member of one index, in order."""
        return Axis({index: np.arange(size)}, {index: size})

    @staticmethod
    def distinct(members: Mapping[str, Ints], sizes: Mapping[str, int]) -> "Axis":
        """Each combination that occurs among these, once, in the order of the sets."""
        listed = Axis(members, {index: sizes[index] for index in members})
        _, first = np.unique(listed.keys, return_index=True)
        return listed.only(first)

    def __len__(self) -> int:
        return self._length

    def __getitem__(self, index: str) -> Ints:
        return self.members[index]

    def __contains__(self, index: str) -> bool:
        return index in self.members

    def __repr__(self) -> str:
        return f"{'+'.join(self.indices)}[{len(self)}]"

    @cached_property
    def indices(self) -> tuple[str, ...]:
        return tuple(self.members)

    @cached_property
    def is_whole(self) -> bool:
        return len(self.members) == 1 and np.array_equal(self.keys, np.arange(self.sizes[self.indices[0]]))

    @cached_property
    def keys(self) -> Ints:
        """One number for each element, which sorts as the sets do."""
        return np.atleast_1d(self._keys_of(self.members))

    def same_as(self, other: "Axis") -> bool:
        if self is other:
            return True
        return self.indices == other.indices and self.sizes == other.sizes and np.array_equal(self.keys, other.keys)

    def only(self, elements: Ints | Bools) -> "Axis":
        return Axis({index: places[elements] for index, places in self.members.items()}, self.sizes)

    def renamed(self, names: Mapping[str, str]) -> "Axis":
        if names.keys().isdisjoint(self.members):
            return self
        if self.is_whole:
            return Axis.whole(names[self.indices[0]], len(self))
        members = {names.get(index, index): places for index, places in self.members.items()}
        return Axis(members, {names.get(index, index): size for index, size in self.sizes.items()})

    def find(self, members: Mapping[str, Ints]) -> Ints:
        """The element that each of these combinations is, or -1. Their arrays broadcast; other indices are ignored."""
        wanted = self._keys_of(members)
        if self.is_whole:
            return wanted
        if not len(self):
            return np.full(wanted.shape, -1)
        nearest = np.minimum(np.searchsorted(self.keys, wanted, sorter=self._order), len(self) - 1)
        element = self._order[nearest]
        return np.where(self.keys[element] == wanted, element, -1)

    @cached_property
    def _length(self) -> int:
        """With no index, there is one element: it stands for everything."""
        return len(next(iter(self.members.values()), (0,)))

    @cached_property
    def _order(self) -> Ints:
        return np.argsort(self.keys, kind="stable")

    def _keys_of(self, members: Mapping[str, Ints]) -> Ints:
        keys = np.zeros((), dtype=np.int64)
        for index in self.members:
            keys = keys * self.sizes[index] + members[index]
        return np.asarray(keys)


Axes = tuple[Axis, ...]


@remembered
def shape_of(axes: Axes) -> tuple[int, ...]:
    return tuple(len(axis) for axis in axes)


def indices_in(axes: Iterable[Axis]) -> tuple[str, ...]:
    return tuple(index for axis in axes for index in axis.members)


@remembered
def members_along(axes: Axes) -> Mapping[str, Ints]:
    """For each index, its members' places, shaped to broadcast along its own axis."""
    found: dict[str, Ints] = {}
    for number, axis in enumerate(axes):
        shape = [-1 if other == number else 1 for other in range(len(axes))]
        found |= {index: places.reshape(shape) for index, places in axis.members.items()}
    return found


@remembered
def joined(*all_axes: Axes) -> Axes:
    """The axes of a result. Where two share an index, the one that lists combinations takes the other's place."""
    result: list[Axis] = []
    for axis in (axis for axes in all_axes for axis in axes):
        sharing = [other for other in result if not other.members.keys().isdisjoint(axis.members)]
        if not sharing:
            result.append(axis)
        elif axis.same_as(sharing[0]) or _is_coarser(axis, sharing[0]):
            continue
        elif all(_is_coarser(other, axis) for other in sharing):
            result[result.index(sharing[0])] = axis
            result = [other for other in result if other not in sharing]
        else:
            raise AxesDoNotFit(f"{axis} does not fit {sharing}. Put one on the other's axes first.")
    return tuple(result)


def _is_coarser(axis: Axis, other: Axis) -> bool:
    if not axis.sizes.items() <= other.sizes.items():
        return False
    return axis.is_whole or len(axis.members) < len(other.members)


def places_among(axes: Axes, others: Axes) -> tuple[int, ...] | None:
    """Where each axis stands among others, which must have all its indices. None if one is not there as it is."""
    sizes = {index: size for axis in others for index, size in axis.sizes.items()}
    if not all(axis.sizes.items() <= sizes.items() for axis in axes):
        raise AxesDoNotFit(f"{axes} do not fit on {others}.")
    places = tuple(next((n for n, other in enumerate(others) if axis.same_as(other)), -1) for axis in axes)
    return None if -1 in places else places


def without(axes: Axes, indices: Iterable[str]) -> Axes:
    """What is left when these indices are summed away."""
    return _without(axes, frozenset(indices))


@remembered
def _without(axes: Axes, dropped: frozenset[str]) -> Axes:
    if missing := dropped - set(indices_in(axes)):
        raise AxesDoNotFit(f"There is no {sorted(missing)} among {axes}.")
    left = []
    for axis in axes:
        kept = {index: places for index, places in axis.members.items() if index not in dropped}
        if len(kept) == len(axis.members):
            left.append(axis)
        elif len(kept) == 1:
            (index,) = kept
            left.append(Axis.whole(index, axis.sizes[index]))
        elif kept:
            left.append(Axis.distinct(kept, axis.sizes))
    return tuple(left)
