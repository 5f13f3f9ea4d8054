"""Values that look 1,000 times off their neighbours: kW for MW, GWh for MWh."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from esm_xl.checks.across.locating import sparse_axes
from esm_xl.checks.across.registry import check
from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array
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


def _times_the_nearest(values: Array, index: str) -> Array:
    """For a value that is far from all the others along an index, while they are alike, how far. Else NaN."""
    counts = np.isfinite(values) & (values != 0)
    sizes = abs(values).where(counts, 0)
    highest = sizes.max(index)
    lowest = sizes.where(counts, np.inf).min(index)
    next_highest = sizes.where(sizes < highest, 0).max(index)
    next_lowest = sizes.where(sizes > lowest, np.inf).min(index)
    enough = counts.sum(index) >= (2 if index == "year" else 3)

    too_high = _alone(sizes == highest, index) & (highest > _OFF * next_highest) & (next_highest < _ALIKE * lowest)
    too_low = _alone(sizes == lowest, index) & (lowest * _OFF < next_lowest) & (highest < _ALIKE * next_lowest)
    nearest = next_highest.where(too_high, next_lowest)
    return sizes / nearest.where((too_high | too_low) & enough, np.nan)


def _alone(holds: Array, index: str) -> Array:
    return holds & (holds.sum(index) == 1)


def odd_magnitudes(name: str, inputs: Inputs) -> Iterator[Problem]:
    if not inputs.has(name):
        return
    values = inputs.on(name, *sparse_axes(inputs, name))
    for index in _NEIGHBOURS[name]:
        ratios = _times_the_nearest(values, index)
        odd = ~np.isnan(ratios)
        if odd.any() and (cells := inputs.cells(name, odd)):
            times = float(ratios.at(odd.argmax()))
            message = (
                f"This value is {figure(max(times, 1 / times), 2)} times {'higher' if times > 1 else 'lower'} than "
                f"that of any other {index}. Check its unit: {inputs.unit(PARAMETERS[name].unit)}."
            )
            yield grouped(warning, "odd-magnitude", cells, message)
            return


for _name in _NEIGHBOURS:
    check(_name)(partial(odd_magnitudes, _name))
