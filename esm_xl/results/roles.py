"""What a technology is to a reader: a plant, a fuel supplier, or a way in or out of the country."""

import re

import numpy as np

from esm_xl.data import plants
from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array
from esm_xl.results.leading_fuels import ELECTRICITY

_TOKEN_COST = 1e-5
"""Of the usual investment cost. OSeMOSYS models type 0.0001 for none."""
_IMPORT = re.compile(r"(?i:import(s|ed|er)?)(?![a-z])|(?<![A-Z])IMP|IMP(?![A-Z])")
_EXPORT = re.compile(r"(?i:export(s|ed|er)?)(?![a-z])|(?<![A-Z])EXP(?!AN)")


def _uses_fuel(inputs: Inputs) -> Array:
    return inputs.on("InputRatio", inputs.feedstocks).total_by("technology") > 0


def suppliers(inputs: Inputs) -> Array:
    """By technology: it uses no fuel and costs nothing to build, so that its capacity says nothing.

    A dam or a wind farm that stands already may have no investment cost either, and is a plant all the same.
    """
    investment = inputs["InvestmentCost"].max("year", "region")
    costs = investment.values[investment.values > 0]
    token = _TOKEN_COST * np.quantile(costs, 0.75, method="higher") if costs.size else 0
    is_source = ~_uses_fuel(inputs) & (investment <= token)
    if not is_source.any():
        return is_source
    is_listed = Array.of(True).on((plants.sites(inputs),)).total_by("technology") > 0
    has_own_size = (inputs["ResidualCapacity"] + inputs["FixedCost"] > 0).any("year", "region")
    follows_weather = (inputs["TagDispatchableTechnology"] == 0) | inputs.given("Inflow").any("year", "region", "hour")
    makes = (inputs.on("OutputRatio", inputs.outputs) > 0).total_by("technology", "fuel") > 0
    is_burnt = inputs.on("InputRatio", inputs.feedstocks).total_by("fuel") > 0
    is_raw = is_burnt & ~(makes & ~is_source).any("technology") & ~_named(inputs, "fuel", ELECTRICITY)
    is_plant = is_listed | ((has_own_size | follows_weather) & (makes & ~is_raw).any("fuel"))
    return is_source & ~is_plant


def importers(inputs: Inputs) -> Array:
    """By technology: what it makes comes from abroad."""
    return _group_or(inputs, "imports", _named(inputs, "technology", _IMPORT) & ~_uses_fuel(inputs))


def exporters(inputs: Inputs) -> Array:
    """By technology: what it uses goes abroad."""
    return _group_or(inputs, "exports", _named(inputs, "technology", _EXPORT) & _uses_fuel(inputs))


def _group_or(inputs: Inputs, group: str, going_by_names: Array) -> Array:
    groups = [str(name).lower() for name in inputs.members["technology_group"]]
    if group not in groups:
        return going_by_names
    return inputs.groups["technology"].at({"technology_group": groups.index(group)})


def _named(inputs: Inputs, index: str, pattern: re.Pattern[str]) -> Array:
    return Array(inputs.axes(index), np.array([bool(pattern.search(str(name))) for name in inputs.members[index]]))
