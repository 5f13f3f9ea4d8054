"""The small problem that chooses the integer columns. It has no hours: what they cost, it knows only by cuts.

The cost of the best plan is convex in the choice. So the duals of any one solve give a plane under it: a cut.
"""

from dataclasses import replace

import numpy as np
from scipy import sparse

from esm_xl.data.numpy_types import Floats
from esm_xl.data.program import Program, Solution
from esm_xl.solving.certificate import cost_incurred
from esm_xl.solving.engines import highs

_MONEY_UNIT = 1e-4
"""As a share of the cost incurred."""
_STEEPEST_CUT = 1e6
"""In that unit. A steeper one, as from a penalty, would leave the solver's proofs to its rounding errors."""
_DISTANCE_WEIGHT = 0.1
"""Money that is invested otherwise than in the relaxation's optimum counts as if this share of it were lost."""
_CLOSE_ENOUGH = 1.0
"""How far, in the money unit, a choice may be from the best by that measure."""


class Master:
    """For a scaled program. Its columns: the investments, how far each is from the centre, and the cost above it."""

    def __init__(self, program: Program, centre: Solution) -> None:
        """`centre` is the optimum of the relaxation."""
        self._program = program
        self._columns = np.flatnonzero(program.investment | program.integer)
        self._least_cost = program.objective(centre.x)
        self._unit = _MONEY_UNIT * cost_incurred(program, centre.x)
        self._small = self._near(centre.x[self._columns])
        self.add_cut(centre)

    def add_cut(self, found: Solution) -> bool:
        """From a proven optimum. False if the cut is too steep to be of use."""
        program, small = self._program, self._small
        slopes = np.where(program.integer, program.reduced_costs(found.duals), 0.0) / self._unit
        if np.abs(slopes).max() > _STEEPEST_CUT:
            return False
        cut = np.zeros(len(small.cost))
        cut[: len(self._columns)] = -slopes[self._columns]
        cut[-1] = 1
        self._small = replace(
            small,
            matrix=sparse.vstack([small.matrix, sparse.csr_array(cut[None])], format="csr"),
            row_low=np.r_[small.row_low, self._extra(program.objective(found.x)) - slopes @ found.x],
            row_high=np.r_[small.row_high, np.inf],
        )
        return True

    def choose(self, most_cost: float) -> Solution:
        """A choice near the centre that may cost so little. "no_solution" proves that every plan costs more."""
        high = np.r_[self._small.high[:-1], self._extra(most_cost)]
        found = highs.good_choice(replace(self._small, high=high, allowed_gap=_CLOSE_ENOUGH))
        if found.verdict != "optimal":
            return found
        x = np.zeros(len(self._program.cost))
        x[self._columns] = found.x[: len(self._columns)]
        return Solution("optimal", x)

    def _extra(self, cost: float) -> float:
        return (cost - self._least_cost) / self._unit

    def _near(self, centre: Floats) -> Program:
        """The rows that have no hourly column, and distance ≥ |investment − centre| for investments that cost."""
        program = self._program
        rows = np.flatnonzero(~program.touching(~program.investment & ~program.integer))
        own = program.restricted(rows, self._columns)
        costly = np.flatnonzero((own.cost != 0) & ~own.integer)
        count = len(costly)
        picked = sparse.eye_array(len(centre), format="csr")[costly]
        distances = sparse.eye_array(count, count + 1)
        blocks = [
            [own.matrix, sparse.csr_array((len(rows), count + 1))],
            [-picked, distances],
            [picked, distances],
        ]
        weights = _DISTANCE_WEIGHT * np.abs(own.cost[costly]) / self._unit
        return Program(
            matrix=sparse.block_array(blocks, format="csr"),
            row_low=np.r_[own.row_low, -centre[costly], centre[costly]],
            row_high=np.r_[own.row_high, np.full(2 * count, np.inf)],
            cost=np.r_[np.zeros(len(centre)), weights, 1.0],
            low=np.r_[own.low, np.zeros(count + 1)],
            high=np.r_[own.high, np.full(count + 1, np.inf)],
            integer=np.r_[own.integer, np.zeros(count + 1, dtype=bool)],
            investment=np.ones(len(centre) + count + 1, dtype=bool),
        )
