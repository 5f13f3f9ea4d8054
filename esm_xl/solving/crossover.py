"""From an estimate to the exact optimum, in few simplex steps.

The estimate shows which columns stand at a bound and which rows are tight in every optimum. With those held, the LP
that is left is small. Its basis lacks only the duals of rows that it found redundant, and those are pinned at the
estimate's. Pushing them to a vertex, as solvers' own crossovers do, takes thousands of dense steps and proves no more.
"""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from esm_xl.data.numpy_types import Bools, Floats
from esm_xl.data.program import Basis, Program, Solution
from esm_xl.solving.ceilings import solve_with_bounds
from esm_xl.solving.certificate import is_feasible
from esm_xl.solving.engines import Engine
from esm_xl.solving.engines.choice import in_process
from esm_xl.solving.memory import release_freed_memory
from esm_xl.solving.scaling import clean_point, money_unit
from esm_xl.solving.warm_start import solve_from

if TYPE_CHECKING:
    from esm_xl.solving.interior import Estimate

_CLEAR_PRESSURE = 1e3
_CERTAIN_PRESSURE = 1e6
_LONG_FROM_FLOWS_PER_CAPACITY = 400


def solve_from_estimate(engine: Engine, program: Program, estimate: Estimate) -> Solution:
    """For a scaled program. The solver is spared the columns that are certainly at a bound.

    So the answer is only a claim, until it has been proven on the whole program.
    """
    helper = in_process(engine)
    start = _basis_near(helper, program, estimate)
    if start is None:
        return Solution("stopped")
    in_play = start.columns | (np.abs(estimate.column_pressure) < _CERTAIN_PRESSURE)
    rows = program.touching(in_play)
    found = _solve_part(helper, program, start, rows, in_play)
    if found.basis is None:
        return solve_from(engine, program, start)
    if engine.name == helper.name:
        return found

    release_freed_memory()
    # Every row costs PuLP time and memory, so those with plenty of room are first left out too.
    may_bind = ~found.basis.rows | (estimate.row_pressure > 1 / _CERTAIN_PRESSURE)
    lean = _solve_part(engine, program, found.basis, rows & may_bind, in_play)
    if lean.basis and is_feasible(program, clean_point(program, lean.x)):
        return lean
    return _solve_part(engine, program, found.basis, rows, in_play)


def _solve_part(engine: Engine, program: Program, start: Basis, in_force: Bools, in_play: Bools) -> Solution:
    """The other columns stay at their bounds, and the other rows keep their pinned duals."""
    rows, columns = np.flatnonzero(in_force), np.flatnonzero(in_play)
    x = np.where(start.at_high, program.high, program.low)
    found = solve_from(engine, program.restricted(rows, columns, x), start.restricted(rows, columns))
    if found.basis is None:
        return Solution("stopped")
    duals, pins = start.pins.copy(), start.pins.copy()
    x[columns], duals[rows], pins[rows] = found.x, found.duals, found.basis.pins
    basis = found.basis.within(program, rows, columns)
    at_high = np.where(in_play, basis.at_high, start.at_high)
    return Solution("optimal", x, duals, basis=replace(basis, at_high=at_high, pinned_duals=pins))


def _basis_near(engine: Engine, program: Program, estimate: Estimate) -> Basis | None:
    at_low, at_high = estimate.column_pressure > _CLEAR_PRESSURE, estimate.column_pressure < -_CLEAR_PRESSURE
    tight = estimate.row_pressure > _CLEAR_PRESSURE
    x = np.select([at_low, at_high], [program.low, program.high], estimate.x)
    # The rows are moved by the estimate's small errors, so that there is certainly a solution.
    activity = program.matrix @ x
    row_low = np.where(tight, activity, np.minimum(program.row_low, activity))
    preference = np.ones(len(x)) if program.tie_cost is None else program.tie_cost
    face = replace(
        program, row_low=row_low, row_high=np.where(tight, row_low, np.inf), cost=preference / money_unit(preference)
    )
    is_open = ~at_low & ~at_high
    rows, columns = np.flatnonzero(program.touching(is_open)), np.flatnonzero(is_open)
    vertex = _vertex(engine, face.restricted(rows, columns, x), x[columns])
    if vertex is None:
        return None
    basis = vertex.within(program, rows, columns)
    pins = np.where(basis.rows & tight, estimate.duals, 0.0)
    return replace(basis, at_high=basis.at_high | at_high, pinned_duals=pins)


def _vertex(engine: Engine, face: Program, x: Floats) -> Basis | None:
    """`x` is a feasible point. Rounding errors can defeat either way, so each stands in for the other."""
    if not face.matrix.nnz:
        return None
    if len(x) > _LONG_FROM_FLOWS_PER_CAPACITY * face.investment.sum() > 0:
        return _capacities_last(engine, face, x) or engine.solve(face, None).basis
    return engine.solve(face, None).basis or _capacities_last(engine, face, x)


def _capacities_last(engine: Engine, face: Program, x: Floats) -> Basis | None:
    """Capacities tie all hours together, and make every simplex step dense. So they wait for the rest."""
    rows, flows = np.flatnonzero(face.touching(~face.investment)), np.flatnonzero(~face.investment)
    operation = solve_with_bounds(engine, face.restricted(rows, flows, x)).basis if rows.size else None
    if operation is None:
        return None
    start = operation.within(face, rows, flows)
    return _released(engine, face, x, replace(start, at_high=start.at_high | face.investment))


def _released(engine: Engine, face: Program, held_at: Floats, start: Basis) -> Basis | None:
    """A simplex start has its columns at bounds, so each capacity is split in two: a part up to where it was held,
    which starts at that bound, and a part beyond it, which starts at 0.
    """
    split = np.flatnonzero(face.investment)
    up_to_held = replace(face, high=np.where(face.investment, held_at, face.high))
    widened = up_to_held.with_copies(split, sign=1.0, high=(face.high - held_at)[split])
    height, width = face.matrix.shape
    found = engine.solve(widened, start.within(widened, np.arange(height), np.arange(width)))
    if found.basis is None:
        return None
    x = found.x[:width]
    x[split] += found.x[width:]
    basic = found.basis.columns[:width]
    basic[split] |= found.basis.columns[width:]
    return Basis.at(face, x, basic, found.basis.rows)
