"""What the audit may look at: the inputs and the result tables. It shares no formula with the model."""

from collections.abc import Callable, Iterator, Mapping
from functools import cached_property

import numpy as np
import pandas as pd

from esm_xl.data.inputs import Inputs, indices_of
from esm_xl.data.named import Array, Axes, Axis
from esm_xl.data.numpy_types import Ints
from esm_xl.data.plants import sites
from esm_xl.results.audit.findings import Finding, Operand, largest_violation, worst
from esm_xl.results.audit.rows import NOWHERE, Rows, elements_of, places_in_set, summed_on
from esm_xl.schema.results import RESULT_TABLES

_ROUTE = ("from_region", "to_region", "fuel")
_ABOUT_FEEDSTOCKS = ("InputRatio", "FuelUseByTechnology")


class Evidence:
    def __init__(self, inputs: Inputs, tables: Mapping[str, pd.DataFrame], objective: float) -> None:
        self.inputs, self.tables, self.objective = inputs, tables, objective
        self._arrays: dict[str, Array] = {}
        self._rows: dict[str, Rows] = {}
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
        if table not in self.tables or self.tables[table].empty:
            return Array.of(0.0).on(self.axes(table))
        return summed_on(self.axes(table), self._elements_of(table), self.rows(table)[column])

    def rows(self, table: str) -> Rows:
        if table not in self._rows:
            self._rows[table] = {str(title): np.asarray(column.array) for title, column in self.tables[table].items()}
        return self._rows[table]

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
        combinations = (self.inputs.modes, of_technologies, self.inputs.holdings, self.routes, self.sites)
        fitting = [axis for axis in combinations if set(axis.indices) <= set(indices)]
        axis_of = {index: axis for axis in fitting for index in axis.indices}
        hour_last = sorted(indices, key=lambda index: index == "hour")
        return self.inputs.axes(*dict.fromkeys(axis_of.get(index, index) for index in hour_last))

    def annual(self, flow: Array) -> Array:
        return (flow * self.inputs.weight).sum("hour")

    @cached_property
    def routes(self) -> Axis:
        """Those between two regions that the tables name. Whether they are open is a rule to check."""
        flows = (self.rows("Export"), self.rows("Import"))
        named = {index: np.concatenate([table[index] for table in flows]) for index in _ROUTE}
        places = {index: places_in_set(self.inputs, index, named[index]) for index in _ROUTE}
        known = np.all([column != NOWHERE for column in places.values()], axis=0)
        possible = known & (places["from_region"] != places["to_region"])
        return Axis.distinct({index: places[index][possible] for index in _ROUTE}, self.inputs.sizes(*_ROUTE))

    @cached_property
    def sites(self) -> Axis:
        return sites(self.inputs)

    @property
    def has_format_2(self) -> bool:
        return bool(self.inputs.settings["FormatVersion"] >= 2)

    @property
    def by_activity(self) -> bool:
        return bool(self.inputs.settings["RatioBasis"] == "activity")

    @cached_property
    def demand_rate(self) -> Array:
        rate = self["Demand"] * self["DemandProfile"] / self.inputs.weight
        return rate.on(self.axes("DemandRate"))

    @cached_property
    def annual_output(self) -> Array:
        return self.annual(self["FuelProductionByTechnology"])

    @cached_property
    def activity(self) -> Array:
        """By technology and mode. On the output basis, it is the sum of a technology's outputs."""
        if self.by_activity:
            return self["Activity"]
        return self["FuelProductionByTechnology"].sum("fuel").on(self.axes("Activity"))

    @cached_property
    def energy(self) -> Array:
        """A year's activity, by technology and mode."""
        return self.annual(self.activity)

    @cached_property
    def load(self) -> Array:
        """What capacity limits: each output, or a technology's activity."""
        return self.activity.sum("mode") if self.by_activity else self["FuelProductionByTechnology"]

    @cached_property
    def load_per_capacity(self) -> Array:
        return self["CapacityToActivityUnit"] / 8760 if self.by_activity else self["OutputRatio"]

    @cached_property
    def rated(self) -> Array:
        """The load at full capacity."""
        return self["AccumulatedCapacity"] * self.load_per_capacity

    @cached_property
    def available(self) -> Array:
        return self.rated * self["CapacityFactor"]

    @cached_property
    def output_per_capacity(self) -> Array:
        """By technology and fuel, in the mode that gives most."""
        return self["OutputRatio"].max("mode", initial=0) * (self.load_per_capacity if self.by_activity else 1)

    @cached_property
    def existing_capacity(self) -> Array:
        """ResidualCapacity, and the existing plants."""
        inputs = self.inputs
        years, lives = inputs.years.to_numpy("year"), self["OperationalLife"].to_numpy("technology")
        total = self["ResidualCapacity"].to_numpy("year", "region", "technology").copy()
        for plant, capacity in zip(inputs.plants, self["PlantCapacity"].to_numpy("plant"), strict=True):
            if plant.status == "existing":
                start = -np.inf if plant.start is None else plant.start
                by_life = np.inf if plant.start is None else start + lives[plant.technology]
                end = by_life if plant.retire is None else plant.retire
                total[(start <= years) & (years < end), plant.region, plant.technology] += capacity
        return Array(inputs.axes("year", "region", "technology"), total)

    @cached_property
    def storage_power(self) -> Array:
        by_ratio = self["AccumulatedStorageEnergyCapacity"] * (1 / self["E2PRatio"])
        return by_ratio.where(
            ~self.inputs.given("InvestmentCostStoragePower").any("year", "region"), self["AccumulatedStoragePower"]
        )

    # The usual sizes below come from demand and from what the plan does, never from a limit or an unused option.

    @cached_property
    def usual_power(self) -> float:
        any_time = self["AnnualDemand"] / self.inputs.weight.sum()
        peak_demand = float((self.demand_rate + any_time).max(initial=0))
        return peak_demand or float(self["FuelProductionByTechnology"].max(initial=0)) or 1.0

    @cached_property
    def usual_energy(self) -> float:
        """Of a year."""
        return self.usual_power * float(self.inputs.weight.sum())

    @cached_property
    def usual_emissions(self) -> Array:
        """Of a year, by emission."""
        ratios_in_use = abs(self["EmissionRatio"]).where(self.energy > 0)
        return self.usual_energy * ratios_in_use.max("year", "region", "technology", "mode", initial=0)

    def below(self, parameter: str, quantity: Array, size: Operand, recurs: bool = False) -> Finding:
        """Against a ceiling, in all its scopes. What `recurs` counts YDM times over the horizon."""
        totals = {name: self.summed_for(name, quantity, recurs) for name in self.inputs.scopes(parameter)}
        return worst([Finding(parameter), *(self.at_most(parameter, totals[n], self[n], size) for n in totals)])

    def above(self, parameter: str, quantity: Array, size: Operand, recurs: bool = False) -> Finding:
        totals = {name: self.summed_for(name, quantity, recurs) for name in self.inputs.scopes(parameter)}
        return worst([Finding(parameter), *(self.at_most(parameter, self[n], totals[n], size) for n in totals)])

    def summed_for(self, name: str, quantity: Array, recurs: bool = False) -> Array:
        """Over what a limit's field has no index for, over its groups, and over the horizon. Hours stay."""
        indices = indices_of(name)
        if "horizon" in indices and recurs:
            quantity = quantity * self["YearlyDifferenceMultiplier"]
        grouped = [index for index in ("region", "technology") if f"{index}_group" in indices]
        total = quantity.total_by(*(i for i in quantity.indices if i in (*indices, *grouped, "hour")))
        for index in grouped:
            total = total.where(self.inputs.groups[index]).sum(index)
        return total

    def at_most(self, rule: str, left: Operand, right: Operand, size: Operand, where: Array | bool = True) -> Finding:
        """`size` is how large such values usually are, so that rounding in a value near 0 is no violation."""
        return largest_violation(self.inputs, rule, np.less_equal, left, right, size, where)

    def equal(self, rule: str, left: Operand, right: Operand, size: Operand, where: Array | bool = True) -> Finding:
        return largest_violation(self.inputs, rule, np.equal, left, right, size, where)

    def _elements_of(self, table: str) -> Ints:
        if table not in self._elements:
            self._elements[table] = elements_of(self.inputs, self.rows(table), self.axes(table))
        return self._elements[table]


Audit = Callable[[Evidence], Iterator[Finding]]

AUDITS: list[tuple[Audit, str | None]] = []


def audits(parameter: str | None = None) -> Callable[[Audit], Audit]:
    """Register an audit: of the rule of one parameter, run where that has a value; or else run always."""

    def register(function: Audit) -> Audit:
        AUDITS.append((function, parameter))
        return function

    return register
