"""Demand, and the part of it that may go unserved."""

from dataclasses import dataclass

import numpy as np

from esm_xl.data.named import Array
from esm_xl.model.algebra import Linear, Variable
from esm_xl.model.context import Context


@dataclass(frozen=True)
class Demand:
    annual: Linear
    rate_per_unit: Array
    """The rate in each original hour, per unit of a year's demand."""
    rate: Linear
    """By year, region, fuel and hour."""
    peak: Linear
    """The highest rate of any original hour, however hours are merged."""
    unmet: Variable
    taken_any_time: Variable
    """The rate at which AnnualDemand is served."""


def add_demand(context: Context) -> Demand:
    """rate = Demand·DemandProfile/w[h]

    With a penalty, 0 ≤ UnmetDemand ≤ rate, and UnmetDemandCost = Op[y]·Σ w·UnmetDemand·penalty.
    AnnualDemand is a further use T ≥ 0, with Σ w·T equal to it.
    """
    inputs, lp = context.inputs, context.lp
    axes = context.axes("year", "region", "fuel", "hour")
    annual = lp.fact("Demand")
    rate_per_unit = inputs["DemandProfile"] / inputs.weight
    rate = annual * context.steps.mean(rate_per_unit)
    peak = annual * rate_per_unit.max("hour")

    penalty = inputs["UnmetDemandPenalty"]
    may_go_unserved = ~np.isnan(penalty) & (rate.constant > 0)
    unmet = lp.variable("UnmetDemand", axes, where=may_go_unserved)
    lp.at_most("UnmetDemandLimit", axes, unmet, rate, where=may_go_unserved)
    context.charge_yearly("demand", "Unmet demand", context.annual(unmet) * penalty.filled(0), "UnmetDemandPenalty")

    at_any_time = inputs["AnnualDemand"] > 0
    taken = lp.variable("AnnualDemandRate", axes, where=at_any_time)
    lp.equal("AnnualDemand", at_any_time.axes, context.annual(taken), lp.fact("AnnualDemand"), where=at_any_time)

    context.supply(unmet - rate - taken)
    context.report("AnnualDemandRate", taken)
    context.report("DemandRate", rate)
    context.report("UnmetDemand", unmet)
    return Demand(annual, rate_per_unit, rate, peak, unmet, taken)
