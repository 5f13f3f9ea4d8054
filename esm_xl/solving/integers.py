"""Programs with integer columns. The solver chooses them; the plan and its prices come from the LP with them fixed."""

from dataclasses import replace
from functools import partial

import numpy as np

from esm_xl.data.inputs import Bools
from esm_xl.data.program import Program, Solution
from esm_xl.solving.certificate import cost_incurred
from esm_xl.solving.engines import MIP_GAP, Engine, Tell
from esm_xl.solving.engines.choice import in_process, with_second_opinion
from esm_xl.solving.integer_choice import best_choice
from esm_xl.solving.linear import solve_linear
from esm_xl.solving.ties import optimal_face

_AGREEMENT = 10 * MIP_GAP
"""How close a plan and its bound must be: the gap, and room for the solver's own tolerances."""
_ROUNDING = 1e-14
"""Of the whole objective, most of which may be a constant."""


def solve_with_integers(engine: Engine, program: Program, tell: Tell) -> Solution:
    """The verdict is "stopped" where no solver gave a bound that the best plan meets, or is within the gap of."""
    tell("choosing what to build")
    plan_for = partial(_plan_for, engine, program, tell=tell)
    plans: list[Solution] = []
    for solver in with_second_opinion(engine):
        for compress in (True, False):
            choice = best_choice(solver, program, compress)
            if choice.verdict == "no_solution" and not plans:
                return choice
            if choice.bound is None:
                continue
            if (plan := plan_for(choice)).verdict != "optimal":
                continue
            plans.append(plan)
            best = min(plans, key=lambda plan: program.objective(plan.x))
            is_optimal = meets(program, best, choice.bound)
            if is_optimal or _is_within_allowed_gap(program, best, choice.bound):
                best = with_preferred_builds(engine, program, best, tell)
                return replace(best, bound=min(choice.bound, program.objective(best.x)), within_gap=not is_optimal)
    return Solution("stopped")


def _plan_for(engine: Engine, program: Program, choice: Solution, tell: Tell) -> Solution:
    return solve_linear(engine, program.with_integers_fixed(choice.x), None, tell)


def meets(program: Program, plan: Solution, bound: float) -> bool:
    """A bound above the plan is as wrong as one below it."""
    incurred = cost_incurred(program, plan.x * program.movable)
    allowed = _AGREEMENT * incurred + _ROUNDING * abs(bound)
    return bool(abs(program.objective(plan.x) - bound) <= allowed)


def _is_within_allowed_gap(program: Program, plan: Solution, bound: float) -> bool:
    least_needed = program.objective(plan.x) - program.allowed_gap
    return least_needed <= bound <= program.objective(plan.x) or meets(program, plan, bound + program.allowed_gap)


def with_preferred_builds(engine: Engine, program: Program, plan: Solution, tell: Tell) -> Solution:
    """Ties among the integers: those that cost nothing are chosen again, among plans of the same cost."""
    free = _free_builds(program)
    if program.tie_cost is None or not free.any():
        return plan
    face = optimal_face(program, plan)
    settled = program.integer & ~free
    low = np.where(settled, plan.x, face.low)
    high = np.where(settled, plan.x, face.high)
    tied = replace(face, cost=program.tie_cost, low=low, high=high, offset=0.0, allowed_gap=0.0)
    choice = best_choice(in_process(engine), tied, compress=False)
    if choice.verdict != "optimal" or np.array_equal(np.round(choice.x[free]), plan.x[free]):
        return plan
    other = _plan_for(engine, program, choice, tell)
    return other if other.verdict == "optimal" and meets(program, other, program.objective(plan.x)) else plan


def _free_builds(program: Program) -> Bools:
    """The integer columns that have no cost, and share no row with a column that has."""
    costly = program.cost != 0
    beside_a_cost = abs(program.matrix).T @ program.touching(costly) > 0
    return program.integer & program.movable & ~costly & ~beside_a_cost
