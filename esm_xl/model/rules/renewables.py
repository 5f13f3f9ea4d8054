"""Renewable shares. Curtailment counts against them, so that a share cannot be met by throwing energy away."""

from esm_xl.data.inputs import indices_of
from esm_xl.model.context import Context
from esm_xl.model.rules.registry import rule
from esm_xl.model.system import System


@rule("MinRenewableShare", survives_merging=True)
def overall_share(context: Context, system: System) -> None:
    """Σrh w·(P of renewables − Curtailment) ≥ share·Σrh w·(all P − Curtailment)"""
    _require_share(context, system, "MinRenewableShare")


@rule("RegionalMinRenewableShare", survives_merging=True)
def regional_share(context: Context, system: System) -> None:
    """The same within one region."""
    _require_share(context, system, "RegionalMinRenewableShare")


def _require_share(context: Context, system: System, name: str) -> None:
    inputs, lp, indices = context.inputs, context.lp, indices_of(name)
    produced = context.annual(system.technologies.production)
    curtailed = context.annual(system.balance.curtailment).total_by(*indices)
    renewable = (produced * inputs["TagRenewable"]).total_by(*indices) - curtailed
    total = produced.total_by(*indices) - curtailed
    applies = inputs[name] > 0
    lp.at_least(name, context.axes(*indices), renewable, lp.floor_share(name, total, applies), where=applies)
