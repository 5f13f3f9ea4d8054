"""What part each technology and fuel plays, and how large the system is: the yardsticks for single values."""

import re
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array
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
    def demanded(self) -> Array:
        """By fuel."""
        return self.inputs["Demand"].total_by("fuel") > 0

    @cached_property
    def serves_demand(self) -> Array:
        return self.makers_of(self.demanded)

    @cached_property
    def converts(self) -> Array:
        return self.uses.any("fuel")

    @cached_property
    def emits(self) -> Array:
        return (self.inputs["EmissionRatio"] > 0).total_by("technology") > 0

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
        has_room = (inputs["MaxCapacity"] > inputs["ResidualCapacity"]) & (inputs["MaxNewCapacity"] > 0)
        return has_room & self._can_produce

    @cached_property
    def can_run(self) -> Array:
        """By year, region and technology."""
        may_stand = self.can_be_built.any("year") | (self.inputs["ResidualCapacity"] > 0)
        return may_stand & self._can_produce

    @cached_property
    def spans_a_year(self) -> bool:
        """Whether the weights make a year. If not, power and energy cannot be compared."""
        return abs(float(self.inputs.weight.sum()) / HOURS_IN_A_YEAR - 1) <= 0.02

    @cached_property
    def yearly_demand(self) -> float:
        """Of all regions and fuels, in the year when it is highest."""
        return float(self.inputs["Demand"].total_by("year").max())

    def makers_of(self, fuels: Array) -> Array:
        return (self.makes & fuels).any("fuel")

    def made_by(self, technologies: Array) -> Array:
        """By fuel."""
        return (self.makes & technologies).any("technology")

    def yearly_investment(self, kind: AssetKind = TECHNOLOGY) -> Array:
        """By asset, its highest investment cost spread over its life; so costs typed as annuities compare too."""
        highest = highest_by(kind.index, self.inputs[kind.investment])
        return highest / np.minimum(self.inputs[kind.life], _LONGEST_PAYBACK)

    def called(self, index: str, pattern: str) -> Array:
        """By member, whether its name matches. Names only settle what the numbers leave open."""
        matches = [bool(re.search(pattern, str(name), re.IGNORECASE)) for name in self.inputs.members[index]]
        return Array(self.inputs.axes(index), np.array(matches, dtype=bool))

    @cached_property
    def _can_produce(self) -> Array:
        has_availability = self.dispatchable | self.has_series
        return self.makes.any("fuel") & has_availability & (self.inputs["MaxAnnualProduction"] > 0)


def highest_by(index: str, values: Array) -> Array:
    """By member, the highest of its values, and at least 0."""
    others = [other for other in values.indices if other != index]
    return values.max(*others, initial=0) if others else np.maximum(values, 0)
