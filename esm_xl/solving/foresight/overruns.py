"""A window that cannot keep to its share of a limit over the horizon misses it by as little as it can."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy import sparse

from esm_xl.data.named import Array
from esm_xl.data.problems import Cell, Problem, warning
from esm_xl.model import Model
from esm_xl.schema import declaration
from esm_xl.solving.foresight.horizon_limits import HorizonRows, spans_horizon
from esm_xl.solving.foresight.window import Window
from esm_xl.solving.solver import Solver
from esm_xl.text.wording import listing

_MARGIN = 1e-9
"""So that rounding does not make the least overrun too small."""


def least_overruns(model: Model, solver: Solver) -> dict[str, Array]:
    """For `Window.overruns`. There are none if the shares are not why the window's model has no solution."""
    program = model.program
    rows = np.flatnonzero(HorizonRows.of(model).may_wait(model))
    if not rows.size:
        return {}
    height, width = program.matrix.shape
    sizes = np.abs(program.row_low[rows])
    sizes = np.where(sizes > 0, sizes, sizes.max() or 1)
    slacks = sparse.csr_array((np.ones(len(rows)), (rows, np.arange(len(rows)))), (height, len(rows)))
    costless = replace(program, cost=np.zeros(width), offset=0.0, tie_cost=None)
    found = solver.solve(costless.with_columns(slacks, cost=sizes.max() / sizes))
    if found.verdict != "optimal":
        return {}
    overrun = np.zeros(height)
    overrun[rows] = np.where(found.x[width:] > 0, found.x[width:] + _MARGIN * (sizes + found.x[width:]), 0)
    spanning = filter(spans_horizon, model.rows)
    return {block.name: block.pick(overrun) for block in spanning if overrun[block.listed].any()}


def overrun_warnings(whole: Model, windows: list[Window]) -> list[Problem]:
    """One for each limit whose share was missed."""
    years_by_limit = defaultdict(list)
    for window in windows:
        for limit in _limits_overrun(whole, window):
            years_by_limit[limit].append(whole.inputs.members["year"][window.first])
    return [
        warning(
            "foresight-share",
            cell,
            f"With Foresight, this {sheet} is shared out over the years. The planning of {listing(years)} could not "
            "keep to its share, and came as near as it could. Later years make up for it.",
        )
        for (sheet, cell), years in years_by_limit.items()
    ]


def _limits_overrun(whole: Model, window: Window) -> Iterator[tuple[str, Cell | None]]:
    """A value that a sweep has set has no cell."""
    overrun = np.zeros(len(whole.program.row_low))
    window.ease(whole, overrun)
    in_those_rows = abs(whole.program.matrix).T @ overrun < 0
    for relaxation in whole.relaxations:
        is_overrun = relaxation.columns.pick(in_those_rows)
        if is_overrun.any():
            cells: list[Cell | None] = [*whole.inputs.cells(relaxation.parameter, is_overrun)]
            for cell in cells or [None]:
                yield declaration(relaxation.parameter).sheet, cell
