"""Limits on how technologies run."""

import numpy as np

from esm_xl.data.named import Array
from esm_xl.model.context import Context
from esm_xl.model.limits import at_least, at_most
from esm_xl.model.rules.registry import rule
from esm_xl.model.system import System


@rule("MinAnnualProduction", survives_merging=True)
def min_annual_production(context: Context, system: System) -> None:
    """E[y,r,t] ≥ value"""
    at_least(context, "MinAnnualProduction", system.technologies.energy, each_year=True)


@rule("MaxAnnualProduction", survives_merging=True)
def max_annual_production(context: Context, system: System) -> None:
    """E[y,r,t] ≤ value"""
    at_most(context, "MaxAnnualProduction", system.technologies.energy, each_year=True)


@rule("MinLoad", survives_merging=True)
def min_load(context: Context, system: System) -> None:
    """load ≥ value·(the load available)"""
    name, lp, running = "MinLoad", context.lp, system.technologies.running
    applies = running.can_be_chosen & (context.inputs[name] > 0)
    least = lp.floor_share(name, running.available, applies)
    lp.at_least(name, running.load.axes, running.load, least, where=applies)


@rule("MaxUtilisation", survives_merging=True)
def max_utilisation(context: Context, system: System) -> None:
    """Σh w·load ≤ value·Σh w·(the load available)"""
    name, lp, running = "MaxUtilisation", context.lp, system.technologies.running
    used, available = context.annual(running.load), context.annual(running.available)
    applies = (context.inputs[name] < 1) & used.has_variables
    lp.at_most(name, used.axes, used, lp.ceiling_share(name, available, applies), where=applies)


@rule("RampRate", survives_merging=True)
def ramping(context: Context, system: System) -> None:
    """abs(load[h] − load[h−1]) ≤ rate·d[h]·(the rated load), for dispatchable technologies, within a run

    Between merged steps, d[h] becomes the time from the middle of one to the middle of the next.
    """
    name, inputs, lp, steps = "RampRate", context.inputs, context.lp, context.steps
    running = system.technologies.running
    can_change = running.can_be_chosen | running.can_be_chosen.take("hour", steps.previous)
    applies = np.isfinite(inputs[name]) & can_change & ~steps.opens_run

    clock = steps.mean(Array(inputs.duration.axes, np.cumsum(inputs.duration.values)))
    time_to_ramp = clock - clock.take("hour", steps.previous)
    most = lp.ceiling_share(name, running.rated * time_to_ramp, applies)
    rise = running.load - running.load.take("hour", steps.previous)
    lp.at_most("RampUp", rise.axes, rise, most, where=applies)
    lp.at_most("RampDown", rise.axes, -rise, most, where=applies)


@rule("TagFixedOutputRatio", survives_merging=True)
def fixed_output_ratio(context: Context, system: System) -> None:
    """P[f]/OutputRatio[t,f] is the same for all of a technology's outputs: that of its first."""
    inputs, running = context.inputs, system.technologies.running
    if inputs.settings["RatioBasis"] == "activity":
        return  # Outputs follow the activity in any case.
    ratio = inputs.on("OutputRatio", inputs.outputs)
    fuel = ratio.place("fuel")
    is_first = fuel == fuel.where(ratio > 0, np.inf).min("fuel")
    per_unit_of_ratio = (running.production * (is_first / ratio.where(is_first, 1))).sum("fuel")
    tied = (inputs["TagFixedOutputRatio"] == 1) & ~is_first & running.can_be_chosen
    context.lp.equal("FixedOutputRatio", running.load.axes, running.production, per_unit_of_ratio * ratio, where=tied)
