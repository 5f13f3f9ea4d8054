"""Values that look 1,000 times off their neighbours: kW for MW, GWh for MWh."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from esm_xl.checks.across.locating import constant_indices, sparse_axes
from esm_xl.checks.across.registry import check
from esm_xl.checks.across.typical import ranked, stands_for_no_limit
from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array
from esm_xl.data.problems import Problem, grouped, warning
from esm_xl.schema import PARAMETERS
from esm_xl.text.wording import figure

_ALIKE = 30

# How many times off a value must be. Quantities differ more between years and regions than prices and ratios do.
# Ceilings are left out: 999,999 is a common way to say "no limit".
_COST = {"year": 100, "region": 100}
_NEIGHBOURS = {
    "Demand": {"year": 300, "region": 300},
    "DemandProfile": {"hour": 500},
    "InvestmentCost": _COST | {"technology": 500},
    "FixedCost": _COST | {"technology": 500},
    "VariableCost": _COST,
    "ResidualCapacity": {"year": 300},
    "InputRatio": {"year": 20},
    "EmissionRatio": {"year": 300, "technology": 300},
    "AnnualEmissionLimit": {"year": 300},
    "RegionalAnnualEmissionLimit": {"year": 300},
    "InvestmentCostStorage": _COST,
    "FixedCostStorage": _COST,
    "ResidualStorageCapacity": {"year": 300},
    "InvestmentCostTransmission": {"year": 100, "link": 500},
    "ResidualTransmissionCapacity": {"year": 300},
    "AnnualDemand": {"year": 300, "region": 300},
    "InvestmentCostStoragePower": _COST,
    "CarbonPrice": {"year": 300, "region": 300},
}


def _times_the_nearest(values: Array, index: str, factor: float) -> Array:
    """For a value that is far from most others along an index, while those are alike, how far. Else NaN."""
    counts = np.isfinite(values) & (values != 0)
    sizes = abs(values).where(counts, np.nan)
    count = counts.sum(index)
    median = ranked(sizes, index, count // 2)
    usual = (sizes < _ALIKE * median) & (sizes * _ALIKE > median)
    lowest_usual = sizes.where(usual, np.inf).min(index)
    highest_usual = sizes.where(usual, 0).max(index)

    too_high = sizes > factor * highest_usual
    too_low = sizes * factor < lowest_usual
    odd = too_high | too_low
    clear_cut = (usual | odd | ~counts).all(index) & (count >= (2 if index in ("year", "region") else 3))
    nearest = highest_usual.where(too_high, lowest_usual)
    return sizes / nearest.where(odd & clear_cut, np.nan)


def _are_comparable(inputs: Inputs, name: str) -> bool:
    """By activity each technology may have its own unit, and emissions other than CO2 differ vastly between them."""
    several_emissions = name == "EmissionRatio" and len(inputs.members["emission"]) > 1
    return inputs.settings["RatioBasis"] != "activity" and not several_emissions


def odd_magnitudes(name: str, inputs: Inputs) -> Iterator[Problem]:
    if not inputs.has(name):
        return
    values = inputs.on(name, *sparse_axes(inputs, name))
    if name.endswith("Limit"):
        # Neither is a slip of unit, and a negative limit has a check of its own.
        values = values.where((values > 0) & ~stands_for_no_limit(values))
    for index, factor in _NEIGHBOURS[name].items():
        if index in constant_indices(values) or (index == "technology" and not _are_comparable(inputs, name)):
            continue
        if index == "technology" and "mode" in values.indices:
            values = values.sum("mode")
        ratios = _times_the_nearest(values, index, factor)
        odd = ~np.isnan(ratios)
        if odd.compact.any() and (cells := inputs.cells(name, odd)):
            times = float(ratios.at(odd.argmax()))
            others = "technologies" if index == "technology" else f"{index}s"
            unit = inputs.unit(PARAMETERS[name].unit, odd.argmax().get("emission", 0))
            advice = (
                "Look for a faulty reading, or a change of unit" if index == "hour" else f"Check that all are in {unit}"
            )
            message = (
                f"This value is {figure(max(times, 1 / times), 2)} times {'higher' if times > 1 else 'lower'} than "
                f"those of the other {others}. {advice}."
            )
            yield grouped(warning, "odd-magnitude", cells, message)
            return


for _name in _NEIGHBOURS:
    check(_name)(partial(odd_magnitudes, _name))
