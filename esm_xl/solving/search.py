"""A program with integer columns, solved to within a gap. Every better plan or bound is reported on the way."""

from collections.abc import Callable
from dataclasses import replace

from esm_xl.data.program import Program, Solution
from esm_xl.data.verdicts import gap_of
from esm_xl.solving.certificate import cost_incurred
from esm_xl.solving.cost_tiers import cost_tiers
from esm_xl.solving.engines import MIP_GAP, Engine, Tell
from esm_xl.solving.integers import solve_with_integers, with_preferred_builds
from esm_xl.solving.linear import solve_linear
from esm_xl.solving.rounding import improving_rounds

_SHORT_OF_THE_GAP = 0.99
"""Leaves room for the solver's own tolerances."""


def search(engine: Engine, program: Program, gap: float, tell: Tell, report: Callable[[Solution], None]) -> Solution:
    """`gap` is a fraction, and 0 asks for the optimum. What rounding does not prove is left to the solver."""
    best = Solution("stopped")
    for best in improving_rounds(engine, program, gap, tell):
        if best.verdict == "no_solution":
            return best
        report(best)
        if _is_close_enough(program, best, gap):
            finished = _finished(engine, program, best, tell)
            if _is_close_enough(program, finished, gap):
                return finished

    # Whatever its sign, the cost of a plan within the gap is at least this far from 0.
    least_size = abs(best.bound or 0.0) / (1 + gap)
    found = solve_with_integers(engine, replace(program, allowed_gap=_SHORT_OF_THE_GAP * gap * least_size), tell)
    if found.within_gap and not _is_close_enough(program, found, gap):
        found = solve_with_integers(engine, program, tell)
    if found.verdict == "no_solution" and best.verdict == "optimal":
        return Solution("stopped")  # A plan is known, so that is false.
    return found


def _is_close_enough(program: Program, plan: Solution, gap: float) -> bool:
    if plan.verdict != "optimal" or plan.bound is None:
        return False
    is_within_gap = gap > 0 and gap_of(program.objective(plan.x), plan.bound) <= gap
    return is_within_gap or _is_optimal(program, plan, plan.bound)


def _is_optimal(program: Program, plan: Solution, bound: float) -> bool:
    """Beside a penalty that is paid, any two choices would seem to cost the same, so the solver must compare them."""
    if any(tier @ plan.x for tier in cost_tiers(program.cost * program.movable)[1:]):
        return False
    return abs(program.objective(plan.x) - bound) <= MIP_GAP * cost_incurred(program, plan.x * program.movable)


def _finished(engine: Engine, program: Program, rounded: Solution, tell: Tell) -> Solution:
    """The same choice, solved by the solver that was asked for, with its ties broken."""
    assert rounded.bound is not None
    plan = solve_linear(engine, program.with_integers_fixed(rounded.x), rounded.basis, tell)
    if plan.verdict != "optimal":
        return plan
    plan = with_preferred_builds(engine, program, plan, tell)
    is_optimal = _is_optimal(program, plan, rounded.bound)
    bound = min(rounded.bound, program.objective(plan.x)) if is_optimal else rounded.bound
    return replace(plan, bound=bound, within_gap=not is_optimal, from_start=False)
