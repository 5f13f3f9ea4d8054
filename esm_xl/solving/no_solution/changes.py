"""From a loosened limit to the number to type."""

import math

import numpy as np

from esm_xl.data.numpy_types import Floats
from esm_xl.data.outcome import Change
from esm_xl.schema import declaration
from esm_xl.solving.no_solution.limits import Limit

_DIGITS, _MOST_DIGITS = 4, 10
_ROUNDING = 1e-9


def change_of(limit: Limit, plan: Floats) -> Change:
    """`plan` has a value for every column of the model, the held ones too."""
    direction = limit.relaxation.direction
    distance = _distance(limit, plan)
    new = limit.value + direction * distance
    if abs(new) < 1e-12 * abs(limit.value):  # All that is left of the subtraction is rounding.
        new = 0.0
    if direction > 0 or may_be_negative(limit.parameter) or new > _ROUNDING * limit.value:
        new = _rounded_outwards(new, direction, distance)
    elif new < -_ROUNDING and _is_a_rule_at_zero(limit.parameter):
        new = math.nan
    else:
        new = 0.0
    adds_a_year = limit.interpolated_year is not None and not math.isnan(new)
    added_row: dict[str, object] | None = {"year": limit.interpolated_year} if adds_a_year else None
    return Change(limit.parameter, limit.cell, limit.subject, limit.value, new, added_row, limit.unit)


def may_be_negative(parameter: str) -> bool:
    allowed = declaration(parameter).range
    return allowed is not None and allowed.low < 0


def _distance(limit: Limit, plan: Floats) -> float:
    """In the limit's own unit. A share must move as far as the worst of its rows needs."""
    amounts, per = plan[limit.columns], limit.relaxation.per
    if per is None:
        return float(amounts.max())
    wholes = per.value(plan).select(limit.relaxation.columns.exists)[limit.elements]
    moved = amounts > 0
    with np.errstate(divide="ignore"):
        return float((amounts[moved] / np.abs(wholes[moved])).max())


def _is_a_rule_at_zero(parameter: str) -> bool:
    """A reserve margin of 0 still asks for firm capacity to cover the peak."""
    return math.isnan(float(declaration(parameter).default or 0))


def _rounded_outwards(value: float, direction: int, distance: float) -> float:
    """To few digits, but enough of them that rounding does not double the change."""
    if value == 0 or not math.isfinite(value):
        return value
    whole_digits = math.floor(math.log10(abs(value))) + 1
    to_show_the_change = 1 - math.floor(math.log10(distance or 1))
    decimals = min(max(_DIGITS - whole_digits, to_show_the_change), _MOST_DIGITS - whole_digits)
    last_places = math.ceil(direction * value * 10**decimals - 1e-7)
    return round(direction * last_places / 10**decimals, decimals) + 0.0
