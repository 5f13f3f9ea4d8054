"""How far wind and sun would fall short on each day, in systems that live on them.

A plan's backup and storage are sized by such shortfalls, which days that merely look alike do not keep. The plan is not
known yet, so they are worked out for several mixes and sizes.
"""

from collections.abc import Sequence
from itertools import product

import numpy as np

from esm_xl.data.numpy_types import Floats
from esm_xl.reducing.series import PROFILE, Series
from esm_xl.reducing.year import Year

_OUTPUT_PER_DEMAND = (1, 1.5, 2)
"""Over the year."""
_BATTERY_HOURS = (0, 4, 24)
"""Of the mean load."""


def daily_shortfalls(series: Sequence[Series], year: Year) -> Floats:
    """A row for each day and a column for each system, in multiples of the column's mean. There may be no column."""
    factors = np.array([one.values for one in series if one.parameter == "CapacityFactor"])
    profiles = [one.values / one.values.mean() for one in series if one.parameter == PROFILE]
    if not len(factors):
        return np.zeros((year.days, 0))
    load = np.mean(profiles, axis=0) if profiles else 1
    of_equal_energy = (factors / factors.mean(axis=1, keepdims=True)).mean(axis=0)
    of_equal_capacity = factors.mean(axis=0) / factors.mean()

    columns = []
    for supply, size in product((of_equal_energy, of_equal_capacity), _OUTPUT_PER_DEMAND):
        net_load = year.by_day(load - size * supply)
        lacking = 24 * np.maximum(net_load, 0).mean(axis=1)
        to_spare = 24 * np.maximum(-net_load, 0).mean(axis=1)
        columns += [lacking - np.minimum(np.minimum(lacking, to_spare), battery) for battery in _BATTERY_HOURS]
    relative = [column / column.mean() for column in columns if column.mean() > 1e-9]
    return np.reshape(relative, (len(relative), year.days)).T
