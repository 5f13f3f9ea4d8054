"""Any other solver that PuLP knows, through PuLP."""

import contextlib

import numpy as np
import pulp

from esm_xl.data.program import Basis, Program, Solution
from esm_xl.solving.engines import MIP_GAP, SolverFailed
from esm_xl.solving.to_pulp import to_pulp


def installed() -> list[str]:
    return ["cbc", "highs", *(name for name in pulp.listSolvers(True) if name not in ("PULP_CBC_CMD", "HiGHS"))]


def find(wanted: str) -> str | None:
    """`glpk` finds GLPK_CMD."""
    for name in pulp.listSolvers():
        if wanted in (name.casefold(), name.casefold().rpartition("_")[0]):
            with contextlib.suppress(pulp.PulpSolverError):
                if pulp.getSolver(name, msg=False).available():
                    return str(name)
    return None


def solve(name: str, program: Program, start: Basis | None) -> Solution:
    problem, variables = to_pulp(program)
    solver = pulp.getSolver(name, msg=True)
    solver.tmpDir = "."
    if program.integer.any():
        solver.optionsDict["gapRel"] = MIP_GAP
    try:
        problem.solve(solver)
    except pulp.PulpSolverError as cause:
        raise SolverFailed(f"{name} failed: {cause}") from cause
    if problem.status in (pulp.LpStatusInfeasible, pulp.LpStatusUnbounded, pulp.LpStatusUndefined):
        return Solution("no_solution")
    # `status` says Optimal for a solve that was cut short; only `sol_status` tells.
    if problem.sol_status != pulp.LpSolutionOptimal:
        return Solution("stopped")
    x = np.array([variable.value() or 0.0 for variable in variables])
    if program.integer.any():
        return Solution("optimal", x, bound=program.objective(x) - MIP_GAP * abs(program.cost @ x))
    return Solution("optimal", x, np.array([row.pi or 0.0 for row in problem.constraints()]))
