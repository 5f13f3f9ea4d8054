"""From the rows of a result table back to an array on named axes."""

import math
from collections.abc import Mapping

import numpy as np
import pandas as pd

from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array, Axes, indices_in, shape_of
from esm_xl.data.numpy_types import Bools, Ints

Rows = Mapping[str, np.ndarray]
"""A table's columns by name. Picking from these is many times quicker than from a DataFrame."""

NOWHERE = -1
_MANY_ROWS = 500
"""From here on it pays to look up each distinct name only once."""


def chosen(rows: Rows, condition: Bools, **other_names: str) -> Rows:
    """Those for which the condition holds. With name="technology", the column `name` serves as `technology`."""
    return {other_names.get(title, title): column[condition] for title, column in rows.items()}


def places_in_set(inputs: Inputs, index: str, names: np.ndarray) -> Ints:
    """The place of each name in the index's set, or NOWHERE."""
    place_of = {member: place for place, member in enumerate(inputs.labels(index))}
    if len(names) < _MANY_ROWS and names.dtype.kind != "M":
        return np.array([place_of.get(name, NOWHERE) for name in names.tolist()], dtype=int)
    codes, distinct = pd.factorize(names, use_na_sentinel=False)
    return np.array([place_of.get(name, NOWHERE) for name in pd.Index(distinct, dtype=object)], dtype=int)[codes]


def elements_of(inputs: Inputs, rows: Rows, axes: Axes) -> Ints:
    """The element that each row names, counted through all axes; NOWHERE if the axes do not have it."""
    places = {index: places_in_set(inputs, index, rows[index]) for index in indices_in(axes) if inputs.lists(index)}
    missing = np.any([column == NOWHERE for column in places.values()], axis=0)
    elements = np.zeros(len(missing), dtype=int)
    places = dict.fromkeys(indices_in(axes), elements) | places  # An index that is not listed has one member.
    for axis in axes:
        along_axis = axis.find(places)
        missing |= along_axis == NOWHERE
        elements = elements * len(axis) + along_axis
    return np.where(missing, NOWHERE, elements)


def summed_on(axes: Axes, elements: Ints, values: np.ndarray) -> Array:
    """An element with no row is 0, and a row with no element is left out."""
    shape, found = shape_of(axes), elements != NOWHERE
    sums = np.bincount(elements[found], np.asarray(values, dtype=float)[found], minlength=math.prod(shape))
    return Array(axes, sums.astype(float).reshape(shape))
