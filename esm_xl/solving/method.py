"""Solves any program. An optimum that it returns has been proven."""

from collections.abc import Callable
from dataclasses import replace

from esm_xl.data.program import Basis, Program, Solution
from esm_xl.solving.engines import Engine, SolverFailed, Tell
from esm_xl.solving.free_columns import BoundedBelow
from esm_xl.solving.integers import solve_with_integers
from esm_xl.solving.linear import solve_linear
from esm_xl.solving.search import search


def solve_program(engine: Engine, program: Program, start: Basis | None, tell: Tell) -> Solution:
    """`start` is the basis that this function returned for a program of the same structure."""
    bounded = BoundedBelow(program)
    if program.has_choices:
        found = solve_with_integers(engine, bounded.program, tell)
    else:
        found = solve_linear(engine, bounded.program, start, tell)
    return _as_answer(engine, bounded, found)


def search_program(
    engine: Engine, program: Program, gap: float, tell: Tell, report: Callable[[Solution], None]
) -> Solution:
    """For a program with integer columns; see `search`."""
    bounded = BoundedBelow(program)

    def report_original(best: Solution) -> None:
        report(replace(best, x=bounded.original_x(best.x)) if best.verdict == "optimal" else best)

    return _as_answer(engine, bounded, search(engine, bounded.program, gap, tell, report_original))


def _as_answer(engine: Engine, bounded: BoundedBelow, found: Solution) -> Solution:
    if found.verdict == "stopped":
        raise SolverFailed(
            f"{engine.name} found no answer that can be proven optimal; look for extreme values in the input"
        )
    if found.verdict == "no_solution":
        return found
    return replace(found, x=bounded.original_x(found.x))
