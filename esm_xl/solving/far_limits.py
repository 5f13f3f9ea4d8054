"""Limits so high that they stand for "no limit", such as 1e12. They upset solvers, so they wait outside."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from esm_xl.data.inputs import Bools
from esm_xl.data.program import Basis, Program, Solution
from esm_xl.solving.scaling import typical_flow

_FAR = 2.0**13
"""In typical demands. A real limit that is taken for far only costs a second solve."""


def solve_without_far_limits(
    solve: Callable[[Program, Basis | None], Solution], program: Program, start: Basis | None = None
) -> Solution:
    """An optimum that keeps the limits without being made to is an optimum with them. Those it breaks are put back."""
    far_rows, far_highs = _far_limits(program)
    while far_rows.any() or far_highs.any():
        relaxed = _without(program, far_rows, far_highs)
        found = solve(relaxed, start)
        if found.verdict == "no_solution" and relaxed.cannot_be_unbounded:
            return found
        if found.verdict != "optimal":
            break
        broken_rows = far_rows & (program.matrix @ found.x < program.row_low)
        broken_highs = far_highs & (found.x > program.high)
        if not (broken_rows.any() or broken_highs.any()):
            return found
        start = found.basis and replace(found.basis, same_costs=True, resumes=True)
        far_rows &= ~broken_rows
        far_highs &= ~broken_highs
    return solve(program, start)


def without_far_limits(program: Program) -> Program:
    return _without(program, *_far_limits(program))


def _without(program: Program, rows: Bools, highs: Bools) -> Program:
    row_low = np.where(rows, -np.inf, program.row_low)
    return replace(program, row_low=row_low, high=np.where(highs, np.inf, program.high))


def _far_limits(program: Program) -> tuple[Bools, Bools]:
    """The rows, and the upper bounds, that hold even if every column moves far from its lower bound."""
    moving = program.restricted(np.arange(len(program.row_low)), np.flatnonzero(program.movable), program.low)
    far_move = _FAR * np.where(program.integer, 1.0, typical_flow(moving))
    room = program.high - program.low
    far_highs = np.isfinite(room) & (room > far_move)
    slack = program.matrix @ program.low - program.row_low
    most_used = abs(program.matrix) @ np.where(program.movable, far_move, 0.0)
    return ~program.equalities & (slack > most_used), far_highs
