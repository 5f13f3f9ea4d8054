"""Solves from a basis, whose duals may be partly pinned."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from esm_xl.data.program import Basis, Program, Solution
from esm_xl.solving.engines import Engine


def solve_from(engine: Engine, program: Program, start: Basis) -> Solution:
    """Each pin becomes a basic column that is held at 0, and costs the dual. Such a column changes no optimum."""
    pinned = np.flatnonzero((start.pins != 0) & start.rows)
    if not pinned.size:
        return engine.solve(program, start)
    height, width = program.matrix.shape
    with_pins = program.with_columns(sparse.eye_array(height, format="csc")[:, pinned], start.pins[pinned])
    with_pins.high[width:] = 0
    widened = start.within(with_pins, np.arange(height), np.arange(width))
    widened.columns[width:] = True
    widened.rows[pinned] = False

    found = engine.solve(with_pins, replace(widened, most_steps=start.most_steps, same_costs=start.same_costs))
    if found.basis is None:
        return replace(found, x=found.x[:width])
    still_pinned = pinned[found.basis.columns[width:]]
    basis = found.basis.restricted(np.arange(height), np.arange(width))
    basis.rows[still_pinned] = True
    pins = np.zeros(height)
    pins[still_pinned] = start.pins[still_pinned]
    return replace(found, x=found.x[:width], basis=replace(basis, pinned_duals=pins))
