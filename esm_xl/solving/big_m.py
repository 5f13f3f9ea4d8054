"""Rows x ≤ M·build with a huge M. Solvers take a trace of such a build for none, and then prove false bounds.

So these rows, the switches, are kept from the solver until their binary column has been decided, by branching here.
"""

import heapq
import itertools
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from esm_xl.data.numpy_types import Bools, Floats
from esm_xl.data.program import Program, Solution
from esm_xl.solving.scaling import TYPICAL

_HUGE = 2.0**16 * TYPICAL


def huge_switches(program: Program) -> Bools:
    """For a scaled program."""
    binary = program.integer & (program.high - program.low == 1)
    lifted = (program.matrix > _HUGE) @ binary > 0
    return lifted & program.touching(~program.integer) & ~program.equalities


def branch_on_switches(solve: Callable[[Program], Solution], program: Program, switches: Bools) -> Solution:
    """The branch with the lowest bound comes first, so the first whose point keeps all switches is the best."""
    waiting: list[tuple[float, int, Program, Solution]] = []
    order = itertools.count()
    branches = [program]
    while True:
        for branch in branches:
            left_out = _open_switches(branch, switches)
            relaxed = replace(branch, row_low=np.where(left_out, -np.inf, branch.row_low))
            found = solve(relaxed)
            if found.verdict == "stopped":
                return found
            if found.bound is not None:
                heapq.heappush(waiting, (found.bound, next(order), branch, found))
            elif left_out.any() and not relaxed.cannot_be_unbounded:
                heapq.heappush(waiting, (-np.inf, next(order), branch, found))
        if not waiting:
            return Solution("no_solution")

        _, _, branch, found = heapq.heappop(waiting)
        if found.verdict == "optimal":
            x, in_doubt = _switched_on(branch, switches, found.x)
            if not in_doubt.any():
                return replace(found, x=x)
        else:
            in_doubt = _binaries_in(branch, switches)
        column = int(np.argmax(in_doubt))
        branches = [_with_column_at(branch, column, value) for value in (branch.low[column], branch.high[column])]


def _open_switches(program: Program, switches: Bools) -> Bools:
    return switches & program.touching(_binaries_in(program, switches))


def _binaries_in(program: Program, rows: Bools) -> Bools:
    """The undecided ones that help these rows."""
    helps = (program.matrix > 0).T @ rows > 0
    return helps & program.movable & program.integer & (program.high - program.low == 1)


def _switched_on(program: Program, switches: Bools, x: Floats) -> tuple[Floats, Bools]:
    """The point with every switch on that it needs; and the binaries for which that costs, or breaks a row."""
    x = np.where(program.integer, np.round(x), x)
    before = program.matrix @ x
    needed = _binaries_in(program, switches & (before < program.row_low))
    x = np.where(needed, program.high, x)
    after = program.matrix @ x
    broken = (after < program.row_low) | (after > program.row_high)
    in_broken_row = abs(program.matrix).T @ broken > 0
    return x, needed & (in_broken_row | (program.cost != 0))


def _with_column_at(program: Program, column: int, value: float) -> Program:
    low, high = program.low.copy(), program.high.copy()
    low[column] = high[column] = value
    return replace(program, low=low, high=high)
