"""Floors and ceilings on what is built."""

import numpy as np

from esm_xl.model.context import Context
from esm_xl.model.rules.registry import rule
from esm_xl.model.system import System


@rule("MinCapacity")
def min_capacity(context: Context, system: System) -> None:
    """AccumulatedCapacity ≥ value"""
    name, lp, plants = "MinCapacity", context.lp, system.technologies.assets
    lp.at_least(name, plants.axes, plants.accumulated, lp.floor(name), where=context.inputs[name] > 0)


@rule("MinNewCapacity")
def min_new_capacity(context: Context, system: System) -> None:
    """NewCapacity ≥ value"""
    name, lp, plants = "MinNewCapacity", context.lp, system.technologies.assets
    lp.at_least(name, plants.axes, plants.new, lp.floor(name), where=context.inputs[name] > 0)


@rule("MaxNewCapacity")
def max_new_capacity(context: Context, system: System) -> None:
    """NewCapacity ≤ value"""
    name, lp, plants = "MaxNewCapacity", context.lp, system.technologies.assets
    lp.at_most(name, plants.axes, plants.new, lp.ceiling(name))


@rule("MinTransmissionBuild")
def lumpy_transmission(context: Context, system: System) -> None:
    """value·built ≤ NewTransmissionCapacity ≤ M·built, with built 0 or 1"""
    name, inputs, lp, links = "MinTransmissionBuild", context.inputs, context.lp, system.links
    lumpy = (inputs[name] > 0) & links.possible
    built = lp.variable("LinkIsBuilt", links.axes, where=lumpy, binary=True)
    lp.at_least(name, links.axes, links.new, lp.floor_share(name, ..., built, lumpy), where=lumpy)
    # M stays above the maximum, so that the maximum's own row binds and shows its shadow price.
    most = 1.01 * np.where(lumpy, inputs["MaxTransmissionCapacity"], 0)
    if lp.relaxable:
        most = 10 * (most + inputs[name] + system.demand.peak.constant.sum(axis=(1, 2)).max())
    lp.at_most("NothingUnlessBuilt", links.axes, links.new, built * most, where=lumpy)
