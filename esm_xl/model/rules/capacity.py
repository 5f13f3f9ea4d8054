"""Floors and ceilings on what is built, and the sizes that it comes in."""

import numpy as np

from esm_xl.model.context import Context
from esm_xl.model.limits import at_least, at_most
from esm_xl.model.rules.registry import rule
from esm_xl.model.system import System


@rule("MinCapacity", survives_merging=True)
def min_capacity(context: Context, system: System) -> None:
    """AccumulatedCapacity ≥ value"""
    at_least(context, "MinCapacity", system.technologies.assets.accumulated)


@rule("MinNewCapacity", survives_merging=True)
def min_new_capacity(context: Context, system: System) -> None:
    """NewCapacity ≥ value"""
    at_least(context, "MinNewCapacity", system.technologies.assets.new)


@rule("MaxNewCapacity", survives_merging=True)
def max_new_capacity(context: Context, system: System) -> None:
    """NewCapacity ≤ value"""
    at_most(context, "MaxNewCapacity", system.technologies.assets.new)


@rule("UnitSize", survives_merging=True)
def whole_units(context: Context, system: System) -> None:
    """NewCapacity = value·units, with units a whole number"""
    name, lp, assets = "UnitSize", context.lp, system.technologies.assets
    size = context.inputs[name]
    applies = ~np.isnan(size) & assets.possible
    units = lp.variable("UnitsBuilt", assets.axes, where=applies, integer=True)
    lp.equal(name, assets.axes, assets.new, units * size.filled(0), where=applies)
