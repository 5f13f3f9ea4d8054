"""The balance of every fuel, in every year, region and hour."""

from dataclasses import dataclass

from esm_xl.model.algebra import Block, Linear
from esm_xl.model.context import Context


@dataclass(frozen=True)
class Balance:
    rows: Block
    curtailment: Linear
    free_supply: Block
    """Held columns that would each supply one unit for nothing. What that would save is the price."""


def close_balance(context: Context) -> Balance:
    """Σ P + Σ Discharge + Σ Import + UnmetDemand = demand + Σ FuelUse + Curtailment + Σ Charge + Σ Export

    Curtailment is free, so it is the slack of an inequality and needs no column.
    """
    axes = context.axes("year", "region", "fuel", "hour")
    free_supply = context.lp.held("FreeSupply", axes)
    curtailment = sum(context.supplies, Linear.of_columns(free_supply.numbers))
    rows = context.lp.at_least("Balance", axes, curtailment, 0)
    context.report("Curtailment", curtailment)
    return Balance(rows, curtailment, free_supply)
