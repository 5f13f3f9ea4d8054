"""What relaxing a limit a little really saves. At a kink the duals are not unique, and one of them may say far more.

The answer is the best way to adapt the plan to a small step: an LP in which only the tight rows and bounds count.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy import sparse

from esm_xl.data.inputs import Bools, Floats
from esm_xl.data.program import Basis, Program, Solution
from esm_xl.solving.certificate import row_sizes
from esm_xl.solving.cost_tiers import at_moderate_costs, cost_tiers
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
    scaled = Scaled(presolved.program)
    optimum = replace(
        solution,
        x=x[columns] / scaled.column_units,
        duals=solution.duals[rows] / scaled.row_factors,
        basis=solution.basis and solution.basis.restricted(rows, columns).with_duals_times(1 / scaled.row_factors),
    )
    steps = SmallSteps(*at_moderate_costs(engine, scaled.program, optimum), true_cost=scaled.program.cost)
    relief = sparse.csr_array(relief[:, rows] * scaled.row_factors)[:, steps.rows]
    if not steps.rows.size:
        return -own_cost
    adapt = _adapter(engine, steps.program, steps.start)
    saved = [steps.saving(adapt, relief[[direction]].toarray()[0]) for direction in range(len(own_cost))]
    return np.array(saved) - own_cost


class SmallSteps:
    """The ways in which an optimum of a scaled program can change, as a program whose point 0 is that optimum.

    Its costs are the reduced costs, and the duals as the costs of slack in their rows. They are 0 for a column that may
    move both ways, so rounding cannot make it unbounded.
    """

    def __init__(self, original: Program, optimum: Solution, true_cost: Floats) -> None:
        basis = optimum.basis
        slack = original.matrix @ optimum.x - original.row_low
        tight = original.equalities | (optimum.duals != 0) | (slack <= _TIGHT * row_sizes(original, optimum.x))
        # A row with room is kept only where the basis needs it.
        self.rows = np.flatnonzero(tight if basis is None else tight | ~basis.rows)
        self._tight = tight[self.rows]
        self._tiers = cost_tiers(true_cost)

        columns = np.arange(len(original.cost))
        kept = original.restricted(self.rows, columns)
        self.program = _cone(kept, optimum.x, optimum.duals[self.rows], self._tight)
        self.start = None
        if basis:
            start = basis.restricted(self.rows, columns).within(self.program, np.arange(len(self.rows)), columns)
            self.start = Basis.at(self.program, np.zeros(len(start.columns)), start.columns, start.rows)

    def saving(self, adapt: Adapt, relief: Floats) -> float:
        """Per unit of a step that adds `relief` to the rows."""
        relief = relief * self._tight
        if not relief.any():
            return 0.0
        length = TYPICAL / np.abs(relief).max()
        found = adapt(-relief * length)
        if found.verdict != "optimal":
            return -np.inf if found.verdict == "no_solution" else np.nan
        change = without_dust(found.x[: len(self._tiers[0])]) / length
        # Tier by tier, so that penalties which cancel take nothing else with them.
        return sum(-_without_rounding(tier, change) for tier in self._tiers)


def _without_rounding(cost: Floats, change: Floats) -> float:
    total = float(cost @ change)
    return total if abs(total) > _ROUNDING * (np.abs(cost) @ np.abs(change)) else 0.0


def _cone(program: Program, x: Floats, duals: Floats, tight: Bools) -> Program:
    """The program's own columns, and then a slack column for each inequality that has a price."""
    at_low = x - program.low <= DUST
    at_high = program.high - x <= DUST
    reduced = program.reduced_costs(duals)
    at_its_bound = np.where(reduced > 0, at_low, at_high)
    reduced[~(priced_columns(program, duals) & at_its_bound)] = 0

    has_slack = (duals > 0) & ~program.equalities
    slack_columns = -sparse.eye_array(len(duals), format="csc")[:, has_slack]
    slack_count = int(has_slack.sum())
    cost = np.r_[reduced, duals[has_slack]]
    return Program(
        matrix=sparse.hstack([program.matrix, slack_columns], format="csr"),
        row_low=np.where(tight, 0.0, -np.inf),
        row_high=np.where(has_slack | program.equalities, 0.0, np.inf),
        cost=cost / money_unit(cost),
        low=np.r_[np.where(at_low, 0.0, -np.inf), np.zeros(slack_count)],
        high=np.r_[np.where(at_high, 0.0, np.inf), np.full(slack_count, np.inf)],
        integer=np.zeros(len(cost), dtype=bool),
        investment=np.zeros(len(cost), dtype=bool),
    )


def _adapter(engine: Engine, program: Program, start: Basis | None) -> Adapt:
    try:
        from esm_xl.solving.engines.highs_cone import ConeSolver
    except ImportError:
        return _adapter_without_highs(engine, program)
    return ConeSolver(program, start).solve


def _adapter_without_highs(engine: Engine, program: Program) -> Adapt:
    rows = np.flatnonzero(np.isfinite(program.row_low))
    in_force = program.restricted(rows, np.arange(len(program.cost)))
    solves_left = 1 + _MOST_ROWS_BY_FILE // len(program.row_low)

    def adapt(shift: Floats) -> Solution:
        nonlocal solves_left
        if not solves_left:
            return Solution("stopped")
        solves_left -= 1
        shifted = replace(in_force, row_low=shift[rows], row_high=in_force.row_high + shift[rows])
        return engine.solve(shifted, None)

    return adapt
