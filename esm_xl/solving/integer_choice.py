"""Asks a solver for the best values of the integer columns, in a form that it can be trusted with."""

from dataclasses import replace
from functools import partial

import numpy as np

from esm_xl.data.program import Program, Solution
from esm_xl.solving.big_m import branch_on_switches, huge_switches
from esm_xl.solving.cost_tiers import compressed, cost_tiers
from esm_xl.solving.engines import Engine
from esm_xl.solving.far_limits import solve_without_far_limits
from esm_xl.solving.presolve import Presolved
from esm_xl.solving.scaling import Scaled, clean_point, in_money_unit, money_unit


def best_choice(engine: Engine, program: Program, compress: bool) -> Solution:
    """A point and a lower bound, neither of them checked. `compress` moves far-apart tiers of cost together."""
    return solve_without_far_limits(lambda relaxed, _: _choose(engine, relaxed, compress), program)


def _choose(engine: Engine, program: Program, compress: bool) -> Solution:
    presolved = Presolved(program)
    if presolved.contradictory:
        return Solution("no_solution")
    scaled = Scaled(presolved.program)
    if (switches := huge_switches(scaled.program)).any():
        rows = np.isin(np.arange(len(program.row_low)), presolved.rows[switches])
        return branch_on_switches(partial(best_choice, engine, compress=compress), program, rows)
    found = _in_tiers(engine, scaled.program) if compress else _ask(engine, scaled.program)
    if found.verdict != "optimal":
        return found
    return replace(found, x=presolved.whole_x(scaled.original_x(found.x)))


def _ask(engine: Engine, program: Program) -> Solution:
    """With the bound in the program's own money. Without integer columns, that is the optimum."""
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
