"""Sorts one scenario's rows into layers, and finds the rows that contradict each other.

A row wins over another when it names every index that the other names, and more. So rows are grouped by the indices
that they name, and the groups are stacked with the most specific on top.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations

import numpy as np
import pandas as pd

from esm_xl.checks.rows import ALL, Rows
from esm_xl.data.field import NO_CELL, Field, Layer, entries
from esm_xl.data.named import Axis, indices_in
from esm_xl.data.numpy_types import Bools, Ints
from esm_xl.data.problems import Cell, Problem, error, warning
from esm_xl.text.wording import counted, figure

RowPair = tuple[int, int]


def typed_layers(rows: Rows, chosen: Ints, sizes: Mapping[str, int]) -> tuple[list[Layer], list[Problem]]:
    """The least specific first. `sizes` has the parameter's indices, in order."""
    is_named = rows.positions[chosen] != ALL
    patterns = is_named @ (1 << np.arange(len(sizes)))
    with_repeats = [
        _layer(rows, chosen[patterns == pattern], sizes)
        for pattern in sorted(np.unique(patterns).tolist(), key=int.bit_count)
    ]
    layers = [layer.only(np.unique(layer.axis.keys, return_index=True)[1]) for layer in with_repeats]

    repeats, clashes = [], overlaps(layers)
    for whole, layer in zip(with_repeats, layers, strict=True):
        earlier = layer.entries[layer.axis.find(whole.axis.members)]
        again = whole.entries["origin"] != earlier["origin"]
        differs = whole.entries["value"] != earlier["value"]
        repeats += _pairs(whole.entries, earlier, again & ~differs)
        if differs.any():
            clashes += _pairs(whole.entries, earlier, differs & _unsettled(whole.axis, [layer], layers))
    later_first = sorted({(max(pair), min(pair)) for pair in clashes})
    return layers, list(_problems(rows, later_first, repeats))


def overlaps(layers: Sequence[Layer]) -> list[RowPair]:
    """Rows that give different values for the same thing, where neither is more specific. The one on top is first."""
    found = []
    for lower, upper in combinations(layers, 2):
        if not lower.axis.members.keys() <= upper.axis.members.keys():
            below, above = meeting(lower, upper)
            differs = lower.entries["value"][below] != upper.entries["value"][above]
            below, above = below[differs], above[differs]
            members = {**lower.axis.only(below).members, **upper.axis.only(above).members}
            shared = Axis(members, {**lower.axis.sizes, **upper.axis.sizes})
            found += _pairs(upper.entries[above], lower.entries[below], _unsettled(shared, [lower, upper], layers))
    return found


def _layer(rows: Rows, chosen: Ints, sizes: Mapping[str, int]) -> Layer:
    columns = zip(sizes, rows.positions[chosen].T, strict=True)
    members = {index: places for index, places in columns if places[0] != ALL}
    return Layer(Axis(members, {index: sizes[index] for index in members}), entries(rows.values[chosen], chosen))


def meeting(one: Layer, other: Layer) -> tuple[Ints, Ints]:
    """The pairs of entries that agree on every index that both name."""
    shared = [index for index in one.axis.indices if index in other.axis]
    left, right = (
        pd.DataFrame({"all": 0, **layer.axis.members, name: np.arange(len(layer.entries))})[["all", *shared, name]]
        for name, layer in (("left", one), ("right", other))
    )
    pairs = left.merge(right, on=["all", *shared])
    return pairs["left"].to_numpy(), pairs["right"].to_numpy()


def _unsettled(disputed: Axis, rivals: Sequence[Layer], layers: Sequence[Layer]) -> Bools:
    """For each disputed combination, whether some of it is left that no more specific row gives."""
    finer = [
        layer for layer in layers if any(rival.axis.members.keys() < layer.axis.members.keys() for rival in rivals)
    ]
    sizes = {index: size for layer in finer for index, size in layer.axis.sizes.items() if index not in disputed}
    further = [Axis.whole(index, size) for index, size in sizes.items()]
    left_open = Field("", tuple(finer)).look_up((disputed, *further), "origin") == NO_CELL
    return (left_open.any(*indices_in(further)) if further else left_open).values


def _pairs(first: np.ndarray, second: np.ndarray, where: Bools) -> list[RowPair]:
    first, second, where = np.broadcast_arrays(first["origin"], second["origin"], where)
    return list(dict.fromkeys(zip(first[where].tolist(), second[where].tolist(), strict=True)))


def _problems(rows: Rows, clashes: list[RowPair], repeats: list[RowPair]) -> Iterator[Problem]:
    if clashes:
        later, earlier = clashes[0]
        message = (
            f"{rows.labels[later]} gives {figure(rows.values[later], 12)} and {rows.labels[earlier]} gives "
            f"{figure(rows.values[earlier], 12)} for the same thing, and neither row is more specific. Remove one, or "
            "add a row that names more."
        )
        yield error("conflicting-rows", *about_pairs(rows, clashes, message))
    if repeats:
        later, earlier = repeats[0]
        message = f"{rows.labels[later]} repeats {rows.labels[earlier]}, with the same value. Remove one of them."
        yield warning("repeated-row", *about_pairs(rows, repeats, message))


def about_pairs(rows: Rows, pairs: list[RowPair], message: str) -> tuple[Cell, str, list[Cell]]:
    """The place, message and related cells of a problem whose message tells of the first pair."""
    if len(pairs) > 1:
        message += f" The same goes for {counted(len(pairs) - 1, 'more pair')}."
    first, *related = rows.table.cells(dict.fromkeys(rows.labels[row] for pair in pairs for row in pair))
    return first, message, related
