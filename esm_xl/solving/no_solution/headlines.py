"""Shortages in a planner's words, one to a line."""

import numpy as np

from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array, Position
from esm_xl.schema import declaration
from esm_xl.solving.no_solution.conflicts import Cause
from esm_xl.solving.no_solution.limits import Nature
from esm_xl.solving.no_solution.shortage import RENEWABLE_SHARES, RESERVE, SUPPLY, Shortage
from esm_xl.text.wording import figure, listing

_PLACES_TOLD = 2
_SPANS_NAMED = 3


def headlines(cause: Cause, shortages: list[Shortage]) -> list[str]:
    lines = [line for shortage in shortages for line in _lines(cause, shortage)]
    return lines or [_clash(cause)]


def worst_places(inputs: Inputs, shortage: Shortage) -> list[Position]:
    """Each year, region and fuel or technology that is short, the largest shortage first."""
    yearly = _over_the_year(inputs, shortage.amount)
    is_short = yearly > 0
    places = is_short.nonzero()
    order = np.argsort(-yearly.select(is_short), kind="stable")
    return [{index: int(places[index][number]) for index in places.indices} for number in order]


def hours_in_words(inputs: Inputs, chosen: Array) -> str:
    flags, labels = chosen.to_numpy("hour"), inputs.members["hour"]
    if flags.all() and len(flags) > 1:
        return "every hour"
    starts, ends = np.flatnonzero(np.diff(flags, prepend=False, append=False)).reshape(-1, 2).T
    spans = [
        str(labels[start]) if end == start + 1 else f"{labels[start]} to {labels[end - 1]}"
        for start, end in zip(starts, ends, strict=True)
    ]
    if len(spans) > _SPANS_NAMED or (len(spans) > 1 and len("".join(spans)) > 30):
        return f"{flags.sum():,} hours, the first being {labels[starts[0]]}"
    return f"{'hours' if flags.sum() > 1 else 'hour'} {listing(spans)}"


def _lines(cause: Cause, shortage: Shortage) -> list[str]:
    inputs = cause.elastic.model.inputs
    places = worst_places(inputs, shortage)
    told = places if len(places) <= _PLACES_TOLD + 1 else places[:_PLACES_TOLD]
    lines = [_line(cause, shortage.parameter, shortage.amount.at(place), place) for place in told]
    if others := places[len(told) :]:
        lines.append(f"There are smaller shortages of {_extent(inputs, others)}.")
    return lines


def _line(cause: Cause, parameter: str, amount: Array, place: Position) -> str:
    inputs = cause.elastic.model.inputs
    named = inputs.named(place)
    what = " in ".join(str(named[index]) for index in ("technology", "fuel", "region") if index in named)
    year = named["year"]
    if parameter == SUPPLY and cause.limits_a_total:
        energy = _quantity(inputs, _over_the_year(inputs, amount), "{energy}")
        return f"{what} cannot be supplied in {year}{_within(cause)}: {energy} short over the year."
    if parameter == SUPPLY:
        return f"{what} cannot be supplied in {year}: {_by_the_hour(inputs, amount)}."
    if parameter == RESERVE:
        peak = cause.elastic.model.system.demand.peak.constant
        needed = _quantity(inputs, (peak * (1 + inputs[RESERVE])).at(place), "{power}")
        firm = _quantity(inputs, amount, "{power}")
        return f"{what} is {firm} of firm capacity short in {year}: the peak and its reserve need {needed}."
    if parameter in RENEWABLE_SHARES:
        share = figure(100 * float(inputs[parameter].at(place)), 4)
        return f"{what} is {_quantity(inputs, amount, '{energy}')} of renewable output short of {share}% in {year}."
    return f"{what} is {_quantity(inputs, amount, declaration(parameter).unit)} short of its {parameter} in {year}."


def _by_the_hour(inputs: Inputs, power: Array) -> str:
    is_short = power > 0
    is_level = np.allclose(power.select(is_short), float(power.max()))
    most = ("" if is_level else "up to ") + _quantity(inputs, power.max(), "{power}")
    return f"{most} short in {hours_in_words(inputs, is_short)}"


def _within(cause: Cause) -> str:
    """The limits on a year's total."""
    units = {limit.parameter: declaration(limit.parameter).unit for limit in cause.involved}
    totals = [name for name, unit in units.items() if name != SUPPLY and ("{emission}" in unit or "per year" in unit)]
    return f" within {listing(totals, 2)}" if totals else ""


def _clash(cause: Cause) -> str:
    """Where nothing is short: too much exists, or must run."""
    inputs = cause.elastic.model.inputs
    limits = [limit for limit in cause.involved if limit.nature != Nature.DEMAND] or cause.involved
    parameters = list(dict.fromkeys(limit.parameter for limit in limits))
    words = [listing(parameters), "cannot be met" if len(parameters) == 1 else "cannot hold together"]
    for index in ("technology", "storage", "link", "region", "year"):
        if members := inputs.members_where(index, cause.is_about(index)):
            words += ["in" if index in ("region", "year") else "for", listing(members, 3)]
    return f"{' '.join(words)}."


def _extent(inputs: Inputs, places: list[Position]) -> str:
    """Such as "Power in North and South in 2030"."""
    parts = []
    for index in ("technology", "fuel", "region", "year"):
        if members := sorted({place[index] for place in places if index in place}):
            parts.append(listing([inputs.labels(index)[member] for member in members], 4))
    return " in ".join(parts)


def _over_the_year(inputs: Inputs, amount: Array) -> Array:
    return (amount * inputs.weight).sum("hour") if "hour" in amount.indices else amount


def _quantity(inputs: Inputs, amount: Array, unit: str) -> str:
    return f"{figure(float(amount), 4)} {inputs.unit(unit)}"
