"""Values that look 1,000 times off their neighbours: kW for MW, GWh for MWh."""

from collections.abc import Iterator

import numpy as np

from esm_xl.checks.across.registry import cells_where, check
from esm_xl.data.inputs import Bools, Floats, Inputs
from esm_xl.data.problems import Problem, grouped, warning
from esm_xl.schema import PARAMETERS
from esm_xl.text.wording import figure

_OFF = 500
_ALIKE = 30

# Ceilings are left out: 999,999 is a common way to say "no limit".
_NEIGHBOURS = {
    "Demand": ("year", "region"),
    "DemandProfile": ("hour",),
    "InvestmentCost": ("year", "region", "technology"),
    "FixedCost": ("year", "region", "technology"),
    "VariableCost": ("year", "region"),
    "ResidualCapacity": ("year",),
    "InputRatio": ("year",),
    "EmissionRatio": ("year", "technology"),
    "AnnualEmissionLimit": ("year",),
    "InvestmentCostStorage": ("year", "region"),
    "FixedCostStorage": ("year", "region"),
    "ResidualStorageCapacity": ("year",),
    "InvestmentCostTransmission": ("year", "link"),
    "ResidualTransmissionCapacity": ("year",),
    "CarbonPrice": ("year", "region"),
}


def _outliers(values: Floats, axis: int, fewest: int) -> tuple[Bools, Floats]:
    """The highest or lowest of a series, if it is far from all the others while they are alike; and the nearest."""
    sizes = np.where(np.isfinite(values) & (values != 0), np.abs(values), np.nan)
    count = (~np.isnan(sizes)).sum(axis=axis, keepdims=True)
    ordered = np.sort(sizes, axis=axis)
    lowest, second, next_highest, highest = (
        np.take_along_axis(ordered, np.clip(place, 0, values.shape[axis] - 1), axis)
        for place in (count * 0, count * 0 + 1, count - 2, count - 1)
    )
    high = (sizes > _OFF * next_highest) & (next_highest < _ALIKE * lowest)
    low = (sizes * _OFF < second) & (highest < _ALIKE * second)
    return (high | low) & (count >= fewest), np.where(high, next_highest, second)


def _register(name: str, indices: tuple[str, ...]) -> None:
    @check(name)
    def magnitudes(inputs: Inputs) -> Iterator[Problem]:
        values = inputs.fields[name].values
        for index in indices:
            axis = PARAMETERS[name].indices.index(index)
            off, nearest = _outliers(values, axis, fewest=2 if index == "year" else 3)
            if cells := cells_where(inputs, name, off):
                times = np.abs(values[off][0]) / nearest[off][0]
                message = (
                    f"This value is {figure(max(times, 1 / times), 2)} times {'higher' if times > 1 else 'lower'} than "
                    f"that of any other {index}. Check its unit: {inputs.unit(PARAMETERS[name].unit)}."
                )
                yield grouped(warning, "odd-magnitude", cells, message)
                return


for _name, _indices in _NEIGHBOURS.items():
    _register(_name, _indices)
