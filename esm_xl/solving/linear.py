"""How a linear program is solved: leave out far limits, presolve, scale, find a proven optimum, and break ties."""

from dataclasses import replace
from functools import partial

from esm_xl.data.program import Basis, Program, Solution
from esm_xl.solving.cost_tiers import find_optimum
from esm_xl.solving.engines import Engine, Tell
from esm_xl.solving.engines.choice import in_process
from esm_xl.solving.far_limits import solve_without_far_limits
from esm_xl.solving.presolve import Presolved
from esm_xl.solving.scaling import Scaled
from esm_xl.solving.ties import preferred_optimum


def solve_linear(engine: Engine, program: Program, start: Basis | None, tell: Tell) -> Solution:
    """The verdict is "stopped" where no answer could be proven."""
    return solve_without_far_limits(partial(_solve, engine, tell=tell), program, start)


def _solve(engine: Engine, program: Program, start: Basis | None, tell: Tell) -> Solution:
    presolved = Presolved(program)
    if presolved.contradictory:
        return Solution("no_solution")
    scaled = Scaled(presolved.program)
    rows, columns = presolved.rows, presolved.columns

    start = start if start and start.fits(program) else None
    start = start and start.restricted(rows, columns).with_duals_times(1 / scaled.row_factors)
    optimum = find_optimum(engine, scaled.program, start, tell)
    if optimum.face is None:
        return optimum.solution
    found = preferred_optimum(in_process(engine), scaled.program, optimum.solution, optimum.face)
    return replace(
        found,
        x=presolved.whole_x(scaled.original_x(found.x)),
        duals=presolved.whole_duals(scaled.original_duals(found.duals)),
        basis=found.basis and found.basis.with_duals_times(scaled.row_factors).within(program, rows, columns),
    )
