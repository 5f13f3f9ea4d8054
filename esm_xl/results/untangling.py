"""Among equally cheap plans, prefers the one without pointless circles.

Where energy is spare, charging and discharging at once, or trading both ways, costs no more than curtailing, and a
solver may return either. Circles that some rule needs stay, and are warned of.
"""

from collections.abc import Iterator

import numpy as np

from esm_xl.data.axes import Axis
from esm_xl.data.inputs import Floats, Ints
from esm_xl.model import Model


def untangled(model: Model, x: Floats) -> Floats:
    program = model.program
    for first, second, ratio in _opposites(model):
        for year in range(len(first)):
            # Where a column is absent, its number -1 picks the 0 that is appended.
            padded = np.append(x, 0)
            circle = np.minimum(padded[first[year]], padded[second[year]] / ratio)
            if not circle.any():
                continue
            padded[first[year]] -= circle
            padded[second[year]] -= circle * ratio
            trial = np.where(padded[:-1] > 1e-12 * x, padded[:-1], 0)
            allowed = np.maximum(program.row_low - program.matrix @ x, 0) + 1e-11 * (abs(program.matrix) @ x)
            if (program.row_low - program.matrix @ trial <= allowed).all():
                x = trial
    return x


def _opposites(model: Model) -> Iterator[tuple[Ints, Ints, Floats]]:
    """Columns that undo each other, by year first; and how much of the second undoes one unit of the first."""
    blocks, inputs = {block.name: block for block in model.columns}, model.inputs
    holding = blocks["Charge"].axes[2]
    round_trip = inputs["StorageChargeEfficiency"] * inputs["StorageDischargeEfficiency"]
    ratio = np.maximum(round_trip[holding["storage"], holding["fuel"], None], 1e-300)
    yield blocks["Charge"].numbers, blocks["Discharge"].numbers, ratio
    exports = blocks["Export"]
    there, back = two_way_routes(exports.axes[1])
    yield exports.numbers[:, there], exports.numbers[:, back], np.ones(1)


def two_way_routes(routes: Axis) -> tuple[list[int], list[int]]:
    """The places of the routes that have a way back, and of those ways back."""
    ends = zip(*(routes[index].tolist() for index in ("from_region", "to_region", "fuel")), strict=True)
    place = {route: number for number, route in enumerate(ends)}
    pairs = [(there, place[b, a, fuel]) for (a, b, fuel), there in place.items() if a < b and (b, a, fuel) in place]
    return [there for there, _ in pairs], [back for _, back in pairs]
