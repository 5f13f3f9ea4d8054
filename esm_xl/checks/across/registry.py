"""The list of checks across sheets, and what they share."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from esm_xl.data.inputs import Bools, Inputs, indices_of
from esm_xl.data.problems import Cell, Problem

Check = Callable[[Inputs], Iterator[Problem]]

CHECKS: list[tuple[Check, frozenset[str]]] = []

_CAUSES_TOLD_APART = 20


def check(*sheets: str) -> Callable[[Check], Check]:
    """Register a check. It is skipped while one of these sheets has an error, which it would only echo."""

    def register(function: Check) -> Check:
        CHECKS.append((function, frozenset(sheets)))
        return function

    return register


def cells_where(inputs: Inputs, name: str, where: Bools) -> list[Cell]:
    """The typed cells behind these positions of a parameter, the first position's first."""
    field = inputs.field_of(name)
    origins, where = np.broadcast_arrays(field.origins, where)
    found = origins[where & (origins >= 0)]
    _, first = np.unique(found, return_index=True)
    return [Cell(field.sheet, field.addresses[origin]) for origin in found[np.sort(first)]]


def first(where: Bools) -> tuple[int, ...]:
    return tuple(int(place) for place in np.unravel_index(np.argmax(where), where.shape))


def subject(inputs: Inputs, name: str, position: Sequence[int], without: Sequence[str] = ()) -> str:
    """Such as "2030, North, Gas"."""
    pairs = zip(indices_of(name), position, strict=True)
    return ", ".join(str(inputs.labels(index)[place]) for index, place in pairs if index not in without)


def by_last_index(where: Bools) -> Iterator[Bools]:
    """One cause for each technology or fuel, unless there are so many that they are better told as one."""
    members = np.flatnonzero(where.reshape(-1, where.shape[-1]).any(axis=0)) if where.size else np.zeros(0)
    if len(members) > _CAUSES_TOLD_APART:
        yield where
    else:
        yield from (where & (np.arange(where.shape[-1]) == member) for member in members)
