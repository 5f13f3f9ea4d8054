"""Asks a solver for the best values of the integer columns, in a form that it can be trusted with."""

from dataclasses import replace
from functools import partial

import numpy as np

from esm_xl.data.inputs import Bools
from esm_xl.data.program import Program, Solution
from esm_xl.solving.cost_tiers import compressed, cost_tiers
from esm_xl.solving.engines import Engine
from esm_xl.solving.far_limits import solve_without_far_limits
from esm_xl.solving.presolve import Presolved
from esm_xl.solving.scaling import TYPICAL, Scaled, clean_point, in_money_unit, money_unit

_HUGE_SWITCH = 2.0**16 * TYPICAL
"""In x ≤ M·build with a scaled M above this, solvers take a trace of a build for none, and prove false bounds."""


def best_choice(engine: Engine, program: Program, compress: bool) -> Solution:
    """A point and a lower bound, neither of them checked. `compress` moves far-apart tiers of cost together."""
    return solve_without_far_limits(partial(_choose, engine, compress=compress), program)


def _choose(engine: Engine, program: Program, compress: bool) -> Solution:
    presolved = Presolved(program)
    if presolved.contradictory:
        return Solution("no_solution")
    scaled = Scaled(presolved.program)
    if (switches := _huge_switches(scaled.program)).any():
        rows = np.isin(np.arange(len(program.row_low)), presolved.rows[switches])
        return _branch(engine, program, rows, compress)
    found = _in_tiers(engine, scaled.program) if compress else _ask(engine, scaled.program)
    if found.verdict != "optimal":
        return found
    return replace(found, x=presolved.whole_x(scaled.original_x(found.x)))


def _ask(engine: Engine, program: Program) -> Solution:
    unit = money_unit(program.cost)
    found = engine.solve(in_money_unit(replace(program, offset=0.0), unit), None)
    if found.verdict != "optimal":
        return found
    x = clean_point(program, found.x)
    bound = float(program.cost @ x) if found.bound is None else found.bound * unit
    return Solution("optimal", x, bound=bound + program.offset)


def _in_tiers(engine: Engine, program: Program) -> Solution:
    """The true cost is the compressed cost plus the rest, so a bound on each adds up to a bound on it."""
    tiers = cost_tiers(program.cost)
    if len(tiers) == 1:
        return _ask(engine, program)
    found = _ask(engine, replace(program, cost=compressed(tiers)))
    if found.bound is None:
        return found if program.cannot_be_unbounded else _ask(engine, program)
    rest = replace(program, cost=program.cost - compressed(tiers), offset=0.0)
    is_unpaid = (rest.cost >= 0).all() and (found.x == program.low)[rest.cost > 0].all()
    rest_bound = rest.objective(found.x) if is_unpaid else _in_tiers(engine, rest).bound
    return Solution("stopped") if rest_bound is None else replace(found, bound=found.bound + rest_bound)


def _huge_switches(program: Program) -> Bools:
    """The rows of a scaled program in which a binary column lifts a ceiling out of sight."""
    binary = program.integer & (program.high - program.low == 1)
    return ((program.matrix > _HUGE_SWITCH) @ binary > 0) & program.touching(~program.integer) & ~program.equalities


def _branch(engine: Engine, program: Program, switches: Bools, compress: bool) -> Solution:
    """Solves without the switches. If one is then broken, it tries its binary column at each of its two values."""
    relaxed = best_choice(engine, replace(program, row_low=np.where(switches, -np.inf, program.row_low)), compress)
    undecided = program.integer & program.movable
    broken = switches
    if relaxed.verdict == "optimal":
        x = np.where(program.integer, np.round(relaxed.x), relaxed.x)
        broken = switches & (program.matrix @ x < program.row_low)
        if not broken.any():
            return relaxed
    elif program.cannot_be_unbounded:
        return relaxed
    column = int(np.argmax(undecided * (abs(program.matrix).T @ broken)))
    values = program.low[column], program.high[column]
    sides = [best_choice(engine, _with_column_at(program, column, value), compress) for value in values]
    if any(side.verdict == "stopped" for side in sides):
        return Solution("stopped")
    return min(sides, key=lambda side: np.inf if side.bound is None else side.bound)


def _with_column_at(program: Program, column: int, value: float) -> Program:
    low, high = program.low.copy(), program.high.copy()
    low[column] = high[column] = value
    return replace(program, low=low, high=high)
