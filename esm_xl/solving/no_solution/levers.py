"""The typed values that could be changed, as columns of an LP that looks for the smallest changes."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from esm_xl.data.inputs import Floats, Inputs, Ints, indices_of
from esm_xl.data.outcome import Change
from esm_xl.data.problems import Cell
from esm_xl.data.program import Program
from esm_xl.model import Model
from esm_xl.model.builder import Knobs
from esm_xl.schema import declaration
from esm_xl.schema.assets import ASSET_KINDS

FACTS = frozenset({"Demand", *(kind.residual for kind in ASSET_KINDS)})
"""Changed only where no limit will do. With these too at 0, building and running nothing is always a solution."""

_RELUCTANCE = 1000
_DIGITS = 4


@dataclass(frozen=True)
class Lever:
    """One cell, or one interpolated value, and the knobs that move with it."""

    knobs: Knobs
    members: Ints
    """Which of those knobs."""
    value: float
    cell: Cell
    subject: str
    added_row: dict[str, object] | None

    @property
    def parameter(self) -> str:
        return self.knobs.parameter

    def __str__(self) -> str:
        return f"{self.cell} ({self.subject})" if self.subject else str(self.cell)


class Levers:
    """A lever on a plain limit is one column, which moves all its knobs. One on a share has a column for each knob."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.all = [lever for knobs in model.knobs for lever in _levers(model.inputs, knobs)]
        power = float(model.quantities["DemandRate"].expression.constant.max() or 1)
        knobs, columns, weights, room = [np.zeros(0, int)], [np.zeros(0, int)], [], []
        owners: list[int] = []
        for number, lever in enumerate(self.all):
            own, per = lever.knobs.columns[lever.members], lever.knobs.per
            knobs.append(own)
            if per is None:
                columns.append(np.full(len(own), len(owners)))
                sizes = np.array([max(abs(lever.value), _usual_size(model.inputs, lever.parameter, power) / 100)])
            else:
                columns.append(len(owners) + np.arange(len(own)))
                sizes = power * np.maximum(abs(per[lever.members].matrix).max(axis=1).toarray().ravel(), 1)
            owners += [number] * len(sizes)
            weights += list((_RELUCTANCE if lever.parameter in FACTS else 1) / sizes)
            room += [lever.value if per is None and lever.knobs.direction < 0 else np.inf] * len(sizes)
        self.owner, self.weight, self.room = np.array(owners, dtype=int), np.array(weights), np.array(room)
        moved = np.concatenate(knobs), np.concatenate(columns)
        self._moves = sparse.csr_array((np.ones(len(moved[0])), moved), (len(model.program.cost), len(owners)))
        self.matrix = model.program.matrix @ self._moves

    def program(self, weight: Floats, room: Floats) -> Program:
        """The model without its costs, followed by the levers' columns."""
        base, count = self.model.program, len(self.owner)
        alone = np.bincount(self.owner)[self.owner] == 1 if count else np.zeros(0, dtype=bool)
        return replace(
            base,
            matrix=sparse.hstack([base.matrix, self.matrix], format="csr"),
            cost=np.r_[np.zeros(len(base.cost)), weight],
            low=np.r_[base.low, np.zeros(count)],
            high=np.r_[base.high, room],
            integer=np.r_[base.integer, np.zeros(count, dtype=bool)],
            investment=np.r_[base.investment, alone],
            offset=0.0,
        )

    def amounts(self, x: Floats) -> Floats:
        return x[len(self.model.program.cost) :]

    def changes(self, x: Floats, among: Ints) -> tuple[Change, ...]:
        """What these levers must be set to, for the point `x` of `program` to be a solution."""
        moved = x[: len(self.model.program.cost)] + self._moves @ self.amounts(x)
        found = (_change(self.all[number], moved) for number in np.intersect1d(among, self.owner[self.amounts(x) > 0]))
        return tuple(change for change in found if change.new != change.old)


def _levers(inputs: Inputs, knobs: Knobs) -> Iterator[Lever]:
    name, field = knobs.parameter, inputs.field_of(knobs.parameter)
    values, indices = inputs[name], indices_of(name)
    origins = inputs.origins(name).flat[knobs.positions]
    derived = np.broadcast_to(False if field.interpolated is None else field.interpolated, values.shape)
    keys = np.where(derived.flat[knobs.positions], -1 - knobs.positions, origins)
    order = np.argsort(keys, kind="stable")
    for members in np.split(order, np.flatnonzero(np.diff(keys[order])) + 1):
        first = int(knobs.positions[members[0]])
        places = np.unravel_index(knobs.positions[members], values.shape) if indices else ()
        shared = {
            index: inputs.labels(index)[at[0]]
            for index, at in zip(indices, places, strict=True)
            if at.min() == at.max()
        }
        added_row: dict[str, object] | None = dict(shared) if derived.flat[first] else None
        subject = ", ".join(
            str(member) for index, member in shared.items() if len(inputs.labels(index)) > 1 or index == "technology"
        )
        cell = Cell(field.sheet, field.addresses[origins[members[0]]])
        yield Lever(knobs, members, float(values.flat[first]), cell, subject, added_row)


def _usual_size(inputs: Inputs, parameter: str, power: float) -> float:
    """What a change is compared with where the value itself is 0, or nearly."""
    unit, energy = declaration(parameter).unit, power * float(inputs.weight.sum())
    if "{emission}" in unit:
        return energy * float(np.abs(inputs["EmissionRatio"]).max() or 1)
    return energy if "{energy} per year" in unit else power


def _change(lever: Lever, x: Floats) -> Change:
    knobs = lever.knobs
    amounts = x[knobs.columns[lever.members]]
    if knobs.per is not None:
        with np.errstate(divide="ignore"):
            amounts = amounts[amounts > 0] / np.abs(knobs.per[lever.members].value(x)[amounts > 0])
    new = lever.value + knobs.direction * float(amounts.max())
    if knobs.direction < 0 and new < 1e-9 * max(lever.value, 1e-9):
        # Where 0 is still a rule, as for a reserve margin, and is not enough, only having no value will do.
        new = math.nan if new < -1e-9 and math.isnan(float(declaration(lever.parameter).default or 0)) else 0.0
    else:
        new = _rounded_outwards(new, knobs.direction, abs(new - lever.value))
    return Change(lever.parameter, lever.cell, lever.subject, lever.value, new, lever.added_row)


def _rounded_outwards(value: float, direction: int, distance: float) -> float:
    """To few digits, but enough of them that rounding does not double the change."""
    if value == 0 or not math.isfinite(value):
        return value
    size = math.floor(math.log10(abs(value)))
    decimals = min(max(_DIGITS - 1 - size, 1 - math.floor(math.log10(distance or 1))), 9 - size)
    return round(direction * math.ceil(direction * value * 10**decimals - 1e-7) / 10**decimals, decimals) + 0.0
