"""What every component and rule builds with, and the shared lists that it adds to."""

from dataclasses import dataclass, field

from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array, Axes, Axis
from esm_xl.model import money
from esm_xl.model.algebra import Builder, Linear
from esm_xl.model.steps import Steps


@dataclass(frozen=True)
class CostTerm:
    """One part of the objective, which is Σ amount·discount. The Costs table is these terms, evaluated."""

    kind: str
    component: str
    amount: Linear
    discount: Array
    parameters: tuple[str, ...]
    """Those that price it."""
    running: bool = False
    """The amount is that of one year, and the discount is disc(y)·Op[y]."""
    at_end_of_horizon: bool = False
    """Salvage, and the part of Financing that goes with it."""


@dataclass
class Context:
    inputs: Inputs
    steps: Steps
    lp: Builder
    headroom: float
    """How many times the size of the system a big-M is."""
    costs: list[CostTerm] = field(default_factory=list)
    supplies: list[Linear] = field(default_factory=list)
    """Terms of the balance, by year, region, fuel and hour. What takes from it is negative."""
    quantities: dict[str, Linear] = field(default_factory=dict)
    """By the name of the result table."""
    shares_of_big_m: list[Linear] = field(default_factory=list)
    """How much a plan uses of each big-M that was derived, and not typed."""

    def axes(self, *indices: str | Axis) -> Axes:
        """A name stands for all members of that index, and "hour" for the LP's time steps."""
        return self.inputs.axes(*(self.steps.axis if index == "hour" else index for index in indices))

    def report(self, name: str, expression: Linear) -> None:
        self.quantities[name] = expression

    def supply(self, flow: Linear) -> None:
        """Adds to the balance."""
        market = ("year", "region", "fuel", "hour")
        self.supplies.append(flow.total_by(*market).on(self.axes(*market)))

    def annual(self, flow: Linear) -> Linear:
        """Σh w[h]·flow"""
        return (flow * self.steps.weight).sum("hour")

    def charge(self, kind: str, component: str, amount: Linear, *parameters: str) -> None:
        """A cost that is paid once, in its planning year."""
        self.costs.append(CostTerm(kind, component, amount, money.discount(self.inputs), parameters))

    def credit(self, kind: str, component: str, amount: Linear, *parameters: str) -> None:
        """What comes back for the life that is left after the horizon."""
        discount = money.salvage_discount(self.inputs)
        self.costs.append(CostTerm(kind, component, -amount, discount, parameters, at_end_of_horizon=True))

    def charge_yearly(self, kind: str, component: str, amount: Linear, *parameters: str) -> None:
        """A running cost, which counts for Op[y] years."""
        discount = money.running_discount(self.inputs)
        self.costs.append(CostTerm(kind, component, amount, discount, parameters, running=True))
