"""Storage: its power, its level, and how the level follows from hour to hour."""

from dataclasses import dataclass

import numpy as np

from esm_xl.data.named import Array
from esm_xl.model.algebra import Linear, Variable
from esm_xl.model.components.assets import Assets, add_assets
from esm_xl.model.components.seasons import add_seasons
from esm_xl.model.context import Context
from esm_xl.schema.assets import STORAGE, STORAGE_POWER


@dataclass(frozen=True)
class Storages:
    """By year, region and holding (a storage and a fuel); the flows and the level by hour too."""

    assets: Assets
    power: Linear
    """C/E2PRatio, or Q for a storage with its own power."""
    charge: Variable
    discharge: Variable
    level: Variable
    """In the hours in which StorageBoundary leaves it open. Of a seasonal storage, the lowest of all repeats."""


def add_storage(context: Context) -> Storages:
    """Charge ≤ power, Discharge ≤ power and Level ≤ C.

    A run starts and ends at 0.5·C, or with StorageBoundary = cyclic it starts at the level at which it ends.
    A seasonal storage starts where the Calendar has left it.
    """
    inputs, lp, steps = context.inputs, context.lp, context.steps
    retires = inputs.settings["StorageRetirement"] == "yes"
    existing = lp.fact(STORAGE.residual, inputs.holdings)
    assets = add_assets(context, STORAGE, context.axes("year", "region", inputs.holdings), existing, retires)
    axes = context.axes(*assets.axes, "hour")
    capacity = assets.accumulated
    power, possible = _add_power(context, assets, retires)
    seasonal = inputs["TagSeasonalStorage"] == 1

    charge = lp.variable("Charge", axes, where=possible)
    discharge = lp.variable("Discharge", axes, where=possible)
    half_full = steps.closes_run & ~seasonal & (inputs.settings["StorageBoundary"] == "half")
    open_level = lp.variable("Level", axes, where=possible & ~half_full)
    level = open_level + capacity * (0.5 * half_full)
    lp.at_most("ChargePower", axes, charge, power, where=possible)
    lp.at_most("DischargePower", axes, discharge, power, where=possible)
    kept = inputs.on("StorageLosses", inputs.holdings)
    seasons = add_seasons(context, "Level", level, kept, where=possible & seasonal)
    lp.at_most("LevelCapacity", axes, level + seasons.up_to_highest, capacity, where=possible & ~half_full)

    stored = charge * (steps.duration * inputs.on("StorageChargeEfficiency", inputs.holdings))
    drawn = discharge * (steps.duration / inputs.on("StorageDischargeEfficiency", inputs.holdings))
    from_calendar = steps.opens_run & seasonal
    before = level.take("hour", steps.previous) * ~from_calendar + seasons.lowest_start * from_calendar
    _carry_level(context, level, before, stored, drawn, where=possible)

    context.supply(discharge - charge)
    context.report("StorageCharge", charge)
    context.report("StorageDischarge", discharge)
    context.report("StorageLevel", level + seasons.up_to_first)
    context.report("SeasonalStorageLevel", seasons.start)
    context.report(STORAGE_POWER.accumulated, power)
    return Storages(assets, power, charge, discharge, open_level)


def _add_power(context: Context, energy: Assets, retires: bool) -> tuple[Linear, Array]:
    """C/E2PRatio; or an asset Q of its own, with Q ≤ C/E2PRatio where that is given. And where there can be any."""
    inputs, lp = context.inputs, context.lp
    by_ratio = energy.accumulated / inputs["E2PRatio"].filled(np.inf)
    own = inputs.has_own_power
    if not own.any():
        context.report(STORAGE_POWER.new, Linear.of(0).on(energy.axes))
        return by_ratio, energy.possible
    existing = lp.fact(STORAGE_POWER.residual, inputs.holdings, where=own) * own
    power = add_assets(context, STORAGE_POWER, energy.axes, existing, retires, where=own)
    lp.at_most("PowerWithinEnergy", energy.axes, power.accumulated, by_ratio, where=own & inputs.given("E2PRatio"))
    return by_ratio * ~own + power.accumulated, energy.possible | power.possible


def _carry_level(context: Context, level: Linear, before: Linear, stored: Linear, drawn: Linear, where: Array) -> None:
    """Level[h] = Level[h−1]·StorageLosses^d + d·(Charge·ChargeEfficiency − Discharge/DischargeEfficiency)

    In a merged step with standing losses, the level depends on when within the step the energy moved. There the
    equation gives way to bounds that hold for every order: what moves first decays most, the last not at all.
    """
    inputs, lp, steps, axes = context.inputs, context.lp, context.steps, level.axes
    kept = inputs.on("StorageLosses", inputs.holdings)
    decayed = before * kept**steps.duration
    exact = (steps.hours_in == 1) | (kept == 1)
    lp.equal("LevelChange", axes, level, decayed + stored - drawn, where=where & exact)

    bounded = where & ~exact
    if bounded.any():
        first_hour = steps.first(inputs.duration)
        most_decay = kept ** (steps.duration - first_hour)
        lp.at_most("LevelAtMost", axes, level, decayed + stored - drawn * most_decay, where=bounded)
        lp.at_most("LevelNoGain", axes, level, before * kept**first_hour + stored - drawn, where=bounded)
        lp.at_least("LevelAtLeast", axes, level, decayed + stored * most_decay - drawn, where=bounded)
