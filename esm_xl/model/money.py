"""Discounting and salvage."""

import numpy as np

from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array


def discount(inputs: Inputs, year: Array | None = None) -> Array:
    """disc(y) = (1 + DiscountRate)^-(y - min Y), by default of each planning year."""
    years_ahead = (inputs.years if year is None else year) - inputs.years.min()
    return (1 + inputs.settings["DiscountRate"]) ** -years_ahead


def operating_years(inputs: Inputs) -> Array:
    """Op[y] = YDM[y], or with each_year (1 - (1+i)^-YDM) / (1 - (1+i)^-1)"""
    span = inputs["YearlyDifferenceMultiplier"]
    growth = np.log1p(inputs.settings["DiscountRate"])
    if inputs.settings["OperatingCostDiscounting"] == "first_year" or growth == 0:
        return span
    return np.expm1(-growth * span) / np.expm1(-growth)


def running_discount(inputs: Inputs) -> Array:
    """disc(y)·Op[y]: what a cost of 1 a year adds to the objective."""
    return discount(inputs) * operating_years(inputs)


def salvage_share(inputs: Inputs, life: Array) -> Array:
    """By year built and asset, the share of the investment that comes back."""
    years_used = _end_of_horizon(inputs) - inputs.years
    return np.maximum(0, 1 - years_used / life)


def salvage_discount(inputs: Inputs) -> Array:
    """By year built."""
    if inputs.settings["SalvageMethod"] == "horizon_end":
        return discount(inputs, _end_of_horizon(inputs)).on(inputs.axes("year"))
    return discount(inputs)


def annuity(inputs: Inputs, life: Array) -> Array:
    """The yearly payment that repays 1 over a life. The first falls in the year of building, as running costs do."""
    growth = np.log1p(inputs.settings["DiscountRate"])
    return 1 / life if growth == 0 else np.expm1(-growth) / np.expm1(-growth * life)


def alive(inputs: Inputs, life: Array) -> Array:
    """By year, `built` and asset: built ≤ year < built + life."""
    age = inputs.years - inputs.years.renamed(year="built")
    return (age >= 0) & (age < life)


def _end_of_horizon(inputs: Inputs) -> Array:
    last = {"year": len(inputs.members["year"]) - 1}
    counts_whole_span = inputs.settings["SalvageMethod"] == "horizon_end"
    return inputs.years.at(last) + (inputs["YearlyDifferenceMultiplier"].at(last) if counts_whole_span else 1)
