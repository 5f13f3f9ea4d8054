"""HiGHS, given the matrices directly."""

import highspy
import numpy as np

from esm_xl.data.inputs import Bools
from esm_xl.data.program import Basis, Program, Solution, Verdict
from esm_xl.solving.engines import MIP_GAP

VERSION = f"{highspy.HIGHS_VERSION_MAJOR}.{highspy.HIGHS_VERSION_MINOR}.{highspy.HIGHS_VERSION_PATCH}"

_PRIMAL_SIMPLEX = 4
_DEVEX = 1
_ROW_WISE = 2
_MINIMISE = 1
_BRIEF_SEARCH: dict[str, bool | int | float] = {
    "output_flag": False,
    "mip_rel_gap": 0.3,
    "mip_max_nodes": 2000,
    "mip_allow_restart": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_pscost_minreliable": 0,
}
_VERDICTS: dict[highspy.HighsModelStatus, Verdict] = {
    highspy.HighsModelStatus.kOptimal: "optimal",
    highspy.HighsModelStatus.kInfeasible: "no_solution",
    highspy.HighsModelStatus.kUnbounded: "no_solution",
    highspy.HighsModelStatus.kUnboundedOrInfeasible: "no_solution",
}


def solve(program: Program, start: Basis | None) -> Solution:
    highs = loaded(program, start)
    if start and not start.same_costs:
        highs.setOptionValue("simplex_strategy", _PRIMAL_SIMPLEX)
    if start and start.most_steps:
        highs.setOptionValue("simplex_iteration_limit", start.most_steps)
    return _run(highs, program)


def solve_with_new_bounds(program: Program, start: Basis | None) -> Solution:
    """`start` was optimal for other bounds. That suits the dual simplex method, for as many steps as it takes."""
    return _run(loaded(program, start), program)


def good_choice(program: Program) -> Solution:
    """A point with whole numbers, after a limited search. Only "no_solution" is proven."""
    highs = loaded(program, None)
    for option, value in _BRIEF_SEARCH.items():
        highs.setOptionValue(option, value)
    highs.run()
    if highs.getInfo().primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible:
        return Solution("optimal", np.array(highs.getSolution().col_value))
    return Solution("no_solution" if verdict_of(highs) == "no_solution" else "stopped")


def rows_after_presolve(program: Program) -> int:
    highs = loaded(program, None)
    highs.presolve()
    return int(highs.getPresolvedLp().num_row_)


def _run(highs: highspy.Highs, program: Program) -> Solution:
    highs.run()
    verdict = verdict_of(highs)
    if verdict != "optimal":
        return Solution(verdict)
    found = highs.getSolution()
    x = np.array(found.col_value)
    if program.integer.any():
        return Solution("optimal", x, bound=highs.getInfo().mip_dual_bound + program.offset)
    ending = highs.getBasis()
    basis = Basis.at(program, x, _is_basic(ending.col_status), _is_basic(ending.row_status))
    return Solution("optimal", x, np.array(found.row_dual), basis=basis)


def loaded(program: Program, start: Basis | None) -> highspy.Highs:
    """A HiGHS that holds the program, without its offset, and is ready to run."""
    highs = highspy.Highs()
    highs.setOptionValue("mip_rel_gap", MIP_GAP)
    if program.allowed_gap:
        highs.setOptionValue("mip_abs_gap", program.allowed_gap)
    highs.setOptionValue("mip_feasibility_tolerance", 1e-8)
    highs.setOptionValue("allow_unbounded_or_infeasible", True)
    matrix = program.matrix
    highs.passModel(
        matrix.shape[1], matrix.shape[0], matrix.nnz, _ROW_WISE, _MINIMISE, 0.0,
        program.cost, program.low, program.high, program.row_low, program.row_high,
        matrix.indptr.astype(np.int32), matrix.indices.astype(np.int32), matrix.data, program.integer.astype(np.int32),
    )  # fmt: skip
    if start:
        # The program is scaled, and its start nearly optimal: scaling again, or perturbing, multiplies the steps.
        highs.setOptionValue("simplex_scale_strategy", 0)
        highs.setOptionValue("primal_simplex_bound_perturbation_multiplier", 0.0)
        highs.setBasis(_highs_basis(start))
    if start or not program.investment.any():
        # Where steps are few, or sparse, exact edge weights take longer than they save.
        highs.setOptionValue("simplex_dual_edge_weight_strategy", _DEVEX)
    return highs


def verdict_of(highs: highspy.Highs) -> Verdict:
    return _VERDICTS.get(highs.getModelStatus(), "stopped")


def _is_basic(statuses: list[highspy.HighsBasisStatus]) -> Bools:
    return np.fromiter(map(int, statuses), dtype=int) == int(highspy.HighsBasisStatus.kBasic)


def _highs_basis(start: Basis) -> highspy.HighsBasis:
    status = highspy.HighsBasisStatus
    choices = np.array([status.kLower, status.kBasic, status.kUpper], dtype=object)
    basis = highspy.HighsBasis()
    basis.col_status = choices[start.columns + 2 * start.at_high].tolist()
    basis.row_status = choices[start.rows.astype(int)].tolist()
    basis.alien = start.columns.sum() + start.rows.sum() != len(start.rows)
    basis.valid = True
    return basis
