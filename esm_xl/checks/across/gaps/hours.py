"""Series that cover only some hours, and are 0 in the others."""

from collections.abc import Iterator

from esm_xl.checks.across.locating import MOST_RELATED_CELLS, constant_indices, for_each, main_index, subject
from esm_xl.checks.across.registry import doubt
from esm_xl.checks.across.system import System
from esm_xl.data import names
from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array
from esm_xl.data.problems import Problem, warning
from esm_xl.data.vocabulary import TOTALS
from esm_xl.text.wording import listing


@doubt
def demand_in_some_hours(system: System) -> Iterator[Problem]:
    inputs = system.inputs
    given = inputs.given("DemandProfile")
    effect = "there is no demand in the others, and the whole year's falls in these"
    yield from _missing_hours(inputs, "DemandProfile", given, inputs["Demand"] > 0, effect)


@doubt
def weather_in_some_hours(system: System) -> Iterator[Problem]:
    effect = "it produces nothing in the others"
    yield from _missing_hours(system.inputs, "CapacityFactor", system.factor_given, system.can_run, effect)


@doubt
def water_in_some_hours(system: System) -> Iterator[Problem]:
    inputs = system.inputs
    if len(inputs.dams):
        yield from _missing_hours(
            inputs, "Inflow", inputs.given("Inflow"), system.can_run, "none arrives in the others"
        )


def _missing_hours(inputs: Inputs, name: str, given: Array, matters: Array, effect: str) -> Iterator[Problem]:
    partial = given.any("hour") & ~given.all("hour") & matters
    for series in for_each(main_index(name), partial):
        position = series.argmax()
        missing = inputs.members_where("hour", ~given.at(position))
        if all(names.fold(hour) in TOTALS for hour in missing):
            continue  # The fault is on Hours, and is told there.
        hours = len(inputs.members["hour"])
        about = subject(inputs, name, position, without=set(constant_indices(given)) & {"year", "region"})
        message = (
            f"The series of {about} covers {hours - len(missing):,} of the {hours:,} hours, so {effect}. It lacks "
            f"{listing(missing, 3)}. Fill those in; if 0 is meant, add a row with * as the hour and 0 as the value."
        )
        first, *others = inputs.cells(name, series)[:MOST_RELATED_CELLS]
        yield warning("missing-hours", first, message, others)
