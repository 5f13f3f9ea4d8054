"""Discounting and salvage."""

import numpy as np

from esm_xl.data.inputs import Floats, Inputs


def years(inputs: Inputs) -> Floats:
    return np.array(inputs.members["year"], dtype=float)


def discount(inputs: Inputs, year: Floats | None = None) -> Floats:
    """disc(y) = (1 + DiscountRate)^-(y - min Y)"""
    planning = years(inputs)
    return (1 + inputs.settings["DiscountRate"]) ** -((planning if year is None else year) - planning[0])


def operating_years(inputs: Inputs) -> Floats:
    """Op[y] = YDM[y], or with each_year (1 - (1+i)^-YDM) / (1 - (1+i)^-1)"""
    span, growth = inputs["YearlyDifferenceMultiplier"], np.log1p(inputs.settings["DiscountRate"])
    if inputs.settings["OperatingCostDiscounting"] == "first_year" or growth == 0:
        return span
    return np.expm1(-growth * span) / np.expm1(-growth)


def salvage(inputs: Inputs, life: Floats) -> tuple[Floats, Floats]:
    """By year built and asset, the share of the investment that comes back; and by year, its discount factor."""
    built = years(inputs)
    if inputs.settings["SalvageMethod"] == "horizon_end":
        end = built[-1] + inputs["YearlyDifferenceMultiplier"][-1]
        factor = discount(inputs, np.full_like(built, end))
    else:
        end, factor = built[-1] + 1, discount(inputs)
    return np.maximum(0, 1 - (end - built[:, None]) / life), factor


def annuity(inputs: Inputs, life: Floats) -> Floats:
    """The yearly payment that repays 1 over a life. The first falls in the year of building, as running costs do."""
    growth = np.log1p(inputs.settings["DiscountRate"])
    return 1 / life if growth == 0 else np.expm1(-growth) / np.expm1(-growth * life)


def alive(inputs: Inputs, life: Floats) -> np.ndarray:
    """By year, year built and asset: yy ≤ y < yy + life."""
    age = (years(inputs)[:, None] - years(inputs))[:, :, None]
    return (age >= 0) & (age < life)
