"""Numbers on named axes."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin

from esm_xl.data.named.axis import (
    Axes,
    AxesDoNotFit,
    Axis,
    Position,
    indices_in,
    joined,
    members_along,
    places_among,
    remembered,
    shape_of,
    without,
)
from esm_xl.data.named.reducing import reduction
from esm_xl.data.numpy_types import Ints


@dataclass(frozen=True, eq=False)
class Array(NDArrayOperatorsMixin):
    """Operators and NumPy's element-wise functions line operands up by the names of their indices."""

    axes: Axes
    compact: np.ndarray
    """Of length 1 along an axis where nothing varies."""

    def __post_init__(self) -> None:
        if not _broadcasts(self.compact.shape, shape_of(self.axes)):
            raise AxesDoNotFit(f"Values of shape {self.compact.shape} do not fit {self.axes}.")

    @staticmethod
    def of(value: Any) -> "Array":
        """A number is an array with no axes. A plain array is refused, since its axes have no names."""
        return value if isinstance(value, Array) else Array((), np.asarray(value))

    @staticmethod
    def numbering(axes: Axes) -> "Array":
        """0, 1, 2 … over all elements."""
        return Array(axes, np.arange(math.prod(shape_of(axes))).reshape(shape_of(axes)))

    @property
    def shape(self) -> tuple[int, ...]:
        return shape_of(self.axes)

    @property
    def indices(self) -> tuple[str, ...]:
        return indices_in(self.axes)

    @property
    def values(self) -> np.ndarray:
        """Not to be written to. In the order of `axes`."""
        return self.compact if self.compact.shape == self.shape else np.broadcast_to(self.compact, self.shape)

    def axis(self, index: str) -> Axis:
        return self.axes[self._number_of(index)]

    def place(self, index: str) -> "Array":
        """For each element, the place of its member of this index."""
        return Array((self.axis(index),), self.axis(index)[index])

    def to_numpy(self, *indices: str) -> np.ndarray:
        """Dense, with one axis for each of these indices, in this order."""
        return self.on(tuple(Axis.whole(index, self.axis(index).sizes[index]) for index in indices)).values

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *operands: Any, **options: Any) -> Any:
        if method != "__call__" or options.keys() - {"out"}:
            return NotImplemented
        # An `out` is ignored, so that `a += b` makes a new array, which may have more axes.
        axes, aligned = _aligned(*operands)
        return Array(axes, np.asarray(ufunc(*aligned)))

    def __bool__(self) -> bool:
        return bool(self.item())

    def __int__(self) -> int:
        return int(self.item())

    def __float__(self) -> float:
        return float(self.item())

    def item(self) -> Any:
        if self.axes:
            raise AxesDoNotFit(f"One value was expected, but {self.axes} are left.")
        return self.compact.item()

    def where(self, condition: Any, other: Any = 0) -> "Array":
        """These values where the condition holds, and `other` elsewhere."""
        axes, (own, holds, others) = _aligned(self, condition, other)
        return Array(axes, np.where(holds, own, others))

    def filled(self, other: Any) -> "Array":
        """With `other` in place of NaN."""
        return self.where(Array(self.axes, np.asarray(~np.isnan(self.compact))), other)

    def on(self, axes: Axes, missing: Any = 0) -> "Array":
        """On other axes, which have all its indices. A combination that it does not list becomes `missing`."""
        return self if axes == self.axes else Array(axes, self._compact_on(axes, missing))

    def renamed(self, **names: str) -> "Array":
        return Array(tuple(axis.renamed(names) for axis in self.axes), self.compact)

    def take(self, index: str, elements: Ints, axis: Axis | None = None) -> "Array":
        """These elements of the axis with that index, on a new axis or in place of its own."""
        number = self._number_of(index)
        axes = (*self.axes[:number], self.axes[number] if axis is None else axis, *self.axes[number + 1 :])
        constant = self.compact.shape[number] == 1
        return Array(axes, self.compact if constant else self.compact.take(elements, number))

    def only(self, some: Axis) -> "Array":
        """For some members of one index."""
        (index,) = some.indices
        return self.take(index, self.axis(index).find(some.members), some)

    def at(self, position: Position) -> "Array":
        """For one member of some indices, which are then left out. Indices that it does not have are ignored."""
        chosen = [index for index in position if index in self.indices]
        point = Axis({i: np.array([position[i]]) for i in chosen}, {i: self.axis(i).sizes[i] for i in chosen})
        if not chosen:
            return self
        rest = without(self.axes, chosen)
        return Array(rest, self.on((point, *rest)).compact[0, ...])

    def sum(self, *indices: str) -> "Array":
        """Over these indices; with none, over all. So it is with `any`, `all`, `max` and `min`."""
        return self._reduced(np.add, indices, 0)

    def total_by(self, *indices: str) -> "Array":
        """Summed over all other indices."""
        without(self.axes, indices)  # Refuses an index that it does not have.
        others = [index for index in self.indices if index not in indices]
        return self.sum(*others) if others else self

    def any(self, *indices: str) -> "Array":
        return self._reduced(np.logical_or, indices, False)

    def all(self, *indices: str) -> "Array":
        return self._reduced(np.logical_and, indices, True)

    def max(self, *indices: str, initial: float = -np.inf) -> "Array":
        return (self * 1.0)._reduced(np.maximum, indices, initial)

    def min(self, *indices: str, initial: float = np.inf) -> "Array":
        return (self * 1.0)._reduced(np.minimum, indices, initial)

    def nonzero(self) -> Axis:
        """The combinations at which it is true, or not 0, as one axis."""
        elements = np.nonzero(self.values) if self.axes else ()
        members = {i: axis[i][at] for axis, at in zip(self.axes, elements, strict=True) for i in axis.members}
        return Axis(members, {index: size for axis in self.axes for index, size in axis.sizes.items()})

    def select(self, condition: "Array") -> np.ndarray:
        """The values at which the condition holds, in the order of its `nonzero`."""
        return self.on(condition.axes).values[condition.values.astype(bool)]

    def argmax(self) -> dict[str, int]:
        """The position of the largest value; of a condition, the first at which it holds."""
        elements = np.unravel_index(self.compact.argmax(), self.compact.shape)
        return {i: int(axis[i][at]) for axis, at in zip(self.axes, elements, strict=True) for i in axis.members}

    def _number_of(self, index: str) -> int:
        for number, axis in enumerate(self.axes):
            if index in axis:
                return number
        raise AxesDoNotFit(f"There is no {index} among {self.axes}.")

    def _compact_on(self, axes: Axes, missing: Any = 0) -> np.ndarray:
        if axes == self.axes:
            return self.compact
        arrangement = _arrangement(self.axes, axes)
        if arrangement is None:
            return self._looked_up(axes, missing)
        order, with_new_axes = arrangement
        return self.compact.transpose(order)[with_new_axes]

    def _looked_up(self, axes: Axes, missing: Any) -> np.ndarray:
        members = members_along(axes)
        if not self.compact.size:
            return np.full((1,) * len(axes), missing, dtype=np.result_type(self.compact, missing))
        anywhere = np.zeros((1,) * len(axes), dtype=int)
        elements, absent = [], np.zeros((), dtype=bool)
        for axis, length in zip(self.axes, self.compact.shape, strict=True):
            found = anywhere if length == 1 and axis.is_whole else axis.find(members) + anywhere
            absent = absent | (found < 0)
            elements.append(anywhere if length == 1 else found)
        values = self.compact[tuple(elements)]
        return np.where(absent, np.array(missing, dtype=values.dtype), values) if absent.any() else values

    def _reduced(self, function: np.ufunc, indices: tuple[str, ...], initial: Any) -> "Array":
        steps = reduction(self.axes, indices)
        lengths = [self.shape[n] if n in steps.touched else length for n, length in enumerate(self.compact.shape)]
        values = self.compact if tuple(lengths) == self.compact.shape else np.broadcast_to(self.compact, lengths)
        values = np.asarray(function.reduce(values, axis=steps.gone, initial=initial))
        for grouping in steps.groupings:
            values = grouping.reduce(function, values, initial)
        return Array(steps.left, values)


@remembered
def _broadcasts(lengths: tuple[int, ...], shape: tuple[int, ...]) -> bool:
    return len(lengths) == len(shape) and all(have in (1, want) for have, want in zip(lengths, shape, strict=True))


@remembered
def _arrangement(axes: Axes, others: Axes) -> tuple[list[int], tuple[slice | None, ...]] | None:
    """How to transpose and index values, to have them on other axes. None if an axis is not among those as it is."""
    places = places_among(axes, others)
    if places is None:
        return None
    order = sorted(range(len(places)), key=places.__getitem__)
    return order, tuple(slice(None) if number in places else np.newaxis for number in range(len(others)))


def _aligned(*operands: Any) -> tuple[Axes, list[np.ndarray]]:
    arrays = [Array.of(operand) for operand in operands]
    axes = joined(*[array.axes for array in arrays])
    return axes, [array._compact_on(axes) if array.axes else array.compact for array in arrays]
