"""Renewable shares. Curtailment counts against them, so that a share cannot be met by throwing energy away."""

from esm_xl.model.context import Context
from esm_xl.model.linear import Linear
from esm_xl.model.rules.registry import rule
from esm_xl.model.system import System


@rule("MinRenewableShare")
def overall_share(context: Context, system: System) -> None:
    """Σrh w·(P of renewables − Curtailment) ≥ share·Σrh w·(all P − Curtailment)"""
    renewable, total = _net_production(context, system)
    _require_share(context, "MinRenewableShare", ("year", "fuel"), renewable.sum(1), total.sum(1))


@rule("RegionalMinRenewableShare")
def regional_share(context: Context, system: System) -> None:
    """The same within one region."""
    _require_share(context, "RegionalMinRenewableShare", ("year", "region", "fuel"), *_net_production(context, system))


def _net_production(context: Context, system: System) -> tuple[Linear, Linear]:
    plants, fuels = system.technologies, len(context.inputs.members["fuel"])
    output, curtailed = context.annual(plants.production), context.annual(system.balance.curtailment)
    renewable = output * context.inputs["TagRenewable"][plants.outputs["technology"]]
    fuel = plants.outputs["fuel"]
    return renewable.grouped(2, fuel, fuels) - curtailed, output.grouped(2, fuel, fuels) - curtailed


def _require_share(context: Context, name: str, indices: tuple[str, ...], renewable: Linear, total: Linear) -> None:
    applies = context.inputs[name] > 0
    least = context.lp.floor_share(name, ..., total, applies)
    context.lp.at_least(name, context.axes(*indices), renewable, least, where=applies)
