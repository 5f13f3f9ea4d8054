"""Scales a program, so that MW and euros solve as well as GW and millions. Factors are powers of 2, which are exact."""

from dataclasses import replace

import numpy as np

from esm_xl.data.inputs import Floats
from esm_xl.data.program import Program

TYPICAL = 64.0
"""What a typical demand and a typical cost become: well above the solvers' absolute tolerances of 1e-7."""
DUST = 1e-10 * TYPICAL
"""A scaled value below this is a rounding error."""


class Scaled:
    """A program with its rows and flows scaled. Money keeps its unit, as each solve chooses its own."""

    def __init__(self, original: Program) -> None:
        flow = typical_flow(original) / TYPICAL
        self.row_factors = _row_factors(original) / flow
        self.column_units = np.where(original.integer, 1.0, flow)

        matrix = original.matrix.copy()
        matrix.data = matrix.data * np.repeat(self.row_factors, np.diff(matrix.indptr))
        matrix.data *= self.column_units[matrix.indices]
        self.program = replace(
            original,
            matrix=matrix,
            row_low=original.row_low * self.row_factors,
            row_high=original.row_high * self.row_factors,
            cost=original.cost * self.column_units,
            low=original.low / self.column_units,
            high=original.high / self.column_units,
            tie_cost=None if original.tie_cost is None else original.tie_cost * self.column_units,
        )

    def original_x(self, x: Floats) -> Floats:
        return x * self.column_units

    def original_duals(self, duals: Floats) -> Floats:
        return duals * self.row_factors


def typical_flow(program: Program) -> float:
    """Demands set it where there are any, since a ceiling may be a huge number that stands for no limit."""
    bounds = program.row_low * _row_factors(program)
    demands = bounds[(bounds > 0) & ~program.equalities]
    return _power_of_two(np.median(demands)) if demands.size else _typical_size(bounds)


def money_unit(cost: Floats) -> float:
    """The amount that, taken as 1, makes the usual cost TYPICAL."""
    return _typical_size(cost) / TYPICAL


def in_money_unit(program: Program, unit: float) -> Program:
    return replace(
        program, cost=program.cost / unit, offset=program.offset / unit, allowed_gap=program.allowed_gap / unit
    )


def without_dust(scaled: Floats) -> Floats:
    return np.where(np.abs(scaled) < DUST, 0.0, scaled)


def clean_point(program: Program, x: Floats) -> Floats:
    """A solver's point of a scaled program, within its bounds and without rounding errors around 0."""
    return np.clip(without_dust(x), program.low, program.high)


def _row_factors(program: Program) -> Floats:
    """Each brings the geometric mean of a row's entries in continuous columns to about 1."""
    matrix = program.matrix
    counted = ~program.integer[matrix.indices] & (matrix.data != 0)
    height = matrix.shape[0]
    rows = np.repeat(np.arange(height), np.diff(matrix.indptr))[counted]
    exponents = np.log2(np.abs(matrix.data[counted]))
    means = np.bincount(rows, exponents, height) / np.maximum(np.bincount(rows, minlength=height), 1)
    return np.exp2(-np.round(means))


def _typical_size(values: Floats) -> float:
    """The median size; or less, where one huge value, such as a penalty in every hour, fills most places."""
    sizes = np.abs(values[values != 0])
    if not sizes.size:
        return TYPICAL
    octaves = np.unique(np.round(np.log2(sizes)))
    middle_octave = octaves[(len(octaves) - 1) // 2]
    return min(_power_of_two(np.median(sizes)), float(np.exp2(middle_octave)))


def _power_of_two(size: float) -> float:
    return float(np.exp2(np.round(np.log2(size))))
