"""Series over the years that have gaps."""

from collections.abc import Iterator
from functools import partial

from esm_xl.checks.across.locating import (
    MOST_RELATED_CELLS,
    constant_indices,
    for_each,
    main_index,
    sparse_axes,
    subject,
)
from esm_xl.checks.across.registry import check
from esm_xl.data.inputs import Inputs
from esm_xl.data.problems import Problem, error, warning
from esm_xl.schema import PARAMETERS
from esm_xl.schema.assets import ASSET_KINDS, STORAGE_POWER
from esm_xl.text.wording import listing

_INVESTMENTS = [kind.investment for kind in (*ASSET_KINDS, STORAGE_POWER)]
_OTHER_YEARLY = [
    *(kind.fixed for kind in ASSET_KINDS),
    *("VariableCost", "Demand", "DemandProfile", "CapacityFactor", "InputRatio", "EmissionRatio"),
    *("OutputRatio", "AnnualDemand"),
]


def missing_years(name: str, inputs: Inputs) -> Iterator[Problem]:
    if not inputs.has(name):
        return
    declared = PARAMETERS[name]
    given = inputs.given(name, *sparse_axes(inputs, name))
    if "hour" in declared.indices:
        given = given.any("hour")
    for series in for_each(main_index(name), given.any("year") & ~given.all("year")):
        position = series.argmax()
        missing = inputs.members_where("year", ~given.at(position))
        about = subject(inputs, name, position, without=constant_indices(given))
        effect = "building would be free" if name in _INVESTMENTS else "the default applies"
        interpolate = ", or set InterpolateYears to yes" if declared.interpolation == "flat" else ""
        message = (
            f"{name}{about and f' ({about})'} is given for some years but not for {listing(missing)},"
            f" where {effect}. Add the missing years, or use *{interpolate}."
        )
        first, *others = inputs.cells(name, series)[:MOST_RELATED_CELLS]
        yield (error if name in _INVESTMENTS else warning)("missing-years", first, message, others)


for _name in (*_INVESTMENTS, *_OTHER_YEARLY):
    check(_name)(partial(missing_years, _name))
