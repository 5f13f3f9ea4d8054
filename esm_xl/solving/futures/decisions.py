"""Which builds are decided before the future is known. The rest adapts to each scenario."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

import numpy as np

from esm_xl.data import plants
from esm_xl.data.builds import BUILT_KINDS, PROJECTS, Decision
from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array
from esm_xl.model import Linear, Model
from esm_xl.schema.assets import LINK, STORAGE_POWER, TECHNOLOGY, AssetKind
from esm_xl.schema.results import RESULT_TABLES


@dataclass(frozen=True)
class Commitment:
    """All that is built up to a year, but not what costs nothing: a fuel's supply has no size that anyone chose."""

    until: int
    free_in_base: Mapping[str, Array]
    """By the table of new capacity. A scenario that makes a plant free does not thereby take it out of the plan."""

    @classmethod
    def of(cls, base: Inputs, until: int | None = None) -> Self:
        last_year = int(base.years.max()) if until is None else until
        return cls(last_year, {kind.new: _is_free(base, kind) for kind in BUILT_KINDS})

    def key_parts(self) -> list[object]:
        return [self.until, *(free.values for free in self.free_in_base.values())]

    def covers(self, model: Model, kind: AssetKind) -> Array:
        """On the axes of its new capacity."""
        in_time = model.inputs.years <= self.until
        return (self.is_decided(model.inputs, kind) & in_time).on(model.quantities[kind.new].axes)

    def is_decided(self, inputs: Inputs, kind: AssetKind) -> Array:
        return _can_exist(inputs, kind) & ~self.adapts(inputs, kind)

    def adapts(self, inputs: Inputs, kind: AssetKind) -> Array:
        """By asset, and by region where it has one."""
        return _can_exist(inputs, kind) & self.free_in_base[kind.new] & _is_free(inputs, kind)

    def years(self, inputs: Inputs) -> list[int]:
        """The planning years that it covers."""
        return [year for year in map(int, inputs.years.to_numpy("year")) if year <= self.until]


def chosen_capacity(model: Model, kind: AssetKind) -> Linear:
    """New capacity beside the projects, whose size and earliest year are each scenario's own."""
    new = model.quantities[kind.new]
    return new - model.quantities[PROJECTS].sum("plant").on(new.axes) if kind is TECHNOLOGY else new


def decisions_where(inputs: Inputs, table: str, where: Array) -> list[Decision]:
    """In the order of `where.nonzero()`."""
    elements = where.nonzero()
    years, *members = (
        [inputs.labels(index)[place] for place in elements[index].tolist()] for index in RESULT_TABLES[table].indices
    )
    return [Decision(table, int(str(year)), tuple(map(str, row))) for year, *row in zip(years, *members, strict=True)]


def _can_exist(inputs: Inputs, kind: AssetKind) -> Array:
    at_home = inputs.may_stand(kind.index) if kind.index in inputs.homes else Array.of(True)
    return at_home & inputs.has_own_power if kind is STORAGE_POWER else at_home


def _is_free(inputs: Inputs, kind: AssetKind) -> Array:
    """What comes in whole units or as projects is a decision even if it costs nothing."""
    cost = inputs[kind.investment].filled(0) + (inputs[kind.fixed] if kind.fixed else 0)
    is_free = ~(cost > 0).any("year")
    if kind is TECHNOLOGY:
        return is_free & np.isnan(inputs["UnitSize"]) & ~plants.only_as_projects(inputs)
    if kind is LINK:
        return is_free & ~(inputs["MinTransmissionBuild"] > 0).any("year")
    return is_free
