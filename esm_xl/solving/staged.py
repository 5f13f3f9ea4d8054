"""Solves from estimated capacities, in two cheap stages in place of one dear one.

Capacities tie all hours together, and make every simplex step dense. With them fixed, running the system is solved
in very sparse steps. From that basis, with capacities near their optimum, few dense steps remain.
"""

from dataclasses import replace

import numpy as np

from esm_xl.data.inputs import Floats
from esm_xl.data.program import Basis, Program, Solution
from esm_xl.solving.ceilings import solve_with_bounds
from esm_xl.solving.engines import Engine
from esm_xl.solving.engines.choice import in_process
from esm_xl.solving.scaling import TYPICAL

_MARGINS = (1e-4, 2e-2)
"""How far above the estimate capacities are fixed, so that its small errors leave the system able to run."""


def solve_from_estimate(engine: Engine, program: Program, estimated: Floats) -> Solution:
    for margin in _MARGINS:
        generous = estimated * (1 + margin) + margin * TYPICAL / 100
        capacities = np.clip(generous, program.low, program.high)
        if start := _operating_basis(in_process(engine), program, capacities):
            return _release(engine, program, capacities, start)
    return Solution("stopped")


def _operating_basis(engine: Engine, program: Program, capacities: Floats) -> Basis | None:
    """The basis of the best way to run these capacities, as one of the whole program."""
    rows = np.flatnonzero(program.touching(~program.investment))
    columns = np.flatnonzero(~program.investment)
    found = solve_with_bounds(engine, program.restricted(rows, columns, capacities))
    if found.basis is None:
        return None
    basis = found.basis.within(program, rows, columns)
    return replace(basis, at_high=basis.at_high | program.investment)


def _release(engine: Engine, program: Program, capacities: Floats, start: Basis) -> Solution:
    """The whole program, exactly. A simplex start has its columns at bounds, so each capacity is split in two:
    a part up to the estimate, which starts at that bound, and a part beyond it, which starts at 0.
    """
    split = np.flatnonzero(program.investment)
    up_to_estimate = replace(program, high=np.where(program.investment, capacities, program.high))
    widened = up_to_estimate.with_copies(split, sign=1.0, high=(program.high - capacities)[split])
    height, width = program.matrix.shape
    found = engine.solve(widened, start.within(widened, np.arange(height), np.arange(width)))
    if found.basis is None:
        return Solution(found.verdict)

    x = found.x[:width]
    x[split] += found.x[width:]
    basic = found.basis.columns[:width]
    basic[split] |= found.basis.columns[width:]
    return replace(found, x=x, basis=Basis.at(program, x, basic, found.basis.rows))
