"""The rows that span all years, such as an emission budget, and how much of each a window may use."""

from dataclasses import dataclass

import numpy as np

from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array
from esm_xl.data.numpy_types import Bools, Floats
from esm_xl.model import Block, Model

_ONCE = "ProjectIsBuiltOnce"


@dataclass(frozen=True)
class HorizonRows:
    """Each has a value for every row of the LP."""

    spanning: Bools
    on_builds: Bools
    """Those on new capacity alone. A dam cannot be built a share at a time."""

    @staticmethod
    def of(model: Model) -> "HorizonRows":
        spanning, on_builds = np.zeros((2, len(model.program.row_low)), dtype=bool)
        for block in filter(spans_horizon, model.rows):
            block.put(spanning, True)
            block.put(on_builds, _is_on_builds(model.inputs, block))
        return HorizonRows(spanning, on_builds)

    def due(self, left: Floats, share: float) -> Floats:
        """The rows' lower bounds in a window, given what earlier years have left of them.

        A flow gets the window's share. A ceiling on builds, which is a bound below 0, holds in full, and a floor on
        builds waits for the last window.
        """
        if share == 1:
            return left
        return np.where(self.on_builds, np.minimum(left, 0), np.where(self.spanning, share * left, left))

    def may_wait(self, model: Model) -> Bools:
        """Those that later years may make up for, if a window misses its share. A ceiling on builds is not one."""
        building_helps = (model.program.matrix > 0) @ model.program.movable > 0
        return self.spanning & (~self.on_builds | building_helps)


def spans_horizon(rows: Block) -> bool:
    """A limit of the user's own stands in one year, though it sums over all."""
    return "year" not in rows.numbers.indices or rows.name.endswith("LimitHorizon")


def _is_on_builds(inputs: Inputs, rows: Block) -> Array:
    if "limit" not in rows.numbers.indices:
        return Array.of(rows.name == _ONCE or "NewCapacity" in rows.name)
    on_flows = [term.limit for term in inputs.limit_terms if term.quantity != "NewCapacity"]
    return Array(inputs.axes("limit"), ~np.isin(np.arange(len(inputs.limits_every)), on_flows))
