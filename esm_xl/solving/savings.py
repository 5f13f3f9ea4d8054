"""What relaxing a limit a little really saves. At a kink the duals are not unique, and one of them may say far more.

The answer is the best way to adapt the plan to a small step: an LP in which only the tight rows and bounds count.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy import sparse

from esm_xl.data.inputs import Floats
from esm_xl.data.program import Basis, Program, Solution
from esm_xl.solving.certificate import row_sizes
from esm_xl.solving.engines import Engine
from esm_xl.solving.free_columns import BoundedBelow
from esm_xl.solving.presolve import Presolved
from esm_xl.solving.scaling import DUST, TYPICAL, Scaled, money_unit, without_dust
from esm_xl.solving.ties import priced_columns

_TIGHT = 1e-9
_ROUNDING = 1e-9
_MOST_ROWS_BY_FILE = 100_000
"""Without HiGHS each direction is a whole solve. They may have so many rows between them."""

Adapt = Callable[[Floats], Solution]
"""Solves the LP of small steps, with these bounds on its rows."""


def savings(engine: Engine, program: Program, solution: Solution, directions: sparse.sparray) -> Floats:
    """See Solver.savings. Minus infinity for a direction in which no step can be taken."""
    directions = sparse.csr_array(directions, dtype=float)
    relief = sparse.csr_array(directions @ program.matrix.T)
    own_cost = directions @ program.cost

    bounded = BoundedBelow(program)
    x = bounded.split_x(solution.x)
    presolved = Presolved(bounded.program.with_integers_fixed(x))
    rows, columns = presolved.rows, presolved.columns
    if not rows.size:
        return -own_cost
    scaled = Scaled(presolved.program)
    optimum = replace(
        solution,
        x=x[columns] / scaled.column_units,
        duals=solution.duals[rows] / scaled.row_factors,
        basis=solution.basis and solution.basis.restricted(rows, columns),
    )
    steps = SmallSteps(scaled.program, optimum)
    relief = sparse.csr_array(relief[:, rows] * scaled.row_factors)[:, steps.rows]
    adapt = _adapter(engine, steps.program, steps.start)
    return np.array([steps.saving(adapt, relief[[at]].toarray()[0]) for at in range(len(own_cost))]) - own_cost


class SmallSteps:
    """The ways in which an optimum of a scaled program can change, as a program whose point 0 is that optimum.

    Its costs are the reduced costs, and the duals as the costs of slack in their rows. They are 0 for a column that may
    move both ways, so rounding cannot make it unbounded.
    """

    def __init__(self, original: Program, optimum: Solution) -> None:
        x, duals, basis = optimum.x, optimum.duals, optimum.basis
        slack = original.matrix @ x - original.row_low
        tight = original.equalities | (duals != 0) | (slack <= _TIGHT * row_sizes(original, x))
        # A row with room is kept only where the basis needs it.
        self.rows = np.flatnonzero(tight if basis is None else tight | ~basis.rows)
        self._cost = original.cost
        self._duals = duals[self.rows]
        self._tight = tight[self.rows]

        at_low = x - original.low <= DUST
        at_high = original.high - x <= DUST
        reduced = np.where(priced_columns(original, duals), original.reduced_costs(duals), 0.0)
        reduced = np.where(reduced > 0, reduced * at_low, reduced * at_high)

        priced = (self._duals > 0) & ~original.equalities[self.rows]
        slack_columns = -sparse.eye_array(len(self.rows), format="csc")[:, priced]
        count = int(priced.sum())
        cost = np.r_[reduced, self._duals[priced]]
        none = np.zeros(len(cost), dtype=bool)
        self.program = Program(
            matrix=sparse.hstack([original.matrix[self.rows], slack_columns], format="csr"),
            row_low=np.where(self._tight, 0.0, -np.inf),
            row_high=np.where(priced | original.equalities[self.rows], 0.0, np.inf),
            cost=cost / money_unit(cost),
            low=np.r_[np.where(at_low, 0.0, -np.inf), np.zeros(count)],
            high=np.r_[np.where(at_high, 0.0, np.inf), np.full(count, np.inf)],
            integer=none,
            investment=none,
        )
        self.start = None
        if basis:
            basic = np.r_[basis.columns, np.zeros(count, dtype=bool)]
            self.start = Basis.at(self.program, np.zeros(len(cost)), basic, basis.rows[self.rows])

    def saving(self, adapt: Adapt, relief: Floats) -> float:
        """Per unit of a step that adds `relief` to the rows."""
        relief = relief * self._tight
        if not relief.any():
            return 0.0
        length = TYPICAL / np.abs(relief).max()
        found = adapt(-relief * length)
        if found.verdict != "optimal":
            return -np.inf if found.verdict == "no_solution" else np.nan
        change = without_dust(found.x[: len(self._cost)]) / length
        saved = -float(self._cost @ change)
        return saved if abs(saved) > _ROUNDING * (np.abs(self._cost) @ np.abs(change)) else 0.0


def _adapter(engine: Engine, program: Program, start: Basis | None) -> Adapt:
    try:
        from esm_xl.solving.engines.highs_repeated import RepeatedSolves
    except ImportError:
        return _adapter_without_highs(engine, program)
    return RepeatedSolves(program, start).solve


def _adapter_without_highs(engine: Engine, program: Program) -> Adapt:
    rows = np.flatnonzero(np.isfinite(program.row_low))
    in_force = program.restricted(rows, np.arange(len(program.cost)))
    turns = iter(range(1 + _MOST_ROWS_BY_FILE // max(len(rows), 1)))

    def adapt(shift: Floats) -> Solution:
        if next(turns, None) is None:
            return Solution("stopped")
        shifted = replace(in_force, row_low=shift[rows], row_high=in_force.row_high + shift[rows])
        return engine.solve(shifted, None)

    return adapt
