"""From the rows of a result table back to an array on named axes."""

import math

import numpy as np
import pandas as pd

from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array, Axes, indices_in, shape_of
from esm_xl.data.numpy_types import Ints

NOWHERE = -1


def places_in_set(inputs: Inputs, index: str, names: pd.Series) -> Ints:
    """The place of each name in the index's set, or NOWHERE."""
    codes, distinct = pd.factorize(names, use_na_sentinel=False)
    place_of = {member: place for place, member in enumerate(inputs.labels(index))}
    return np.array([place_of.get(name, NOWHERE) for name in distinct.tolist()], dtype=int)[codes]


def elements_of(inputs: Inputs, rows: pd.DataFrame, axes: Axes) -> Ints:
    """The element that each row names, counted through all axes; NOWHERE if the axes do not have it."""
    places = {index: places_in_set(inputs, index, rows[index]) for index in indices_in(axes)}
    missing = np.zeros(len(rows), dtype=bool)
    elements = np.zeros(len(rows), dtype=int)
    for index in places:
        missing |= places[index] == NOWHERE
    for axis in axes:
        along_axis = axis.find(places)
        missing |= along_axis == NOWHERE
        elements = elements * len(axis) + along_axis
    return np.where(missing, NOWHERE, elements)


def summed_on(axes: Axes, elements: Ints, values: pd.Series) -> Array:
    """An element with no row is 0, and a row with no element is left out."""
    shape, found = shape_of(axes), elements != NOWHERE
    sums = np.bincount(elements[found], values.to_numpy(float)[found], minlength=math.prod(shape))
    return Array(axes, sums.astype(float).reshape(shape))
