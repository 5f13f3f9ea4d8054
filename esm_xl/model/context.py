"""What every topic builds with, and the shared lists that it adds to."""

from dataclasses import dataclass, field

import numpy as np

from esm_xl.data.axes import Axis, axes_of
from esm_xl.data.inputs import Floats, Inputs
from esm_xl.model import money
from esm_xl.model.builder import Builder
from esm_xl.model.linear import Linear
from esm_xl.model.steps import Steps


@dataclass(frozen=True)
class Quantity:
    axes: tuple[Axis, ...]
    expression: Linear


@dataclass(frozen=True)
class CostTerm:
    """One part of the objective. The Costs table is these terms, evaluated."""

    kind: str
    component: str
    axes: tuple[Axis, ...]
    """The year first."""
    amount: Linear
    discount: Floats
    """Broadcasts with the amount."""
    parameters: tuple[str, ...]
    """Those that price it."""


@dataclass
class Context:
    inputs: Inputs
    steps: Steps
    lp: Builder
    costs: list[CostTerm] = field(default_factory=list)
    supplies: list[Linear] = field(default_factory=list)
    """Terms of the balance, by year, region, fuel and hour. What takes from it is negative."""
    quantities: dict[str, Quantity] = field(default_factory=dict)
    """By the name of the result table."""

    def axes(self, *indices: str | Axis) -> tuple[Axis, ...]:
        def axis(index: str) -> Axis:
            return self.steps.axis if index == "hour" else axes_of(self.inputs, index)[0]

        return tuple(axis(index) if isinstance(index, str) else index for index in indices)

    def report(self, name: str, axes: tuple[Axis, ...], expression: Linear) -> None:
        self.quantities[name] = Quantity(axes, expression)

    def annual(self, flow: Linear) -> Linear:
        """Σh w[h]·flow"""
        return (flow * self.steps.weight).sum(len(flow.shape) - 1)

    def charge(
        self,
        kind: str,
        component: str,
        axes: tuple[Axis, ...],
        amount: Linear,
        *parameters: str,
        discount: Floats | None = None,
    ) -> None:
        factor = money.discount(self.inputs) if discount is None else discount
        self.costs.append(CostTerm(kind, component, axes, amount, _along_years(factor, amount), parameters))

    def charge_yearly(
        self, kind: str, component: str, axes: tuple[Axis, ...], amount: Linear, *parameters: str
    ) -> None:
        """A running cost, which counts for Op[y] years."""
        self.charge(
            kind, component, axes, amount * _along_years(money.operating_years(self.inputs), amount), *parameters
        )


def _along_years(factor: Floats, expression: Linear) -> Floats:
    return np.reshape(factor, (-1,) + (1,) * (len(expression.shape) - 1))
