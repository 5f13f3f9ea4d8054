"""Hours whose weights do not make a year, or do not fit their durations."""

from collections.abc import Iterator

import numpy as np

from esm_xl.checks.across.locating import places_where
from esm_xl.checks.across.registry import check
from esm_xl.checks.across.system import HOURS_IN_A_YEAR, System
from esm_xl.data.inputs import Inputs
from esm_xl.data.problems import Problem, error, grouped, warning
from esm_xl.text.wording import figure


@check()
def hour_weights(inputs: Inputs) -> Iterator[Problem]:
    if not System(inputs).spans_a_year:
        total = float(inputs.weight.sum())
        even_weight = HOURS_IN_A_YEAR / len(inputs.members["hour"])
        message = (
            f"The hours' weights add up to {figure(total)}, not 8,760. A year's demand is served in that time, so "
            f"capacities are not in {inputs.settings['PowerUnit']}. In a weight column, give each hour the hours of "
            f"the year that it stands for: {figure(even_weight)} if they are alike."
        )
        yield warning("hour-weights", inputs.member_cells["hour"][0], message)


@check("StorageDischargeEfficiency", "Inflow")
def storage_time(inputs: Inputs) -> Iterator[Problem]:
    repeats = inputs.weight / inputs.duration
    runs = inputs.run.to_numpy("hour")
    first_of_run = np.searchsorted(runs, runs)
    opening_repeats = repeats.take("hour", first_of_run)
    uneven = abs(repeats / opening_repeats - 1) > 1e-6
    if uneven.any() and (len(inputs.holdings) or (inputs["ReservoirHours"].only(inputs.dams) > 0).any()):
        hour = uneven.argmax()
        message = (
            f"weight / duration is {figure(float(repeats.at(hour)), 9)} in this hour and "
            f"{figure(float(opening_repeats.at(hour)), 9)} at the start of its period, so storage would create "
            "energy. Make it the same throughout, or start a new period here."
        )
        cells = [inputs.member_cells["hour"][place] for place in places_where("hour", uneven)]
        yield grouped(error, "uneven-run", cells, message)
