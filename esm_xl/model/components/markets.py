"""Buying from and selling to the world outside the model, at prices that the plan does not move."""

from dataclasses import dataclass

import numpy as np

from esm_xl.data.named import Array
from esm_xl.model.algebra import Linear, Variable
from esm_xl.model.context import Context


@dataclass(frozen=True)
class Markets:
    """By year, region, fuel and hour."""

    purchase: Variable
    sale: Variable


def add_markets(context: Context) -> Markets:
    """Purchase ≤ MaxPurchase and Sale ≤ MaxSale, where they have a price. They cost Op[y]·Σ w·price·flow."""
    purchase = _add_market(context, "Purchase", "PurchasePrice", "MaxPurchase", sign=1)
    sale = _add_market(context, "Sale", "SalePrice", "MaxSale", sign=-1)
    return Markets(purchase, sale)


def _add_market(context: Context, name: str, price: str, maximum: str, sign: int) -> Variable:
    """`sign` is 1 for what comes in and is paid for."""
    inputs, lp, steps = context.inputs, context.lp, context.steps
    axes = context.axes("year", "region", "fuel", "hour")
    unit_cost = sign * inputs[price]
    lowest_cost = steps.lowest(unit_cost)
    is_open = ~np.isnan(lowest_cost)
    flow = lp.variable(name, axes, where=is_open)
    context.report(name, flow)
    if not inputs.has(price):
        return flow

    cost = flow * lowest_cost.filled(0)
    if steps.merged:
        most = inputs[maximum].where(inputs.given(price))
        lp.at_most(maximum, axes, flow, steps.mean(most), where=is_open)
        cost = cost + _surcharge(context, flow, unit_cost - steps.spread(lowest_cost), most)
    else:
        lp.at_most(maximum, axes, flow, lp.ceiling(maximum, where=is_open), where=is_open)
    context.supply(flow * sign)
    context.charge_yearly("market", f"{name}s", context.annual(cost), price)
    return flow


def _surcharge(context: Context, flow: Variable, above_lowest: Array, most: Array) -> Linear:
    """What a merged step's flow costs beyond the best price of its hours, each of which takes only so much.

    Without it a step would buy all day at the lowest price and sell at the highest, and bound nothing of use.
    """
    lp, steps, name = context.lp, context.steps, flow.block.name
    swings = steps.total((above_lowest > 0) * 1.0) > 0
    has_own_flow = steps.unmerged(steps.spread(swings) & (most > 0))
    axes = context.axes("year", "region", "fuel", steps.with_moments)
    in_each_hour = lp.variable(f"{name}InEachHour", axes, where=has_own_flow, high=steps.unmerged(most))
    part_of_mean = in_each_hour * steps.unmerged(context.inputs.weight / steps.spread(steps.weight))
    lp.equal(f"{name}Mean", flow.axes, flow, part_of_mean.sum("moment"), where=swings)
    return (part_of_mean * steps.unmerged(above_lowest.filled(0))).sum("moment").on(flow.axes)
