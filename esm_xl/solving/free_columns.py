"""A column with no lower bound, as the difference of two that have one. The rest of the method needs that."""

import numpy as np

from esm_xl.data.inputs import Floats
from esm_xl.data.program import Program


class BoundedBelow:
    def __init__(self, original: Program) -> None:
        self._width = len(original.cost)
        self._free = np.flatnonzero(np.isinf(original.low))
        self.program = original
        if self._free.size:
            self.program = original.with_copies(self._free, sign=-1.0, high=np.full(len(self._free), np.inf))
            self.program.low[self._free] = np.minimum(original.high[self._free], 0)

    def original_x(self, x: Floats) -> Floats:
        original = x[: self._width].copy()
        original[self._free] -= x[self._width :]
        return original

    def split_x(self, original: Floats) -> Floats:
        upper_part = np.maximum(original, self.program.low[: self._width])
        return np.r_[upper_part, (upper_part - original)[self._free]]
