"""A typed limit on a quantity: on each member, on the sum over a group, or on the sum over the horizon."""

from typing import TypeVar

from esm_xl.data.inputs import Inputs, indices_of
from esm_xl.data.named import Array
from esm_xl.model.algebra import Linear
from esm_xl.model.context import Context
from esm_xl.schema.fields import MEMBER_INDEX

Quantity = TypeVar("Quantity", Linear, Array)


def at_most(context: Context, parameter: str, quantity: Linear, each_year: bool = False) -> None:
    """`each_year`: the quantity recurs, so that over the horizon it counts YDM times."""
    for name in context.inputs.scopes(parameter):
        total = summed_for(context.inputs, name, quantity, each_year)
        context.lp.at_most(row_name(name), context.axes(*indices_of(name)), total, context.lp.ceiling(name))


def at_least(context: Context, parameter: str, quantity: Linear, each_year: bool = False) -> None:
    for name in context.inputs.scopes(parameter):
        total = summed_for(context.inputs, name, quantity, each_year)
        applies = context.inputs[name] > 0
        context.lp.at_least(row_name(name), applies.axes, total, context.lp.floor(name), where=applies)


def summed_for(inputs: Inputs, name: str, quantity: Quantity, each_year: bool = False, *also_by: str) -> Quantity:
    """By the indices of a limit's field, which may be groups."""
    indices = indices_of(name)
    total = quantity.total_by(*(MEMBER_INDEX.get(index, index) for index in indices), *also_by)
    for index in ("region", "technology"):
        if f"{index}_group" in indices:
            total = (total * inputs.groups[index]).sum(index)
    if "horizon" in indices:
        total = (total * inputs["YearlyDifferenceMultiplier"] if each_year else total).sum("year")
    return total


def row_name(name: str) -> str:
    return name.replace(" ", "_")
