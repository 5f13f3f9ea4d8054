"""Costs and series that are given for some regions only."""

from collections.abc import Iterator

from esm_xl.checks.across.locating import MOST_RELATED_CELLS, for_each, main_index, member_at, sparse_axes
from esm_xl.checks.across.registry import doubt
from esm_xl.checks.across.system import System
from esm_xl.data import network
from esm_xl.data.field import NO_CELL
from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array
from esm_xl.data.problems import Problem, warning
from esm_xl.text.wording import listing

_AT_HOME = " If it exists in one region only, give it a home_region."
_TYPE_ZERO = "type 0 if that is meant"


@doubt
def costs_in_some_regions(system: System) -> Iterator[Problem]:
    inputs = system.inputs
    storage_may_stand = (inputs["MaxStorageCapacity"] > 0) & inputs.may_stand("storage")
    storage_has_room = (inputs["MaxStorageCapacity"] > existing_storage(inputs)) & storage_may_stand
    for name, matters, effect in (
        ("InvestmentCost", system.can_be_built, "it is free to build"),
        ("FixedCost", system.can_run, "it is free to keep"),
        ("VariableCost", system.can_run, "it is free to operate"),
        ("InvestmentCostStorage", storage_has_room, "it is free to build"),
        ("InvestmentCostStoragePower", storage_may_stand, "its power is free to build"),
        ("FixedCostStorage", storage_may_stand, "it is free to keep"),
    ):
        axes = sparse_axes(inputs, name)
        costs_somewhere = inputs.on(name, *axes).total_by(main_index(name)) > 0
        given = inputs.given(name, *axes).total_by("year", "region", main_index(name)) > 0
        yield from _missing_regions(inputs, name, given, matters & costs_somewhere, effect, _TYPE_ZERO)


@doubt
def series_in_some_regions(system: System) -> Iterator[Problem]:
    inputs = system.inputs
    effect, if_meant = "it is fully available in every hour", "type 1, with * as the hour, if that is meant"
    yield from _missing_regions(inputs, "CapacityFactor", system.has_series, system.can_run, effect, if_meant)

    has_profile = inputs.given("DemandProfile").any("hour")
    raw_load = inputs.settings["NormalizeDemandProfile"] == "yes"
    if_meant = f"type {'1, with * as the hour,' if raw_load else 'its even shares'} if that is meant"
    effect = "demand is the same in every hour"
    yield from _missing_regions(inputs, "DemandProfile", has_profile, inputs["Demand"] > 0, effect, if_meant)


@doubt
def demand_in_some_regions(system: System) -> Iterator[Problem]:
    """A region may well only generate or pass on. One with a profile of its own, or with no route, was forgotten."""
    inputs = system.inputs
    given = inputs.given("Demand")
    lacks_demand = ~given.any("year") & system.demanded
    if not lacks_demand.any():
        return
    profile_origins = inputs.origins("DemandProfile").max("year", "hour")
    profile_differs = profile_origins.max("region") != profile_origins.min("region")
    has_own_profile = (profile_origins != NO_CELL) & profile_differs
    routes = network.candidate_routes(inputs)
    exports = network.is_open(inputs, routes).total_by("from_region").renamed(from_region="region") > 0
    stands_idle = ~exports & (given.total_by("region") == 0)
    totals = inputs["Demand"].total_by("fuel")
    main_fuel = totals == totals.max()
    expected = (has_own_profile | (stands_idle & main_fuel)) & system.demanded
    yield from _missing_regions(inputs, "Demand", given, expected, "there is no demand", _TYPE_ZERO)


def existing_storage(inputs: Inputs) -> Array:
    """By year, region and storage."""
    return inputs.on("ResidualStorageCapacity", inputs.holdings).sum("fuel")


def _missing_regions(
    inputs: Inputs, name: str, given: Array, matters: Array, effect: str, if_meant: str
) -> Iterator[Problem]:
    index = main_index(name)
    covered = given.any("year")
    lacking = covered.any("region") & ~covered & matters
    for where in for_each(index, lacking):
        member = {index: where.argmax()[index]}
        count = int(covered.at(member).sum())
        message = (
            f"{name} of {member_at(inputs, index, member)} is given for {count} of the {len(inputs.members['region'])} "
            f"regions, so in {listing(inputs.members_where('region', where.at(member)))} {effect}. Add what is "
            f"missing, or use * as the region; {if_meant}.{_AT_HOME if count == 1 and index != 'fuel' else ''}"
        )
        first, *others = inputs.cells(name, where.total_by(index) > 0)[:MOST_RELATED_CELLS]
        yield warning("missing-regions", first, message, others)
