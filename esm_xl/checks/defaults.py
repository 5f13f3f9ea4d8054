"""Fills in what was not typed."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from esm_xl.data.inputs import Field, Floats, Inputs
from esm_xl.schema import PARAMETERS


def with_defaults(inputs: Inputs) -> Inputs:
    """`inputs` holds NaN wherever nothing was typed."""
    for name, complete in _COMPLETIONS.items():
        inputs = replace(inputs, fields={**inputs.fields, name: complete(inputs.fields[name], inputs)})
    filled = {name: _fill(field, PARAMETERS[name].default) for name, field in inputs.fields.items()}
    return replace(inputs, fields=filled)


def _fill(field: Field, default: float | Floats) -> Field:
    return replace(field, values=np.where(np.isnan(field.values), default, field.values))


def _by_tag(field: Field, inputs: Inputs) -> Field:
    return _fill(field, np.nan_to_num(inputs["TagDispatchableTechnology"], nan=1.0))


def _year_gaps(field: Field, inputs: Inputs) -> Field:
    return _fill(field, np.append(np.diff(np.array(inputs.members["year"], dtype=float)), 1.0))


def _shares(field: Field, inputs: Inputs) -> Field:
    weight = inputs.weight[:, None]
    if inputs.settings["NormalizeDemandProfile"] == "yes":
        energy = field.values * weight
        total = energy.sum(axis=2, keepdims=True)
        field = replace(field, values=energy / np.where(total == 0, 1, total))
    return _fill(field, weight / weight.sum())


def _both_ways(field: Field, inputs: Inputs) -> Field:
    values, origins = inputs["TradeDistance"], inputs.origins("TradeDistance")
    missing = np.isnan(values)
    return replace(field, values=np.where(missing, values.T, values), origins=np.where(missing, origins.T, origins))


def _not_with_itself(field: Field, inputs: Inputs) -> Field:
    itself = np.eye(len(inputs.members["region"]), dtype=bool)[:, :, None]
    return replace(field, values=np.where(itself, np.nan, field.values), origins=np.where(itself, -1, field.origins))


_COMPLETIONS: dict[str, Callable[[Field, Inputs], Field]] = {
    "CapacityFactor": _by_tag,
    "CapacityCredit": _by_tag,
    "YearlyDifferenceMultiplier": _year_gaps,
    "DemandProfile": _shares,
    "TradeDistance": _both_ways,
    "MaxTradeCapacity": _not_with_itself,
}
