"""What the audit may look at: the inputs and the result tables. It shares no formula with the model."""

from collections.abc import Callable, Iterator, Mapping
from functools import cached_property

import numpy as np
import pandas as pd

from esm_xl.data.inputs import Inputs, indices_of
from esm_xl.data.named import Array, Axes, Axis
from esm_xl.data.numpy_types import Ints
from esm_xl.results.audit.findings import Finding, Operand, largest_violation
from esm_xl.results.audit.rows import NOWHERE, Rows, elements_of, places_in_set, summed_on
from esm_xl.schema.results import RESULT_TABLES

_ROUTE = ("from_region", "to_region", "fuel")
_ABOUT_FEEDSTOCKS = ("InputRatio", "FuelUseByTechnology")


class Evidence:
    def __init__(self, inputs: Inputs, tables: Mapping[str, pd.DataFrame], objective: float) -> None:
        self.inputs, self.tables, self.objective = inputs, tables, objective
        self._arrays: dict[str, Array] = {}
        self._elements: dict[str, Ints] = {}

    def __getitem__(self, name: str) -> Array:
        """A parameter, a numeric setting or a result table, on the outputs, holdings or routes that it is about."""
        if name not in self._arrays:
            if name in RESULT_TABLES:
                self._arrays[name] = self.column(name, "value")
            else:
                self._arrays[name] = self.inputs.on(name, *self.axes(name))
        return self._arrays[name]

    def column(self, table: str, column: str) -> Array:
        return summed_on(self.axes(table), self._elements_of(table), self.tables[table][column])

    def rows(self, table: str) -> Rows:
        """For a table in which some indices are no sets, such as Costs."""
        return {str(title): column.to_numpy() for title, column in self.tables[table].items()}

    def read(self, rows: Rows, axes: Axes, column: str = "value") -> Array:
        """Any rows that have a column for each index of these axes."""
        return summed_on(axes, elements_of(self.inputs, rows, axes), rows[column])

    def stray_rows(self, table: str) -> Ints:
        """The numbers of those that name a member, or a combination of members, which the model does not have."""
        return np.flatnonzero(self._elements_of(table) == NOWHERE)

    def axes(self, name: str) -> Axes:
        """Of a parameter or a result table. The hour comes last."""
        indices = RESULT_TABLES[name].indices if name in RESULT_TABLES else indices_of(name)
        of_technologies = self.inputs.feedstocks if name in _ABOUT_FEEDSTOCKS else self.inputs.outputs
        combinations = (of_technologies, self.inputs.holdings, self.routes)
        fitting = [axis for axis in combinations if set(axis.indices) <= set(indices)]
        axis_of = {index: axis for axis in fitting for index in axis.indices}
        hour_last = sorted(indices, key=lambda index: index == "hour")
        return self.inputs.axes(*dict.fromkeys(axis_of.get(index, index) for index in hour_last))

    def annual(self, flow: Array) -> Array:
        return (flow * self.inputs.weight).sum("hour")

    @cached_property
    def routes(self) -> Axis:
        """Those between two regions that the tables name. Whether they are open is a rule to check."""
        flows = (self.tables["Export"], self.tables["Import"])
        named = {index: pd.concat([table[index] for table in flows]) for index in _ROUTE}
        places = {index: places_in_set(self.inputs, index, named[index]) for index in _ROUTE}
        known = np.all([column != NOWHERE for column in places.values()], axis=0)
        possible = known & (places["from_region"] != places["to_region"])
        return Axis.distinct({index: places[index][possible] for index in _ROUTE}, self.inputs.sizes(*_ROUTE))

    @cached_property
    def demand_rate(self) -> Array:
        rate = self["Demand"] * self["DemandProfile"] / self.inputs.weight
        return rate.on(self.axes("DemandRate"))

    @cached_property
    def annual_output(self) -> Array:
        return self.annual(self["FuelProductionByTechnology"])

    @cached_property
    def energy(self) -> Array:
        """What a technology makes in a year, over all its outputs."""
        return self.annual_output.sum("fuel")

    @cached_property
    def rated(self) -> Array:
        """The capacity for each output."""
        return self["AccumulatedCapacity"] * self["OutputRatio"]

    @cached_property
    def available(self) -> Array:
        return self.rated * self["CapacityFactor"]

    # The usual sizes below come from demand and from what the plan does, never from a limit or an unused option.

    @cached_property
    def usual_power(self) -> float:
        peak_demand = float(self.demand_rate.max(initial=0))
        return peak_demand or float(self["FuelProductionByTechnology"].max(initial=0)) or 1.0

    @cached_property
    def usual_energy(self) -> float:
        """Of a year."""
        return self.usual_power * float(self.inputs.weight.sum())

    @cached_property
    def usual_emissions(self) -> float:
        """Of a year."""
        ratios_in_use = abs(self["EmissionRatio"]).where(self.energy > 0)
        return self.usual_energy * float(ratios_in_use.max(initial=0))

    def at_most(self, rule: str, left: Operand, right: Operand, size: Operand, where: Array | bool = True) -> Finding:
        """`size` is how large such values usually are, so that rounding in a value near 0 is no violation."""
        return largest_violation(self.inputs, rule, np.less_equal, left, right, size, where)

    def equal(self, rule: str, left: Operand, right: Operand, size: Operand, where: Array | bool = True) -> Finding:
        return largest_violation(self.inputs, rule, np.equal, left, right, size, where)

    def _elements_of(self, table: str) -> Ints:
        if table not in self._elements:
            self._elements[table] = elements_of(self.inputs, self.tables[table], self.axes(table))
        return self._elements[table]


Audit = Callable[[Evidence], Iterator[Finding]]

AUDITS: list[tuple[Audit, str | None]] = []


def audits(parameter: str | None = None) -> Callable[[Audit], Audit]:
    """Register an audit: of the rule of one parameter, run where that has a value; or else run always."""

    def register(function: Audit) -> Audit:
        AUDITS.append((function, parameter))
        return function

    return register
