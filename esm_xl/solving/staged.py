"""Solves from estimated capacities, in two cheap stages in place of one dear one.

Capacities tie all hours together, and make every simplex step dense. With them fixed, running the system is solved
in very sparse steps. From that basis, with capacities near their optimum, few dense steps remain.
"""

from dataclasses import replace

import numpy as np
from scipy import sparse

from esm_xl.data.inputs import Floats
from esm_xl.data.program import Basis, Program, Solution
from esm_xl.solving.ceilings import solve_with_bounds
from esm_xl.solving.engines import Engine
from esm_xl.solving.scaling import TYPICAL

_MARGINS = (1e-4, 2e-2)
"""How far above the estimate capacities are fixed, so that its small errors leave the system able to run."""


def solve_from_estimate(engine: Engine, program: Program, estimated: Floats) -> Solution | None:
    for margin in _MARGINS:
        capacities = np.clip(estimated * (1 + margin) + margin * TYPICAL / 100, program.low, program.high)
        if start := _operating_basis(engine, program, capacities):
            return _release(engine, program, capacities, start)
    return None


def _operating_basis(engine: Engine, program: Program, capacities: Floats) -> Basis | None:
    """The basis of the best way to run these capacities, as one of the whole program."""
    rows, columns = np.flatnonzero(program.touching(~program.investment)), np.flatnonzero(~program.investment)
    found = solve_with_bounds(engine, program.restricted(rows, columns, capacities)).basis
    if found is None:
        return None
    basis = Basis(np.zeros(len(program.cost), bool), np.ones(len(program.row_low), bool), program.investment.copy())
    basis.columns[columns], basis.rows[rows], basis.at_high[columns] = found.columns, found.rows, found.at_high
    return basis


def _release(engine: Engine, program: Program, capacities: Floats, start: Basis) -> Solution:
    """The whole program, exactly. A simplex start has its columns at bounds, so each capacity is split in two:
    a part up to the estimate, which starts at that bound, and a part beyond it, which starts at 0.
    """
    split, width = np.flatnonzero(program.investment), len(program.cost)
    nothing = np.zeros(len(split), dtype=bool)
    widened = replace(
        program,
        matrix=sparse.hstack([program.matrix, program.matrix[:, split]], format="csr"),
        cost=np.r_[program.cost, program.cost[split]],
        low=np.r_[program.low, np.zeros(len(split))],
        high=np.r_[np.where(program.investment, capacities, program.high), (program.high - capacities)[split]],
        integer=np.r_[program.integer, nothing],
        investment=np.r_[program.investment, nothing],
    )
    found = engine.solve(widened, Basis(np.r_[start.columns, nothing], start.rows, np.r_[start.at_high, nothing]))
    if found.basis is None:
        return Solution(found.verdict)
    x, basic = found.x[:width], found.basis.columns[:width]
    x[split] += found.x[width:]
    basic[split] |= found.basis.columns[width:]
    return replace(found, x=x, basis=Basis(basic, found.basis.rows, ~basic & (x >= program.high)))
