"""A parameter's values, stored as they were given: a row with `*` stays one entry, however many members it covers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from esm_xl.data.named import Array, Axes, Axis
from esm_xl.data.named.axis import members_along
from esm_xl.data.numpy_types import Bools, Floats, Ints
from esm_xl.data.problems import Cell

NO_CELL = -1
_SMALL, _MOST_REMEMBERED = 10_000, 8

ENTRY = np.dtype([("value", float), ("origin", np.int32), ("partner", np.int32), ("share", float), ("derived", bool)])
"""One value, and the cell that it came from, as a place in `Field.addresses`.

A `derived` value was interpolated from other years: `share` of it comes from `origin`, the nearer cell, and the rest
from `partner`.
"""


def entries(values: Floats | float, origins: Ints | int = NO_CELL) -> np.ndarray:
    """Values that stand as they were typed; or, with no origins, defaults."""
    made = np.zeros(np.size(values), dtype=ENTRY)
    made["value"], made["origin"], made["partner"], made["share"] = values, origins, NO_CELL, 1
    return made


@dataclass(frozen=True)
class Layer:
    """Entries that name the same indices, and hold for all members of the others."""

    axis: Axis
    entries: np.ndarray
    """One ENTRY for each element of the axis."""

    def only(self, chosen: Ints | Bools) -> "Layer":
        return Layer(self.axis.only(chosen), self.entries[chosen])

    def joined(self, other: "Layer") -> "Layer":
        """With the entries of another that names the same indices."""
        members = {index: np.r_[places, other.axis[index]] for index, places in self.axis.members.items()}
        return Layer(Axis(members, self.axis.sizes), np.concatenate([self.entries, other.entries]))

    def spread_over(self, others: Mapping[str, Ints], sizes: Mapping[str, int]) -> "Layer":
        """The same values, naming further indices: each entry once for each of the members given."""
        layer = self
        for index, places in others.items():
            repeated = layer.only(np.repeat(np.arange(len(layer.entries)), len(places)))
            members = {**repeated.axis.members, index: np.tile(places, len(layer.entries))}
            layer = Layer(Axis(members, {**layer.axis.sizes, index: sizes[index]}), repeated.entries)
        return layer


@dataclass(frozen=True)
class Field:
    """Tags are 0 or 1, "unlimited" is inf, and NaN means "no rule" or "no route"."""

    sheet: str
    layers: tuple[Layer, ...] = ()
    """A later one wins."""
    addresses: Sequence[str] = ()
    typed: Sequence[float] = ()
    """The value in each of those cells."""
    default: float = np.nan

    def look_up(self, axes: Axes, part: str = "value") -> Array:
        """One part of the ENTRY that wins at each element. Nothing is repeated along an index that no layer names."""
        return Array(axes, np.asarray(self._entries[part][self._winners(axes)]))

    def _winners(self, axes: Axes) -> Ints:
        """Those that take little memory are remembered."""
        if axes in self._looked_up:
            return self._looked_up[axes]
        members = members_along(axes)
        winner, first = np.full([min(len(axis), 1) for axis in axes], -1), 0
        for layer in self.layers:
            if len(layer.entries):
                found = layer.axis.find(members)
                winner = np.where(found < 0, winner, first + found)
            first += len(layer.entries)
        if winner.size <= _SMALL and len(self._looked_up) < _MOST_REMEMBERED:
            self._looked_up[axes] = winner
        return winner

    @cached_property
    def _looked_up(self) -> dict[Axes, Ints]:
        return {}

    def cell(self, origin: int) -> Cell:
        return Cell(self.sheet, self.addresses[origin])

    def over(self, *defaults: Layer) -> "Field":
        return replace(self, layers=(*defaults, *self.layers))

    def under(self, *overruling: Layer) -> "Field":
        return replace(self, layers=(*self.layers, *overruling))

    @cached_property
    def has_values(self) -> bool:
        return bool((self._entries["origin"] != NO_CELL).any())

    def mentioned(self, sizes: Mapping[str, int], zeros_too: bool = False) -> Axis:
        """The combinations of these indices for which some entry has a value, whether or not another overrules it."""
        parts: list[Mapping[str, Ints]] = [dict.fromkeys(sizes, np.zeros(0, dtype=int))]
        for layer in self.layers:
            values = layer.entries["value"]
            counts = ~np.isnan(values) & ((values != 0) | zeros_too)
            if counts.any():
                named = Axis.distinct({i: layer.axis[i][counts] for i in sizes if i in layer.axis}, sizes)
                others = {index: np.arange(size) for index, size in sizes.items() if index not in named}
                parts.append(Layer(named, entries(np.zeros(len(named)))).spread_over(others, sizes).axis.members)
        return Axis.distinct({index: np.concatenate([part[index] for part in parts]) for index in sizes}, sizes)

    @cached_property
    def _entries(self) -> np.ndarray:
        """The default comes last, where -1 finds it."""
        return np.concatenate([*(layer.entries for layer in self.layers), entries(self.default)])
