"""The least or the most of a capacity among the plans up to a cost, and the cheapest plan that has it."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from esm_xl.data.numpy_types import Floats
from esm_xl.data.program import Basis, Program, Solution
from esm_xl.solving.scaling import typical_flow
from esm_xl.solving.solver import Solver, SolverStopped

_ROUNDING = 1e-10
"""Of the costs incurred: so that the optimum itself is within a slack of 0."""
_NEGLIGIBLE_FLOW = 1e-6


@dataclass(frozen=True)
class CostLimit:
    most: float
    incurred: float
    """The optimum's costs and earnings alike, so that they cannot cancel. Rounding is measured against it."""

    @staticmethod
    def above(optimum: float, slack: float, incurred: float) -> "CostLimit":
        """`slack` is a share of the optimum, whatever its sign."""
        return CostLimit(optimum + max(slack * abs(optimum), _ROUNDING * incurred), incurred)

    def admits(self, cost: float) -> bool:
        """To the tolerance of the audit."""
        return cost <= self.most + 1e-6 * max(self.incurred, abs(self.most))


def extreme_plan(
    program: Program, wanted: Floats, limit: CostLimit, optimum: Basis | None, solver: Solver
) -> Solution | None:
    """The plan with the least wanted·x. None if that falls without limit."""
    program = _without_unaffordable(program, limit)
    affordable = _with_ceiling(program, program.cost * program.movable, limit.most - program.offset)
    start = _as_start(optimum, affordable) if optimum and optimum.fits(program) else None
    extreme = solver.solve(replace(affordable, cost=wanted, offset=0.0, tie_cost=None), start)
    if extreme.verdict != "optimal":
        _confirm_feasible(affordable, start, solver)
        return None
    # Where the limit on cost is not reached, that plan may waste the rest on anything.
    cheapest = solver.solve(_with_ceiling(program, wanted, float(wanted @ extreme.x)), extreme.basis)
    return cheapest if cheapest.verdict == "optimal" else extreme


def _as_start(optimum: Basis, affordable: Program) -> Basis:
    """The row of costs is basic. Pinned duals belong to the costs, which are no longer minimised."""
    start = optimum.within(affordable, np.arange(len(optimum.rows)), np.arange(len(optimum.columns)))
    return replace(start, pinned_duals=None)


def _without_unaffordable(program: Program, limit: CostLimit) -> Program:
    """Holds at 0 what the whole budget would buy next to nothing of, such as unmet demand at a penalty of 1e12.

    In the row of costs, a solver's rounding error in such a column would pay for everything else.
    """
    budget = limit.incurred + abs(limit.most)
    unaffordable = program.cost * (_NEGLIGIBLE_FLOW * typical_flow(program)) > budget
    held = unaffordable & (program.low == 0) & ~program.integer & (budget > 0)
    return replace(program, high=np.where(held, 0.0, program.high))


def _with_ceiling(program: Program, coefficients: Floats, most: float) -> Program:
    return replace(
        program,
        matrix=sparse.vstack([program.matrix, sparse.csr_array(-coefficients[np.newaxis])], format="csr"),
        row_low=np.r_[program.row_low, -most],
        row_high=np.r_[program.row_high, np.inf],
    )


def _confirm_feasible(affordable: Program, start: Basis | None, solver: Solver) -> None:
    """Solvers do not tell unbounded from infeasible. The optimum is feasible, so the latter would be their fault."""
    costless = replace(affordable, cost=np.zeros_like(affordable.cost), tie_cost=None)
    if solver.solve(costless, start).verdict != "optimal":
        message = (
            "The solver found no plan within the slack, though there is one. Try a larger slack, or another solver."
        )
        raise SolverStopped("solver-failed", message)
