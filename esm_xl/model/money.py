"""Discounting and salvage."""

import numpy as np

from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array, elementwise

_FOR_EVER = 1e15


def discount(inputs: Inputs, year: Array | None = None) -> Array:
    """disc(y) = (1 + DiscountRate)^-(y - min Y), by default of each planning year."""
    years_ahead = (inputs.years if year is None else year) - inputs.years.min()
    return (1 + inputs.settings["DiscountRate"]) ** -years_ahead


def operating_years(inputs: Inputs) -> Array:
    """Op[y] = YDM[y]; with each_year a(i, YDM); and with mid_year that times (1+i)^-0.5"""
    span, rate = inputs["YearlyDifferenceMultiplier"], inputs["DiscountRate"]
    convention = inputs.settings["OperatingCostDiscounting"]
    if convention == "first_year":
        return span
    return present_value(rate, span) / (np.sqrt(1 + rate) if convention == "mid_year" else 1)


def present_value(rate: Array, years: Array) -> Array:
    """a(r,n) = (1 - (1+r)^-n) / (1 - 1/(1+r)), or n where r = 0: of 1 a year, the first being paid at once."""
    growth = np.log1p(rate.where(rate > 0, 1))
    return (np.expm1(-growth * years) / np.expm1(-growth)).where(rate > 0, years)


def financing_markup(inputs: Inputs, cost_of_capital: Array, life: Array) -> Array:
    """a(i,life)/a(j,life) − 1: what raising money at the rate j adds to an investment."""
    rate = inputs["DiscountRate"]
    own_rate = cost_of_capital.filled(rate)
    # An unlimited life has no present value at a rate of 0. The checks refuse that where it matters.
    years = life.where(np.isfinite(life) | (elementwise.minimum(rate, own_rate) > 0), _FOR_EVER)
    return present_value(rate, years) / present_value(own_rate, years) - 1


def running_discount(inputs: Inputs) -> Array:
    """disc(y)·Op[y]: what a cost of 1 a year adds to the objective."""
    return discount(inputs) * operating_years(inputs)


def salvage_share(inputs: Inputs, life: Array) -> Array:
    """By year built and asset, the share of the investment that comes back."""
    years_used = _end_of_horizon(inputs) - inputs.years
    used_up = years_used / life
    if inputs.settings["SalvageMethod"] == "sinking_fund" and (growth := np.log1p(inputs.settings["DiscountRate"])):
        # ((1+i)^used − 1)/((1+i)^life − 1), in a form that a life of any length does not overflow.
        used_up = np.exp(growth * (years_used - life)) * np.expm1(-growth * years_used) / np.expm1(-growth * life)
    return np.maximum(0, 1 - used_up)


def salvage_discount(inputs: Inputs) -> Array:
    """By year built."""
    if inputs.settings["SalvageMethod"] != "build_year":
        return discount(inputs, _end_of_horizon(inputs)).on(inputs.axes("year"))
    return discount(inputs)


def annuity(inputs: Inputs, life: Array) -> Array:
    """The yearly payment that repays 1 over a life. The first falls in the year of building, as running costs do."""
    return 1 / present_value(inputs["DiscountRate"], life)


def alive(inputs: Inputs, life: Array) -> Array:
    """By year, `built` and asset: built ≤ year < built + life."""
    age = inputs.years - inputs.years.renamed(year="built")
    return (age >= 0) & (age < life)


def _end_of_horizon(inputs: Inputs) -> Array:
    if inputs.window_end is not None:
        return Array.of(inputs.window_end)
    last = {"year": len(inputs.members["year"]) - 1}
    counts_whole_span = inputs.settings["SalvageMethod"] != "build_year"
    return inputs.years.at(last) + (inputs["YearlyDifferenceMultiplier"].at(last) if counts_whole_span else 1)
