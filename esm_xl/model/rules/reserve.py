"""Firm capacity above the peak."""

import numpy as np

from esm_xl.model.context import Context
from esm_xl.model.rules.registry import rule
from esm_xl.model.system import System


@rule("ReserveMargin")
def reserve_margin(context: Context, system: System) -> None:
    """Σt CapacityCredit·OutputRatio·AccumulatedCapacity + Σs StorageCapacityCredit·C/E2PRatio ≥ (1 + margin)·peak"""
    name, inputs, lp = "ReserveMargin", context.inputs, context.lp
    plants, stores, peak, fuels = system.technologies, system.storages, system.demand.peak, len(inputs.members["fuel"])
    firm_plants = plants.rated * inputs["CapacityCredit"][:, :, plants.outputs["technology"]]
    firm_stores = stores.power * inputs["StorageCapacityCredit"][:, :, stores.holdings["storage"]]
    firm = firm_plants.grouped(2, plants.outputs["fuel"], fuels) + firm_stores.grouped(
        2, stores.holdings["fuel"], fuels
    )
    applies = ~np.isnan(inputs[name]) & (peak.constant > 0)
    lp.at_least(
        name, context.axes("year", "region", "fuel"), firm, peak + lp.floor_share(name, ..., peak, applies), applies
    )
