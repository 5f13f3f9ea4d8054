"""A solved model, as arrays on named axes."""

from dataclasses import dataclass
from functools import cached_property

from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array
from esm_xl.data.numpy_types import Floats
from esm_xl.model import Model


@dataclass(frozen=True)
class Cost:
    """One term of the objective, for one kind of payer."""

    kind: str
    component: str
    running: bool
    at_end_of_horizon: bool
    amount: Array
    """Of a running cost, one year's."""
    undiscounted: Array
    """Over all the years that a planning year stands for."""
    discounted: Array


@dataclass(frozen=True)
class Plan:
    """The hourly model, and a point of it."""

    model: Model
    x: Floats

    def __getitem__(self, name: str) -> Array:
        return self.quantities[name]

    @property
    def inputs(self) -> Inputs:
        return self.model.inputs

    @cached_property
    def quantities(self) -> dict[str, Array]:
        """By the name of the result table."""
        return {name: expression.value(self.x) for name, expression in self.model.quantities.items()}

    @cached_property
    def costs(self) -> list[Cost]:
        costs = []
        for term in self.model.costs:
            amount = term.amount.value(self.x)
            times_paid = self.inputs["YearlyDifferenceMultiplier"] if term.running else 1
            undiscounted, discounted = amount * times_paid, amount * term.discount
            costs.append(
                Cost(term.kind, term.component, term.running, term.at_end_of_horizon, amount, undiscounted, discounted)
            )
        return costs

    def annual(self, flow: Array) -> Array:
        """The year's energy."""
        return (flow * self.inputs.weight).sum("hour")
