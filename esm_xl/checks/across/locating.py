"""From a condition that holds somewhere to the cells and the words that say where."""

from collections.abc import Collection, Iterator

import numpy as np

from esm_xl.data.field import NO_CELL
from esm_xl.data.inputs import Inputs, indices_of
from esm_xl.data.named import Array, Axes, Position
from esm_xl.data.problems import Cell, Problem, grouped, warning

MOST_RELATED_CELLS = 50

_CAUSES_TOLD_APART = 20


def sparse_axes(inputs: Inputs, name: str) -> Axes:
    """For a parameter that pairs things with fuels, the pairs that its rows mention. For any other, nothing.

    One that is by mode is laid out only for the modes that each technology has.
    """
    if "mode" in indices_of(name):
        return ({"OutputRatio": inputs.outputs, "InputRatio": inputs.feedstocks}.get(name, inputs.modes),)
    pair = [index for index in indices_of(name) if index in ("technology", "storage", "fuel")]
    if len(pair) < 2:
        return ()
    return (inputs.fields[name].mentioned(inputs.sizes(*pair), zeros_too=True),)


def main_index(name: str) -> str:
    """What a parameter's values are told by, such as the technology."""
    return [index for index in indices_of(name) if index not in ("mode", "emission")][-1]


def places_where(index: str, where: Array) -> list[int]:
    """The places of the members for which a condition holds somewhere."""
    return np.flatnonzero(where.total_by(index).to_numpy(index)).tolist()


def for_each(index: str, where: Array) -> Iterator[Array]:
    """A condition split by member, unless it holds for so many that they are better told as one."""
    places = places_where(index, where)
    if len(places) > _CAUSES_TOLD_APART:
        yield where
    else:
        yield from (where & (where.place(index) == place) for place in places)


def subject(inputs: Inputs, name: str, position: Position, without: Collection[str] = ()) -> str:
    """Such as "2030, North, Gas"."""
    indices = [
        index for index in indices_of(name) if index in position and index not in without and inputs.lists(index)
    ]
    return ", ".join(filter(None, (str(inputs.labels(index)[position[index]]) for index in indices)))


def member_at(inputs: Inputs, index: str, position: Position) -> str:
    return str(inputs.labels(index)[position[index]])


def constant_indices(array: Array) -> list[str]:
    """The indices along which an array is stored once, since no row names them."""
    axes = [axis for axis, length in zip(array.axes, array.compact.shape, strict=True) if length == 1]
    return [index for axis in axes for index in axis.indices]


def unused_cells(inputs: Inputs, name: str, typed: Array, used: Array) -> list[Cell]:
    """The cells behind `typed` that serve nowhere. A row with * may serve in some places only."""
    serving = set(inputs.cells(name, used))
    return [cell for cell in inputs.cells(name, typed) if cell not in serving]


def warning_at(inputs: Inputs, code: str, name: str, where: Array, message: str) -> Problem:
    """One warning for the cells of a parameter where a condition holds."""
    return grouped(warning, code, inputs.cells(name, where), message)


def shared_along(index: str, origins: Array, where: Array) -> Array:
    """Where a value comes from a cell that also serves another member of this index: a row with *."""
    places = where.nonzero()
    cell, member = origins.select(where), places[index]
    _, first, same_cell = np.unique(cell, return_index=True, return_inverse=True)
    serves_another = member != member[first][same_cell]
    shared = cell[serves_another & (cell != NO_CELL)]
    return where & Array(origins.axes, np.isin(origins.compact, shared))
