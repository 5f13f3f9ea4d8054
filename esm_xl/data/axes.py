"""What the axes of an array stand for."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from esm_xl.data.inputs import Floats, Inputs, Ints

Axis = Mapping[str, Ints]
"""For each element, the position of its member in one or more indices: an output is a technology and a fuel."""


def axes_of(inputs: Inputs, *indices: str) -> tuple[Axis, ...]:
    return tuple({index: np.arange(len(inputs.labels(index)))} for index in indices)


def shape_of(axes: Sequence[Axis]) -> tuple[int, ...]:
    return tuple(len(next(iter(axis.values()))) for axis in axes)


def members_at(axes: Sequence[Axis], flat: Ints) -> dict[str, Ints]:
    """For each index, the positions of the members at these flat positions."""
    places = np.unravel_index(flat, shape_of(axes)) if axes else ()
    return {index: members[at] for axis, at in zip(axes, places, strict=True) for index, members in axis.items()}


@dataclass(frozen=True)
class Labelled:
    axes: tuple[Axis, ...]
    values: Floats
