"""Firm capacity above the peak."""

import numpy as np

from esm_xl.model.context import Context
from esm_xl.model.rules.registry import rule
from esm_xl.model.system import System


@rule("ReserveMargin", survives_merging=True)
def reserve_margin(context: Context, system: System) -> None:
    """Σt CapacityCredit·OutputRatio·AccumulatedCapacity + Σs StorageCapacityCredit·C/E2PRatio ≥ (1 + margin)·peak"""
    name, inputs, lp = "ReserveMargin", context.inputs, context.lp
    firm_plants = system.technologies.rated * inputs["CapacityCredit"]
    firm_stores = system.storages.power * inputs["StorageCapacityCredit"]
    firm = firm_plants.sum("technology") + firm_stores.sum("storage")
    peak = system.demand.peak
    applies = ~np.isnan(inputs[name]) & (peak.constant > 0)
    needed = peak + lp.floor_share(name, peak, applies)
    lp.at_least(name, context.axes("year", "region", "fuel"), firm, needed, where=applies)
