"""The tables of levels along the Calendar."""

import numpy as np
import pandas as pd

from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array
from esm_xl.results.plan import Plan
from esm_xl.results.tidy import tidy

_HOURS_IN_A_DAY = 24


def seasonal_levels(plan: Plan, name: str) -> pd.DataFrame:
    """Each row of the Calendar with its period, and the day of the year on which it begins."""
    inputs, level = plan.inputs, plan[name]
    table = tidy(inputs, (level != 0).any("calendar"), day=first_days(inputs).on(level.axes), value=level)
    periods = np.array(inputs.members["period"], dtype=object)[inputs.calendar.periods]
    return table.assign(period=periods[table["calendar"].to_numpy(int) - 1])


def first_days(inputs: Inputs) -> Array:
    """By row of the Calendar, counting from 0."""
    hours_in_period = np.bincount(inputs.run.values, inputs.duration.values)
    hours_in_row = hours_in_period[inputs.calendar.periods] * inputs.calendar.repeats
    return Array(inputs.axes("calendar"), (np.cumsum(hours_in_row) - hours_in_row) / _HOURS_IN_A_DAY)
