"""A floor above its ceiling: no solver is needed to see that there is no solution."""

from collections.abc import Iterator

from esm_xl.checks.across.registry import by_last_index, cells_where, check, first, subject
from esm_xl.data.inputs import Inputs
from esm_xl.data.problems import Problem, error
from esm_xl.schema.assets import ASSET_KINDS
from esm_xl.text.wording import figure

CONTRADICTION = "contradiction"

_FLOORS_AND_CEILINGS = [
    *((kind.residual, kind.maximum) for kind in ASSET_KINDS),
    ("MinCapacity", "MaxCapacity"),
    ("MinNewCapacity", "MaxNewCapacity"),
    ("MinNewCapacity", "MaxCapacity"),
    ("MinAnnualProduction", "MaxAnnualProduction"),
]


def _register(floor: str, ceiling: str) -> None:
    @check(floor, ceiling)
    def contradictions(inputs: Inputs) -> Iterator[Problem]:
        low, high = inputs[floor], inputs[ceiling]
        by_fuel = low.ndim > high.ndim
        if by_fuel:
            low = (low * (inputs["StorageDischargeEfficiency"] > 0)).sum(axis=-1)
        for where in by_last_index(low > high * (1 + 1e-9)):
            position = first(where)
            ceilings = cells_where(inputs, ceiling, where)
            floors = cells_where(inputs, floor, where[..., None] if by_fuel else where)
            message = (
                f"{ceiling} allows {figure(high[position])} for {subject(inputs, ceiling, position)}, but "
                f"{floors[0]} is {figure(low[position])}. Raise the first or lower the second."
            )
            yield error(CONTRADICTION, ceilings[0], message, [*floors, *ceilings[1:]])


for _floor, _ceiling in _FLOORS_AND_CEILINGS:
    _register(_floor, _ceiling)
