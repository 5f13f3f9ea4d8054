"""Lives that are shorter, and stores that are slower, than the model's time can show."""

from collections.abc import Iterator

import numpy as np

from esm_xl.checks.across.locating import member_at, places_where, warning_at
from esm_xl.checks.across.registry import doubt
from esm_xl.checks.across.system import HOURS_IN_A_YEAR, System
from esm_xl.data.problems import Problem
from esm_xl.schema.assets import ASSET_KINDS, STORAGE
from esm_xl.text.wording import figure

_SEASONAL_HOURS = 48


@doubt
def lives_shorter_than_a_step(system: System) -> Iterator[Problem]:
    inputs = system.inputs
    step = inputs["YearlyDifferenceMultiplier"]
    for kind in ASSET_KINDS:
        if kind is STORAGE and inputs.settings["StorageRetirement"] == "no":
            continue
        life = inputs[kind.life]
        short = (inputs[kind.investment] > 0) & (life < step) & (step > 1)
        if short.any():
            first = short.argmax()
            years = figure(float(step.at(first)))
            message = (
                f"{member_at(inputs, kind.index, first)} has a life of {figure(float(life.at(first)))}, but what is "
                f"built in {member_at(inputs, 'year', first)} serves for the {years} years which that stands for, and "
                f"is paid for once. Correct the life, or add planning years; or type {years}, with the replacements in "
                "its cost."
            )
            yield warning_at(inputs, "short-life", kind.life, short, message)


@doubt
def seasonal_stores_on_typical_days(system: System) -> Iterator[Problem]:
    inputs = system.inputs
    run_lengths = np.bincount(inputs.run.to_numpy("hour"), inputs.duration.to_numpy("hour"))
    longest = float(run_lengths.max())
    if longest > HOURS_IN_A_YEAR / 2:
        return
    # One run that stands for the whole year is a year in miniature, in which a slow store still has its use.
    too_slow = max(_SEASONAL_HOURS, longest * (2 if len(run_lengths) > 1 else 5))
    hours_to_fill = inputs["E2PRatio"].where(inputs["TagSeasonalStorage"] == 0)
    for storage in places_where("storage", (hours_to_fill >= too_slow) & (inputs["MaxStorageCapacity"] > 0)):
        message = (
            f"{inputs.members['storage'][storage]} takes {figure(float(hours_to_fill.at({'storage': storage})))} hours "
            f"to fill, but must end each period as it began, and the longest lasts {figure(longest)}. So it "
            "carries nothing from one season to the next. Set TagSeasonalStorage to yes (in format 2); or, for a dam, "
            "use a technology with an Inflow and ReservoirHours."
        )
        yield warning_at(inputs, "seasonal-storage", "E2PRatio", hours_to_fill.place("storage") == storage, message)
