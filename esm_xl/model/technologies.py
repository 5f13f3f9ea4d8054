"""Technologies: what they make, use, cost and emit."""

from dataclasses import dataclass

import numpy as np

from esm_xl.data.axes import Axis
from esm_xl.data.inputs import Bools
from esm_xl.model.assets import Assets, add_assets
from esm_xl.model.context import Context
from esm_xl.model.linear import Linear
from esm_xl.schema.assets import TECHNOLOGY


@dataclass(frozen=True)
class Technologies:
    assets: Assets
    outputs: Axis
    """The technology and fuel of each OutputRatio above 0."""
    hourly_axes: tuple[Axis, ...]
    """Year, region, output and hour."""
    rated: Linear
    """OutputRatio·AccumulatedCapacity, by year, region and output."""
    available: Linear
    """That times CapacityFactor, by hour too."""
    production: Linear
    controllable: Bools
    """Where production is a variable of its own."""
    energy: Linear
    """E[y,r,t]"""
    emissions: Linear


def add_technologies(context: Context) -> Technologies:
    """P ≤ OutputRatio·AccumulatedCapacity·CapacityFactor, with = where the technology is not dispatchable.

    FuelUse[t,f] = InputRatio[t,f]·Σff P[t,ff]; E = Σhf w·P; Emissions = E·EmissionRatio; and E costs VariableCost.
    """
    inputs, lp = context.inputs, context.lp
    technologies, fuels = inputs.shape(("technology", "fuel"))
    assets = add_assets(context, TECHNOLOGY, context.axes("year", "region", "technology"), lp.fact("ResidualCapacity"))

    maker, product = np.nonzero(inputs["OutputRatio"])
    outputs = {"technology": maker, "fuel": product}
    axes = context.axes("year", "region", outputs, "hour")
    factor = context.steps.mean(inputs["CapacityFactor"].swapaxes(2, 3)[:, :, maker])
    rated = assets.accumulated[:, :, maker] * inputs["OutputRatio"][maker, product]
    available = rated[..., None] * factor
    dispatchable = inputs["TagDispatchableTechnology"][maker, None] == 1
    controllable = dispatchable & (factor > 0) & assets.possible[:, :, maker, None]
    chosen = lp.variable("Production", axes, where=controllable)
    lp.at_most("Availability", axes, chosen, available, where=controllable)
    production = chosen + available * ~dispatchable

    activity = production.grouped(2, maker, technologies)
    user, feedstock = np.nonzero(inputs["InputRatio"].any(axis=0))
    use = activity[:, :, user] * inputs["InputRatio"][:, None, user, feedstock, None]
    context.supplies += [production.grouped(2, product, fuels), -use.grouped(2, feedstock, fuels)]

    annual_output = context.annual(production)
    energy = annual_output.grouped(2, maker, technologies)
    emissions = energy * inputs["EmissionRatio"][:, None, :]
    context.charge_yearly("technology", "Variable", assets.axes, energy * inputs["VariableCost"], "VariableCost")
    context.report("FuelProductionByTechnology", axes, production)
    use_axes = context.axes("year", "region", {"technology": user, "fuel": feedstock}, "hour")
    context.report("FuelUseByTechnology", use_axes, use)
    context.report("AnnualProduction", axes[:-1], annual_output)
    context.report("AnnualTechnologyEmissions", assets.axes, emissions)
    return Technologies(assets, outputs, axes, rated, available, production, controllable, energy, emissions)
