"""Limits on how technologies run."""

import numpy as np

from esm_xl.model.context import Context
from esm_xl.model.rules.registry import rule
from esm_xl.model.system import System


@rule("MinAnnualProduction")
def min_annual_production(context: Context, system: System) -> None:
    """E[y,r,t] ≥ value"""
    name, lp, plants = "MinAnnualProduction", context.lp, system.technologies
    lp.at_least(name, plants.assets.axes, plants.energy, lp.floor(name), where=context.inputs[name] > 0)


@rule("MaxAnnualProduction")
def max_annual_production(context: Context, system: System) -> None:
    """E[y,r,t] ≤ value"""
    name, lp, plants = "MaxAnnualProduction", context.lp, system.technologies
    lp.at_most(name, plants.assets.axes, plants.energy, lp.ceiling(name))


@rule("MinLoad")
def min_load(context: Context, system: System) -> None:
    """P ≥ value·OutputRatio·AccumulatedCapacity·CapacityFactor"""
    name, lp, plants = "MinLoad", context.lp, system.technologies
    of_output = np.s_[plants.outputs["technology"], None]
    applies = plants.controllable & (context.inputs[name][of_output] > 0)
    least = lp.floor_share(name, of_output, plants.available, applies)
    lp.at_least(name, plants.hourly_axes, plants.production, least, where=applies)


@rule("RampRate")
def ramping(context: Context, system: System) -> None:
    """abs(P[h] − P[h−1]) ≤ rate·d[h]·OutputRatio·AccumulatedCapacity, for dispatchable technologies, within a run

    Between merged steps, d[h] becomes the time from the middle of one to the middle of the next.
    """
    name, inputs, lp, steps, plants = "RampRate", context.inputs, context.lp, context.steps, system.technologies
    of_output = np.s_[plants.outputs["technology"], None]
    limited = np.isfinite(inputs[name][of_output]) & ~steps.opens_run
    applies = limited & (plants.controllable | plants.controllable[..., steps.previous])
    clock = steps.mean(np.cumsum(inputs.duration))
    most = lp.ceiling_share(name, of_output, plants.rated[..., None] * (clock - clock[steps.previous]), applies)
    rise = plants.production - plants.production[..., steps.previous]
    lp.at_most("RampUp", plants.hourly_axes, rise, most, where=applies)
    lp.at_most("RampDown", plants.hourly_axes, -rise, most, where=applies)


@rule("TagFixedOutputRatio")
def fixed_output_ratio(context: Context, system: System) -> None:
    """P[f]/OutputRatio[t,f] is the same for all of a technology's outputs."""
    inputs, plants = context.inputs, system.technologies
    maker = plants.outputs["technology"]
    leading = np.searchsorted(maker, maker)
    tied = (inputs["TagFixedOutputRatio"][maker] == 1) & (leading != np.arange(len(maker)))
    ratio = inputs["OutputRatio"][maker, plants.outputs["fuel"]]
    in_step = plants.production[:, :, leading] * (ratio / ratio[leading])[:, None]
    where = tied[:, None] & plants.controllable
    context.lp.equal("FixedOutputRatio", plants.hourly_axes, plants.production, in_step, where=where)
