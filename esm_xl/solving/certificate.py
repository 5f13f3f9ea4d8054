"""Checks a solver's claim of optimality: the point is feasible, the duals are, and their objectives meet."""

import numpy as np

from esm_xl.data.program import Program, Solution
from esm_xl.solving.scaling import TYPICAL

_TOLERANCE = 1e-7


def is_proven(program: Program, solution: Solution) -> bool:
    """For a scaled program."""
    x, duals = solution.x, solution.duals
    if solution.verdict != "optimal" or not (np.isfinite(x).all() and np.isfinite(duals).all()):
        return False
    x, sizes = np.clip(x, program.low, program.high), abs(program.matrix)
    activity = program.matrix @ x
    excess = np.maximum(program.row_low - activity, activity - program.row_high)
    feasible = (excess <= _TOLERANCE * (TYPICAL / 8 + sizes @ np.abs(x))).all()

    duals = np.where(np.isinf(program.row_high), np.maximum(duals, 0), duals)
    reduced = program.reduced_costs(duals)
    slack = _TOLERANCE * (TYPICAL + np.abs(program.cost) + sizes.T @ np.abs(duals))
    open_ended = np.isinf(program.high)
    priced = (reduced >= -slack)[open_ended].all()

    best = np.where(reduced > 0, program.low, np.where(open_ended, x, program.high))
    gap = np.abs(reduced) @ np.abs(x - best) + np.abs(duals) @ np.abs(activity - program.row_low)
    return bool(feasible and priced and gap <= _TOLERANCE * (TYPICAL + np.abs(program.cost) @ np.abs(x)))
