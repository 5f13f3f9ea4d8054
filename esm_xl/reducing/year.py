"""Whether the hours are a full year of equal steps, and how they fall into days."""

from dataclasses import dataclass
from typing import NoReturn

import numpy as np

from esm_xl.data.inputs import Inputs
from esm_xl.data.numpy_types import Floats
from esm_xl.data.problems import InputError, error
from esm_xl.text.wording import counted, figure

_DAYS_IN_A_YEAR = (365, 366)
_WEIGHT_TOLERANCE = 0.02
"""Lets a leap year weigh 8,760, and 0.167 stand for ten minutes."""
_DURATION_TOLERANCE = 0.06


@dataclass(frozen=True)
class Year:
    days: int
    steps_per_day: int
    weight: float
    duration: float
    """These two are of each step."""

    def by_day(self, values: np.ndarray) -> np.ndarray:
        """With a row for each day. Days are counted in steps from the first, so a clock change does not alter one."""
        return values.reshape(self.days, self.steps_per_day)


def full_year(inputs: Inputs) -> Year:
    """Raises InputError for anything else."""
    weights, durations = inputs.weight.to_numpy("hour"), inputs.duration.to_numpy("hour")
    steps = len(weights)
    days = next((days for days in _DAYS_IN_A_YEAR if steps % days == 0), None)
    if days is None:
        found = f"Hours has {counted(steps, 'step')}, which do not make 365 or 366 equal days."
        _refuse(inputs, steps - 1, found, "List each step of one year once: 8,760 hours, or 8,784 in a leap year.")
    steps_per_day = steps // days
    length = 24 / steps_per_day
    stands_for = f"Each of {steps:,} steps lasts {figure(length)} h"

    if (odd := _first_odd(weights, length, _WEIGHT_TOLERANCE)) is not None:
        found = f"{stands_for}, but this one has a weight of {figure(weights[odd])}."
        _refuse(inputs, odd, found, f"If the steps are such a year, type {figure(length)} as the weight of them all.")
    odd = _first_odd(durations, length, _DURATION_TOLERANCE)
    if odd is not None and _depends_on_duration(inputs):
        found = f"{stands_for}, but this one has a duration of {figure(durations[odd])}."
        _refuse(inputs, odd, found, f"If the steps are such a year, type {figure(length)} as the duration of them all.")
    return Year(days, steps_per_day, float(weights[0]), float(durations[0]) if odd is None else length)


def _first_odd(values: Floats, expected: float, tolerance: float) -> int | None:
    """The first step that is far from what is expected, or unlike most."""
    odd = (np.abs(values / expected - 1) > tolerance) | ~np.isclose(values, np.median(values), rtol=1e-6, atol=0)
    return int(odd.argmax()) if odd.any() else None


def _depends_on_duration(inputs: Inputs) -> bool:
    return bool(len(inputs.holdings) or len(inputs.dams) or inputs.has("RampRate"))


def _refuse(inputs: Inputs, step: int, found: str, fix: str) -> NoReturn:
    message = f"Typical days are chosen from a full year of equal steps. {found} {fix}"
    raise InputError([error("not-a-full-year", inputs.member_cells["hour"][step], message)])
