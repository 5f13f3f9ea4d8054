"""One scenario's checked data, on named axes, each value still knowing its cell."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from typing import Any

import numpy as np

from esm_xl.data.field import NO_CELL, Field, Layer, entries
from esm_xl.data.named import Array, Axes, Axis, Position
from esm_xl.data.numpy_types import Bools, Floats, Ints
from esm_xl.data.problems import Cell
from esm_xl.data.records import Calendar, LimitTerm, Plant
from esm_xl.schema import BASE_SCENARIO, FIELDS, SET_OF_INDEX
from esm_xl.schema.fields import scopes_of

__all__ = ["UNNAMED", "Bools", "Floats", "Inputs", "Ints", "Member", "indices_of", "unit_in_words"]

Member = int | float | str | datetime

UNNAMED = ""


@dataclass(frozen=True)
class Inputs:
    members: Mapping[str, Sequence[Member]]
    """The included members of every set, by index name, and the names of plants and groups.

    The modes end with UNNAMED, that of a technology which names none. Where no emission is listed, it is UNNAMED.
    """
    member_cells: Mapping[str, Sequence[Cell]]
    weight: Array
    duration: Array
    run: Array
    """For each hour, the number of its chronological run, counting from 0."""
    link_ends: Ints
    """For each link, the places of its from_region, to_region and fuel."""
    calendar: Calendar
    """Its rows are the members of the index `calendar`, and the runs of hours those of `period`."""
    fields: Mapping[str, Field]
    """Every declaration in FIELDS. DemandProfile holds the final shares."""
    settings: Mapping[str, Any]
    """Every declared setting. A choice is spelt as declared."""
    setting_cells: Mapping[str, Cell] = field(default_factory=dict)
    colors: Mapping[tuple[str, str], str] = field(default_factory=dict)
    """The user's own #RRGGBB, by ("technology" or "storage", member)."""
    scenario: str = BASE_SCENARIO
    groups: Mapping[str, Array] = field(default_factory=dict)
    """For "region" and "technology": whether each belongs to each region_group or technology_group. Total is last."""
    homes: Mapping[str, Ints] = field(default_factory=dict)
    """For "technology" and "storage": the place of each one's home_region, or -1."""
    plants: Sequence[Plant] = ()
    limits_every: Sequence[str] = ()
    """For each limit of the user's own: year, hour or horizon."""
    limit_terms: Sequence[LimitTerm] = ()
    emission_units: Sequence[str] = ()
    """For each emission; empty where the setting applies."""
    window_end: float | None = None
    """In a window of Foresight: the calendar year at which the life left in an asset is credited."""

    def __getitem__(self, name: str) -> Array:
        """A parameter, or a numeric setting, over all members of its indices."""
        return self.on(name)

    def on(self, name: str, *axes: Axis, part: str = "value") -> Array:
        """A parameter on these axes, such as `outputs`, and over all members of its other indices."""
        indices = indices_of(name)
        own = [next((axis for axis in axes if index in axis), self._whole_axes[index]) for index in indices]
        return self.field_of(name).look_up(tuple(dict.fromkeys(own)), part)

    def origins(self, name: str, *axes: Axis) -> Array:
        """Each value's cell, as a place in its field's addresses; NO_CELL for a default."""
        return self.on(name, *axes, part="origin")

    def given(self, name: str, *axes: Axis) -> Array:
        """Where a value was typed, or interpolated from some that were."""
        return self.origins(name, *axes) != NO_CELL

    def has(self, name: str) -> bool:
        """Whether it is given anywhere."""
        return self.field_of(name).has_values

    def cell(self, name: str, position: Position) -> Cell | None:
        """The cell that a value came from, or None for a default."""
        indices = indices_of(name)
        point = Axis({index: np.array([position[index]]) for index in indices}, self.sizes(*indices))
        origin = int(self.field_of(name).look_up((point,), "origin").compact[0])
        return None if origin == NO_CELL else self.field_of(name).cell(origin)

    def cells(self, name: str, where: Array) -> list[Cell]:
        """The typed cells behind a parameter where a condition holds, each once, in the order of the sets."""
        origins = self.origins(name, *where.axes).where(where, NO_CELL).compact.ravel()
        found, first = np.unique(origins[origins != NO_CELL], return_index=True)
        return [self.field_of(name).cell(origin) for origin in found[np.argsort(first)].tolist()]

    def field_of(self, name: str) -> Field:
        """A numeric setting is a field with no index."""
        if name in self.fields:
            return self.fields[name]
        value = float(self.settings[name])
        if cell := self.setting_cells.get(name):
            return Field(cell.sheet, (Layer(Axis({}, {}), entries(value, 0)),), (cell.address,), (value,))
        return Field("Settings", default=value)

    def scopes(self, name: str) -> list[str]:
        """A limit, and its rows for groups or for the horizon: those of their fields that have values."""
        return [scope for scope in scopes_of(name) if self.has(scope)]

    def lists(self, index: str) -> bool:
        """False for modes and emissions in a model that names none."""
        return index not in ("mode", "emission") or list(self.labels(index)) != [UNNAMED]

    def may_stand(self, index: str) -> Array:
        """By region, whether each technology or storage exists there."""
        home = Array(self.axes(index), self.homes[index])
        return (home < 0) | (home == Array.numbering(self.axes("region")))

    @cached_property
    def modes(self) -> Axis:
        """The technology and mode of each way of running: those named in its ratios, or else UNNAMED."""
        sizes = self.sizes("technology", "mode")
        named = Array.of(False).on(self.axes(*sizes))
        for name in ("OutputRatio", "InputRatio", "EmissionRatio"):
            naming_modes = tuple(layer for layer in self.fields[name].layers if "mode" in layer.axis)
            pairs = Field(name, naming_modes).mentioned(sizes, zeros_too=True)
            named = named | Array.of(True).on((pairs,)).on(named.axes)
        is_unnamed = named.place("mode") == sizes["mode"] - 1
        return (named | (is_unnamed & ~named.any("mode"))).nonzero()

    @cached_property
    def outputs(self) -> Axis:
        """The technology, mode and fuel of each OutputRatio that is above 0 somewhere."""
        return self._above_zero("OutputRatio", self._in_each_mode(self._mentioned("OutputRatio")))

    @cached_property
    def feedstocks(self) -> Axis:
        """The technology, mode and fuel of each InputRatio that is above 0 somewhere."""
        return self._above_zero("InputRatio", self._in_each_mode(self._mentioned("InputRatio")))

    @cached_property
    def holdings(self) -> Axis:
        """The storage and fuel of each StorageDischargeEfficiency above 0."""
        return self._above_zero("StorageDischargeEfficiency", self._mentioned("StorageDischargeEfficiency"))

    @cached_property
    def dams(self) -> Axis:
        """The technologies that have an Inflow."""
        return self.given("Inflow").any("year", "region", "hour").nonzero()

    @cached_property
    def has_own_power(self) -> Array:
        """For each storage, whether its power is sized apart from its energy."""
        return self.given("InvestmentCostStoragePower").any("year", "region")

    @cached_property
    def capacity_is_a_rate(self) -> bool:
        """Whether flows are in the unit of capacity, as with MW and MWh. With GW and PJ they are in PJ per hour."""
        usual = FIELDS["CapacityToActivityUnit"].default
        return self.settings["RatioBasis"] != "activity" or bool((self["CapacityToActivityUnit"] == usual).any())

    @property
    def foresight(self) -> int | None:
        """The planning years seen at a time, if not all."""
        seen = self.settings["Foresight"]
        return int(seen) if seen < len(self.members["year"]) else None

    @property
    def years(self) -> Array:
        return Array(self.axes("year"), np.array(self.members["year"], dtype=float))

    def axes(self, *indices: str | Axis) -> Axes:
        """A name stands for all members of that index."""
        return tuple(self._whole_axes[index] if isinstance(index, str) else index for index in indices)

    def labels(self, index: str) -> Sequence[Member]:
        return self.members[SET_OF_INDEX[index].index if index in SET_OF_INDEX else index]

    def named(self, position: Position) -> dict[str, Member]:
        return {index: self.labels(index)[place] for index, place in position.items()}

    def members_where(self, index: str, where: Array) -> list[Member]:
        """The members for which a condition holds somewhere."""
        holds = where.total_by(index).to_numpy(index)
        return [self.labels(index)[place] for place in np.flatnonzero(holds).tolist()]

    def sizes(self, *indices: str) -> dict[str, int]:
        return {index: len(self.labels(index)) for index in indices}

    def unit(self, template: str, emission: int = 0) -> str:
        """A declared unit, in this model's labels. `emission` is the place of the one that it is about."""
        own_label = self.emission_units[emission] if self.emission_units else ""
        if not self.capacity_is_a_rate:
            template = template.replace("{rate}", "{energy} per hour")
        return unit_in_words(template, {**self.settings, "EmissionUnit": own_label or self.settings["EmissionUnit"]})

    def unit_for_all(self, template: str) -> str:
        """Of a column that may hold several emissions."""
        units = {self.unit(template, emission) for emission in range(len(self.members["emission"]))}
        in_general = {**self.settings, "EmissionUnit": "the emission's unit"}
        return units.pop() if len(units) == 1 else unit_in_words(template, in_general)

    @cached_property
    def _whole_axes(self) -> dict[str, Axis]:
        return {index: Axis.whole(index, len(self.labels(index))) for index in (*SET_OF_INDEX, *self.members)}

    def _mentioned(self, name: str) -> Axis:
        return self.fields[name].mentioned(self.sizes(*FIELDS[name].connects))

    def _in_each_mode(self, pairs: Axis) -> Axis:
        """From technologies and fuels, to each with every mode of its technology."""
        first, end = (
            np.searchsorted(self.modes["technology"], pairs["technology"], side) for side in ("left", "right")
        )
        pair = np.repeat(np.arange(len(pairs)), end - first)
        mode = first[pair] + np.arange(len(pair)) - np.searchsorted(pair, pair)
        members = {**self.modes.only(mode).members, "fuel": pairs["fuel"][pair]}
        return Axis.distinct(members, self.sizes(*members))

    def _above_zero(self, name: str, candidates: Axis) -> Axis:
        places_above_zero = (self.on(name, candidates) > 0).total_by(*candidates.indices)
        return candidates.only(places_above_zero.values > 0)


def unit_in_words(template: str, settings: Mapping[str, object]) -> str:
    return template.format(
        currency=settings["Currency"],
        power=settings["PowerUnit"],
        rate=settings["PowerUnit"],
        energy=settings["EnergyUnit"],
        emission=settings["EmissionUnit"],
    )


def indices_of(name: str) -> tuple[str, ...]:
    return FIELDS[name].indices if name in FIELDS else ()
