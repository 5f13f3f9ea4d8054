"""The labels of the units. An OSeMOSYS model states none, so nothing is assumed."""

import math
from dataclasses import dataclass

from esm_xl.importing.translation.draft import HOURS_IN_A_YEAR, Draft
from esm_xl.text.typed_units import parse_unit
from esm_xl.text.wording import figure, listing, quoted

_NEUTRAL = "capacity units"
_PJ_PER_GW_YEAR = 31.536
_ROUNDED, _MISTYPED = 0.002, 0.02
"""Within the first share a factor is the same one, rounded. Within the second it was probably meant to be."""


@dataclass(frozen=True)
class Units:
    capacity: str | None = None
    activity: str | None = None
    currency: str | None = None
    emission: str | None = None


def add_units(draft: Draft, units: Units) -> None:
    factors = {site.name: draft.model["CapacityToActivityUnit"].single(*site.key) for site in draft.sites}
    labels = {
        "PowerUnit": _capacity_label(units, set(factors.values()) - {0}),
        "EnergyUnit": units.activity or "activity units",
        "Currency": units.currency or "money units",
        "EmissionUnit": units.emission or "emission units",
    }
    draft.sheets.set(**labels)
    draft.log.rules["Units"] = (
        f"Nothing is converted. Settings has the labels {listing(list(map(quoted, labels.values())))}. "
        "Hourly flows are activity per hour, which is OSeMOSYS's rate divided by 8,760."
    )
    if units.capacity and labels["PowerUnit"] != units.capacity:
        message = (
            f"Going by CapacityToActivityUnit, not every technology's capacity is in {units.capacity}, so capacities "
            f"are labelled {quoted(labels['PowerUnit'])}. The setting PowerUnit changes that."
        )
        draft.log.warn("import-unit", message)
    mistyped = {
        name: factor for name, factor in factors.items() if _ROUNDED < abs(factor / _PJ_PER_GW_YEAR - 1) < _MISTYPED
    }
    if mistyped:
        message = (
            f"CapacityToActivityUnit of {listing(list(mistyped), 3)} is {figure(next(iter(mistyped.values())))}. One "
            f"GW gives {_PJ_PER_GW_YEAR} PJ in a year, so this may be a mistake. It is kept as it is."
        )
        draft.log.warn("import-unit", message)


def _capacity_label(units: Units, factors: set[float]) -> str:
    """The unit of power that was named is the label only if it is that of every technology."""
    if not units.capacity:
        return _NEUTRAL
    power, energy = parse_unit(units.capacity), parse_unit(units.activity or "")
    if not power or power.dimensions != {("power", 1)}:
        return units.capacity
    if energy and energy.dimensions == {("energy", 1)}:
        implied = power.size * HOURS_IN_A_YEAR / energy.size
    else:
        implied = max(factors, default=1)
    others = {factor for factor in factors if not math.isclose(factor, implied, rel_tol=_MISTYPED)}
    if not others:
        return units.capacity
    if others == {1} and len(factors) > 1:
        return f"units of {units.capacity} or {units.activity or 'activity'}/year"
    return _NEUTRAL
