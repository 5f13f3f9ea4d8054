"""Shortages in a planner's words, one to a line."""

from dataclasses import replace

import numpy as np

from esm_xl.data.inputs import Inputs, Member, indices_of
from esm_xl.data.named import Array, Position
from esm_xl.model import summed_for
from esm_xl.schema import declaration
from esm_xl.schema.assets import ASSET_KINDS
from esm_xl.solving.no_solution.conflicts import Cause
from esm_xl.solving.no_solution.limits import Nature
from esm_xl.solving.no_solution.shortage import RENEWABLE_SHARES, RESERVE, SUPPLY, Shortage
from esm_xl.text.units import in_readable_unit
from esm_xl.text.wording import figure, listing

_PLACES_TOLD = 2
_SPANS_NAMED = 3
_TOLD = ("limit", "technology", "technology_group", "fuel", "region", "region_group")


def headlines(cause: Cause, shortages: list[Shortage]) -> list[str]:
    lines = [line for shortage in shortages for line in _lines(cause, shortage)]
    return lines or [_emissions_out_of_reach(cause) or _clash(cause)]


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
    total = _limit_on_a_total(cause)
    # Under a limit on all regions together, the solver is free to choose which of them go short.
    shared = shortage.parameter == SUPPLY and total and "region" not in indices_of(total)
    pooled = shared and len(inputs.members["region"]) > 1
    places = worst_places(inputs, replace(shortage, amount=shortage.amount.sum("region")) if pooled else shortage)
    told = places if len(places) <= _PLACES_TOLD + 1 else places[:_PLACES_TOLD]
    lines = [_line(cause, shortage.parameter, shortage.amount.at(place), place) for place in told]
    if others := places[len(told) :]:
        lines.append(f"There are {len(others):,} smaller shortages{_extent(inputs, others, told[0])}.")
    return lines


def _line(cause: Cause, parameter: str, amount: Array, place: Position) -> str:
    inputs = cause.elastic.model.inputs
    named = inputs.named(place)
    what = " in ".join(str(named[index]) for index in _TOLD if index in named)
    year = named.get("year", "all years together")
    sheet = declaration(parameter).sheet
    if parameter == SUPPLY and cause.limits_a_total:
        return f"{what} cannot be supplied in {year}{_under_a_total(cause, amount)}."
    if parameter == SUPPLY:
        return f"{what} cannot be supplied in {year}: {_by_the_hour(inputs, amount)}."
    if sheet == RESERVE:
        rate = inputs["Demand"] * inputs["DemandProfile"] / inputs.weight
        demand = summed_for(inputs, parameter, rate, False, "hour")
        needed = _quantity(inputs, (demand.max("hour") * (1 + inputs[parameter])).at(place), "{rate}")
        firm = _quantity(inputs, amount, "{rate}")
        return f"Firm capacity for {what} is {firm} short in {year}: the peak and its reserve need {needed}."
    if sheet in RENEWABLE_SHARES:
        share = figure(100 * float(inputs[parameter].at(place)), 4)
        return f"Renewable {what} is {_energy(inputs, amount)} short of its {share}% share in {year}."
    return f"{what} is {_quantity(inputs, amount, declaration(parameter).unit)} short of its {sheet} in {year}."


def _by_the_hour(inputs: Inputs, power: Array) -> str:
    is_short = power > 0
    is_level = np.allclose(power.select(is_short), float(power.max()))
    most = ("" if is_level else "up to ") + _quantity(inputs, power.max(), "{rate}")
    return f"{most} short in {hours_in_words(inputs, is_short)}"


def _under_a_total(cause: Cause, power: Array) -> str:
    inputs, total = cause.elastic.model.inputs, _limit_on_a_total(cause)
    energy = _over_the_year(inputs, power)
    within = f" within {declaration(total).sheet}" if total else ""
    most = f", most in {inputs.named(energy.argmax())['region']}" if "region" in energy.indices else ""
    return f"{within}: {_energy(inputs, energy.sum())} short over the year{most}"


def _limit_on_a_total(cause: Cause) -> str | None:
    """The parameter that limits a year's emissions or energy; of several, the one that would help most."""
    for limit in cause.involved:
        unit = declaration(limit.parameter).unit
        if limit.relaxation.direction > 0 and (
            "{emission}" in unit or "per year" in unit or "horizon" in indices_of(limit.parameter)
        ):
            return limit.parameter
    return None


def _emissions_out_of_reach(cause: Cause) -> str | None:
    """Where serving no demand at all would not be enough."""
    limit = cause.involved[0]
    unit = declaration(limit.parameter).unit
    if "{emission}" not in unit:
        return None
    about = f" for {limit.subject}" if limit.subject else ""
    level = f"{figure(limit.value)} {cause.elastic.model.inputs.unit(unit)}"
    return f"{limit.parameter} cannot be met{about}: emissions cannot fall to {level}."


def _clash(cause: Cause) -> str:
    """Where nothing is short: too much exists, or must run."""
    limits = [limit for limit in cause.involved if limit.nature != Nature.DEMAND] or cause.involved
    parameters = list(dict.fromkeys(limit.sheet for limit in limits))
    assets = [
        name
        for index in ("technology", "technology_group", "storage", "link", "limit")
        for name in _members(cause, index)
    ]
    places = [_members(cause, index) for index in ("region", "year")]
    where = "".join(f" in {listing(members, 3)}" for members in places if members)
    ceilings = [kind.maximum for kind in ASSET_KINDS if set(parameters) == {kind.maximum, kind.residual}]
    if ceilings:
        return f"More {listing(assets, 3)} exists{where} than {ceilings[0]} allows."
    verb = "cannot be met" if len(parameters) == 1 else "cannot hold together"
    whose = f" for {listing(assets, 3)}" if assets else ""
    return f"{listing(parameters)} {verb}{whose}{where}."


def _members(cause: Cause, index: str) -> list[Member]:
    return cause.elastic.model.inputs.members_where(index, cause.is_about(index))


def _extent(inputs: Inputs, places: list[Position], worst: Position) -> str:
    """Such as " in North and South, from 2030 to 2050". What they have in common with the worst goes without saying."""
    words = ""
    for index, preposition in (("technology", "of"), ("fuel", "of"), ("region", "in")):
        members = sorted({place[index] for place in places if index in place})
        if members and members != [worst[index]]:
            words += f" {preposition} {listing([inputs.labels(index)[member] for member in members], 3)}"
    if "year" not in worst:
        return words
    first, last = (inputs.members["year"][pick(place["year"] for place in places)] for pick in (min, max))
    return f"{words}, in {first}" if first == last else f"{words}, from {first} to {last}"


def _over_the_year(inputs: Inputs, amount: Array) -> Array:
    return (amount * inputs.weight).sum("hour") if "hour" in amount.indices else amount


def _energy(inputs: Inputs, amount: Array) -> str:
    return in_readable_unit(float(amount), inputs.settings["EnergyUnit"])


def _quantity(inputs: Inputs, amount: Array, unit: str) -> str:
    return f"{figure(float(amount), 4)} {inputs.unit(unit)}" if "{" in unit else figure(float(amount), 4)
