"""What goes short, where, when and by how much, if every ceiling is kept."""

from dataclasses import dataclass, replace

import numpy as np

from esm_xl.data.named import Array
from esm_xl.data.numpy_types import Floats
from esm_xl.model import Block, Relaxation
from esm_xl.schema import declaration
from esm_xl.solving.no_solution.conflicts import Cause
from esm_xl.solving.no_solution.elastic import Elastic
from esm_xl.solving.no_solution.limits import EXISTING, Nature
from esm_xl.solving.solver import Solver

SUPPLY, RESERVE = "Demand", "ReserveMargin"
RENEWABLE_SHARES = ("MinRenewableShare", "RegionalMinRenewableShare")

# Each is the price of going short by the whole size of the system. A target is missed before demand goes unserved.
_MISSED_TARGET, _UNSERVED_DEMAND, _LOOSENED_LIMIT = 0.1, 1, 1000
_ROUNDING = 1e-9
_CLOSENESS = {"fuel": 4, "technology": 4, "region": 2, "year": 1}


@dataclass(frozen=True)
class Shortage:
    parameter: str
    """The one that asks for more than can be had."""
    amount: Array
    """Of supply, by hour and in units of power; of firm capacity, in power; of renewable output, in energy."""

    @property
    def sheet(self) -> str:
        """The parameter as users know it, also where its rows for groups ask."""
        return declaration(self.parameter).sheet


def find_shortages(elastic: Elastic, x: Floats, causes: list[Cause], solver: Solver) -> list[list[Shortage]]:
    """For each cause. `x` is the elastic LP's optimum: a limit gives way as it did there only if nothing else helps."""
    model = elastic.model
    is_demand = elastic.by_slack([limit.nature == Nature.DEMAND for limit in elastic.limits])
    room = np.where(is_demand, 0, elastic.slack(x) * (1 + 1e-9))
    program = elastic.program(_LOOSENED_LIMIT / elastic.size, room)
    cost, high = program.cost.copy(), program.high.copy()

    unserved = model.system.balance.free_supply
    unserved.put(cost, _price_of_unserved(elastic, causes))
    unserved.put(high, model.system.demand.rate.constant)
    blocks = [(SUPPLY, unserved)]
    for target in filter(_is_target, model.relaxations):
        unit_of = SUPPLY if declaration(target.parameter).sheet in RENEWABLE_SHARES else target.parameter
        target.columns.put(cost, _MISSED_TARGET / elastic.usual_size(unit_of))
        target.columns.put(high, np.inf)
        blocks.append((target.parameter, target.columns))

    solution = solver.solve(replace(program, cost=cost, high=high))
    if solution.verdict != "optimal":
        return [[] for _ in causes]
    amounts = np.where(solution.x > _ROUNDING * elastic.peak, solution.x, 0)
    return _shared_out(blocks, amounts, causes)


def _is_target(relaxation: Relaxation) -> bool:
    """A floor that a plan can fall short of, by an amount that means something to a planner."""
    if relaxation.per is not None:
        return declaration(relaxation.parameter).sheet in (RESERVE, *RENEWABLE_SHARES)
    return relaxation.direction < 0 and relaxation.parameter not in {SUPPLY, *EXISTING}


def _price_of_unserved(elastic: Elastic, causes: list[Cause]) -> Array:
    """Where it could be moved by trade, a shortage is told in the place that the proof names."""
    in_proof = sum((cause.balances for cause in causes), Array.of(0)) > 0
    by_hour = _UNSERVED_DEMAND * elastic.model.inputs.weight / elastic.usual_size(SUPPLY)
    return by_hour * (2 - in_proof)


def _shared_out(blocks: list[tuple[str, Block]], amounts: Floats, causes: list[Cause]) -> list[list[Shortage]]:
    """A cell with * may starve several years or regions, of which a proof holds only the worst.

    So each shortage goes to the cause that is closest to it.
    """
    found: list[list[Shortage]] = [[] for _ in causes]
    for parameter, block in blocks:
        unclaimed = block.pick(amounts)
        if not unclaimed.any():
            continue
        closeness = [_closeness(cause, parameter, unclaimed) for cause in causes]
        closest = Array.of(0)
        for own in closeness:
            closest = own.where(own > closest, closest)
        for shortages, own in zip(found, closeness, strict=True):
            claimed = unclaimed.where(own == closest)
            unclaimed = unclaimed - claimed
            if claimed.any():
                shortages.append(Shortage(parameter, claimed))
    return found


def _closeness(cause: Cause, parameter: str, amount: Array) -> Array:
    closeness = Array.of(0.5 * any(limit.parameter == parameter for limit in cause.involved))
    for index, weight in _CLOSENESS.items():
        if index in amount.indices:
            closeness = closeness + weight * cause.is_about(index)
    return closeness + 8 * cause.balances if parameter == SUPPLY else closeness
