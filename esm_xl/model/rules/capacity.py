"""Floors and ceilings on what is built."""

from esm_xl.model.context import Context
from esm_xl.model.rules.registry import rule
from esm_xl.model.system import System


@rule("MinCapacity", survives_merging=True)
def min_capacity(context: Context, system: System) -> None:
    """AccumulatedCapacity ≥ value"""
    name, lp, plants = "MinCapacity", context.lp, system.technologies.assets
    lp.at_least(name, plants.axes, plants.accumulated, lp.floor(name), where=context.inputs[name] > 0)


@rule("MinNewCapacity", survives_merging=True)
def min_new_capacity(context: Context, system: System) -> None:
    """NewCapacity ≥ value"""
    name, lp, plants = "MinNewCapacity", context.lp, system.technologies.assets
    lp.at_least(name, plants.axes, plants.new, lp.floor(name), where=context.inputs[name] > 0)


@rule("MaxNewCapacity", survives_merging=True)
def max_new_capacity(context: Context, system: System) -> None:
    """NewCapacity ≤ value"""
    name, lp, plants = "MaxNewCapacity", context.lp, system.technologies.assets
    lp.at_most(name, plants.axes, plants.new, lp.ceiling(name))
