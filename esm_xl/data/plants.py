"""What the rows of Plants say, as arrays on the plants' sites."""

import numpy as np

from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array, Axis


def sites(inputs: Inputs) -> Axis:
    """Each plant, with its region and its technology."""
    members = {
        "plant": np.arange(len(inputs.plants)),
        "region": np.array([plant.region for plant in inputs.plants], dtype=int),
        "technology": np.array([plant.technology for plant in inputs.plants], dtype=int),
    }
    return Axis(members, inputs.sizes(*members))


def has_status(inputs: Inputs, status: str) -> Array:
    return Array((sites(inputs),), np.array([plant.status == status for plant in inputs.plants], dtype=bool))


def has_started(inputs: Inputs) -> Array:
    """By year. With no start, it has."""
    return ~(inputs.years < _years(inputs, "start"))


def standing(inputs: Inputs) -> Array:
    """By year, the existing plants with start ≤ y < retire. With no `retire`, one ends at start + OperationalLife."""
    end_of_life = _years(inputs, "start") + inputs.on("OperationalLife", sites(inputs))
    end = _years(inputs, "retire").filled(end_of_life).filled(np.inf)
    return has_status(inputs, "existing") & has_started(inputs) & (inputs.years < end)


def existing_capacity(inputs: Inputs) -> Array:
    """By year, region and technology: ResidualCapacity and the existing plants."""
    listed = (inputs.on("PlantCapacity", sites(inputs)) * standing(inputs)).sum("plant")
    return inputs["ResidualCapacity"] + listed.on(inputs.axes("year", "region", "technology"))


def only_as_projects(inputs: Inputs) -> Array:
    """By technology: it is listed on Plants, and has a candidate or no InvestmentCost at all."""
    is_listed = Array.of(True).on((sites(inputs),)).total_by("technology") > 0
    has_candidates = has_status(inputs, "candidate").total_by("technology") > 0
    return is_listed & (has_candidates | ~inputs.given("InvestmentCost").any("year", "region"))


def _years(inputs: Inputs, column: str) -> Array:
    """NaN where the cell is empty."""
    return Array((sites(inputs),), np.array([getattr(plant, column) for plant in inputs.plants], dtype=float))
