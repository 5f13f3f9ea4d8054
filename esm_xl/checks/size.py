"""Refuses a model that is too large, before its arrays exist: a few `*` rows can describe a huge one."""

import math

import numpy as np

from esm_xl.checks.sets import Sets
from esm_xl.data import limits
from esm_xl.data.inputs import Inputs
from esm_xl.schema import PARAMETERS, SET_OF_INDEX

_FIX = "Use fewer years, regions, hours, technologies or fuels."


def enforce_set_sizes(sets: Sets) -> None:
    for name, declared in PARAMETERS.items():
        count = math.prod(len(sets.members[SET_OF_INDEX[index].index]) for index in declared.indices)
        limit = limits.HOURLY_FLOWS if "hour" in declared.indices else limits.PARAMETER_VALUES
        limits.enforce(count, limit, f"The model is too large. Values of {name} ({' x '.join(declared.indices)})", _FIX)


def enforce_flows(inputs: Inputs) -> None:
    limits.enforce(hourly_flows(inputs), limits.HOURLY_FLOWS, "The model is too large. Hourly flows", _FIX)


def hourly_flows(inputs: Inputs) -> int:
    """Needs only the parameters that have no hour index."""
    years, regions, hours, fuels = inputs.shape(("year", "region", "hour", "fuel"))
    conversions = (inputs["OutputRatio"] > 0).sum() + (inputs["InputRatio"] > 0).any(axis=0).sum()
    in_a_region = int(conversions + 3 * (inputs["StorageDischargeEfficiency"] > 0).sum()) + fuels
    routes = int((~np.isnan(inputs["MaxTradeCapacity"])).any(axis=0).sum()) + 2 * len(inputs.link_ends)
    return years * hours * (regions * in_a_region + routes)
