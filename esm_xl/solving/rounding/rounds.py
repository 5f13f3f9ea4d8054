"""Chooses whole numbers near the relaxation's optimum, prices each choice by an LP, and learns from its duals."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from esm_xl.data.program import Program, Solution
from esm_xl.solving.attempts import ESTIMATE_FROM_ROWS
from esm_xl.solving.big_m import huge_switches
from esm_xl.solving.engines import Engine, Tell
from esm_xl.solving.rounding.relaxation import Relaxation

_MOST_ROUNDS = 200
_ROUNDS_IF_SMALL = 3
"""Only to have a plan early. On a small program, the solver's own branching is as quick."""
_FINEST_GAP = 1e-4
"""Below this, cuts close the gap slowly."""
_SHORT_OF_THE_GAP = 0.99
"""So that rounding errors cannot leave a proof just outside it."""


def improving_rounds(engine: Engine, program: Program, gap: float, tell: Tell) -> Iterator[Solution]:
    """The best plan so far, with the best lower bound, whenever either improves. It may end before `gap` is met.

    Until there is a plan, the verdict is "stopped". It is "no_solution" where even the relaxation has none.
    """
    relaxation = Relaxation(program)
    # With a huge big-M, a solver's word that there is no solution is worth nothing.
    is_tame = not huge_switches(relaxation.program).any()
    centre = relaxation.optimum(engine, tell)
    if centre.verdict == "optimal":
        yield Solution("stopped", bound=relaxation.program.objective(centre.x))
        tell("choosing what to build")
        yield from _rounds(relaxation, centre, max(gap, _FINEST_GAP), is_tame)
    elif centre.verdict == "no_solution" and is_tame:
        yield centre


def _rounds(relaxation: Relaxation, centre: Solution, gap: float, is_tame: bool) -> Iterator[Solution]:
    try:
        from esm_xl.solving.engines import highs
        from esm_xl.solving.rounding.master import Master
    except ImportError:  # HiGHS cannot load here, so all is left to the solver that can.
        return
    program = relaxation.program
    resolver = Engine(f"HiGHS {highs.VERSION}", highs.solve_with_new_bounds)
    master = Master(program, centre)
    best, lower, upper = Solution("stopped"), program.objective(centre.x), np.inf
    for _ in range(_MOST_ROUNDS if len(program.row_low) >= ESTIMATE_FROM_ROWS else _ROUNDS_IF_SMALL):
        level = _level(lower, upper, gap)
        if level <= lower:
            return
        choice = master.choose(most_cost=level)
        if choice.verdict == "no_solution" and is_tame and np.isfinite(level):
            lower = level
            yield replace(best, bound=lower)
            continue
        found = relaxation.optimum_with(resolver, choice) if choice.verdict == "optimal" else choice
        if found.verdict != "optimal":
            return
        if program.objective(found.x) < upper and (plan := relaxation.as_plan(found)):
            best, upper = plan, program.objective(found.x)
            yield replace(best, bound=lower)
        if not master.add_cut(found):
            return


def _level(lower: float, upper: float, gap: float) -> float:
    """The cost to aim for next: halfway to the bound, or what would prove the gap, if that is lower."""
    if np.isinf(upper):
        return upper
    return min((lower + upper) / 2, upper - _SHORT_OF_THE_GAP * gap * abs(upper))
