"""Hourly series that are incomplete, or do not add up."""

from collections.abc import Iterator

from esm_xl.checks.across.locating import MOST_RELATED_CELLS, for_each, member_at, subject
from esm_xl.checks.across.registry import check
from esm_xl.data.inputs import Inputs
from esm_xl.data.problems import Problem, error, grouped, warning
from esm_xl.text.wording import figure, listing


@check("DemandProfile", "Demand")
def profile_sums(inputs: Inputs) -> Iterator[Problem]:
    totals = inputs["DemandProfile"].sum("hour")
    unused = (totals == 0) & (inputs["Demand"] == 0)
    far_off = ((totals < 0.5) | (totals > 2)) & ~unused
    slightly_off = (abs(totals - 1) > 0.01 + 1e-12) & ~far_off & ~unused
    for where, report in ((far_off, error), (slightly_off, warning)):
        for series in for_each("fuel", where):
            position = series.argmax()
            total = figure(float(totals.at(position)), 4)
            covered = int(inputs.given("DemandProfile").at(position).sum())
            hours = len(inputs.members["hour"])
            coverage = f" It covers {covered:,} of the {hours:,} hours." if covered < hours else ""
            message = (
                f"The profile of {subject(inputs, 'DemandProfile', position)} adds up to {total}, not 1, so "
                f"{total} times the demand would be served.{coverage} Make the shares add up to 1; or, if they are "
                "raw load, set NormalizeDemandProfile to yes."
            )
            first, *others = inputs.cells("DemandProfile", series)[:MOST_RELATED_CELLS]
            yield report("profile-sum", first, message, others)


@check("CapacityFactor", "TagDispatchableTechnology")
def capacity_factors(inputs: Inputs) -> Iterator[Problem]:
    given = inputs.given("CapacityFactor")
    has_series = given.any("hour")
    dispatchable = inputs["TagDispatchableTechnology"] == 1

    for series in for_each("technology", has_series & ~given.all("hour") & dispatchable):
        position = series.argmax()
        coverage = f"{int(given.at(position).sum()):,} of {len(inputs.members['hour']):,}"
        message = (
            f"The series of {member_at(inputs, 'technology', position)} covers only some hours ({coverage}), and it "
            "would be fully available in the others. Add a row with * as the hour for the rest; or, if it follows the "
            "weather, set TagDispatchableTechnology to no."
        )
        yield error("part-of-series", inputs.cells("CapacityFactor", series)[0], message)

    allowed = (inputs["MaxCapacity"] > 0) & inputs.may_stand("technology")
    for series in for_each("technology", allowed & ~has_series.any("year") & ~dispatchable):
        position = series.argmax()
        regions = inputs.members_where("region", series.at({"technology": position["technology"]}))
        message = (
            f"{member_at(inputs, 'technology', position)} is not dispatchable and has no CapacityFactor in "
            f"{listing(regions)}, so it produces nothing there. Give it a series, a home_region, or a MaxCapacity of 0."
        )
        yield warning("no-series", inputs.cell("TagDispatchableTechnology", position), message)


@check("CapacityFactor")
def factors_above_one(inputs: Inputs) -> Iterator[Problem]:
    factors = inputs["CapacityFactor"]
    above_one = factors > 1
    if above_one.compact.any():
        factor = float(factors.at(above_one.argmax()))
        message = f"A capacity factor of {figure(factor)} is above 1: output exceeds capacity. Check it."
        yield grouped(warning, "factor-above-one", inputs.cells("CapacityFactor", above_one), message)
