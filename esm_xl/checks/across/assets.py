"""Technologies, storages and links that lack something."""

from collections.abc import Iterator

import numpy as np

from esm_xl.checks.across.registry import by_last_index, cells_where, check, first, subject
from esm_xl.data import network
from esm_xl.data.inputs import Inputs
from esm_xl.data.problems import Problem, error, grouped, warning
from esm_xl.schema.assets import ASSET_KINDS
from esm_xl.text.wording import figure


@check(*(name for kind in ASSET_KINDS for name in (kind.investment, kind.life)))
def lives(inputs: Inputs) -> Iterator[Problem]:
    for kind in ASSET_KINDS:
        for where in by_last_index((inputs[kind.investment] > 0) & ~inputs.given(kind.life)):
            name = inputs.members[kind.index][first(where)[-1]]
            message = f"{name} has an investment cost but no life. Give its life in years on the sheet {kind.life}."
            yield error("no-life", cells_where(inputs, kind.investment, where)[0], message)


@check("OutputRatio")
def outputs(inputs: Inputs) -> Iterator[Problem]:
    for technology in np.flatnonzero(~(inputs["OutputRatio"] > 0).any(axis=1)).tolist():
        message = f"{inputs.members['technology'][technology]} produces nothing. Give its fuel a value on OutputRatio."
        yield warning("no-output", inputs.member_cells["technology"][technology], message)


@check("InvestmentCost", "FixedCost", "VariableCost", "OutputRatio")
def costs(inputs: Inputs) -> Iterator[Problem]:
    priced = (inputs.given("InvestmentCost") | inputs.given("FixedCost") | inputs.given("VariableCost")).any(
        axis=(0, 1)
    )
    for technology in np.flatnonzero(~priced & (inputs["OutputRatio"] > 0).any(axis=1)).tolist():
        message = (
            f"{inputs.members['technology'][technology]} has no cost at all, so it is free to build and run. "
            "Give it an InvestmentCost, FixedCost or VariableCost; type 0 if it really is free."
        )
        yield warning("no-cost", inputs.member_cells["technology"][technology], message)


@check("RampRate", "TagDispatchableTechnology")
def ramps(inputs: Inputs) -> Iterator[Problem]:
    applied = cells_where(inputs, "RampRate", inputs["TagDispatchableTechnology"] == 1)
    if idle := [
        cell for cell in cells_where(inputs, "RampRate", np.isfinite(inputs["RampRate"])) if cell not in applied
    ]:
        yield grouped(warning, "no-effect", idle, "A ramp rate has no effect on what is not dispatchable. Remove it.")


@check("E2PRatio", "StorageDischargeEfficiency", "StorageLosses", "ResidualStorageCapacity")
def storages(inputs: Inputs) -> Iterator[Problem]:
    holds = inputs["StorageDischargeEfficiency"] > 0
    for storage, (name, cell) in enumerate(zip(inputs.members["storage"], inputs.member_cells["storage"], strict=True)):
        if not inputs.given("E2PRatio")[storage]:
            yield error(
                "no-e2p-ratio", cell, f"{name} needs an E2PRatio: the hours that it takes to fill at full power."
            )
        if not holds[storage].any():
            yield warning("holds-nothing", cell, f"{name} holds no fuel. Give it a StorageDischargeEfficiency above 0.")
    if (leaky := holds & (inputs["StorageLosses"] < 0.5)).any():
        kept = inputs["StorageLosses"][leaky][0]
        message = (
            f"StorageLosses is the share that is kept each hour, so {figure(kept)} loses most of the energy. "
            f"For a loss of {figure(kept)}, type {figure(1 - kept, 9)}."
        )
        yield grouped(warning, "losses-inverted", cells_where(inputs, "StorageLosses", leaky), message)
    name = "ResidualStorageCapacity"
    applied = set(cells_where(inputs, name, holds))
    if idle := [cell for cell in cells_where(inputs, name, inputs[name] > 0) if cell not in applied]:
        message = "This storage does not hold this fuel, so the capacity is not used. See StorageDischargeEfficiency."
        yield grouped(warning, "no-effect", idle, message)


@check("TradeLossFactor", "TradeDistance", "MaxTradeCapacity")
def route_losses(inputs: Inputs) -> Iterator[Problem]:
    routes, arriving = network.open_routes(inputs).any(axis=0), network.arriving_share(inputs)
    for where in by_last_index(routes & (arriving <= 0)):
        start, end, fuel = first(where)
        factor, distance = inputs["TradeLossFactor"][fuel], inputs["TradeDistance"][start, end]
        message = (
            f"A loss of {figure(factor)} per km over the {figure(distance)} km from "
            f"{subject(inputs, 'TradeDistance', (start, end)).replace(', ', ' to ', 1)} eats the whole flow. "
            "The factor is per km: 5% per 1,000 km is 0.00005."
        )
        distances = cells_where(inputs, "TradeDistance", np.asarray(where.any(axis=2)))
        yield error("total-loss", inputs.cell("TradeLossFactor", [fuel]), message, distances)
    for where in by_last_index(routes & (inputs["TradeLossFactor"] > 0) & ~inputs.given("TradeDistance")[:, :, None]):
        start, end, fuel = first(where)
        message = (
            f"The route {subject(inputs, 'TradeDistance', (start, end))} has no TradeDistance, so nothing is lost on "
            "it. Give its distance; type 0 if that is meant."
        )
        yield warning("no-distance", inputs.cell("TradeLossFactor", [fuel]), message)


@check("MinTransmissionBuild", "MaxTransmissionCapacity")
def lumpy_links(inputs: Inputs) -> Iterator[Problem]:
    for where in by_last_index((inputs["MinTransmissionBuild"] > 0) & np.isinf(inputs["MaxTransmissionCapacity"])):
        about = subject(inputs, "MinTransmissionBuild", first(where))
        message = f"A smallest build needs a largest capacity. Give a MaxTransmissionCapacity for {about}."
        yield error("no-maximum", cells_where(inputs, "MinTransmissionBuild", where)[0], message)
