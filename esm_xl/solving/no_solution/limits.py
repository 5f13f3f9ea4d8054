"""The typed values that bound a plan, and which of them a planner is free to change."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from esm_xl.data.inputs import UNNAMED, Inputs, Member, indices_of
from esm_xl.data.named import Array
from esm_xl.data.numpy_types import Ints
from esm_xl.data.problems import Cell
from esm_xl.model import Relaxation
from esm_xl.schema import declaration
from esm_xl.schema.assets import ASSET_KINDS, STORAGE_POWER
from esm_xl.schema.fields import PLANT_CAPACITY

EXISTING = frozenset({*(kind.residual for kind in (*ASSET_KINDS, STORAGE_POWER)), PLANT_CAPACITY.name})
_PHYSICAL = EXISTING | {"MinLoad", "RampRate", "MaxUtilisation"}
_ALWAYS_TOLD = ("technology", "plant", "limit", "region_group", "technology_group")


class Nature(IntEnum):
    """In the order in which changes are proposed."""

    POLICY = 0
    PHYSICAL = 1
    DEMAND = 2


@dataclass(frozen=True)
class Limit:
    """One cell, or one year's value interpolated from it."""

    relaxation: Relaxation
    elements: Ints
    """The values that it gives, as places among the relaxation's columns."""
    value: float
    cell: Cell
    subject: str
    """The members that those values have in common, in words."""
    unit: str
    nature: Nature
    interpolated_year: Member | None

    @property
    def parameter(self) -> str:
        return self.relaxation.parameter

    @property
    def sheet(self) -> str:
        """The parameter, as users know it."""
        return declaration(self.parameter).sheet

    @property
    def columns(self) -> Ints:
        return self.relaxation.columns.listed[self.elements]


def limits_of(inputs: Inputs, relaxation: Relaxation) -> Iterator[Limit]:
    """A cell with * is one limit, however many rows of the LP it bounds."""
    name, exists = relaxation.parameter, relaxation.columns.exists
    values, origins, interpolated = (
        inputs.on(name, *exists.axes, part=part).select(exists) for part in ("value", "origin", "derived")
    )
    unit = declaration(name).unit
    natures = _nature(inputs, name).select(exists)
    members = exists.nonzero()
    years = np.where(interpolated, members["year"], -1) if "year" in members else np.full(len(origins), -1)

    for elements in _groups(origins, years):
        first = elements[0]
        covered = members.only(elements)
        shared = {index: int(covered[index][0]) for index in indices_of(name) if not np.ptp(covered[index])}
        yield Limit(
            relaxation,
            elements,
            value=float(values[first]),
            cell=inputs.field_of(name).cell(origins[first]),
            subject=_subject(inputs, shared),
            unit=inputs.unit(unit, shared.get("emission", 0)) if "{" in unit else "",
            nature=Nature(natures[elements].min()),
            interpolated_year=inputs.members["year"][years[first]] if interpolated[first] else None,
        )


def _nature(inputs: Inputs, parameter: str) -> Array:
    """A ceiling on a renewable or variable source is taken for the size of the resource, and any other for a choice."""
    if parameter in ("Demand", "AnnualDemand"):
        return Array.of(Nature.DEMAND)
    is_resource = (inputs["TagRenewable"] == 1) | (inputs["TagDispatchableTechnology"] == 0)
    if parameter == "MaxCapacity":
        is_physical = is_resource
    elif parameter == "MaxNewCapacity":
        is_physical = is_resource & (inputs[parameter] == 0)  # No site is left.
    elif parameter == "MaxAnnualProduction":
        is_physical = is_resource | (inputs[parameter] > 0)  # A river or a gas field, unless it is a ban.
    else:
        is_physical = Array.of(parameter in _PHYSICAL)
    return Array.of(Nature.PHYSICAL).where(is_physical, Nature.POLICY)


def _groups(origins: Ints, years: Ints) -> list[Ints]:
    """The places that have the same origin and year."""
    order = np.lexsort((years, origins))
    differs = (np.diff(origins[order]) != 0) | (np.diff(years[order]) != 0)
    return np.split(order, np.flatnonzero(differs) + 1)


def _subject(inputs: Inputs, position: dict[str, int]) -> str:
    """The only year, region or fuel goes without saying."""
    named = inputs.named(position)
    telling = [
        index for index in named if inputs.lists(index) and (len(inputs.labels(index)) > 1 or index in _ALWAYS_TOLD)
    ]
    return ", ".join(str(named[index]) for index in telling if named[index] != UNNAMED)
