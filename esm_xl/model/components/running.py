"""How technologies run, on either RatioBasis: each output on its own, or an activity in one of several modes."""

from dataclasses import dataclass

import numpy as np

from esm_xl.data.named import Array
from esm_xl.model.algebra import Linear, Variable
from esm_xl.model.components.assets import Assets
from esm_xl.model.context import Context

_HOURS_IN_A_YEAR = 8760


@dataclass(frozen=True)
class Running:
    """All by year and region; all but `rated` and `firm_output` by hour too."""

    dispatched: Variable
    activity: Linear
    """By technology and mode. Inputs, variable costs and emissions are per unit of it."""
    production: Linear
    """By technology, mode and fuel."""
    load: Linear
    """What capacity limits: each output, or a technology's activity over all its modes."""
    rated: Linear
    """The load at full capacity."""
    available: Linear
    """That times CapacityFactor."""
    can_be_chosen: Array
    """Where the load is dispatched."""
    firm_output: Linear
    """By technology and fuel: the most that full capacity gives."""
    load_per_capacity: Array

    @property
    def capacity_in_use(self) -> Linear:
        """By technology, for one that has a single output: P/OutputRatio, or Σm A/U."""
        per_unit = self.load_per_capacity.where(self.load_per_capacity > 0, np.inf)
        return (self.load / per_unit).total_by("year", "region", "technology", "hour")


def add_running(context: Context, assets: Assets) -> Running:
    add = _by_activity if context.inputs.settings["RatioBasis"] == "activity" else _by_output
    return add(context, assets)


def _by_output(context: Context, assets: Assets) -> Running:
    """P ≤ OutputRatio·K·CapacityFactor, with = where the technology is not dispatchable. The activity is Σf P."""
    inputs, lp = context.inputs, context.lp
    axes = context.axes("year", "region", inputs.outputs, "hour")
    capacity_factor = context.steps.mean(inputs.on("CapacityFactor", inputs.outputs))
    output_ratio = inputs.on("OutputRatio", inputs.outputs)
    rated = assets.accumulated * output_ratio
    available = rated * capacity_factor

    dispatchable = inputs["TagDispatchableTechnology"] == 1
    can_be_chosen = (dispatchable & (capacity_factor > 0) & (output_ratio > 0) & assets.possible).on(axes)
    dispatched = lp.variable("Production", axes, where=can_be_chosen)
    lp.at_most("Availability", axes, dispatched, available, where=can_be_chosen)
    production = dispatched + available * ~dispatchable
    activity = production.sum("fuel").on(context.axes("year", "region", inputs.modes, "hour"))
    firm_output = rated.sum("mode")
    load = production
    return Running(dispatched, activity, production, load, rated, available, can_be_chosen, firm_output, output_ratio)


def _by_activity(context: Context, assets: Assets) -> Running:
    """Σm A ≤ U·K·CapacityFactor, with = where the technology is not dispatchable, and P = OutputRatio·A."""
    inputs, lp = context.inputs, context.lp
    axes = context.axes("year", "region", inputs.modes, "hour")
    capacity_factor = context.steps.mean(inputs["CapacityFactor"])
    mode_exists = _mode_exists(context)
    number_of_modes = mode_exists.sum("mode")
    per_capacity = inputs["CapacityToActivityUnit"] / _HOURS_IN_A_YEAR
    rated = assets.accumulated * per_capacity
    available = rated * capacity_factor

    dispatchable = inputs["TagDispatchableTechnology"] == 1
    can_run = (capacity_factor > 0) & assets.possible & (number_of_modes > 0)
    has_no_choice = ~dispatchable & (number_of_modes == 1)
    dispatched = lp.variable("Activity", axes, where=mode_exists & can_run & ~has_no_choice)
    activity = dispatched + available * (mode_exists & has_no_choice)
    load = activity.sum("mode")
    can_be_chosen = (can_run & dispatchable).on(load.axes)
    lp.at_most("Availability", load.axes, load, available, where=can_be_chosen)
    lp.equal("MustRun", load.axes, load, available, where=can_run & ~dispatchable & ~has_no_choice)

    output_ratio = inputs.on("OutputRatio", inputs.outputs)
    firm_output = rated * output_ratio.max("mode", initial=0)
    production = activity * output_ratio
    return Running(dispatched, activity, production, load, rated, available, can_be_chosen, firm_output, per_capacity)


def _mode_exists(context: Context) -> Array:
    """In the years and regions where one of its ratios is not 0."""
    inputs = context.inputs
    axes = context.axes("year", "region", inputs.modes)
    makes = (inputs.on("OutputRatio", inputs.outputs) > 0).any("fuel").on(axes)
    uses = (inputs.on("InputRatio", inputs.feedstocks) > 0).any("fuel").on(axes)
    emits = (inputs.on("EmissionRatio", inputs.modes) != 0).any("emission")
    return makes | uses | emits
