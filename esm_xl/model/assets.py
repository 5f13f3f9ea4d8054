"""How technologies, storages and links are built, age, retire and earn salvage."""

from dataclasses import dataclass

import numpy as np

from esm_xl.data.axes import Axis
from esm_xl.data.inputs import Bools
from esm_xl.model import money
from esm_xl.model.context import Context
from esm_xl.model.linear import Linear
from esm_xl.schema.assets import AssetKind


@dataclass(frozen=True)
class Assets:
    axes: tuple[Axis, ...]
    """The year first, the asset last."""
    new: Linear
    accumulated: Linear
    possible: Bools
    """Where there can be any capacity."""


def add_assets(
    context: Context, kind: AssetKind, axes: tuple[Axis, ...], residual: Linear, retires: bool = True
) -> Assets:
    """Accumulated[y] = Residual[y] + Σ New[yy] over yy ≤ y < yy + life, and at most the maximum.

    Cost = New·Investment + Op[y]·Accumulated·Fixed, and Salvage = New·Investment·(the share of life left).
    """
    inputs, lp, member = context.inputs, context.lp, axes[-1][kind.index]
    investment, fixed = inputs[kind.investment][..., member], inputs[kind.fixed][..., member]
    life = inputs[kind.life][member]
    allowed = (inputs[kind.maximum][..., member] > 0) | lp.relaxable
    between = (slice(None),) + (None,) * (len(axes) - 2)

    new = lp.variable(kind.new, axes, where=allowed)
    alive = money.alive(inputs, life if retires else np.full_like(life, np.inf))[(slice(None), *between)]
    standing = (new[None] * alive).sum(1) + residual
    # One column for the sum keeps each hourly row short. Free capacity stays a sum, which presolve can remove whole.
    summed = ((alive & allowed).sum(axis=1) > 1) & (investment + fixed > 0).any(axis=0) & (not lp.relaxable)
    total = lp.variable(kind.accumulated, axes, where=summed)
    lp.equal(f"{kind.accumulated}Sum", axes, total, standing, where=summed)
    accumulated = total + standing * ~summed

    limit_axes = (*axes[:-1], *context.axes(kind.index))
    of_member = accumulated.grouped(len(axes) - 1, member, len(inputs.members[kind.index]))
    lp.at_most(kind.maximum, limit_axes, of_member, lp.ceiling(kind.maximum))

    share, discount = money.salvage(inputs, life)
    context.charge(kind.index, "Investment", axes, new * investment, kind.investment)
    context.charge_yearly(kind.index, "Fixed", axes, accumulated * fixed, kind.fixed)
    context.charge(kind.index, "Salvage", axes, new * -(investment * share[between]), kind.life, discount=discount)
    context.report(kind.new, axes, new)
    context.report(kind.accumulated, axes, accumulated)
    return Assets(axes, new, accumulated, allowed)
