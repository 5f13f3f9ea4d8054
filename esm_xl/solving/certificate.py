"""Checks a solver's claim of optimality: the plan is feasible, and by its duals no other is cheaper.

Everything here is for a scaled program, in any unit of money.
"""

import numpy as np

from esm_xl.data.inputs import Floats
from esm_xl.data.program import Program, Solution
from esm_xl.solving.scaling import TYPICAL

TOLERANCE = 1e-7
_ROUNDING = 1e-10
_LONGEST_REACH = 1024 * TYPICAL


def is_proven(program: Program, solution: Solution) -> bool:
    """Whether at most a ten-millionth of the cost incurred could be saved. A cost that is not paid hides nothing."""
    x, duals = solution.x, solution.duals
    if solution.verdict != "optimal" or not (np.isfinite(x).all() and np.isfinite(duals).all()):
        return False
    return is_feasible(program, x) and _possible_saving(program, x, duals) <= TOLERANCE * cost_incurred(program, x)


def is_feasible(program: Program, x: Floats) -> bool:
    activity = program.matrix @ x
    excess = np.maximum(program.row_low - activity, activity - program.row_high)
    within_bounds = (program.low <= x) & (x <= program.high)
    return bool(within_bounds.all() and (excess <= TOLERANCE * row_sizes(program, x)).all())


def cost_incurred(program: Program, x: Floats) -> float:
    """Costs and earnings alike, so that they cannot cancel. A plan that is free counts as a trace of the least cost."""
    return max(float(np.abs(program.cost) @ np.abs(x)), _least_cost(program))


def row_sizes(program: Program, x: Floats) -> Floats:
    """What an error in each row is measured against."""
    return TYPICAL / 8 + abs(program.matrix) @ np.abs(x)


def _possible_saving(program: Program, x: Floats, duals: Floats) -> float:
    """The duality gap: what the slack in priced rows is worth, and what moving each column its cheaper way would be."""
    duals = np.where(program.equalities, duals, np.maximum(duals, 0))
    slack = np.abs(program.matrix @ x - program.row_low)
    slack[slack <= _ROUNDING * row_sizes(program, x)] = 0

    reduced = program.reduced_costs(duals)
    reduced[np.abs(reduced) <= TOLERANCE * _least_cost(program)] = 0
    # A column with no ceiling is taken to be able to double, and then to rise by as much as the largest of all.
    reach = np.abs(x) + np.clip(np.abs(x).max(initial=0), TYPICAL, _LONGEST_REACH)
    room_to_rise = np.where(np.isinf(program.high), reach, program.high - x)
    room = np.where(reduced > 0, x - program.low, room_to_rise)
    return float(np.abs(duals) @ slack + np.abs(reduced) @ room)


def _least_cost(program: Program) -> float:
    sizes = np.abs(program.cost[program.cost != 0])
    return float(sizes.min()) if sizes.size else 1.0
