"""How a program is solved: presolve, scale, then the quickest way whose result can be proven optimal."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from esm_xl.data.program import Basis, Program, Solution
from esm_xl.solving.ceilings import solve_with_bounds
from esm_xl.solving.certificate import is_proven
from esm_xl.solving.engines import Engine, SolverFailed
from esm_xl.solving.engines.choice import choose_engine
from esm_xl.solving.estimate import estimate
from esm_xl.solving.presolve import Presolved
from esm_xl.solving.scaling import Scaled
from esm_xl.solving.staged import solve_from_estimate

ESTIMATE_FROM_ROWS = 3000
"""Below this, the solver alone is as quick."""
_ROWS_PER_STEP, _FEW_STEPS = 12, 200
"""Steps from another run's optimum are dense. At about this many, they have taken as long as a fresh solve."""

Tell = Callable[[str], None]


def solve_program(engine: Engine, program: Program, start: Basis | None, tell: Tell) -> Solution:
    """`start` is the basis that this function returned for a program of the same structure."""
    presolved = Presolved(program)
    if presolved.contradictory:
        return Solution("no_solution")
    scaled = Scaled(presolved.program)
    if scaled.program.integer.any():
        tell("choosing which links to build")
        choice = engine.solve(scaled.program, None)
        if choice.verdict != "optimal" or choice.bound is None:
            return Solution(choice.verdict)
        whole_choice = presolved.whole_x(scaled.original_x(choice.x))
        fixed = solve_program(engine, program.with_integers_fixed(whole_choice), None, tell)
        if fixed.verdict != "optimal":
            raise SolverFailed(f"{engine.name} chose links for which it then found no plan")
        return replace(fixed, bound=min(choice.bound * scaled.money, program.objective(fixed.x)), basis=None)

    for found in _attempts(engine, scaled.program, start, tell):
        if found.verdict == "no_solution":
            return found
        if is_proven(scaled.program, found):
            x, duals = scaled.original_x(found.x), scaled.original_duals(found.duals)
            return replace(found, x=presolved.whole_x(x), duals=presolved.whole_duals(duals))
    raise SolverFailed(
        f"{engine.name} found no answer that can be proven optimal; look for extreme values in the input"
    )


def _attempts(engine: Engine, program: Program, start: Basis | None, tell: Tell) -> Iterator[Solution]:
    height, width = program.matrix.shape
    if not height:
        x = np.where(program.cost < 0, program.high, program.low)
        yield Solution("optimal", x) if np.isfinite(x).all() else Solution("no_solution")
        return
    if not engine.takes_basis:
        yield (found := engine.solve(program, None))
        if found.verdict == "optimal":
            # It gave no duals, or too few digits.
            finisher = choose_engine("highs")
            yield from (replace(s, priced_by=finisher.name) for s in _attempts(finisher, program, None, tell))
        return

    # A shortcut may fail for reasons of its own, so only its successes count.
    if start and (len(start.rows), len(start.columns)) == (height, width):
        tell("starting from the last solution")
        found = engine.solve(program, replace(start, most_steps=max(_FEW_STEPS, height // _ROWS_PER_STEP)))
        yield from _if_optimal(replace(found, from_start=True))
    if height >= ESTIMATE_FROM_ROWS and program.investment.any() and not program.investment.all():
        tell("estimating capacities")
        if (estimated := estimate(program)) is not None:
            tell("finding the exact optimum")
            yield from _if_optimal(solve_from_estimate(engine, program, estimated))
        elif program.cost.any():
            tell("looking for any solution")
            costless = replace(program, cost=np.zeros(width), investment=np.zeros(width, dtype=bool))
            if solve_program(engine, costless, None, tell).verdict == "no_solution":
                yield Solution("no_solution")
    tell("finding the optimum")
    yield (found := solve_with_bounds(engine, program))
    if found.basis:
        # What presolve leaves slightly off, a few steps on the whole program mend.
        yield from _if_optimal(engine.solve(program, found.basis))


def _if_optimal(found: Solution | None) -> list[Solution]:
    return [found] if found and found.verdict == "optimal" else []
