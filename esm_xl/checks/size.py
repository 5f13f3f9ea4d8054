"""Refuses a model that is too large, before its arrays exist: a few `*` rows can describe a huge one."""

import math

from esm_xl.checks.sets import Sets
from esm_xl.data import limits, network
from esm_xl.data.inputs import Inputs
from esm_xl.schema import PARAMETERS, SET_OF_INDEX

_FIX = "Use fewer years, regions, hours, technologies or fuels."


def enforce_set_sizes(sets: Sets) -> None:
    for name, declared in PARAMETERS.items():
        # Of a parameter that connects, only the connections that exist are ever laid out over its other indices.
        indices = declared.connects or declared.indices
        if "mode" in indices:  # It is laid out only for the modes that each technology has.
            indices = tuple(index for index in indices if index != "mode")
        count = math.prod(len(sets.members[SET_OF_INDEX[index].index]) for index in indices)
        limit = limits.HOURLY_FLOWS if "hour" in indices else limits.PARAMETER_VALUES
        limits.enforce(count, limit, f"The model is too large. Values of {name} ({' x '.join(indices)})", _FIX)


def enforce_flows(inputs: Inputs) -> None:
    limits.enforce(hourly_flows(inputs), limits.HOURLY_FLOWS, "The model is too large. Hourly flows", _FIX)


def hourly_flows(inputs: Inputs) -> int:
    """Needs only the parameters that have no hour index."""

    def connections(name: str) -> int:
        return len(inputs.fields[name].mentioned(inputs.sizes(*PARAMETERS[name].connects)))

    years, regions, hours, fuels = inputs.sizes("year", "region", "hour", "fuel").values()
    conversions = connections("OutputRatio") + connections("InputRatio")
    conversions += len(inputs.modes) - len(inputs.members["technology"])
    in_a_region = conversions + 3 * connections("StorageDischargeEfficiency") + fuels
    return years * hours * (regions * in_a_region + len(network.candidate_routes(inputs)))
