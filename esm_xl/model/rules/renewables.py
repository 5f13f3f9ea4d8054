"""Renewable shares. Curtailment counts against them, so that a share cannot be met by throwing energy away."""

from esm_xl.model.context import Context
from esm_xl.model.limits import row_name, summed_for
from esm_xl.model.rules.registry import rule
from esm_xl.model.system import System


@rule("MinRenewableShare", survives_merging=True)
def overall_share(context: Context, system: System) -> None:
    """Σrh w·(P of renewables − Curtailment) ≥ share·Σrh w·(all P − Curtailment)"""
    _require_share(context, system, "MinRenewableShare")


@rule("RegionalMinRenewableShare", survives_merging=True)
def regional_share(context: Context, system: System) -> None:
    """The same within one region, or a group of them."""
    _require_share(context, system, "RegionalMinRenewableShare")


def _require_share(context: Context, system: System, parameter: str) -> None:
    inputs, lp = context.inputs, context.lp
    produced = context.annual(system.technologies.running.production)
    curtailed = context.annual(system.balance.curtailment)
    net_renewable = (produced * inputs["TagRenewable"]).total_by(*curtailed.indices) - curtailed
    net_total = produced.total_by(*curtailed.indices) - curtailed
    for name in inputs.scopes(parameter):
        applies = inputs[name] > 0
        least = lp.floor_share(name, summed_for(inputs, name, net_total), applies)
        lp.at_least(row_name(name), applies.axes, summed_for(inputs, name, net_renewable), least, where=applies)
