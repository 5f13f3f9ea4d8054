"""The audited tables, read as the report needs them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array
from esm_xl.data.numpy_types import Floats
from esm_xl.results.audit.evidence import Evidence
from esm_xl.results.audit.rows import chosen
from esm_xl.results.overview import HOURS_IN_A_YEAR, unit_of_capacity
from esm_xl.results.roles import suppliers

ByName = dict[str, Floats]
"""For each name, a value in each planning year."""


@dataclass(frozen=True)
class Area:
    """A region, or a group of regions. The last group is all of them."""

    name: str
    position: dict[str, int]
    """Its place among the regions, or among their groups."""
    regions: Array

    def total(self, amounts: Array) -> Array:
        return amounts.where(self.regions).sum("region")


class Ledger(Evidence):
    @cached_property
    def is_supplier(self) -> Array:
        return suppliers(self.inputs)

    @cached_property
    def areas(self) -> list[Area]:
        """The regions, then their groups, and last the whole system."""
        inputs, place = self.inputs, Array.numbering(self.inputs.axes("region"))
        regions = [Area(str(name), {"region": at}, place == at) for at, name in enumerate(inputs.members["region"])]
        groups = [
            Area(str(name), {"region_group": at}, inputs.groups["region"].at({"region_group": at}))
            for at, name in enumerate(inputs.members["region_group"])
        ]
        return regions + groups

    @cached_property
    def rate_as_capacity(self) -> Array:
        """By fuel, what turns a flow into the unit in which capacity is shown, as from PJ per hour to GW."""
        return HOURS_IN_A_YEAR / Array.of(unit_of_capacity(self.inputs, self["OutputRatio"].max("mode", initial=0)))

    @cached_property
    def shown_per_capacity(self) -> Array:
        """By technology and fuel, the capacity of output. A fuel supplier has none."""
        return (self.output_per_capacity * self.rate_as_capacity).where(~self.is_supplier)

    @cached_property
    def production(self) -> Array:
        return self["AnnualProduction"].sum("mode")

    @cached_property
    def flows(self) -> dict[str, Array]:
        """Each flow of the energy balance, by year, region and fuel. What is taken out is negative."""
        rows, axes = self.rows("EnergyBalance"), self.inputs.axes("year", "region", "fuel")
        return {flow: self.read(chosen(rows, rows["flow"] == flow), axes) for flow in set(rows["flow"])}

    def flow(self, *names: str) -> Array:
        nothing = Array.of(0.0).on(self.inputs.axes("year", "region", "fuel"))
        return sum((self.flows[name] for name in names if name in self.flows), nothing)

    def costs(self, component: str, *kinds: str) -> ByName:
        """Not discounted, over all the years that each planning year stands for."""
        place = {year: at for at, year in enumerate(self.inputs.members["year"])}
        found: ByName = {}
        for year, kind, name, own_component, value in self._cost_rows:
            if own_component == component and kind in kinds:
                found.setdefault(str(name), np.zeros(len(place)))[place[year]] += value
        return found

    @cached_property
    def _cost_rows(self) -> list[tuple[int, str, str, str, float]]:
        costs = self.tables["Costs"]
        return list(
            zip(*(costs[name].tolist() for name in ("year", "kind", "name", "component", "value")), strict=True)
        )

    def by_name(self, amounts: Array, index: str) -> ByName:
        """Summed over all indices but this one and the year, and without those that are 0 throughout."""
        values, names = amounts.total_by(index, "year").to_numpy(index, "year"), self.inputs.members[index]
        return {str(names[place]): values[place] for place in np.flatnonzero(values.any(axis=1)).tolist()}

    def by_group(self, amounts: Array) -> ByName:
        """Of the technologies' groups, which may overlap. Empty if none of them has any."""
        belongs = self.inputs.groups["technology"]
        if len(groups := self.inputs.members["technology_group"]) == 1:
            return {}
        belongs = belongs & (belongs.place("technology_group") < len(groups) - 1)
        grouped = self.by_name(amounts.where(belongs), "technology_group")
        rest = by_year(amounts.where(~belongs.any("technology_group")))
        return grouped | {"in no group": rest} if grouped and rest.any() else grouped


def by_year(amounts: Array) -> Floats:
    return amounts.total_by("year").to_numpy("year")


def total(amounts: ByName, inputs: Inputs) -> Floats:
    return sum(amounts.values(), np.zeros(len(inputs.members["year"])))


def ratio(top: Floats, bottom: Floats) -> Floats:
    """NaN where there is nothing to divide by."""
    return top / np.where(bottom > 0, bottom, np.nan)


def without_dust(difference: Floats, size: Floats) -> Floats:
    """What is left of the solver's rounding becomes 0."""
    return np.where(np.abs(difference) <= 1e-7 * np.abs(size), 0.0, difference)
