"""From a parameter's rows to its field, for one scenario: rows are grouped, interpolated, and only then stacked."""

from collections.abc import Sequence

import numpy as np

from esm_xl.checks.findings import Findings
from esm_xl.checks.interpolation import Timeline
from esm_xl.checks.overlay import typed_layers
from esm_xl.checks.overrides import SWEPT, Override, swept
from esm_xl.checks.rows import Rows
from esm_xl.checks.series_groups import Group, interpolated, surprises
from esm_xl.data.field import Field
from esm_xl.data.inputs import Inputs
from esm_xl.schema.declarations import Parameter


def typed_field(
    declared: Parameter,
    rows: Rows | None,
    scenarios: Sequence[str],
    overrides: Sequence[Override],
    inputs: Inputs,
    findings: Findings,
) -> Field:
    """What the user typed, swept or had interpolated, and NaN elsewhere. `inputs` need only its sets and settings."""
    own_overrides = [override for override in overrides if override.name == declared.name]
    if rows is None and not own_overrides:
        return Field(declared.sheet)
    timeline = _timeline(declared, rows, own_overrides, inputs)
    groups = _typed_groups(declared, rows, scenarios, timeline, inputs, findings) if rows else []
    addresses, values = (rows.labels.tolist(), rows.values.tolist()) if rows else ([], [])
    for override in own_overrides:
        groups, problems = swept(groups, override, len(addresses), timeline, inputs)
        findings.add(declared.sheet, *problems)
        addresses.append(SWEPT)
        values.append(float(override.value))

    layers = [timeline.in_planning_years(interpolated(group, groups, timeline, declared)) for group in groups]
    if rows and timeline.interpolates and declared.sheet not in findings.damaged:
        findings.add(declared.sheet, *surprises(groups, layers, rows))
    return Field(rows.table.sheet if rows else declared.sheet, tuple(layers), addresses, values)


def _timeline(declared: Parameter, rows: Rows | None, overrides: Sequence[Override], inputs: Inputs) -> Timeline:
    planning = [int(str(year)) for year in inputs.members["year"]]
    wanted = inputs.settings["InterpolateYears"] == "yes"
    if not wanted or "year" not in declared.indices or declared.interpolation == "never":
        return Timeline(planning, len(planning))
    # A sweep may set an anchor in a year that the sheet does not name.
    swept_years = [override.year for override in overrides if override.year is not None]
    years = list(dict.fromkeys([*planning, *(rows.years if rows else ()), *swept_years]))
    return Timeline(years, len(planning), interpolates=True, flat_outside=declared.interpolation == "flat")


def _typed_groups(
    declared: Parameter, rows: Rows, scenarios: Sequence[str], timeline: Timeline, inputs: Inputs, findings: Findings
) -> list[Group]:
    """A later one wins."""
    sizes = timeline.sizes(inputs.sizes(*declared.indices))
    if 0 in sizes.values():
        return []
    applies = np.isin(rows.scenarios, scenarios) & (timeline.interpolates | ~rows.anchors_only)
    if "year" in sizes:
        year = rows.positions[:, declared.indices.index("year")]
        unknown_year = applies & (year >= len(timeline.years))
        if unknown_year.any():
            findings.unknown_names(rows.table, "year", rows.labels[unknown_year].tolist(), timeline.years)
            applies &= ~unknown_year
    groups = []
    for scenario in scenarios:
        chosen = np.flatnonzero(applies & (rows.scenarios == scenario))
        if chosen.size:
            layers, problems = typed_layers(rows, chosen, sizes)
            findings.add(declared.sheet, *problems)
            for layer in layers:
                is_series = timeline.interpolates and "year" in layer.axis
                groups.append(Group(layer, scenario, frozenset(layer.axis.indices), is_series))
    return groups
