"""A program without its demand for whole numbers, prepared once to be solved for one choice after another."""

from dataclasses import replace

import numpy as np

from esm_xl.data.program import Basis, Program, Solution
from esm_xl.solving.cost_tiers import find_optimum
from esm_xl.solving.engines import Engine, Tell
from esm_xl.solving.engines.choice import in_process
from esm_xl.solving.far_limits import without_far_limits
from esm_xl.solving.linear import solve_linear
from esm_xl.solving.presolve import Presolved
from esm_xl.solving.scaling import Scaled

_AFRESH_FROM_ROWS = 40_000
"""Steps from the last optimum are dense. From about here, an estimate of the capacities is the quicker start."""


class Relaxation:
    """Its solutions are those of `program`, which is scaled and has no far limits. Each is proven by its duals."""

    def __init__(self, whole: Program) -> None:
        self._whole = whole
        self._loosened = without_far_limits(whole)
        self._presolved = Presolved(self._loosened)
        self._scaled = Scaled(self._presolved.program)
        self.program = self._scaled.program
        self._basis: Basis | None = None

    def optimum(self, engine: Engine, tell: Tell) -> Solution:
        if self._presolved.contradictory:
            return Solution("no_solution")
        return self._solve(engine, replace(self.program, integer=np.zeros_like(self.program.integer)), tell)

    def optimum_with(self, engine: Engine, choice: Solution) -> Solution:
        """With the integer columns as in `choice`."""
        fixed = replace(self.program.with_integers_fixed(choice.x), tie_cost=None)
        if len(fixed.row_low) >= _AFRESH_FROM_ROWS:
            return solve_linear(in_process(engine), fixed, None, tell=lambda news: None)
        return self._solve(engine, fixed, tell=lambda news: None)

    def as_plan(self, found: Solution) -> Solution | None:
        """A solution of the whole program. None if it breaks a far limit."""
        whole, presolved = self._whole, self._presolved
        x = presolved.whole_x(self._scaled.original_x(found.x))
        far_rows = self._loosened.row_low < whole.row_low
        if (x > whole.high).any() or (whole.matrix @ x < whole.row_low)[far_rows].any():
            return None
        duals = presolved.whole_duals(self._scaled.original_duals(found.duals))
        basis = found.basis and found.basis.with_duals_times(self._scaled.row_factors)
        basis = basis and basis.within(whole, presolved.rows, presolved.columns)
        return Solution("optimal", x, duals, basis=basis)

    def _solve(self, engine: Engine, linear: Program, tell: Tell) -> Solution:
        found = find_optimum(engine, linear, self._basis, tell).solution
        self._basis = found.basis or self._basis
        return found
