"""Technologies that run on an inflow: dams with a reservoir, and run-of-river plants with none."""

from dataclasses import dataclass

from esm_xl.data.named import Array
from esm_xl.model.algebra import Linear, Variable
from esm_xl.model.components.assets import Assets
from esm_xl.model.components.running import Running
from esm_xl.model.components.seasons import Seasons, add_seasons
from esm_xl.model.context import Context


@dataclass(frozen=True)
class Reservoirs:
    """By year, region, technology and hour, for those that have an Inflow."""

    level: Variable
    room_left: Linear
    """The empty share of the reservoir, times the capacity."""


def add_reservoirs(context: Context, assets: Assets, running: Running) -> Reservoirs:
    """The level moves by d·(Inflow·K − load − Spill), between 0 and ReservoirHours·K.

    Spill is free, so it is the slack of an inequality and needs no column.
    """
    inputs, lp, steps = context.inputs, context.lp, context.steps
    dams = inputs.dams
    axes = context.axes("year", "region", dams, "hour")
    capacity = assets.accumulated.on(assets.axes).only(dams)
    possible = assets.possible.on(assets.axes).only(dams)
    hours = inputs["ReservoirHours"].only(dams)
    has_reservoir = possible & (hours > 0)
    level = lp.variable("Reservoir", axes, where=has_reservoir)
    if not len(dams):
        return Reservoirs(level, level)

    seasons = add_seasons(context, "Reservoir", level, Array.of(1.0), has_reservoir)
    before = level.take("hour", steps.previous) * ~steps.opens_run + seasons.lowest_start * steps.opens_run
    inflow = capacity * steps.mean(inputs["Inflow"].only(dams).filled(0))
    spill = inflow - running.capacity_in_use.only(dams) - (level - before) / steps.duration
    lp.at_least("WaterBalance", axes, spill, 0, where=possible)
    lp.at_most("ReservoirSize", axes, level + seasons.up_to_highest, capacity * hours, where=has_reservoir)

    context.report("ReservoirInflow", inflow)
    context.report("Spill", spill)
    context.report("ReservoirLevel", level + seasons.up_to_first)
    context.report("SeasonalReservoirLevel", seasons.start)
    hours_stored = _mean_level(context, level, seasons) / hours.where(hours > 0, 1)
    return Reservoirs(level, (capacity - hours_stored) * has_reservoir)


def _mean_level(context: Context, level: Linear, seasons: Seasons) -> Linear:
    """Every column that rises with the water is in it. Among equal plans, any that is not would be kept low."""
    repeats = Array(context.axes("calendar"), context.inputs.calendar.repeats)
    mean_start = (seasons.start * (repeats / repeats.sum())).sum("calendar")
    return (level + (level + seasons.up_to_highest) + seasons.lowest_start + mean_start) / 4
