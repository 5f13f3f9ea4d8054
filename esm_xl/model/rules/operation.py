"""Limits on how technologies run."""

import numpy as np

from esm_xl.data.named import Array
from esm_xl.model.context import Context
from esm_xl.model.rules.registry import rule
from esm_xl.model.system import System


@rule("MinAnnualProduction", survives_merging=True)
def min_annual_production(context: Context, system: System) -> None:
    """E[y,r,t] ≥ value"""
    name, lp, plants = "MinAnnualProduction", context.lp, system.technologies
    lp.at_least(name, plants.assets.axes, plants.energy, lp.floor(name), where=context.inputs[name] > 0)


@rule("MaxAnnualProduction", survives_merging=True)
def max_annual_production(context: Context, system: System) -> None:
    """E[y,r,t] ≤ value"""
    name, lp, plants = "MaxAnnualProduction", context.lp, system.technologies
    lp.at_most(name, plants.assets.axes, plants.energy, lp.ceiling(name))


@rule("MinLoad", survives_merging=True)
def min_load(context: Context, system: System) -> None:
    """P ≥ value·OutputRatio·AccumulatedCapacity·CapacityFactor"""
    name, lp, plants = "MinLoad", context.lp, system.technologies
    applies = plants.dispatched.block.exists & (context.inputs[name] > 0)
    least = lp.floor_share(name, plants.available, applies)
    lp.at_least(name, plants.production.axes, plants.production, least, where=applies)


@rule("RampRate", survives_merging=True)
def ramping(context: Context, system: System) -> None:
    """abs(P[h] − P[h−1]) ≤ rate·d[h]·OutputRatio·AccumulatedCapacity, for dispatchable technologies, within a run

    Between merged steps, d[h] becomes the time from the middle of one to the middle of the next.
    """
    name, inputs, lp, steps, plants = "RampRate", context.inputs, context.lp, context.steps, system.technologies
    can_be_chosen = plants.dispatched.block.exists
    can_change = can_be_chosen | can_be_chosen.take("hour", steps.previous)
    applies = np.isfinite(inputs[name]) & can_change & ~steps.opens_run

    clock = steps.mean(Array(inputs.duration.axes, np.cumsum(inputs.duration.values)))
    time_to_ramp = clock - clock.take("hour", steps.previous)
    most = lp.ceiling_share(name, plants.rated * time_to_ramp, applies)
    rise = plants.production - plants.production.take("hour", steps.previous)
    lp.at_most("RampUp", rise.axes, rise, most, where=applies)
    lp.at_most("RampDown", rise.axes, -rise, most, where=applies)


@rule("TagFixedOutputRatio", survives_merging=True)
def fixed_output_ratio(context: Context, system: System) -> None:
    """P[f]/OutputRatio[t,f] is the same for all of a technology's outputs: that of its first."""
    inputs, production = context.inputs, system.technologies.production
    ratio = inputs.on("OutputRatio", inputs.outputs)
    fuel = ratio.place("fuel")
    is_first = fuel == fuel.min("fuel")
    load = (production * (is_first / ratio)).sum("fuel")
    tied = (inputs["TagFixedOutputRatio"] == 1) & ~is_first & system.technologies.dispatched.block.exists
    context.lp.equal("FixedOutputRatio", production.axes, production, load * ratio, where=tied)
