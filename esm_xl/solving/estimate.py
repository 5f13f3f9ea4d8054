"""A close estimate of the optimum, by PIQP's interior point method. It is only ever a place to start from."""

import numpy as np
import piqp
from scipy import sparse

from esm_xl.inputs import Floats
from esm_xl.program import Program
from esm_xl.solving.scaling import TYPICAL

_ITERATIONS = 200


def estimate(program: Program, tolerance: float = 1e-6) -> Floats | None:
    """For a scaled program. None if the method does not settle, as happens where there is no solution."""
    solver = piqp.SparseSolver()
    solver.settings.eps_abs, solver.settings.eps_rel = tolerance, tolerance / 100
    solver.settings.eps_duality_gap_rel = tolerance
    solver.settings.max_iter = _ITERATIONS
    equal, width = np.isfinite(program.row_high), len(program.cost)
    bounds = program.row_low / TYPICAL
    solver.setup(
        sparse.csc_matrix((width, width)), program.cost / TYPICAL,
        sparse.csc_matrix(program.matrix[equal]), bounds[equal],
        sparse.csc_matrix(program.matrix[~equal]), bounds[~equal], program.row_high[~equal],
        program.low / TYPICAL, program.high / TYPICAL,
    )  # fmt: skip
    status = solver.solve()
    print(f"Interior point estimate: {status.name} after {solver.result.info.iter} iterations", flush=True)
    return np.array(solver.result.x) * TYPICAL if status == piqp.PIQP_SOLVED else None
