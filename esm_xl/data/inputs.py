"""One scenario's checked data, as arrays that still know their cells."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

import numpy as np
from numpy.typing import NDArray

from esm_xl.data.problems import Cell
from esm_xl.schema import BASE_SCENARIO, PARAMETERS, SET_OF_INDEX

Floats = NDArray[np.float64]
Ints = NDArray[np.integer]
Bools = NDArray[np.bool_]
Member = int | float | str | datetime


@dataclass(frozen=True)
class Field:
    """A parameter's values with defaults filled in, one axis per declared index.

    An axis along which nothing varies may have length 1. Tags are 0 or 1, DemandProfile holds the final shares,
    "unlimited" is inf, and NaN remains only where it means "no rule" or "no route".
    """

    sheet: str
    values: Floats
    origins: Ints
    """Broadcasts with `values`: each value's position in `addresses`, or -1 for a default."""
    addresses: Sequence[str] = ()
    interpolated: Bools | None = None
    """Where a value was derived from other years. Its origin is then the nearest cell that was typed."""


@dataclass(frozen=True)
class Inputs:
    members: Mapping[str, Sequence[Member]]
    """The included members of every set, by index name: year, region, technology, fuel, hour, storage, link."""
    member_cells: Mapping[str, Sequence[Cell]]
    weight: Floats
    duration: Floats
    run: Ints
    """For each hour, the number of its chronological run, counting from 0."""
    link_ends: Ints
    """For each link, the positions of its from_region, to_region and fuel."""
    fields: Mapping[str, Field]
    """Every declared parameter."""
    settings: Mapping[str, Any]
    """Every declared setting. A choice is spelt as declared."""
    setting_cells: Mapping[str, Cell] = field(default_factory=dict)
    colors: Mapping[tuple[str, str], str] = field(default_factory=dict)
    """The user's own #RRGGBB, by ("technology" or "storage", member)."""
    scenario: str = BASE_SCENARIO

    def __getitem__(self, name: str) -> Floats:
        """A parameter, or a numeric setting, as a read-only array of its full shape."""
        return np.broadcast_to(self.field_of(name).values, self.shape(indices_of(name)))

    def field_of(self, name: str) -> Field:
        """A numeric setting is a field with no index."""
        if name in self.fields:
            return self.fields[name]
        value = np.array(float(self.settings[name]))
        if cell := self.setting_cells.get(name):
            return Field(cell.sheet, value, np.array(0), (cell.address,))
        return Field("Settings", value, np.array(-1))

    def labels(self, index: str) -> Sequence[Member]:
        return self.members[SET_OF_INDEX[index].index]

    def shape(self, indices: Sequence[str]) -> tuple[int, ...]:
        return tuple(len(self.labels(index)) for index in indices)

    def origins(self, name: str) -> Ints:
        return np.broadcast_to(self.field_of(name).origins, self.shape(indices_of(name)))

    def given(self, name: str) -> Bools:
        return self.origins(name) >= 0

    def cell(self, name: str, position: Sequence[int]) -> Cell | None:
        """The cell that a value came from, or None for a default."""
        source = self.field_of(name)
        origin = int(self.origins(name)[tuple(position)])
        return Cell(source.sheet, source.addresses[origin]) if origin >= 0 else None

    def unit(self, template: str) -> str:
        """A declared unit, in this model's labels."""
        return unit_in_words(template, self.settings)


def unit_in_words(template: str, settings: Mapping[str, object]) -> str:
    return template.format(
        currency=settings["Currency"],
        power=settings["PowerUnit"],
        energy=settings["EnergyUnit"],
        emission=settings["EmissionUnit"],
    )


def indices_of(name: str) -> tuple[str, ...]:
    return PARAMETERS[name].indices if name in PARAMETERS else ()
