"""Series over years and hours that are incomplete, or do not add up."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from esm_xl.checks.across.registry import by_last_index, cells_where, check, first, subject
from esm_xl.data.inputs import Inputs
from esm_xl.data.problems import Problem, error, grouped, warning
from esm_xl.schema import PARAMETERS
from esm_xl.schema.assets import ASSET_KINDS
from esm_xl.text.wording import figure, listing

HOURS_IN_A_YEAR = 8760

_INVESTMENTS = [kind.investment for kind in ASSET_KINDS]
_OTHER_YEARLY = [
    *(kind.fixed for kind in ASSET_KINDS),
    *("VariableCost", "Demand", "DemandProfile", "CapacityFactor", "InputRatio", "EmissionRatio"),
]


def _typed(inputs: Inputs, name: str) -> Any:
    return inputs.fields[name].origins >= 0


def _register_missing_years(name: str) -> None:
    declared = PARAMETERS[name]

    @check(name)
    def missing_years(inputs: Inputs) -> Iterator[Problem]:
        given = _typed(inputs, name)
        if "hour" in declared.indices:
            given = given.any(axis=2, keepdims=True)
        for series in by_last_index(given.any(axis=0, keepdims=True) & ~given.all(axis=0, keepdims=True)):
            position = first(series)
            missing = np.array(inputs.members["year"])[~given[(slice(None), *position[1:])]]
            constant = [index for index, size in zip(declared.indices, given.shape, strict=True) if size == 1]
            about = subject(inputs, name, position, ("year", "hour", *constant))
            effect = "building would be free" if name in _INVESTMENTS else "the default applies"
            interpolate = ", or set InterpolateYears to yes" if declared.interpolation == "flat" else ""
            message = (
                f"{name}{about and f' ({about})'} is given for some years but not for {listing(list(missing))},"
                f" where {effect}. Add the missing years, or use *{interpolate}."
            )
            cells = cells_where(inputs, name, series)
            yield (error if name in _INVESTMENTS else warning)("missing-years", cells[0], message, cells[1:50])


for _name in (*_INVESTMENTS, *_OTHER_YEARLY):
    _register_missing_years(_name)


@check("DemandProfile", "Demand")
def profile_sums(inputs: Inputs) -> Iterator[Problem]:
    shares = inputs.fields["DemandProfile"].values
    total = shares.sum(axis=2, keepdims=True)
    idle = (total == 0) & (inputs["Demand"][:, :, None, :] == 0)
    far = ((total < 0.5) | (total > 2)) & ~idle
    near = (np.abs(total - 1) > 0.01 + 1e-12) & ~far & ~idle
    for where, make in ((far, error), (near, warning)):
        for series in by_last_index(where):
            position = first(series)
            found = figure(np.broadcast_to(total, series.shape)[position], 4)
            message = (
                f"The profile of {subject(inputs, 'DemandProfile', position, ['hour'])} adds up to {found}, not 1, so "
                f"{found} times the demand would be served. Make the shares add up to 1; or, if they are raw load, "
                "set NormalizeDemandProfile to yes."
            )
            cells = cells_where(inputs, "DemandProfile", series)
            yield make("profile-sum", cells[0], message, cells[1:50])


@check("CapacityFactor", "TagDispatchableTechnology")
def capacity_factors(inputs: Inputs) -> Iterator[Problem]:
    given, dispatchable = _typed(inputs, "CapacityFactor"), inputs["TagDispatchableTechnology"] == 1
    some, every = given.any(axis=2, keepdims=True), given.all(axis=2, keepdims=True)
    for series in by_last_index(some & ~every & dispatchable):
        technology = inputs.members["technology"][first(series)[-1]]
        message = (
            f"The series of {technology} covers only some hours, and it would be fully available in the others. Add a "
            "row with * as the hour for the rest; or, if it follows the weather, set TagDispatchableTechnology to no."
        )
        yield error("part-of-series", cells_where(inputs, "CapacityFactor", series)[0], message)

    possible = (inputs["MaxCapacity"] > 0)[:, :, None, :]
    for series in by_last_index(~some.any(axis=0, keepdims=True) & ~dispatchable & possible):
        technology = first(series)[-1]
        regions = np.array(inputs.members["region"])[series[..., technology].any(axis=(0, 2))]
        message = (
            f"{inputs.members['technology'][technology]} is not dispatchable and has no CapacityFactor in "
            f"{listing(list(regions))}, so it produces nothing there. Give it a series, or a MaxCapacity of 0."
        )
        yield warning("no-series", inputs.cell("TagDispatchableTechnology", [technology]), message)

    factors = inputs.fields["CapacityFactor"].values
    if (factors > 1).any():
        message = (
            f"A capacity factor of {figure(factors[factors > 1][0])} is above 1: output exceeds capacity. Check it."
        )
        yield grouped(warning, "factor-above-one", cells_where(inputs, "CapacityFactor", factors > 1), message)


@check()
def hour_weights(inputs: Inputs) -> Iterator[Problem]:
    total = inputs.weight.sum()
    if abs(total / HOURS_IN_A_YEAR - 1) > 0.02:
        message = (
            f"The hours' weights add up to {figure(total)}, not 8,760. A year's demand is served in that time, so "
            f"capacities are not in {inputs.settings['PowerUnit']}. In a weight column, give each hour the hours of "
            f"the year that it stands for: {figure(HOURS_IN_A_YEAR / len(inputs.weight))} if they are alike."
        )
        yield warning("hour-weights", inputs.member_cells["hour"][0], message)


@check("StorageDischargeEfficiency")
def storage_time(inputs: Inputs) -> Iterator[Problem]:
    repeats = inputs.weight / inputs.duration
    opening = repeats[np.searchsorted(inputs.run, inputs.run)]
    differs = np.flatnonzero(np.abs(repeats / opening - 1) > 1e-6)
    if differs.size and (inputs["StorageDischargeEfficiency"] > 0).any():
        hour = differs[0]
        message = (
            f"weight / duration is {figure(repeats[hour], 9)} in this hour and {figure(opening[hour], 9)} at the start "
            "of its run, so storage would create energy. Make it the same throughout, or start a new period here."
        )
        cells = [inputs.member_cells["hour"][hour] for hour in differs.tolist()]
        yield grouped(error, "uneven-run", cells, message)
