"""Rows as they were typed, before they are laid over each other; and what interpolating them may do unexpectedly."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from esm_xl.checks.interpolation import Timeline, held_flat, series_in, with_missing_hours
from esm_xl.checks.overlay import RowPair, about_pairs, meeting, overlaps
from esm_xl.checks.rows import Rows
from esm_xl.data import limits
from esm_xl.data.field import NO_CELL, Layer
from esm_xl.data.problems import Problem, warning
from esm_xl.schema.declarations import Parameter
from esm_xl.text.wording import figure


@dataclass(frozen=True)
class Group:
    """The rows of one scenario that name the same indices."""

    layer: Layer
    scenario: str
    named: frozenset[str]
    """The indices named in the workbook. A sweep's copy of a part of the group may name more."""
    is_series: bool
    """Whether it is to be interpolated."""
    is_swept: bool = False


def interpolated(group: Group, groups: Sequence[Group], timeline: Timeline, declared: Parameter) -> Layer:
    """The group's values in the planning years."""
    layer = group.layer
    if not group.is_series:
        return layer
    limit = limits.HOURLY_FLOWS if "hour" in declared.indices else limits.PARAMETER_VALUES
    count = len(series_in(layer)[0]) * len(timeline.years)
    limits.enforce(count, limit, "Values over all the years named", "Name fewer years.", declared.name)
    if declared.name in ("DemandProfile", "Inflow") and "hour" in layer.axis:
        layer = with_missing_hours(layer)
    found = timeline.sampled(layer, np.arange(timeline.planning))
    keep = found.entries["origin"] != NO_CELL
    for other in groups:
        # A row for all years of this very series can only be meant for the years outside those given.
        if other.scenario == group.scenario and other.named == group.named - {"year"} and not other.is_swept:
            keep &= ~held_flat(found) | (other.layer.axis.find(found.axis.members) < 0)
    return found.only(keep)


def surprises(groups: Sequence[Group], layers: Sequence[Layer], rows: Rows) -> Iterator[Problem]:
    """`layers` are the groups, interpolated."""
    typed = [(group, layer) for group, layer in zip(groups, layers, strict=True) if not group.is_swept]
    for scenario in dict.fromkeys(group.scenario for group, _ in typed):
        if crossing := overlaps([layer for group, layer in typed if group.scenario == scenario]):
            used, unused = (rows.labels[row] for row in crossing[0])
            message = (
                f"Once interpolated, the series of {used} and {unused} give different values for the same thing, "
                f"and neither is more specific. That of {used} is used. Add rows that name more, to settle it."
            )
            yield warning("conflicting-rows", *about_pairs(rows, crossing, message))

    overruled = [pair for (_, lower), upper in combinations(typed, 2) for pair in _overruled(lower, *upper)]
    if overruled:
        winner, loser = overruled[0]
        message = (
            f"With InterpolateYears, this series stays flat outside the years that it names. So its "
            f"{figure(rows.values[winner])} also holds in other years, in place of {rows.labels[loser]}. "
            "Give the series a value for the first and the last planning year, to say what is meant."
        )
        yield warning("held-flat", *about_pairs(rows, overruled, message))


def _overruled(lower: Layer, group: Group, upper: Layer) -> list[RowPair]:
    """Someone who types a value for 2050 may not expect it in 2030, where another row gives that year."""
    flat = upper.only(held_flat(upper))
    if not len(flat.entries):
        return []
    below, above = meeting(lower, flat)
    series, series_of = series_in(group.layer)
    years_typed = np.bincount(series_of)[series.find(flat.axis.only(above).members)]
    # A series of several years is expected to overrule a default for all years.
    unexpected = ~held_flat(lower)[below] & (("year" in lower.axis) | (years_typed == 1))
    unexpected &= lower.entries["value"][below] != flat.entries["value"][above]
    winners, losers = flat.entries["origin"][above][unexpected], lower.entries["origin"][below][unexpected]
    return list(dict.fromkeys(zip(winners.tolist(), losers.tolist(), strict=True)))
