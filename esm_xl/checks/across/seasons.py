"""Inflows, reservoirs and storage power that do not fit the other sheets."""

from collections.abc import Iterator

from esm_xl.checks.across.locating import for_each, member_at, places_where, unused_cells, warning_at
from esm_xl.checks.across.registry import check, doubt
from esm_xl.checks.across.system import HOURS_IN_A_YEAR, System
from esm_xl.data.inputs import Inputs
from esm_xl.data.problems import Problem, error, grouped, warning
from esm_xl.text.wording import figure, listing

_MOST_WATER = 5
"""A plant whose river could keep this many of it running all year more likely has its inflow in other units."""
_MOST_YEARS_STORED = 10


@check("Inflow", "OutputRatio", "ReservoirHours", "TagDispatchableTechnology")
def dams(inputs: Inputs) -> Iterator[Problem]:
    has_inflow = inputs.given("Inflow").any("year", "region", "hour")
    if idle := unused_cells(inputs, "ReservoirHours", inputs["ReservoirHours"] > 0, has_inflow):
        yield grouped(warning, "no-effect", idle, "A reservoir needs an Inflow for its technology. Give one.")
    outputs = System(inputs).makes.sum("fuel")
    for where in for_each("technology", has_inflow & (outputs > 1)):
        name = member_at(inputs, "technology", where.argmax())
        message = f"{name} has several outputs, and only a technology with one can have an Inflow. Name the technology."
        yield error("bad-inflow", inputs.cells("Inflow", where)[0], message)
    for where in for_each("technology", has_inflow & (inputs["TagDispatchableTechnology"] == 0)):
        message = (
            f"{member_at(inputs, 'technology', where.argmax())} is not dispatchable, so it must follow its "
            "CapacityFactor whatever the Inflow. For a hydro plant with an Inflow, set this to yes."
        )
        yield warning("bad-inflow", inputs.cells("TagDispatchableTechnology", where)[0], message)


@check("InvestmentCostStoragePower", "ResidualStoragePower", "ResidualStorageCapacity")
def existing_storage_power(inputs: Inputs) -> Iterator[Problem]:
    name = "ResidualStoragePower"
    power = inputs.on(name, inputs.holdings)
    if idle := unused_cells(inputs, name, power > 0, (power > 0) & inputs.has_own_power):
        message = "This storage's power follows from E2PRatio. To size it apart, give it an InvestmentCostStoragePower."
        yield grouped(warning, "no-effect", idle, message)
    exists = inputs.on("ResidualStorageCapacity", inputs.holdings) > 0
    for where in for_each("storage", exists & inputs.has_own_power & ~inputs.given(name, inputs.holdings)):
        message = (
            f"{member_at(inputs, 'storage', where.argmax())} has its power sized apart, and none of that exists, so "
            f"it must be bought before this can be used. Give a {name}; type 0 if that is meant."
        )
        yield warning("no-power", inputs.cells("ResidualStorageCapacity", where)[0], message)


@doubt
def rivers(system: System) -> Iterator[Problem]:
    inputs = system.inputs
    if not len(inputs.dams):
        return
    given, inflow = inputs.given("Inflow"), inputs["Inflow"].filled(0)
    dry = system.can_run & given.any("year", "region", "hour") & ~given.any("hour")
    for where in for_each("technology", dry):
        first, regions = where.argmax(), listing(inputs.members_where("region", where))
        message = (
            f"{member_at(inputs, 'technology', first)} has no Inflow in {regions} "
            f"in {listing(inputs.members_where('year', where))}, so it produces nothing there. Give it one, or a "
            "home_region; type 0 if that is meant."
        )
        yield warning("no-series", inputs.cells("Inflow", where.total_by("technology") > 0)[0], message)

    mean = (inflow * inputs.weight).sum("hour") / inputs.weight.sum()
    if (flood := mean > _MOST_WATER).any():
        first = flood.argmax()
        message = (
            f"The Inflow of {member_at(inputs, 'technology', first)} averages {figure(float(mean.at(first)), 3)} times "
            "what it uses at full output. Inflow is per unit of capacity: divide it by the plant's capacity."
        )
        yield warning_at(inputs, "odd-size", "Inflow", flood, message)

    hours = inputs["ReservoirHours"]
    for technology in places_where("technology", hours > _MOST_YEARS_STORED * HOURS_IN_A_YEAR):
        message = (
            f"ReservoirHours is in hours at full output, so {inputs.members['technology'][technology]} would hold over "
            f"{_MOST_YEARS_STORED} years of output. Divide the reservoir's energy by the plant's capacity."
        )
        yield warning_at(inputs, "odd-size", "ReservoirHours", hours.place("technology") == technology, message)
