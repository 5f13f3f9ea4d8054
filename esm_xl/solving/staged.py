"""Solves from estimated capacities, in two cheap stages in place of one dear one.

Capacities tie all hours together, and make every simplex step dense. With them fixed, running the system is solved
in very sparse steps. From that basis, with capacities near their optimum, few dense steps remain.
"""

from dataclasses import replace

import numpy as np
from scipy import sparse

from esm_xl.inputs import Floats
from esm_xl.program import Basis, Program, Solution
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
    operation = program.restricted(rows, columns, capacities)

    # A row on one column, such as output ≤ capacity, is now a bound. The lowest such ceiling stands for them all.
    matrix = operation.matrix
    leading = matrix.indptr[:-1]
    ceilings = np.flatnonzero((np.diff(matrix.indptr) == 1) & (matrix.data[leading] < 0) & np.isinf(operation.row_high))
    bounded, heights = matrix.indices[leading[ceilings]], operation.row_low[ceilings] / matrix.data[leading[ceilings]]
    highest_first = np.argsort(-heights, kind="stable")
    lowest_ceiling, high = np.full(len(columns), -1), operation.high.copy()
    lowest_ceiling[bounded[highest_first]] = ceilings[highest_first]
    np.minimum.at(high, bounded, np.maximum(heights, operation.low[bounded]))
    others = np.setdiff1d(np.arange(len(rows)), ceilings, assume_unique=True)
    found = engine.solve(replace(operation.restricted(others, np.arange(len(columns))), high=high), None).basis
    if found is None:
        return None

    at_ceiling = found.at_high & (high < operation.high)
    basic_columns, basic_rows = np.zeros(len(program.cost), dtype=bool), np.ones(len(program.row_low), dtype=bool)
    basic_columns[columns] = found.columns | at_ceiling
    basic_rows[rows[others]] = found.rows
    basic_rows[rows[lowest_ceiling[at_ceiling]]] = False
    at_high = program.investment.copy()
    at_high[columns] = found.at_high & ~at_ceiling
    return Basis(basic_columns, basic_rows, at_high)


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
        binary=np.r_[program.binary, nothing],
        investment=np.r_[program.investment, nothing],
    )
    found = engine.solve(widened, Basis(np.r_[start.columns, nothing], start.rows, np.r_[start.at_high, nothing]))
    if found.basis is None:
        return Solution(found.verdict)
    x, basic = found.x[:width], found.basis.columns[:width]
    x[split] += found.x[width:]
    basic[split] |= found.basis.columns[width:]
    return replace(found, x=x, basis=Basis(basic, found.basis.rows, ~basic & (x >= program.high)))
