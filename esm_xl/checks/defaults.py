"""Fills in what was not typed."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from esm_xl.checks.interpolation import series_in
from esm_xl.data.field import NO_CELL, Field, Layer, entries
from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array, Axis
from esm_xl.schema import FIELDS


def with_defaults(inputs: Inputs) -> Inputs:
    """`inputs` holds NaN wherever nothing was typed."""
    fields = {name: replace(field, default=FIELDS[name].default) for name, field in inputs.fields.items()}
    inputs = replace(inputs, fields=fields)
    completed = {name: complete(fields[name], inputs) for name, complete in _COMPLETIONS.items()}
    fields = fields | completed
    for index in ("technology", "storage"):
        abroad = (~inputs.may_stand(index)).nonzero()
        if len(abroad):
            by_region = [name for name, declared in FIELDS.items() if {"region", index} <= set(declared.indices)]
            fields |= {name: _only_at_home(name, fields[name], abroad) for name in by_region}
    return replace(inputs, fields=fields)


def _only_at_home(name: str, field: Field, abroad: Axis) -> Field:
    """What has a home_region has no values elsewhere."""
    nothing = 0.0 if _COMPLETIONS.get(name) is _by_tag else field.default
    return field.under(Layer(abroad, entries(np.full(len(abroad), nothing))))


def _as_defaults(values: Array) -> Layer:
    (axis,) = values.axes
    return Layer(axis, entries(values.values))


def _by_tag(field: Field, inputs: Inputs) -> Field:
    return field.over(_as_defaults(inputs["TagDispatchableTechnology"]))


def _year_gaps(field: Field, inputs: Inputs) -> Field:
    gaps = np.append(np.diff(inputs.years.values), 1.0)
    return field.over(_as_defaults(Array(inputs.axes("year"), gaps)))


def _shares(field: Field, inputs: Inputs) -> Field:
    """Flat where a series has no rows, and 0 in the hours missing from one that has."""
    if inputs.settings["NormalizeDemandProfile"] == "yes" and field.layers:
        field = replace(field, layers=(_normalised(field, inputs),))
    series = [series_in(layer, along="hour")[0] for layer in field.layers if len(layer.entries)]
    zeros = [Layer(axis, entries(np.zeros(len(axis)))) for axis in series]
    return field.over(_as_defaults(inputs.weight / inputs.weight.sum()), *zeros)


def _normalised(field: Field, inputs: Inputs) -> Layer:
    """share = w·load / Σ w·load"""
    named = {"hour"}.union(*(layer.axis.indices for layer in field.layers))
    axes = inputs.axes(*(index for index in FIELDS["DemandProfile"].indices if index in named))
    energy = field.look_up(axes).filled(0) * inputs.weight
    total = energy.sum("hour")
    share = energy / total.where(total > 0, 1)
    typed = field.look_up(axes, "origin") != NO_CELL
    found = entries(share.select(typed))
    for part in ("origin", "partner", "share", "derived"):
        found[part] = field.look_up(axes, part).select(typed)
    return Layer(typed.nonzero(), found)


def _both_ways(field: Field, inputs: Inputs) -> Field:
    swap = {"from_region": "to_region", "to_region": "from_region"}
    return field.over(*(Layer(layer.axis.renamed(swap), layer.entries) for layer in field.layers))


def _not_with_itself(field: Field, inputs: Inputs) -> Field:
    regions = np.arange(len(inputs.members["region"]))
    itself = Axis({"from_region": regions, "to_region": regions}, inputs.sizes("from_region", "to_region"))
    return field.under(Layer(itself, entries(np.full(len(regions), np.nan))))


_COMPLETIONS: dict[str, Callable[[Field, Inputs], Field]] = {
    "CapacityFactor": _by_tag,
    "CapacityCredit": _by_tag,
    "YearlyDifferenceMultiplier": _year_gaps,
    "DemandProfile": _shares,
    "TradeDistance": _both_ways,
    "MaxTradeCapacity": _not_with_itself,
}
