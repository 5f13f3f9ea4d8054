"""A floor above its ceiling: no solver is needed to see that there is no solution."""

from collections.abc import Iterator
from functools import partial

from esm_xl.checks.across.locating import for_each, subject
from esm_xl.checks.across.registry import check
from esm_xl.data.inputs import Inputs, indices_of
from esm_xl.data.named import elementwise
from esm_xl.data.problems import Problem, error
from esm_xl.schema.assets import ASSET_KINDS, TECHNOLOGY
from esm_xl.text.wording import figure

CONTRADICTION = "contradiction"

_FLOORS_AND_CEILINGS = [
    *((kind.residual, kind.maximum) for kind in ASSET_KINDS),
    ("MinCapacity", "MaxCapacity"),
    ("MinNewCapacity", "MaxNewCapacity"),
    ("MinNewCapacity", "MaxCapacity"),
    ("MinAnnualProduction", "MaxAnnualProduction"),
    ("MinLimit", "MaxLimit"),
]


def floor_above_ceiling(floor: str, ceiling: str, inputs: Inputs) -> Iterator[Problem]:
    indices = indices_of(ceiling)
    # A storage's ceiling holds for all its fuels together.
    floor_parts = inputs.on(floor, inputs.holdings) if "storage" in indices else inputs[floor]
    lowest = floor_parts.total_by(*indices)
    if floor == TECHNOLOGY.residual:  # What may be closed need not stay above its ceiling.
        lowest = lowest.where(inputs["TagRetirable"] == 0)
    highest = inputs[ceiling]
    for where in for_each(indices[-1], lowest > highest + 1e-9 * abs(highest)):
        position = where.argmax()
        ceilings = inputs.cells(ceiling, where)
        floors = inputs.cells(floor, where & ~elementwise.isnan(floor_parts))
        message = (
            f"{ceiling} allows {figure(float(highest.at(position)))} for {subject(inputs, ceiling, position)}, but "
            f"{floors[0]} is {figure(float(lowest.at(position)))}. Raise the first or lower the second."
        )
        yield error(CONTRADICTION, ceilings[0], message, [*floors, *ceilings[1:]])


for _floor, _ceiling in _FLOORS_AND_CEILINGS:
    check(_floor, _ceiling)(partial(floor_above_ceiling, _floor, _ceiling))
