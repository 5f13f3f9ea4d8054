"""Storage: its power, its level, and how the level follows from hour to hour."""

from dataclasses import dataclass

import numpy as np

from esm_xl.data.axes import Axis
from esm_xl.data.inputs import Bools, Floats
from esm_xl.model.assets import Assets, add_assets
from esm_xl.model.context import Context
from esm_xl.model.linear import Linear
from esm_xl.schema.assets import STORAGE


@dataclass(frozen=True)
class Storages:
    assets: Assets
    holdings: Axis
    """The storage and fuel of each StorageDischargeEfficiency above 0."""
    power: Linear
    """C/E2PRatio, by year, region and holding."""


def add_storage(context: Context) -> Storages:
    """Charge ≤ C/E2PRatio, Discharge ≤ C/E2PRatio and Level ≤ C.

    A run starts and ends at 0.5·C, or with StorageBoundary = cyclic it starts at the level at which it ends.
    """
    inputs, lp, steps = context.inputs, context.lp, context.steps
    store, fuel = np.nonzero(inputs["StorageDischargeEfficiency"])
    holdings = {"storage": store, "fuel": fuel}
    axes = context.axes("year", "region", holdings, "hour")
    residual = lp.fact("ResidualStorageCapacity")[:, :, store, fuel]
    assets = add_assets(context, STORAGE, axes[:-1], residual, retires=inputs.settings["StorageRetirement"] == "yes")
    capacity, possible = assets.accumulated[..., None], assets.possible[..., None]
    power = assets.accumulated * (1 / inputs["E2PRatio"][store])

    pinned = steps.closes_run & (inputs.settings["StorageBoundary"] == "half")
    charge, discharge = lp.variable("Charge", axes, where=possible), lp.variable("Discharge", axes, where=possible)
    level = lp.variable("Level", axes, where=possible & ~pinned) + capacity * (0.5 * pinned)
    lp.at_most("ChargePower", axes, charge, power[..., None], where=possible)
    lp.at_most("DischargePower", axes, discharge, power[..., None], where=possible)
    lp.at_most("LevelCapacity", axes, level, capacity, where=possible & ~pinned)

    stored = charge * (steps.duration * inputs["StorageChargeEfficiency"][store, fuel, None])
    drawn = discharge * (steps.duration / inputs["StorageDischargeEfficiency"][store, fuel, None])
    _carry_level(context, axes, level, stored, drawn, inputs["StorageLosses"][store, fuel, None], possible)

    context.supplies.append((discharge - charge).grouped(2, fuel, len(inputs.members["fuel"])))
    context.report("StorageCharge", axes, charge)
    context.report("StorageDischarge", axes, discharge)
    context.report("StorageLevel", axes, level)
    return Storages(assets, holdings, power)


def _carry_level(
    context: Context, axes: tuple[Axis, ...], level: Linear, stored: Linear, drawn: Linear, kept: Floats, where: Bools
) -> None:
    """Level[h] = Level[h−1]·StorageLosses^d + d·(Charge·ChargeEfficiency − Discharge/DischargeEfficiency)

    In a merged step with standing losses, the level depends on when within the step the energy moved. There the
    equation gives way to bounds that hold for every order: what moves first decays most, the last not at all.
    """
    lp, steps = context.lp, context.steps
    before = level[..., steps.previous]
    decayed = before * kept**steps.duration
    exact = (steps.lengths == 1) | (kept == 1)
    lp.equal("LevelChange", axes, level, decayed + stored - drawn, where=where & exact)
    if (merged := where & ~exact).any():
        first_hour = context.inputs.duration[steps.starts]
        most_decay = kept ** (steps.duration - first_hour)
        lp.at_most("LevelAtMost", axes, level, decayed + stored - drawn * most_decay, where=merged)
        lp.at_most("LevelNoGain", axes, level, before * kept**first_hour + stored - drawn, where=merged)
        lp.at_least("LevelAtLeast", axes, level, decayed + stored * most_decay - drawn, where=merged)
