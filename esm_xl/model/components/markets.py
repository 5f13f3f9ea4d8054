"""Buying from and selling to the world outside the model, at prices that the plan does not move."""

from dataclasses import dataclass

import numpy as np

from esm_xl.model.algebra import Variable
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
    """`sign` is 1 for what comes in and is paid for. A merged step trades at the best price of its hours."""
    inputs, lp, steps = context.inputs, context.lp, context.steps
    axes = context.axes("year", "region", "fuel", "hour")
    unit_cost = steps.lowest(sign * inputs[price])
    is_open = ~np.isnan(unit_cost)
    flow = lp.variable(name, axes, where=is_open)
    context.report(name, flow)
    if not inputs.has(price):
        return flow

    if steps.merged:
        lp.at_most(maximum, axes, flow, steps.mean(inputs[maximum].where(inputs.given(price))), where=is_open)
    else:
        lp.at_most(maximum, axes, flow, lp.ceiling(maximum, where=is_open), where=is_open)
    context.supply(flow * sign)
    context.charge_yearly("market", f"{name}s", context.annual(flow * unit_cost.filled(0)), price)
    return flow
