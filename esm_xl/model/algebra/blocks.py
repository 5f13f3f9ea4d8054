"""The handles by which columns and rows of an LP are found again."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from esm_xl.data.named import Array
from esm_xl.data.numpy_types import Floats, Ints
from esm_xl.model.algebra.linear import Linear


@dataclass(frozen=True, eq=False)
class Block:
    """Columns or rows of one name."""

    name: str
    numbers: Array
    """-1 where there is none."""

    @cached_property
    def exists(self) -> Array:
        return self.numbers >= 0

    @cached_property
    def listed(self) -> Ints:
        """The numbers that there are, ascending."""
        return self.numbers.select(self.exists)

    @property
    def hourly(self) -> bool:
        return "hour" in self.numbers.indices

    def pick(self, values: Floats | np.ndarray) -> Array:
        """From one value for each column or row of the LP, this block's; 0 where it has none."""
        padded = np.append(values, np.zeros(1, values.dtype))
        return Array(self.numbers.axes, np.asarray(padded[self.numbers.values]))

    def put(self, target: np.ndarray, values: Array | float) -> None:
        """The reverse of `pick`."""
        target[self.listed] = Array.of(values).select(self.exists)


@dataclass(frozen=True, eq=False)
class Variable(Linear):
    block: Block


@dataclass(frozen=True, eq=False)
class Relaxation:
    """Columns that would each loosen one limit. They are held at 0, and no solver sees them.

    A column's reduced cost is its limit's shadow price, and letting the columns move explains an infeasible model.
    """

    parameter: str
    direction: int
    """1 where a higher value loosens the limit, -1 where a lower one does."""
    columns: Block
    """Its axes have all the parameter's indices, and perhaps more."""
    per: Linear | None
    """Where the limit multiplies variables: by what. A column is then the limit's change times this."""


def steps_of(blocks: Iterable[Block], count: int) -> Ints:
    """The time step of each of `count` columns or rows; -1 for those that have none."""
    steps = np.full(count, -1)
    for block in blocks:
        if block.hourly:
            block.put(steps, block.numbers.place("hour"))
    return steps
