"""How technologies, storages and links are built, age, retire and earn salvage."""

from dataclasses import dataclass

import numpy as np

from esm_xl.data.named import Array, Axes
from esm_xl.model import money
from esm_xl.model.algebra import Linear, Variable
from esm_xl.model.context import Context
from esm_xl.model.limits import at_most
from esm_xl.schema.assets import AssetKind


@dataclass(frozen=True)
class Assets:
    axes: Axes
    new: Variable
    accumulated: Linear
    possible: Array
    """Where there can be any capacity."""


def add_assets(
    context: Context, kind: AssetKind, axes: Axes, existing: Linear, retires: bool = True, where: Array | bool = True
) -> Assets:
    """Accumulated[y] = Existing[y] + Σ New[yy] over yy ≤ y < yy + life, and at most the maximum.

    Cost = New·Investment + Op[y]·Accumulated·Fixed, and Salvage = New·Investment·(the share of life left).
    A cost of capital multiplies investment and salvage alike, and the difference is a cost of its own.
    """
    inputs, lp = context.inputs, context.lp
    investment_cost = inputs.on(kind.investment, *axes)
    fixed_cost = inputs.on(kind.fixed, *axes) if kind.fixed else Array.of(0.0)
    life = inputs.on(kind.life, *axes)
    possible = Array.of(where).on(axes)
    if kind.maximum and not lp.relaxable:
        possible = possible & (inputs.on(kind.maximum, *axes) > 0)
    if kind.index in inputs.homes:
        possible = possible & inputs.may_stand(kind.index)

    new = lp.variable(kind.new, axes, where=possible)
    alive = money.alive(inputs, life.where(retires, np.inf))
    still_standing = (new.renamed(year="built") * alive).sum("built").on(axes)

    # One column for the sum keeps each hourly row short. Free capacity stays a sum, which presolve can remove whole.
    vintages = (alive & possible.renamed(year="built")).sum("built")
    costs_something = (investment_cost + fixed_cost > 0).any("year")
    has_column = ((vintages > 1) & costs_something & (not lp.relaxable)).on(axes)
    column = lp.variable(f"{kind.new}Standing", axes, where=has_column)
    lp.equal(f"{kind.accumulated}Sum", axes, column, still_standing, where=has_column)
    accumulated = column + still_standing * ~has_column + existing

    if kind.maximum:
        at_most(context, kind.maximum, accumulated)

    invested = new * investment_cost
    salvaged = invested * money.salvage_share(inputs, life)
    context.charge(kind.index, "Investment", invested, kind.investment)
    if kind.fixed:
        context.charge_yearly(kind.index, "Fixed", accumulated * fixed_cost, kind.fixed)
    context.credit(kind.index, "Salvage", salvaged, kind.life)
    if inputs.has(kind.cost_of_capital):
        markup = money.financing_markup(inputs, inputs.on(kind.cost_of_capital, *axes), life)
        context.charge(kind.index, "Financing", invested * markup, kind.cost_of_capital)
        context.credit(kind.index, "Financing", salvaged * markup, kind.cost_of_capital)
    context.report(kind.new, new)
    context.report(kind.accumulated, accumulated)
    return Assets(axes, new, accumulated, possible)
