"""A value set or scaled from outside the workbook, as a sweep does. It works like the same edit of the cells."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NoReturn

import numpy as np

from esm_xl.checks.interpolation import Timeline, series_in
from esm_xl.checks.schemas import range_advice
from esm_xl.checks.series_groups import Group
from esm_xl.data import names, network
from esm_xl.data.field import Layer, entries
from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Axis, Position
from esm_xl.data.problems import Cell, InputError, Problem, error
from esm_xl.schema import FIELDS, SET_OF_INDEX, SETTINGS, declaration
from esm_xl.text.wording import listing, quoted

SWEPT = "(swept)"
"""Stands where a cell's address would."""


@dataclass(frozen=True)
class Override:
    name: str
    where: Mapping[str, str]
    """A member for some of the parameter's indices."""
    value: float | str
    scales: bool
    adds_rows: bool = True
    """Whether a value that is set also goes to members that the workbook has no row for."""

    @property
    def year(self) -> int | None:
        year = names.member(self.where.get("year", ""), "year")
        return year if isinstance(year, int) and year <= 9999 else None

    def change_settings(self, settings: dict[str, Any], cells: dict[str, Cell]) -> list[Problem]:
        if self.name not in SETTINGS or (self.scales and settings[self.name] is None):
            return []
        if self.scales and not np.isfinite(settings[self.name]):
            _refuse_nothing_to_change(self)
        settings[self.name] = settings[self.name] * self.value if self.scales else self.value
        cells[self.name] = Cell("Settings", SWEPT)
        return _out_of_range(self.name, np.array([settings[self.name]]))

    def position(self, inputs: Inputs, years: Sequence[int]) -> Position:
        """Of the members that it names. `years` are those that it may name."""
        found = {}
        for index, typed in self.where.items():
            members = years if index == "year" else inputs.labels(index)
            keys, wanted = [names.key(member) for member in members], names.key(names.member(typed, index))
            if wanted not in keys:
                meant = names.nearest(typed, members)
                hint = f"Did you mean {quoted(meant)}?" if meant else "Correct the filter."
                message = f"The sweep of {self.name} names {quoted(typed)}, which is not on this sheet. {hint}"
                raise InputError(
                    [
                        error(
                            "unknown-name",
                            SET_OF_INDEX[index].name if index in SET_OF_INDEX else FIELDS[self.name].sheet,
                            message,
                        )
                    ]
                )
            found[index] = keys.index(wanted)
        return found


def swept(
    groups: Sequence[Group], override: Override, origin: int, timeline: Timeline, inputs: Inputs
) -> tuple[list[Group], list[Problem]]:
    """Above each group goes an edited copy of the part that is swept. `origin` is the cell of a value that is set."""
    declared = FIELDS[override.name]
    sizes = timeline.sizes(inputs.sizes(*declared.indices))
    edit = _Edit(override, override.position(inputs, timeline.years), sizes, origin, timeline)
    # Setting all of such a parameter would join every technology to every fuel, or every region to every other.
    connects_anew = all(index in edit.position or sizes[index] == 1 for index in declared.connects)

    stack: list[Group] = []
    if not override.scales and declared.name == "MaxTradeCapacity":
        stack.append(edit.on_linked_routes(inputs))
    for group in groups:
        changed = edit.of_series(group.layer) if group.is_series and "year" in edit.position else edit.of(group.layer)
        stack += [group, replace(group, layer=changed, is_swept=True)]
    if not override.scales and override.adds_rows and connects_anew:
        stack.append(edit.as_row())

    stack = [group for group in stack if len(group.layer.entries)]
    earlier = {id(group) for group in groups}
    new_values = [group.layer.entries["value"] for group in stack if id(group) not in earlier]
    if not new_values or (override.scales and not np.isfinite(np.concatenate(new_values)).any()):
        _refuse_nothing_to_change(override)
    return stack, _out_of_range(override.name, np.concatenate(new_values))


@dataclass(frozen=True)
class _Edit:
    override: Override
    position: Position
    sizes: Mapping[str, int]
    origin: int
    timeline: Timeline

    def of(self, layer: Layer) -> Layer:
        """The entries that are swept, with their new values."""
        part = self._part(layer, self.position)
        if self.override.scales:
            scaled, finite = part.entries.copy(), np.isfinite(part.entries["value"])
            scaled["value"][finite] *= float(self.override.value)
            return Layer(part.axis, scaled)
        if self._zero_is_no_connection:
            part = part.only(part.entries["value"] != 0)
        return self._set(part.axis, len(part.entries))

    def of_series(self, layer: Layer) -> Layer:
        """Whole series, each with an anchor in the year swept, so that the years around it follow."""
        year = self.position["year"]
        part = self._part(layer, {index: place for index, place in self.position.items() if index != "year"})
        if self._zero_is_no_connection and len(part.entries):
            _, series_of = series_in(part)
            part = part.only(np.bincount(series_of, part.entries["value"])[series_of] != 0)
        if not len(part.entries):
            return part
        if self.override.scales:
            anchors = self.of(self.timeline.sampled(part, np.array([year])))
        else:
            series, _ = series_in(part)
            anchors = self._set(series, len(series)).spread_over({"year": np.array([year])}, self.sizes)
        return part.only(part.axis["year"] != year).joined(anchors)

    def as_row(self) -> Group:
        everywhere = self._set(Axis({}, {}), 1)
        return Group(self._part(everywhere, self.position), SWEPT, frozenset(), is_series=False, is_swept=True)

    def on_linked_routes(self, inputs: Inputs) -> Group:
        directions = network.link_directions(inputs)
        routes = Axis.distinct({index: directions[index] for index in network.ROUTE}, self.sizes)
        layer = self._part(self._set(routes, len(routes)), self.position)
        return Group(layer, SWEPT, frozenset(), is_series=False, is_swept=True)

    @property
    def _zero_is_no_connection(self) -> bool:
        declared = FIELDS[self.override.name]
        return bool(declared.connects) and declared.default == 0

    def _set(self, axis: Axis, count: int) -> Layer:
        return Layer(axis, entries(np.full(count, float(self.override.value)), self.origin))

    def _part(self, layer: Layer, position: Position) -> Layer:
        """The entries for these members. Where a row has `*`, the part swept gets a row of its own."""
        matches = np.ones(len(layer.entries), dtype=bool)
        for index in position.keys() & layer.axis.indices:
            matches &= layer.axis[index] == position[index]
        unnamed = {index: np.array([place]) for index, place in position.items() if index not in layer.axis}
        return layer.only(matches).spread_over(unnamed, self.sizes)


def _out_of_range(name: str, values: np.ndarray) -> list[Problem]:
    allowed = declaration(name).range
    if allowed is None or (good := allowed.admits(values)).all():
        return []
    place = Cell(FIELDS[name].sheet if name in FIELDS else "Settings", SWEPT)
    found = range_advice(name, float(values[~good][0]), allowed).partition(". ")[0]
    return [error("out-of-range", place, f"{found}. Sweep over a narrower range.")]


def _refuse_nothing_to_change(override: Override) -> NoReturn:
    name = override.name
    verb, other_way = "scale", "use --set"
    if not override.scales:
        verb, other_way = "change", f"name its {listing(FIELDS[name].connects)} in the filter"
    message = f"{name} has no value to {verb} where the sweep asks. Give it one in the workbook, or {other_way}."
    raise InputError([error("nothing-to-scale", name if name in FIELDS else "Settings", message)])
