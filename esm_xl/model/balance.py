"""The balance of every fuel, in every year, region and hour."""

from dataclasses import dataclass

from esm_xl.data.inputs import Ints
from esm_xl.model.context import Context
from esm_xl.model.linear import Linear


@dataclass(frozen=True)
class Balance:
    curtailment: Linear
    """By year, region, fuel and step."""
    windfall: Ints
    """Held columns that would each supply one unit for nothing. What that would save is the price."""


def close_balance(context: Context) -> Balance:
    """Σ P + Σ Discharge + Σ Import + UnmetDemand = demand + Σ FuelUse + Curtailment + Σ Charge + Σ Export

    Curtailment is free, so it is the slack of an inequality and needs no column.
    """
    axes = context.axes("year", "region", "fuel", "hour")
    surplus = sum(context.supplies[1:], context.supplies[0])
    windfall = context.lp.held(surplus.shape)
    curtailment = surplus + Linear.of_columns(windfall)
    context.lp.at_least("Balance", axes, curtailment, 0)
    context.report("Curtailment", axes, curtailment)
    return Balance(curtailment, windfall)
