"""What is typical among some values, and which of them only stand for "very large"."""

import numpy as np

from esm_xl.data.named import Array


def typical(values: Array) -> float:
    """The upper median of those above 0, since most slips of unit make a value too small. NaN if there is none."""
    positive = np.sort(values.select(values > 0))
    return float(positive[len(positive) // 2]) if positive.size else np.nan


def in_order(values: Array, index: str) -> Array:
    """Sorted along an index, from the lowest up. NaN comes last."""
    number = values.axes.index(values.axis(index))
    return Array(values.axes, np.sort(values.compact, axis=number))


def ranked(values: Array, index: str, rank: Array) -> Array:
    """Along an index, the value at this rank, counting from 0 for the lowest."""
    ordered = in_order(values, index)
    return ordered.where(ordered.place(index) == rank, 0).sum(index)


def all_nines(values: Array) -> Array:
    """999 or 999,999: a common way to say "no limit", or "as a last resort"."""
    finite = values.where(np.isfinite(values) & (values >= 99), 0)
    digits = np.log10(finite + 1)
    return (finite > 0) & (abs(digits - np.rint(digits)) < 1e-12)


def stands_for_no_limit(values: Array) -> Array:
    """Unlimited, all nines, or a bare power of ten from a billion up."""
    digits = np.log10(values.where(np.isfinite(values) & (values >= 1e9), 2))
    return np.isinf(values) | all_nines(values) | (abs(digits - np.rint(digits)) < 1e-12)
