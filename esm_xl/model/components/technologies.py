"""Technologies: what they make, use, cost and emit."""

from dataclasses import dataclass

from esm_xl.model.algebra import Linear, Variable
from esm_xl.model.components.assets import Assets, add_assets
from esm_xl.model.context import Context
from esm_xl.schema.assets import TECHNOLOGY


@dataclass(frozen=True)
class Technologies:
    assets: Assets
    rated: Linear
    """OutputRatio·AccumulatedCapacity, by year, region and output (a technology and a fuel)."""
    available: Linear
    """That times CapacityFactor, by hour too."""
    production: Linear
    dispatched: Variable
    """The production that can be chosen."""
    energy: Linear
    """E[y,r,t]"""
    emissions: Linear


def add_technologies(context: Context) -> Technologies:
    """P ≤ OutputRatio·AccumulatedCapacity·CapacityFactor, with = where the technology is not dispatchable.

    FuelUse[t,f] = InputRatio[t,f]·Σff P[t,ff]; E = Σhf w·P; Emissions = E·EmissionRatio; and E costs VariableCost.
    """
    inputs, lp = context.inputs, context.lp
    assets = add_assets(context, TECHNOLOGY, context.axes("year", "region", "technology"))
    axes = context.axes("year", "region", inputs.outputs, "hour")

    capacity_factor = context.steps.mean(inputs.on("CapacityFactor", inputs.outputs))
    rated = assets.accumulated * inputs.on("OutputRatio", inputs.outputs)
    available = rated * capacity_factor
    dispatchable = inputs["TagDispatchableTechnology"] == 1
    can_be_chosen = dispatchable & (capacity_factor > 0) & assets.possible
    dispatched = lp.variable("Production", axes, where=can_be_chosen)
    lp.at_most("Availability", axes, dispatched, available, where=can_be_chosen)
    production = dispatched + available * ~dispatchable

    fuel_use = production.sum("fuel") * inputs.on("InputRatio", inputs.feedstocks)
    context.supply(production)
    context.supply(-fuel_use)

    annual_production = context.annual(production)
    energy = annual_production.sum("fuel")
    emissions = energy * inputs["EmissionRatio"]
    context.charge_yearly("technology", "Variable", energy * inputs["VariableCost"], "VariableCost")
    context.report("FuelProductionByTechnology", production)
    context.report("FuelUseByTechnology", fuel_use)
    context.report("AnnualProduction", annual_production)
    context.report("AnnualTechnologyEmissions", emissions)
    return Technologies(assets, rated, available, production, dispatched, energy, emissions)
