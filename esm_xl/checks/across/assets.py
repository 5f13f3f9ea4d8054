"""Technologies and storages that lack something."""

from collections.abc import Iterator

import numpy as np

from esm_xl.checks.across.locating import for_each, member_at, places_where, sparse_axes, unused_cells
from esm_xl.checks.across.registry import check
from esm_xl.checks.across.system import System
from esm_xl.data import plants
from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array
from esm_xl.data.problems import Problem, error, grouped, warning
from esm_xl.schema.assets import ASSET_KINDS, STORAGE_POWER
from esm_xl.text.wording import figure, listing

_TECHNOLOGY_COSTS = ("InvestmentCost", "FixedCost", "VariableCost")


def produces(inputs: Inputs) -> Array:
    """By technology, whether it has an output."""
    return inputs.on("OutputRatio", inputs.outputs).total_by("technology") > 0


def has_a_cost(inputs: Inputs) -> Array:
    """By technology, whether any cost is typed for it, be it 0."""
    return Array.of(sum(inputs.given(name).total_by("technology") for name in _TECHNOLOGY_COSTS)) > 0


@check(*(name for kind in (*ASSET_KINDS, STORAGE_POWER) for name in (kind.investment, kind.life)))
def lives(inputs: Inputs) -> Iterator[Problem]:
    for kind in (*ASSET_KINDS, STORAGE_POWER):
        lacks_life = (inputs[kind.investment] > 0) & ~inputs.given(kind.life)
        for where in for_each(kind.index, lacks_life):
            name = member_at(inputs, kind.index, where.argmax())
            message = f"{name} has an investment cost but no life. Give its life in years on the sheet {kind.life}."
            yield error("no-life", inputs.cells(kind.investment, where)[0], message)


@check("OutputRatio")
def outputs(inputs: Inputs) -> Iterator[Problem]:
    system = System(inputs)
    # With an activity, it may exist to use something up, or to remove emissions.
    has_other_purpose = system.by_activity & (system.converts | (system.emission_ratios.total_by("technology") != 0))
    idle = places_where("technology", ~produces(inputs) & ~has_other_purpose)
    if system.by_activity and len(idle) > 1:
        names = listing([inputs.members["technology"][technology] for technology in idle])
        first, *others = (inputs.member_cells["technology"][technology] for technology in idle)
        message = f"{names} produce nothing. Give their fuels a value on OutputRatio, or switch them off."
        yield warning("no-output", first, message, others)
        return
    for technology in idle:
        message = f"{inputs.members['technology'][technology]} produces nothing. Give its fuel a value on OutputRatio."
        yield warning("no-output", inputs.member_cells["technology"][technology], message)


@check(*_TECHNOLOGY_COSTS, "OutputRatio")
def costs(inputs: Inputs) -> Iterator[Problem]:
    system = System(inputs)
    # A model by activity has many that only pass a fuel on, or tap what nature gives.
    is_a_step = Array.of(system.by_activity) | plants.only_as_projects(inputs)
    for technology in places_where("technology", produces(inputs) & ~has_a_cost(inputs) & ~is_a_step):
        message = (
            f"{inputs.members['technology'][technology]} has no cost at all, so it is free to build and operate. "
            "Give it an InvestmentCost, FixedCost or VariableCost; type 0 if it really is free."
        )
        yield warning("no-cost", inputs.member_cells["technology"][technology], message)


@check("RampRate", "TagDispatchableTechnology")
def ramps(inputs: Inputs) -> Iterator[Problem]:
    limited = np.isfinite(inputs["RampRate"])
    dispatchable = inputs["TagDispatchableTechnology"] == 1
    if idle := unused_cells(inputs, "RampRate", limited, dispatchable):
        yield grouped(warning, "no-effect", idle, "A ramp rate has no effect on what is not dispatchable. Remove it.")


@check("E2PRatio", "StorageDischargeEfficiency")
def incomplete_storages(inputs: Inputs) -> Iterator[Problem]:
    without_ratio = places_where("storage", ~inputs.given("E2PRatio") & ~inputs.has_own_power)
    holding = inputs.holdings["storage"]
    for storage, name in enumerate(inputs.members["storage"]):
        cell = inputs.member_cells["storage"][storage]
        if storage in without_ratio:
            message = f"{name} needs an E2PRatio: the hours that it takes to fill at full power."
            yield error("no-e2p-ratio", cell, message)
        if storage not in holding:
            yield warning("holds-nothing", cell, f"{name} holds no fuel. Give it a StorageDischargeEfficiency above 0.")


@check("StorageDischargeEfficiency", "StorageLosses")
def inverted_losses(inputs: Inputs) -> Iterator[Problem]:
    shares_kept = inputs.on("StorageLosses", inputs.holdings)
    leaky = shares_kept < 0.5
    if leaky.any():
        kept = shares_kept.select(leaky)[0]
        message = (
            f"StorageLosses is the share that is kept each hour, so {figure(kept)} loses most of the energy. "
            f"For a loss of {figure(kept)}, type {figure(1 - kept, 9)}."
        )
        yield grouped(warning, "losses-inverted", inputs.cells("StorageLosses", leaky), message)


@check("StorageDischargeEfficiency", "ResidualStorageCapacity")
def unused_storage_capacity(inputs: Inputs) -> Iterator[Problem]:
    name = "ResidualStorageCapacity"
    typed = inputs.on(name, *sparse_axes(inputs, name)) > 0
    held = inputs.on(name, inputs.holdings) > 0
    if idle := unused_cells(inputs, name, typed, held):
        message = "This storage does not hold this fuel, so the capacity is not used. See StorageDischargeEfficiency."
        yield grouped(warning, "no-effect", idle, message)


@check("MaxUtilisation", "TagDispatchableTechnology")
def utilisation_of_what_must_run(inputs: Inputs) -> Iterator[Problem]:
    barred = (inputs["MaxUtilisation"] < 1) & (inputs["TagDispatchableTechnology"] == 0)
    for where in for_each("technology", barred):
        message = (
            f"{member_at(inputs, 'technology', where.argmax())} is not dispatchable, so it operates whenever it can, "
            "and this rules out having any. Lower its CapacityFactor instead."
        )
        yield warning("never-runs", inputs.cells("MaxUtilisation", where)[0], message)
