"""Firm capacity above the peak."""

import numpy as np

from esm_xl.data.named import Array
from esm_xl.model.algebra import Linear
from esm_xl.model.context import Context
from esm_xl.model.limits import row_name, summed_for
from esm_xl.model.rules.registry import rule
from esm_xl.model.system import System


@rule("ReserveMargin", survives_merging=True)
def reserve_margin(context: Context, system: System) -> None:
    """Σt CapacityCredit·OutputRatio·AccumulatedCapacity + Σs StorageCapacityCredit·C/E2PRatio ≥ (1 + margin)·peak

    For a group, the peak is that of its summed demand, and the grid within it is ignored.
    """
    inputs, lp = context.inputs, context.lp
    firm_plants = system.technologies.running.firm_output * inputs["CapacityCredit"]
    firm_stores = system.storages.power * inputs["StorageCapacityCredit"]
    firm = firm_plants.sum("technology") + firm_stores.sum("storage")
    for name in inputs.scopes("ReserveMargin"):
        peak = system.demand.peak if name == "ReserveMargin" else _peak_of_groups(context, system, name)
        applies = ~np.isnan(inputs[name]) & (peak.constant > 0)
        needed = peak + lp.floor_share(name, peak, applies)
        lp.at_least(row_name(name), applies.axes, summed_for(inputs, name, firm), needed, where=applies)


def _peak_of_groups(context: Context, system: System, name: str) -> Linear:
    """Each region's demand in the first hour in which its group's is highest."""
    inputs, demand = context.inputs, system.demand
    together = summed_for(inputs, name, demand.annual.constant * demand.rate_per_unit, False, "hour")
    hour = Array.numbering(inputs.axes("hour"))
    peak_hour = hour.where(together == together.max("hour"), np.inf).min("hour")
    at_the_peak = (demand.rate_per_unit * (hour == peak_hour)).sum("hour")
    return (demand.annual * (at_the_peak * inputs.groups["region"])).sum("region")
