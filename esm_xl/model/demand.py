"""Demand, and the part of it that may go unserved."""

from dataclasses import dataclass

import numpy as np

from esm_xl.model.context import Context
from esm_xl.model.linear import Linear


@dataclass(frozen=True)
class Demand:
    rate: Linear
    """By year, region, fuel and step."""
    peak: Linear
    """The highest rate of any original hour, however hours are merged."""


def add_demand(context: Context) -> Demand:
    """rate = Demand·DemandProfile/w[h]

    With a penalty, 0 ≤ UnmetDemand ≤ rate, and UnmetDemandCost = Op[y]·Σ w·UnmetDemand·penalty.
    """
    inputs, lp = context.inputs, context.lp
    axes = context.axes("year", "region", "fuel", "hour")
    annual, shape = lp.fact("Demand"), inputs["DemandProfile"].swapaxes(2, 3) / inputs.weight
    rate = annual[..., None] * context.steps.mean(shape)

    penalty = inputs["UnmetDemandPenalty"]
    allowed = ~np.isnan(penalty)[..., None] & (rate.constant > 0)
    unmet = lp.variable("UnmetDemand", axes, where=allowed)
    lp.at_most("UnmetDemandLimit", axes, unmet, rate, where=allowed)
    cost = context.annual(unmet) * np.nan_to_num(penalty)
    context.charge_yearly("demand", "Unmet demand", axes[:-1], cost, "UnmetDemandPenalty")

    context.supplies.append(unmet - rate)
    context.report("DemandRate", axes, rate)
    context.report("UnmetDemand", axes, unmet)
    return Demand(rate, annual * shape.max(axis=-1))
