"""What gives way when a plan cannot cope, and in which order."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from esm_xl.data.named import Array
from esm_xl.data.numpy_types import Floats
from esm_xl.data.program import Program, Solution
from esm_xl.model import Model, Relaxation
from esm_xl.schema import declaration
from esm_xl.solving.no_solution.limits import EXISTING
from esm_xl.solving.solver import Solver

_TARGETS = {
    *("AnnualEmissionLimit", "RegionalAnnualEmissionLimit", "ModelPeriodEmissionLimit", "ReserveMargin"),
    *("MinRenewableShare", "RegionalMinRenewableShare", "MinCapacity", "MinNewCapacity", "MinAnnualProduction"),
}
"""Missed before any demand goes unserved. Any other limit may be a fact of nature, and holds for as long as it can."""
_NEVER_LOOSENED = {*EXISTING, "Demand", "MinTransmissionBuild"}
_ALLOWANCES = (0, 1e-7)
"""By which what has given way may grow in later solves: the second, if rounding leaves the first no solution."""
ROUNDING = 1e-7
NEGLIGIBLE = 5e-9
"""Of the peak demand. Both are well within what the audit allows."""


def ways_to_give(model: Model, unpriced: Array) -> list[Floats]:
    """A price for each column of each way, the last resort first. `unpriced` is where demand has no penalty."""
    inputs = model.inputs
    missing, facts, demand, targets = (np.zeros(len(model.program.cost)) for _ in range(4))
    years = inputs["YearlyDifferenceMultiplier"]
    # Fuel for what must operate whatever happens, which no demand going unserved can free.
    model.system.balance.free_supply.put(missing, inputs.weight * years)
    model.system.demand.unmet.block.put(demand, inputs.weight * years * unpriced)
    for relaxation in loosenable(model):
        if relaxation.parameter == "AnnualDemand":
            relaxation.columns.put(demand, years)
        else:
            prices = targets if declaration(relaxation.parameter).sheet in _TARGETS else facts
            prices[relaxation.columns.listed] = per_unit_of_power(model.program, relaxation)
    return [prices for prices in (missing, facts, demand, targets) if prices.any()]


def cheapest_that_gives_least(program: Program, ways: list[Floats], solver: Solver, gap: float) -> Solution:
    """Each way is opened only if those after it are not enough, and is then used as little as can be."""
    for first in range(len(ways), -1, -1):
        high = program.high.copy()
        for place, prices in enumerate(ways):
            high[prices > 0] = np.inf if place >= first else 0
        opened = replace(program, high=high)
        found = _in_order(opened, ways[first:], solver, gap)
        if found.verdict == "optimal":
            break
    return found


def without_rounding(model: Model, x: Floats) -> Floats:
    """A shortage in the last digits of a capacity is none."""
    x, rate = x.copy(), model.system.demand.rate.constant
    for block in (model.system.demand.unmet.block, model.system.balance.free_supply):
        short = block.pick(x)
        block.put(x, short.where((short > ROUNDING * rate) & (short > NEGLIGIBLE * peak_demand(model))))
    return x


def peak_demand(model: Model) -> float:
    any_time = model.inputs["AnnualDemand"] / model.inputs.weight.sum()
    return float((model.system.demand.peak.constant + any_time).max(initial=0)) or 1.0


def loosenable(model: Model) -> list[Relaxation]:
    return [relaxation for relaxation in model.relaxations if relaxation.parameter not in _NEVER_LOOSENED]


def per_unit_of_power(program: Program, relaxation: Relaxation) -> Floats:
    """For each of its columns, so that limits in different units can be weighed against each other."""
    sizes = abs(program.matrix)
    return 1 / np.maximum(sizes[:, relaxation.columns.listed].T @ sizes.sum(axis=1), 1)


def _in_order(program: Program, ways: list[Floats], solver: Solver, gap: float) -> Solution:
    """Minimises each way in turn, and then the cost."""
    least: list[float] = []
    for cost in [*ways, None]:
        for allowance in _ALLOWANCES:
            bounded = _with_at_most(program, ways[: len(least)], [amount * (1 + allowance) for amount in least])
            asked = bounded if cost is None else replace(bounded, cost=cost, offset=0.0, tie_cost=None)
            found = solver.search(asked, gap if cost is None else 0, report=lambda best: None)
            if found.verdict == "optimal" or not any(least):
                break
        if cost is None or found.verdict != "optimal":
            break
        least.append(float(cost @ found.x))
    return found


def _with_at_most(program: Program, ways: list[Floats], amounts: list[float]) -> Program:
    for prices, amount in zip(ways, amounts, strict=True):
        if amount > 0:
            matrix = sparse.vstack([program.matrix, sparse.csr_array(-prices[None])], format="csr")
            row_low, row_high = np.r_[program.row_low, -amount], np.r_[program.row_high, np.inf]
            program = replace(program, matrix=matrix, row_low=row_low, row_high=row_high)
        else:
            program = replace(program, high=np.where(prices > 0, 0, program.high))
    return program
