"""Solves any program. An optimum that it returns has been proven."""

from dataclasses import replace

from esm_xl.data.program import Basis, Program, Solution
from esm_xl.solving.engines import Engine, SolverFailed, Tell
from esm_xl.solving.free_columns import BoundedBelow
from esm_xl.solving.integers import solve_with_integers
from esm_xl.solving.linear import solve_linear


def solve_program(engine: Engine, program: Program, start: Basis | None, tell: Tell) -> Solution:
    """`start` is the basis that this function returned for a program of the same structure."""
    bounded = BoundedBelow(program)
    if (program.integer & program.movable).any():
        found = solve_with_integers(engine, bounded.program, tell)
    else:
        found = solve_linear(engine, bounded.program, start, tell)
    if found.verdict == "stopped":
        raise SolverFailed(
            f"{engine.name} found no answer that can be proven optimal; look for extreme values in the input"
        )
    if found.verdict == "no_solution":
        return found
    return replace(found, x=bounded.original_x(found.x))
