"""Technologies: what they make, use, cost and emit."""

from dataclasses import dataclass

import numpy as np

from esm_xl.model.algebra import Linear, Variable
from esm_xl.model.components.assets import Assets, add_assets
from esm_xl.model.components.plants import Projects, add_projects, existing_plants
from esm_xl.model.components.reservoirs import Reservoirs, add_reservoirs
from esm_xl.model.components.running import Running, add_running
from esm_xl.model.context import Context
from esm_xl.schema.assets import TECHNOLOGY


@dataclass(frozen=True)
class Technologies:
    assets: Assets
    closed: Variable
    """Existing capacity that has been retired early."""
    projects: Projects
    running: Running
    reservoirs: Reservoirs
    fuel_use: Linear
    """By year, region, feedstock (a technology, mode and fuel) and hour."""
    energy: Linear
    """E, a year's activity: by year, region, technology and mode."""
    emissions: Linear
    """A year's, by year, region, technology and emission."""


def add_technologies(context: Context) -> Technologies:
    """Use = InputRatio·activity; E = Σh w·activity; Emissions = E·EmissionRatio; and E costs VariableCost."""
    inputs = context.inputs
    existing = context.lp.fact(TECHNOLOGY.residual) + existing_plants(context)
    closed = _add_closures(context, existing)
    assets = add_assets(context, TECHNOLOGY, context.axes("year", "region", "technology"), existing - closed)
    projects = add_projects(context, assets)
    running = add_running(context, assets)
    reservoirs = add_reservoirs(context, assets, running)

    fuel_use = running.activity * inputs.on("InputRatio", inputs.feedstocks)
    context.supply(running.production)
    context.supply(-fuel_use)

    energy = context.annual(running.activity)
    emissions = (energy * inputs.on("EmissionRatio", inputs.modes)).sum("mode")
    variable_cost = (energy * inputs.on("VariableCost", inputs.modes)).sum("mode")
    context.charge_yearly("technology", "Variable", variable_cost, "VariableCost")
    context.report("FuelProductionByTechnology", running.production)
    context.report("FuelUseByTechnology", fuel_use)
    context.report("AnnualProduction", context.annual(running.production))
    context.report("AnnualTechnologyEmissions", emissions)
    context.report("RetiredCapacity", closed)
    if inputs.settings["RatioBasis"] == "activity":
        context.report("Activity", running.activity)
        context.report("AnnualActivity", energy)
    return Technologies(assets, closed, projects, running, reservoirs, fuel_use, energy, emissions)


def _add_closures(context: Context, existing: Linear) -> Variable:
    """Kept[y] ≤ Existing[y], and Kept[y] ≤ Kept[previous] + max(0, Existing[y] − Existing[previous]).

    It is written in terms of Closed = Existing − Kept, which is 0 unless closing pays.
    """
    inputs, lp = context.inputs, context.lp
    axes = context.axes("year", "region", "technology")
    retirable = (inputs["TagRetirable"] == 1) & (existing.constant > 0)
    closed = lp.variable("RetiredCapacity", axes, where=retirable)
    if retirable.any():
        year_before = np.maximum(np.arange(len(inputs.members["year"])) - 1, 0)
        ends_by_itself = np.maximum(existing.constant.take("year", year_before) - existing.constant, 0)
        lp.at_most("RetiredWithinExisting", axes, closed, existing, where=retirable)
        lp.at_least("RetiredForGood", axes, closed, closed.take("year", year_before) - ends_by_itself, where=retirable)
    return closed
