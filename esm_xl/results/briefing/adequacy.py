"""Peak demand, firm capacity and the reserve margin achieved."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from esm_xl.data.named import Array, Position
from esm_xl.data.numpy_types import Floats
from esm_xl.results.briefing.ledger import Area, ByName, Ledger, by_year, ratio, without_dust
from esm_xl.schema.fields import scope_name

Basis = Literal["credits", "imported rule", "availability"]

_IMPORTED_RULE = "Reserve margin"
"""The start of the name under which `import` puts that of OSeMOSYS on Limits."""


@dataclass(frozen=True)
class Adequacy:
    """All in the unit of the fuel's capacity."""

    peak: Floats
    """Of the area's regions together."""
    counts_use: bool
    """Whether the peak includes what technologies use."""
    peak_with_use: Floats
    firm: ByName
    """By technology and storage."""
    basis: Basis
    required: Floats
    """The ReserveMargin of this very area, or NaN."""

    @property
    def firm_total(self) -> Floats:
        return sum(self.firm.values(), np.zeros_like(self.peak))

    @property
    def margin(self) -> Floats:
        return ratio(without_dust(self.firm_total - self.peak, self.peak), self.peak)


def adequacy(ledger: Ledger, fuel: Position, areas: list[Area], is_main: bool) -> list[Adequacy | None]:
    """For each area. There is none without a peak, nor for a lesser fuel that has no ReserveMargin."""
    inputs = ledger.inputs
    has_rule = any(inputs.given(scope).at(fuel).any() for scope in inputs.scopes("ReserveMargin"))
    if not (has_rule or is_main):
        return [None] * len(areas)
    as_capacity = ledger.rate_as_capacity.at(fuel)
    demand = with_use = ledger.demand_rate.at(fuel) * as_capacity
    if ledger.flow("Use").at(fuel).any():
        with_use = demand + ledger["FuelUseByTechnology"].at(fuel).total_by(*demand.indices) * as_capacity
    # In a model of activities, most of the demand reaches a fuel through the technologies that use it.
    counts_use = not has_rule and with_use is not demand and (ledger.by_activity or not demand.any())
    credit, basis = _credit(ledger, has_rule)
    plants = ledger["AccumulatedCapacity"] * credit * ledger.output_per_capacity.at(fuel) * as_capacity
    stores = ledger.storage_power.at(fuel) * ledger["StorageCapacityCredit"] * as_capacity

    def of(area: Area) -> Adequacy | None:
        peak_with_use = by_year(area.total(with_use).max("hour"))
        peak = peak_with_use if counts_use or with_use is demand else by_year(area.total(demand).max("hour"))
        if not peak.any():
            return None
        firm = ledger.by_name(area.total(plants), "technology")
        for name, power in ledger.by_name(area.total(stores), "storage").items():
            firm[name] = firm.get(name, 0) + power
        return Adequacy(peak, counts_use, peak_with_use, firm, basis, _required(ledger, fuel, area))

    return list(map(of, areas))


def _credit(ledger: Ledger, has_rule: bool) -> tuple[Array, Basis]:
    """The share of each technology's capacity that is firm: as the model says, or else as much as is always there."""
    inputs = ledger.inputs
    if has_rule or inputs.has("CapacityCredit"):
        return ledger["CapacityCredit"], "credits"
    if ledger.by_activity and (tagged := _tagged_as_firm(ledger)).any():
        per_capacity = ledger.load_per_capacity
        return tagged / per_capacity.where(per_capacity > 0, 1), "imported rule"
    always_there = ledger["CapacityCredit"] * ledger["CapacityFactor"].min("hour")
    return always_there.where(~ledger.is_supplier), "availability"


def _tagged_as_firm(ledger: Ledger) -> Array:
    """By year, region and technology, the rate that a unit of capacity counts for in the imported rule."""
    inputs, indices = ledger.inputs, ("year", "region", "technology")
    sizes = inputs.sizes(*indices)
    rates = np.zeros(list(sizes.values()))
    for term in inputs.limit_terms:
        if term.quantity == "Capacity" and str(inputs.members["limit"][term.limit]).startswith(_IMPORTED_RULE):
            rates[np.ix_(*(term.members.get(index, range(size)) for index, size in sizes.items()))] += term.value
    return Array(inputs.axes(*indices), rates)


def _required(ledger: Ledger, fuel: Position, area: Area) -> Floats:
    rule = "ReserveMargin" if "region" in area.position else scope_name("ReserveMargin", ("region",))
    required = by_year(ledger[rule].at({**fuel, **area.position}))
    if len(ledger.inputs.members["region"]) > 1:
        return required
    return np.fmax(required, by_year(ledger["ReserveMargin"].at(fuel)))
