"""From a parameter's rows to its field, for one scenario: rows are grouped, interpolated, and only then stacked."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from esm_xl.checks.findings import Findings
from esm_xl.checks.interpolation import Timeline, held_flat, series_in, with_missing_hours
from esm_xl.checks.overlay import about_pairs, overlaps, typed_layers
from esm_xl.checks.overrides import SWEPT, Override
from esm_xl.checks.rows import Rows
from esm_xl.data import limits
from esm_xl.data.field import NO_CELL, Field, Layer
from esm_xl.data.inputs import Inputs
from esm_xl.data.problems import warning
from esm_xl.schema.declarations import Parameter
from esm_xl.text.wording import figure


def typed_field(
    declared: Parameter,
    rows: Rows | None,
    scenarios: Sequence[str],
    overrides: Sequence[Override],
    inputs: Inputs,
    findings: Findings,
) -> Field:
    """What the user typed, swept or had interpolated, and NaN elsewhere. `inputs` need only its sets and settings."""
    stack = _Stack(declared, rows, inputs, findings)
    own_overrides = [override for override in overrides if override.name == declared.name]
    stack.add_years(own_overrides)
    if rows is not None and rows.values.size and all(inputs.sizes(*declared.indices).values()):
        stack.add_rows(rows, scenarios)
    for override in own_overrides:
        stack.sweep(override)
    return stack.field()


@dataclass(frozen=True)
class _Group:
    """The rows of one scenario that name the same indices."""

    layer: Layer
    scenario: str
    interpolates: bool


@dataclass
class _Stack:
    declared: Parameter
    rows: Rows | None
    inputs: Inputs
    findings: Findings
    groups: list[_Group] = field(default_factory=list)
    """A later one wins."""

    def __post_init__(self) -> None:
        declared, planning = self.declared, [int(str(year)) for year in self.inputs.members["year"]]
        wanted = self.inputs.settings["InterpolateYears"] == "yes"
        self.interpolates = wanted and "year" in declared.indices and declared.interpolation != "never"
        self.flat_outside = declared.interpolation == "flat"
        self.timeline = Timeline(self.rows.years if self.rows and self.interpolates else planning, len(planning))
        self.addresses = [] if self.rows is None else self.rows.labels.tolist()
        self.typed = [] if self.rows is None else self.rows.values.tolist()

    @property
    def sizes(self) -> dict[str, int]:
        sizes = self.inputs.sizes(*self.declared.indices)
        return sizes | {"year": len(self.timeline.years)} if "year" in sizes else sizes

    def add_years(self, overrides: Sequence[Override]) -> None:
        """A sweep may set an anchor in a year that the sheet does not name."""
        if self.interpolates:
            swept = [override.year for override in overrides if override.year is not None]
            self.timeline = Timeline(list(dict.fromkeys([*self.timeline.years, *swept])), self.timeline.planning)

    def add_rows(self, rows: Rows, scenarios: Sequence[str]) -> None:
        applies = np.isin(rows.scenarios, scenarios)
        if "year" in self.declared.indices and not self.interpolates:
            planning = self.timeline.planning
            in_other_years = applies & (rows.positions[:, self.declared.indices.index("year")] >= planning)
            if in_other_years.any():
                labels = rows.labels[in_other_years].tolist()
                self.findings.unknown_names(rows.table, "year", labels, rows.years[:planning])
                applies &= ~in_other_years
        for scenario in scenarios:
            chosen = np.flatnonzero(applies & (rows.scenarios == scenario))
            if chosen.size:
                layers, problems = typed_layers(rows, chosen, self.sizes)
                self.findings.add(self.declared.name, *problems)
                self.groups += [_Group(layer, scenario, self.interpolates and "year" in layer.axis) for layer in layers]

    def sweep(self, override: Override) -> None:
        """As if the cells had been edited: where a row covers more than is swept, the part swept gets its own."""
        edit = override.as_edit(self.inputs, self.timeline, self.sizes, len(self.addresses))
        self.addresses.append(SWEPT)
        self.typed.append(float(override.value))
        edited: list[_Group] = []
        for group in self.groups:
            change = edit.of_series(group.layer, self.flat_outside) if group.interpolates else edit.of_rows(group.layer)
            edited += [group] if change is None else [group, _Group(change, SWEPT, group.interpolates)]
        if not override.scales:
            edited.append(_Group(edit.new_rows(Field("", tuple(group.layer for group in self.groups))), SWEPT, False))
        self.findings.add(override.name, *edit.problems([group.layer for group in edited if group not in self.groups]))
        self.groups = edited

    def field(self) -> Field:
        layers = [self.timeline.in_planning_years(self._interpolated(group)) for group in self.groups]
        if self.rows is not None and self.interpolates and self.declared.name not in self.findings.damaged:
            self._warn_of_crossing_series(self.rows, layers)
            self._warn_of_overruled_years(self.rows, layers)
        sheet = self.rows.table.sheet if self.rows else self.declared.name
        return Field(sheet, tuple(layers), self.addresses, self.typed)

    def _interpolated(self, group: _Group) -> Layer:
        layer, name = group.layer, self.declared.name
        if not group.interpolates:
            return layer
        series, _ = series_in(layer)
        limit = limits.HOURLY_FLOWS if "hour" in self.declared.indices else limits.PARAMETER_VALUES
        count = len(series) * len(self.timeline.years if name == "DemandProfile" else self.inputs.members["year"])
        limits.enforce(count, limit, "Values over all the years named", "Name fewer years.", name)
        if name == "DemandProfile" and "hour" in layer.axis:
            layer = with_missing_hours(layer)
        found = self.timeline.sampled(layer, np.arange(self.timeline.planning), self.flat_outside)
        keep = found.entries["origin"] != NO_CELL
        for other in self.groups:
            # A row for all years of this very series can only be meant for the years outside those given.
            if other.scenario == group.scenario and other.layer.axis.indices == series.indices:
                keep &= ~held_flat(found) | (other.layer.axis.find(found.axis.members) < 0)
        return found.only(keep)

    def _warn_of_crossing_series(self, rows: Rows, layers: list[Layer]) -> None:
        for scenario in dict.fromkeys(group.scenario for group in self.groups if group.scenario != SWEPT):
            own = [layer for group, layer in zip(self.groups, layers, strict=True) if group.scenario == scenario]
            if pairs := overlaps(own):
                used, unused = (rows.labels[row] for row in pairs[0])
                message = (
                    f"Once interpolated, the series of {used} and {unused} give different values for the same thing, "
                    f"and neither is more specific. That of {used} is used. Add rows that name more, to settle it."
                )
                problem = warning("conflicting-rows", *about_pairs(rows, pairs, message))
                self.findings.add(self.declared.name, problem)

    def _warn_of_overruled_years(self, rows: Rows, layers: list[Layer]) -> None:
        """Someone who types a value for 2050 alone may not expect it in 2030, where another row names that year."""
        typed = [layer for group, layer in zip(self.groups, layers, strict=True) if group.scenario != SWEPT]
        for number, layer in enumerate(typed):
            flat = layer.only(held_flat(layer))
            if not len(flat.entries) or not number:
                continue
            below = Inputs.with_field(self.inputs, self.declared.name, Field("", tuple(typed[:number])))
            whole = Inputs.with_field(self.inputs, self.declared.name, Field("", tuple(typed)))
            raise NotImplementedError(below, whole, figure)
