"""Joins the components and the rules into one LP."""

from dataclasses import dataclass

from esm_xl.data.inputs import Inputs
from esm_xl.data.numpy_types import Floats
from esm_xl.data.program import Program
from esm_xl.model.algebra import Block, Builder, Linear, Relaxation
from esm_xl.model.components.balance import close_balance
from esm_xl.model.components.demand import add_demand
from esm_xl.model.components.markets import add_markets
from esm_xl.model.components.storage import add_storage
from esm_xl.model.components.technologies import add_technologies
from esm_xl.model.components.trade import add_trade
from esm_xl.model.context import Context, CostTerm
from esm_xl.model.rules import RULES
from esm_xl.model.steps import Steps
from esm_xl.model.system import System
from esm_xl.model.ties import tie_cost

HEADROOM = 100.0


@dataclass(frozen=True)
class Model:
    inputs: Inputs
    steps: Steps
    program: Program
    system: System
    columns: list[Block]
    """Without the held ones."""
    rows: list[Block]
    relaxations: list[Relaxation]
    costs: list[CostTerm]
    quantities: dict[str, Linear]
    """By the name of the result table."""
    unmergeable: list[str]
    """The rules in use for which merging hours gives no lower bound."""
    headroom: float
    shares_of_big_m: list[Linear]

    @property
    def size(self) -> dict[str, int]:
        """Without the held columns, which no solver sees."""
        program = self.program
        return {
            "columns": int(program.movable.sum()),
            "rows": len(program.row_low),
            "nonzeros": int(program.movable[program.matrix.indices].sum()),
            "binaries": int(program.integer.sum()),
        }

    def needs_more_headroom(self, x: Floats) -> bool:
        """Whether this plan comes near a big-M, which may then have cut off a better one."""
        return any((share.value(x) > 0.5).any() for share in self.shares_of_big_m)


def build_model(
    inputs: Inputs, steps: Steps | None = None, relaxable: bool = False, headroom: float = HEADROOM
) -> Model:
    """`relaxable` is for a model whose limits may have to give way; see `Builder`."""
    lp = Builder(inputs, relaxable)
    context = Context(inputs, steps or Steps.hourly(inputs), lp, headroom)
    technologies = add_technologies(context)
    storages = add_storage(context)
    trade = add_trade(context)
    markets = add_markets(context)
    demand = add_demand(context)
    system = System(technologies, storages, trade, markets, demand, close_balance(context))

    rules = [rule for rule in RULES.values() if inputs.scopes(rule.parameter)]
    for rule in rules:
        rule.add(context, system)

    discounted_costs = [term.amount * term.discount for term in context.costs]
    return Model(
        inputs=inputs,
        steps=context.steps,
        program=lp.program(discounted_costs, tie_cost(context, system)),
        system=system,
        columns=lp.columns,
        rows=lp.rows,
        relaxations=lp.relaxations,
        costs=context.costs,
        quantities=context.quantities,
        unmergeable=[rule.parameter for rule in rules if not rule.survives_merging],
        headroom=headroom,
        shares_of_big_m=context.shares_of_big_m,
    )
