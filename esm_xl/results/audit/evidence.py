"""What the audit may look at: the inputs and the result tables. It shares no formula with the model."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from esm_xl.data.inputs import Floats, Inputs
from esm_xl.schema import PARAMETERS, SETTINGS
from esm_xl.schema.results import RESULT_TABLES

_SMALL = 1e-2
"""Below this share of a kind's typical size, a violation is measured against that and not against the value itself."""


@dataclass(frozen=True)
class Finding:
    rule: str
    violation: float
    relative: float
    where: str


class Evidence:
    def __init__(self, inputs: Inputs, tables: Mapping[str, pd.DataFrame], objective: float) -> None:
        self.inputs, self.tables, self.objective = inputs, tables, objective
        self.w = inputs.weight
        self.years = np.array(inputs.members["year"], dtype=float)
        self._dense: dict[str, Floats] = {}

    def __getitem__(self, name: str) -> Floats:
        """A parameter, or a result table as an array over its indices."""
        if name in PARAMETERS or name in SETTINGS:
            return self.inputs[name]
        if name not in self._dense:
            table, indices = self.tables[name], RESULT_TABLES[name].indices
            dense = np.zeros(self.inputs.shape(indices))
            at = [pd.Index(self.inputs.labels(i), dtype=object).get_indexer(table[i].astype(object)) for i in indices]
            np.add.at(dense, tuple(at), table["value"].to_numpy(float))
            self._dense[name] = dense
        return self._dense[name]

    @cached_property
    def demand_rate(self) -> Floats:
        return self["Demand"][:, :, None, :] * self["DemandProfile"] / self.w[:, None]

    @cached_property
    def energy(self) -> Floats:
        """E[y,r,t]"""
        return np.einsum("yrhtf,h->yrt", self["FuelProductionByTechnology"], self.w)

    @cached_property
    def rated(self) -> Floats:
        """OutputRatio·AccumulatedCapacity, shaped to broadcast with production."""
        return self["AccumulatedCapacity"][:, :, None, :, None] * self["OutputRatio"]

    @cached_property
    def available(self) -> Floats:
        return self.rated * self["CapacityFactor"][..., None]

    @cached_property
    def power(self) -> float:
        """The size of a flow in this model."""
        return float(self.demand_rate.max() or self["FuelProductionByTechnology"].max() or 1)

    @cached_property
    def yearly(self) -> float:
        """The size of a year's energy."""
        return self.power * float(self.w.sum())

    @cached_property
    def emitted(self) -> float:
        """The size of a year's emissions."""
        return max(self.yearly * float(np.abs(self["EmissionRatio"]).max()), 1e-300)

    def at_most(
        self, rule: str, indices: str, left: ArrayLike, right: ArrayLike, size: float, where: ArrayLike = True
    ) -> Finding:
        return self._largest(rule, indices, left, right, size, where, both_ways=False)

    def equal(
        self, rule: str, indices: str, left: ArrayLike, right: ArrayLike, size: float, where: ArrayLike = True
    ) -> Finding:
        return self._largest(rule, indices, left, right, size, where, both_ways=True)

    def _largest(
        self, rule: str, indices: str, left: ArrayLike, right: ArrayLike, size: float, where: ArrayLike, both_ways: bool
    ) -> Finding:
        one, other, applies = np.broadcast_arrays(*map(np.atleast_1d, (left, right, where)))
        # Written so that NaN counts as a violation.
        broken = np.nonzero(applies & ((one != other) if both_ways else ~(one <= other)))
        if not broken[0].size:
            return Finding(rule, 0.0, 0.0, "")
        excess = np.nan_to_num(np.abs(one[broken] - other[broken]), nan=np.inf)
        scale = np.maximum(np.maximum(np.abs(one[broken]), np.abs(other[broken])), _SMALL * size)
        relative = np.nan_to_num(excess / scale, nan=np.inf)
        worst = int(relative.argmax())
        members = (self.inputs.labels(index)[at[worst]] for index, at in zip(indices.split(), broken, strict=False))
        return Finding(rule, float(excess[worst]), float(relative[worst]), ", ".join(map(str, members)))


Audit = Callable[[Evidence], Iterator[Finding]]

AUDITS: list[tuple[Audit, str | None]] = []


def audits(parameter: str | None = None) -> Callable[[Audit], Audit]:
    """Register an audit: of the rule of one parameter, run where that has a value; or else run always."""

    def register(function: Audit) -> Audit:
        AUDITS.append((function, parameter))
        return function

    return register
