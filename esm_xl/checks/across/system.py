"""What part each technology and fuel plays, and how large the system is: the yardsticks for single values."""

import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from esm_xl.data import plants
from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array, elementwise
from esm_xl.schema.assets import TECHNOLOGY, AssetKind

HOURS_IN_A_YEAR = 8760

_LONGEST_PAYBACK = 40


@dataclass(frozen=True)
class System:
    """Each array is by technology, unless it says otherwise."""

    inputs: Inputs

    @cached_property
    def makes(self) -> Array:
        """By technology and fuel, as is `uses`."""
        return (self.inputs.on("OutputRatio", self.inputs.outputs) > 0).total_by("technology", "fuel") > 0

    @cached_property
    def uses(self) -> Array:
        return (self.inputs.on("InputRatio", self.inputs.feedstocks) > 0).total_by("technology", "fuel") > 0

    @cached_property
    def demand(self) -> Array:
        """By year, region and fuel, whether by the hour or at any time."""
        return self.inputs["Demand"] + self.inputs["AnnualDemand"]

    @cached_property
    def existing(self) -> Array:
        return plants.existing_capacity(self.inputs)

    @cached_property
    def emission_ratios(self) -> Array:
        """Of the first emission, by year, region, technology and mode. The others can be of any size."""
        return self.inputs.on("EmissionRatio", self.inputs.modes).at({"emission": 0})

    @cached_property
    def running_costs(self) -> Array:
        """The highest VariableCost."""
        return highest_by("technology", self.inputs.on("VariableCost", self.inputs.modes))

    @cached_property
    def by_activity(self) -> bool:
        """Then capacities may be in any unit, each technology in its own, and ratios are not per unit of output."""
        return bool(self.inputs.settings["RatioBasis"] == "activity")

    @cached_property
    def output_in_a_year(self) -> float:
        """Of a usual unit of capacity at full load."""
        per_unit = self.inputs["CapacityToActivityUnit"]
        return float(per_unit.max()) if self.by_activity else HOURS_IN_A_YEAR

    @cached_property
    def demanded(self) -> Array:
        """By fuel."""
        return self.demand.total_by("fuel") > 0

    @cached_property
    def serves_demand(self) -> Array:
        return self.makers_of(self.demanded)

    @cached_property
    def converts(self) -> Array:
        return self.uses.any("fuel")

    @cached_property
    def emits(self) -> Array:
        return (self.emission_ratios > 0).total_by("technology") > 0

    @cached_property
    def dispatchable(self) -> Array:
        return self.inputs["TagDispatchableTechnology"] == 1

    @cached_property
    def supplies_fuel(self) -> Array:
        """A mine, a well or an import of something that other technologies use."""
        return self.makers_of(self.uses.any("technology") & ~self.demanded) & self.dispatchable & ~self.converts

    @cached_property
    def factor_given(self) -> Array:
        """Where CapacityFactor was typed, hour by hour."""
        return self.inputs.given("CapacityFactor")

    @cached_property
    def has_series(self) -> Array:
        """By year, region and technology, whether any CapacityFactor was typed."""
        return self.factor_given.any("hour")

    @cached_property
    def can_be_built(self) -> Array:
        """By year, region and technology, whether new capacity is allowed and could produce."""
        inputs = self.inputs
        has_room = (inputs["MaxCapacity"] > self.existing) & (inputs["MaxNewCapacity"] > 0)
        within_projects = ~plants.only_as_projects(inputs) | self._has_projects
        return has_room & within_projects & self._can_produce

    @cached_property
    def can_run(self) -> Array:
        """By year, region and technology."""
        may_stand = self.can_be_built.any("year") | (self.existing > 0)
        return may_stand & self._can_produce

    @cached_property
    def spans_a_year(self) -> bool:
        """Whether the weights make a year. If not, power and energy cannot be compared."""
        return abs(float(self.inputs.weight.sum()) / HOURS_IN_A_YEAR - 1) <= 0.02

    @cached_property
    def yearly_demand(self) -> float:
        """Of all regions and fuels, in the year when it is highest."""
        return float(self.demand.total_by("year").max())

    def makers_of(self, fuels: Array) -> Array:
        return (self.makes & fuels).any("fuel")

    def made_by(self, technologies: Array) -> Array:
        """By fuel."""
        return (self.makes & technologies).any("technology")

    def yearly_investment(self, kind: AssetKind = TECHNOLOGY) -> Array:
        """By asset, its highest investment cost spread over its life; so costs typed as annuities compare too."""
        highest = highest_by(kind.index, self.inputs[kind.investment])
        return highest / elementwise.minimum(self.inputs[kind.life], _LONGEST_PAYBACK)

    def called(self, index: str, pattern: str) -> Array:
        """By member, whether its name matches. Names only settle what the numbers leave open."""
        matches = [bool(re.search(pattern, str(name), re.IGNORECASE)) for name in self.inputs.members[index]]
        return Array(self.inputs.axes(index), np.array(matches, dtype=bool))

    @cached_property
    def _can_produce(self) -> Array:
        has_availability = self.dispatchable | self.has_series
        is_allowed = self.inputs.may_stand("technology") & (self.inputs["MaxAnnualProduction"] > 0)
        return self.makes.any("fuel") & has_availability & is_allowed

    @cached_property
    def _has_projects(self) -> Array:
        """By region and technology."""
        is_new = ~plants.has_status(self.inputs, "existing")
        return is_new.any("plant").on(self.inputs.axes("region", "technology"))


def highest_by(index: str, values: Array) -> Array:
    """By member, the highest of its values, and at least 0."""
    others = [other for other in values.indices if other != index]
    return values.max(*others, initial=0) if others else elementwise.maximum(values, 0)
