"""Scales a program, so that MW and euros solve as well as GW and millions. Factors are powers of 2, which are exact."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from esm_xl.data.inputs import Floats
from esm_xl.data.program import Program

TYPICAL = 64.0
"""What a typical demand and a typical cost become: well above the solvers' absolute tolerances of 1e-7."""


class Scaled:
    def __init__(self, original: Program) -> None:
        matrix, continuous = original.matrix, ~original.integer
        logarithms = sparse.csr_array((np.log2(np.abs(matrix.data)), matrix.indices, matrix.indptr), matrix.shape)
        counts = (matrix != 0) @ continuous.astype(float)
        rows = np.exp2(np.round(-(logarithms @ continuous) / np.maximum(counts, 1)))
        # Demands set the scale where there are any: a ceiling may be a huge number that stands for no limit.
        bounds = original.row_low * rows
        flow = _typical(bounds[bounds > 0] if (bounds > 0).any() else bounds) / TYPICAL
        self._rows, self._columns = rows / flow, np.where(continuous, flow, 1.0)
        cost = original.cost * self._columns
        self.money = _typical(cost) / TYPICAL
        self.program = replace(
            original,
            matrix=sparse.csr_array(sparse.diags_array(self._rows) @ matrix @ sparse.diags_array(self._columns)),
            row_low=original.row_low * self._rows,
            row_high=original.row_high * self._rows,
            cost=cost / self.money,
            low=original.low / self._columns,
            high=original.high / self._columns,
            offset=original.offset / self.money,
        )

    def original_x(self, x: Floats) -> Floats:
        return _without_dust(np.clip(x, self.program.low, self.program.high)) * self._columns

    def original_duals(self, duals: Floats) -> Floats:
        return _without_dust(duals) * self._rows * self.money


def _typical(values: Floats) -> float:
    sizes = np.abs(values[values != 0])
    return float(np.exp2(np.round(np.log2(np.median(sizes))))) if sizes.size else TYPICAL


def _without_dust(scaled: Floats) -> Floats:
    return np.where(np.abs(scaled) < 1e-10 * TYPICAL, 0.0, scaled)
