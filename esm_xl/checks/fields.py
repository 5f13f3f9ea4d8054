"""From a parameter's rows to its array, for one scenario."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from esm_xl.checks.findings import Findings
from esm_xl.checks.interpolation import interpolate
from esm_xl.checks.overlay import NO_ROW, winning_rows
from esm_xl.checks.rows import ALL, Rows
from esm_xl.checks.sets import Sets
from esm_xl.data import limits
from esm_xl.data.inputs import Field, Ints
from esm_xl.data.problems import grouped, warning
from esm_xl.schema import SET_OF_INDEX
from esm_xl.schema.declarations import Parameter


def typed_field(
    declared: Parameter,
    rows: Rows | None,
    layers: tuple[str, ...],
    sets: Sets,
    settings: Mapping[str, Any],
    findings: Findings,
) -> Field:
    """What the user typed or had interpolated, and NaN elsewhere."""
    winners: Ints = np.full((1,) * len(declared.indices), NO_ROW, dtype=np.int32)
    sizes = tuple(len(sets.members[SET_OF_INDEX[index].index]) for index in declared.indices)
    if rows is None or not rows.values.size or 0 in sizes:
        return Field(rows.table.sheet if rows else declared.name, np.full(winners.shape, np.nan), winners)

    applies = np.isin(rows.scenarios, layers)
    planning = len(sets.members["year"])
    yearly = declared.indices[0] == "year"
    interpolating = yearly and settings["InterpolateYears"] == "yes" and declared.interpolation != "never"
    between = applies & (rows.positions[:, 0] >= planning) if yearly else np.zeros_like(applies)
    if interpolating:
        sizes = (len(rows.years), *sizes[1:])
        limit = limits.HOURLY_FLOWS if "hour" in declared.indices else limits.PARAMETER_VALUES
        named = (rows.positions != ALL).any(axis=0)
        count = math.prod(size for size, is_named in zip(sizes, named, strict=True) if is_named)
        limits.enforce(count, limit, "Values over all the years named", "Name fewer years.", rows.table.sheet)
    elif between.any():
        findings.unknown_names(rows.table, "year", rows.labels[between].tolist(), rows.years[:planning])
        applies &= ~between

    for layer in layers:
        chosen = np.flatnonzero(applies & (rows.scenarios == layer))
        if chosen.size:
            found, problems = winning_rows(rows, chosen, sizes)
            findings.add(declared.name, *problems)
            winners = np.where(found == NO_ROW, winners, found)
    values = np.append(rows.values, np.nan)[winners]
    if declared.name == "DemandProfile":
        values = np.where(np.isnan(values) & (winners != NO_ROW).any(axis=2, keepdims=True), 0.0, values)
    addresses = rows.labels.tolist()
    if not interpolating or len(values) == 1:
        return Field(rows.table.sheet, values, winners, addresses)
    _warn_of_overruled_years(rows, winners, planning, findings)
    values, winners, derived = interpolate(values, winners, rows.years, planning, declared.interpolation == "flat")
    return Field(rows.table.sheet, values, winners, addresses, derived)


def _warn_of_overruled_years(rows: Rows, winners: Ints, planning: int, findings: Findings) -> None:
    for_all_years = np.append(rows.positions[:, 0] == ALL, False)[winners]
    idle = (winners[planning:] != NO_ROW) & ~for_all_years[planning:] & for_all_years[:planning].all(axis=0)
    if idle.any():
        message = (
            "This value has no effect: its year is not a planning year, and a row for all years already gives every "
            "planning year. Give that row years of its own, or name planning years here."
        )
        cells = rows.table.cells(rows.labels[np.unique(winners[planning:][idle])])
        findings.add(rows.table.name, grouped(warning, "no-effect", cells, message))
