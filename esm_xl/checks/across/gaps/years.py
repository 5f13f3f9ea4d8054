"""Existing capacity that vanishes, and rules that lapse, in years for which nothing was typed."""

from collections.abc import Iterator

import numpy as np

from esm_xl.checks.across.locating import constant_indices, sparse_axes, subject, warning_at
from esm_xl.checks.across.registry import doubt
from esm_xl.checks.across.system import System
from esm_xl.data import network
from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array, elementwise
from esm_xl.data.problems import Problem
from esm_xl.schema import FIELDS
from esm_xl.schema.assets import ASSET_KINDS, TECHNOLOGY
from esm_xl.text.wording import listing

_NO_LIMIT = ("there is no limit", "type unlimited if that is meant")
_NO_SHARE = ("no share is required", "type 0 if that is meant")
_CEILINGS = ("MaxCapacity", "MaxAnnualProduction", "MaxStorageCapacity", "MaxTransmissionCapacity")
_TARGETS = ("MinRenewableShare", "RegionalMinRenewableShare")
_RULES = {
    **dict.fromkeys(("AnnualEmissionLimit", "RegionalAnnualEmissionLimit", *_CEILINGS), _NO_LIMIT),
    **dict.fromkeys(_TARGETS, _NO_SHARE),
    "CarbonPrice": ("emitting is free", "type 0 if that is meant"),
    "ReserveMargin": ("no firm capacity is required", "accept this warning if that is meant"),
    "MaxTradeCapacity": ("the route is closed, or limited only by its links", "type 0 or unlimited if that is meant"),
}


@doubt
def vanishing_capacity(system: System) -> Iterator[Problem]:
    inputs = system.inputs
    for kind in ASSET_KINDS:
        if not inputs.has(kind.residual):
            continue
        axes = sparse_axes(inputs, kind.residual)
        given, stands = inputs.given(kind.residual, *axes), inputs.on(kind.residual, *axes) > 0
        first, last = _span(inputs, stands)
        after_last = ~given & (inputs.years > last)
        typed_once = (given.sum("year") == 1) & stands.any("year")

        # Where a fleet is followed over the years and then left out, leaving out is how this sheet retires things.
        retires_by_omission = (after_last & (last > first)).any()
        life = inputs[kind.life].where(inputs.given(kind.life), 0)
        long_lived = life >= 3 * inputs["YearlyDifferenceMultiplier"].where(stands, 0).max("year")
        vanishes = after_last & typed_once & (long_lived | ~retires_by_omission)
        skipped = ~given & (inputs.years > first) & (inputs.years < last)
        effect = ("none of it exists", "type 0 if it has retired by then")
        if kind is TECHNOLOGY:
            effect = (effect[0], f"{effect[1]}; or list the units on Plants, with the year in which each retires")
        yield from _lapse(inputs, "vanishing-capacity", kind.residual, given, vanishes | skipped, *effect)


@doubt
def lapsing_rules(system: System) -> Iterator[Problem]:
    """A rule may well begin late. One that ends early, or skips a year, is rarely meant."""
    inputs = system.inputs
    scopes = {scope: texts for parameter, texts in _RULES.items() for scope in inputs.scopes(parameter)}
    for name, (effect, if_meant) in scopes.items():
        sheet = FIELDS[name].sheet
        if "year" not in FIELDS[name].indices:
            continue
        axes = (network.candidate_routes(inputs),) if name == "MaxTradeCapacity" else ()
        given, values = inputs.given(name, *axes), inputs.on(name, *axes)
        # A ceiling of 0 in the first years says "not yet available".
        in_force = given & np.isfinite(values) & ((values != 0) | sheet.endswith("EmissionLimit"))
        first, last = _span(inputs, in_force)
        lapsed = ~given & (inputs.years > first)
        if sheet in _TARGETS:  # A target's last year is commonly its last word, unless it is the first year too.
            lapsed &= (inputs.years < last) | (last == inputs.years.min())
        yield from _lapse(inputs, "lapsing-rule", name, given, lapsed, effect, if_meant)


def _span(inputs: Inputs, holds: Array) -> tuple[Array, Array]:
    """The first and the last year in which a condition holds. Both are infinite where it never does."""
    first = inputs.years.where(holds, np.inf).min("year")
    last = inputs.years.where(holds, -np.inf).max("year")
    return first, elementwise.maximum(first, last)


def _lapse(
    inputs: Inputs, code: str, name: str, given: Array, lapsed: Array, effect: str, if_meant: str
) -> Iterator[Problem]:
    if not lapsed.any():
        return
    series = lapsed.any("year")
    position = series.argmax()
    about = subject(inputs, name, position, without=set(constant_indices(given)) & {"region"})
    covered = inputs.members_where("year", given.at(position))
    missing = inputs.members_where("year", lapsed.at(position))
    sheet = FIELDS[name].sheet
    message = (
        f"{sheet}{about and f' ({about})'} is given for {len(covered)} of the {len(inputs.members['year'])} years "
        f"({listing(covered)}), and is not carried forward: in {listing(missing)} {effect}. Add those years, or use * "
        f"as the year; {if_meant}."
    )
    yield warning_at(inputs, code, name, series & given, message)
