"""Joins the topics into one LP."""

from dataclasses import dataclass

from esm_xl.data.inputs import Inputs, Ints
from esm_xl.data.program import Program
from esm_xl.model.balance import close_balance
from esm_xl.model.builder import Block, Builder, Knobs
from esm_xl.model.context import Context, CostTerm, Quantity
from esm_xl.model.demand import add_demand
from esm_xl.model.linear import Linear
from esm_xl.model.rules import RULES
from esm_xl.model.steps import Steps
from esm_xl.model.storage import add_storage
from esm_xl.model.system import System
from esm_xl.model.technologies import add_technologies
from esm_xl.model.trade import add_trade


@dataclass(frozen=True)
class Model:
    inputs: Inputs
    steps: Steps
    program: Program
    columns: list[Block]
    rows: list[Block]
    knobs: list[Knobs]
    windfall: Ints
    costs: list[CostTerm]
    quantities: dict[str, Quantity]

    @property
    def size(self) -> dict[str, int]:
        """Without the held columns, which no solver sees."""
        program, real = self.program, self.program.high > 0
        return {
            "columns": int(real.sum()),
            "rows": len(program.row_low),
            "nonzeros": int(real[program.matrix.indices].sum()),
            "binaries": int(program.integer.sum()),
        }


def build_model(inputs: Inputs, steps: Steps | None = None, relaxable: bool = False) -> Model:
    lp = Builder(inputs, relaxable)
    context = Context(inputs, steps or Steps.hourly(inputs), lp)
    parts = add_technologies(context), add_storage(context), add_trade(context), add_demand(context)
    system = System(*parts, close_balance(context))
    for parameter, add_rule in RULES.items():
        if inputs.given(parameter).any():
            add_rule(context, system)
    discounted = ((term.amount * term.discount).sum(tuple(range(len(term.axes)))) for term in context.costs)
    program = lp.program(sum(discounted, Linear.of(0)))
    return Model(
        inputs, context.steps, program, lp.columns, lp.rows, lp.knobs, system.balance.windfall,
        context.costs, context.quantities,
    )  # fmt: skip
