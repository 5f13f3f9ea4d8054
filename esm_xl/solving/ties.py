"""Among plans of equal cost, finds the one that the program prefers, so that every solver reports the same."""

from dataclasses import replace

import numpy as np

from esm_xl.data.inputs import Bools, Floats
from esm_xl.data.program import Program, Solution
from esm_xl.solving.certificate import is_proven
from esm_xl.solving.engines import Engine
from esm_xl.solving.scaling import clean_point, money_unit

_ROUNDING = 1e-9


def optimal_face(program: Program, optimum: Solution) -> Program:
    """The program whose feasible points are the optima: priced rows stay tight, and priced columns where they are."""
    held = priced_columns(program, optimum.duals)
    return replace(
        program,
        row_high=np.where(optimum.duals != 0, program.row_low, program.row_high),
        low=np.where(held, optimum.x, program.low),
        high=np.where(held, optimum.x, program.high),
    )


def priced_columns(program: Program, duals: Floats) -> Bools:
    """Those whose reduced cost is more than a rounding error."""
    terms = np.abs(program.cost) + abs(program.matrix).T @ np.abs(duals)
    return np.abs(program.reduced_costs(duals)) > _ROUNDING * terms


def preferred_optimum(engine: Engine, program: Program, optimum: Solution, face: Program) -> Solution:
    """For a scaled program. The duals must prove the new plan too, or the first one stays."""
    if program.tie_cost is None:
        return optimum
    weights = program.tie_cost / money_unit(program.tie_cost)
    start = optimum.basis if engine.takes_basis else None
    for basis in (start, None) if start else (None,):
        found = engine.solve(replace(face, cost=weights), basis)
        if found.verdict == "optimal":
            preferred = replace(optimum, x=clean_point(face, found.x))
            if is_proven(program, preferred):
                return preferred
    return optimum
