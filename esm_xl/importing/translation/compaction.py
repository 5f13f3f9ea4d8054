"""Few rows for many values: * in place of what is repeated, and no row for what is the default.

The rows that come out never overlap, but for one row of * alone that lies under all others. So none conflict.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping
from typing import Any

import numpy as np

from esm_xl.data.document import EVERY
from esm_xl.data.numpy_types import Floats
from esm_xl.importing.source_model import Key

Series = Mapping[Any, Floats]
"""By keys of any one length."""

_MOST_YEARS = 0.65


def with_stars(series: Series, place: int, members_of: Callable[[Key], Collection[str]]) -> Series:
    """Series that are the same for all members of the index in this place become one."""

    def starred(key: Key) -> Key:
        return (*key[:place], EVERY, *key[place + 1 :])

    groups: dict[Key, list[Key]] = defaultdict(list)
    for key in series:
        groups[starred(key)].append(key)
    compact = {}
    for shared, keys in groups.items():
        first = series[keys[0]]
        is_complete = {key[place] for key in keys} == set(members_of(keys[0]))
        if is_complete and all(np.array_equal(series[key], first, equal_nan=True) for key in keys[1:]):
            compact[shared] = first
        else:
            compact |= {key: series[key] for key in keys}
    return compact


def is_constant(values: Floats, value: float | None = None) -> bool:
    return bool((values == (values[0] if value is None else value)).all())


def most_common(values: Floats) -> float:
    distinct, counts = np.unique(values, return_counts=True)
    return float(distinct[np.argmax(counts)])


def by_year(values: Floats, years: list[int], left_out: float = np.nan) -> Iterator[tuple[int | str, float]]:
    """A value that most years have stands under *, and the others under their year. NaN and `left_out` get no entry."""
    usual = most_common(values)
    is_repeated = np.mean(values == usual) > _MOST_YEARS and usual != left_out
    if is_repeated and not np.isnan(values).any():
        yield EVERY, usual
        left_out = usual
    kept = ~np.isnan(values) & (values != left_out)
    yield from ((years[place], float(values[place])) for place in np.flatnonzero(kept))
