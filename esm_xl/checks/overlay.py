"""Expands `*`, and settles which row gives each value.

A row wins over another when it names every index that the other names, and more. Rows are grouped by the indices that
they name, so the work grows with the size of the result and not with the number of overlaps.
"""

from collections.abc import Iterator
from functools import reduce

import numpy as np

from esm_xl.checks.rows import ALL, Rows
from esm_xl.data.inputs import Ints
from esm_xl.data.problems import Problem, error, warning
from esm_xl.text.wording import counted, figure

NO_ROW = -1


def winning_rows(rows: Rows, chosen: Ints, sizes: tuple[int, ...]) -> tuple[Ints, list[Problem]]:
    """For each position, which of the chosen rows gives its value. An axis that no row names has length 1."""
    bits = 1 << np.arange(len(sizes))
    patterns = (rows.positions[chosen] != ALL) @ bits
    layers, repeats = {}, {}
    for pattern in np.unique(patterns).tolist():
        members = chosen[patterns == pattern]
        shape = tuple(size if pattern & bit else 1 for size, bit in zip(sizes, bits, strict=True))
        places = np.ravel_multi_index(tuple(np.maximum(rows.positions[members], 0).T), shape)
        first = np.full(shape, NO_ROW, dtype=np.int32)
        distinct, leading = np.unique(places, return_index=True)
        first.flat[distinct] = members[leading]
        layers[pattern] = first
        again = first.flat[places] != members
        repeats[pattern] = (members[again], first.flat[places][again])

    winners = np.full((1,) * len(sizes), NO_ROW, dtype=np.int32)
    clashes: list[tuple[int, int]] = []
    same: list[tuple[int, int]] = []
    for pattern, layer in layers.items():
        finer = (other != NO_ROW for wider, other in layers.items() if wider != pattern and wider & pattern == pattern)
        standing = np.where(reduce(np.logical_or, finer, np.False_), np.int32(NO_ROW), layer)
        later, earlier = repeats[pattern]
        if later.size:
            equal = rows.values[later] == rows.values[earlier]
            unsettled = ~equal & np.isin(earlier, standing)
            same += zip(later[equal].tolist(), earlier[equal].tolist(), strict=True)
            clashes += zip(later[unsettled].tolist(), earlier[unsettled].tolist(), strict=True)
        one, other = np.broadcast_arrays(standing, winners)
        both = (one != NO_ROW) & (other != NO_ROW)
        pairs = np.unique(one[both].astype(np.int64) * len(rows.values) + other[both])
        left, right = np.divmod(pairs, len(rows.values))
        differ = rows.values[left] != rows.values[right]
        clashes += zip(np.maximum(left, right)[differ].tolist(), np.minimum(left, right)[differ].tolist(), strict=True)
        winners = np.where(other == NO_ROW, one, other)
    return winners, list(_problems(rows, sorted(clashes), same))


def _problems(rows: Rows, clashes: list[tuple[int, int]], same: list[tuple[int, int]]) -> Iterator[Problem]:
    for pairs, make, code in ((clashes, error, "conflicting-rows"), (same, warning, "repeated-row")):
        if not pairs:
            continue
        later, earlier = pairs[0]
        here, there = rows.labels[later], rows.labels[earlier]
        if pairs is same:
            message = f"{here} repeats {there}, with the same value. Remove one of them."
        else:
            message = (
                f"{here} gives {figure(rows.values[later], 12)} and {there} gives {figure(rows.values[earlier], 12)} "
                "for the same thing, and neither row is more specific. Remove one, or add a row that names more."
            )
        if len(pairs) > 1:
            message += f" The same goes for {counted(len(pairs) - 1, 'more pair')}."
        first, *related = rows.table.cells(dict.fromkeys(rows.labels[row] for pair in pairs for row in pair))
        yield make(code, first, message, related)
