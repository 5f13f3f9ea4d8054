"""The limits that have given way, and how far."""

from dataclasses import dataclass, replace

import numpy as np

from esm_xl.data.field import Layer, entries
from esm_xl.data.inputs import Inputs, indices_of
from esm_xl.data.named import Array, Position, elementwise
from esm_xl.data.numpy_types import Floats
from esm_xl.model import Model, Relaxation
from esm_xl.schema import declaration
from esm_xl.schema.declarations import SHARE
from esm_xl.solving.futures.giving_way import NEGLIGIBLE, ROUNDING, loosenable, peak_demand, per_unit_of_power


@dataclass(frozen=True)
class Breach:
    """One value of a limit that a plan does not keep to."""

    parameter: str
    position: Position
    limit: float
    reached: float


def breaches(model: Model, x: Floats) -> tuple[Inputs, list[Breach]]:
    """The inputs with each limit moved as far as `x` needs, and the moves that are more than rounding."""
    inputs, found = model.inputs, []
    for relaxation in loosenable(model):
        columns, name = relaxation.columns, relaxation.parameter
        if not (x[columns.listed] > 0).any():
            continue
        amount, as_power = columns.pick(x), np.zeros(len(x))
        as_power[columns.listed] = x[columns.listed] * per_unit_of_power(model.program, relaxation)
        is_noticeable = _largest(name, columns.pick(as_power)) > NEGLIGIBLE * peak_demand(model)
        change = _largest(name, amount if relaxation.per is None else _as_share(amount, relaxation.per.value(x)))
        limit = model.inputs.on(name, *change.axes)
        if relaxation.direction < 0 and declaration(name).range == SHARE:
            change = elementwise.minimum(change, limit.filled(0))
        broken = is_noticeable & (change > ROUNDING * abs(limit))
        found += _each(name, broken, limit, limit + relaxation.direction * change)
        inputs = _moved(inputs, relaxation, change)
    return inputs, found


def _as_share(amount: Array, whole: Array) -> Array:
    return (amount / abs(whole).where(whole != 0, 1e-30)).on(amount.axes)


def _largest(parameter: str, amount: Array) -> Array:
    """By the parameter's indices. A share must move as far as the worst of its rows needs."""
    others = [index for index in amount.indices if index not in indices_of(parameter)]
    return amount.max(*others, initial=0) if others else amount


def _each(parameter: str, broken: Array, limit: Array, reached: Array) -> list[Breach]:
    elements = broken.nonzero()
    values = zip(limit.select(broken).tolist(), reached.select(broken).tolist(), strict=True)
    return [
        Breach(parameter, {index: int(elements[index][number]) for index in indices_of(parameter)}, *pair)
        for number, pair in enumerate(values)
    ]


def _moved(inputs: Inputs, relaxation: Relaxation, change: Array) -> Inputs:
    name = relaxation.parameter
    if "limit" in change.indices:  # A rule over the horizon has one row, but its value stands in every year.
        is_over_horizon = Array(inputs.axes("limit"), np.array(inputs.limits_every) == "horizon")
        change = change.max("year").where(is_over_horizon, change).on(change.axes)
    moves = change > 0
    values = inputs.on(name, *change.axes) + relaxation.direction * change
    layer = Layer(moves.nonzero(), entries(values.select(moves), inputs.origins(name, *change.axes).select(moves)))
    return replace(inputs, fields={**inputs.fields, name: inputs.field_of(name).under(layer)})
