"""One fuel's capacity and production in one area, by technology and year."""

from dataclasses import dataclass

from esm_xl.data.named import Array
from esm_xl.data.numpy_types import Floats
from esm_xl.results.briefing.adequacy import Adequacy, adequacy
from esm_xl.results.briefing.ledger import Area, ByName, Ledger, by_year, without_dust

_FROM_PRODUCTION_TO_DEMAND = {
    "Bought from outside": ("Purchase",),
    "Sold outside": ("Sale",),
    "Net from other regions": ("Import", "Export"),
    "Lost in storage": ("Storage charge", "Storage discharge"),
    "Curtailed": ("Curtailment",),
    "Used by technologies": ("Use",),
    "Unmet demand": ("Unmet demand",),
}


@dataclass(frozen=True)
class Amounts:
    by_technology: ByName
    by_group: ByName
    total: Floats


@dataclass(frozen=True)
class Mix:
    capacity: Amounts
    new_capacity: Amounts
    production: Amounts
    other_flows: ByName
    """Added to production, they give the demand."""
    demand: Floats
    adequacy: Adequacy | None


def mixes(ledger: Ledger, fuel: str, areas: list[Area], is_main: bool) -> list[Mix]:
    """For each area."""
    at = {"fuel": list(ledger.inputs.members["fuel"]).index(fuel)}
    per_capacity = ledger.shown_per_capacity.at(at)
    capacity, new = ledger["AccumulatedCapacity"] * per_capacity, ledger["NewCapacity"] * per_capacity
    production, demand = ledger.production.at(at), abs(ledger.flow("Demand", "Annual demand").at(at))
    flows = {
        label: ledger.flow(*names).at(at)
        for label, names in _FROM_PRODUCTION_TO_DEMAND.items()
        if ledger.flows.keys() & names
    }

    def amounts(of_area: Array) -> Amounts:
        return Amounts(ledger.by_name(of_area, "technology"), ledger.by_group(of_area), by_year(of_area))

    def mix(area: Area, reserve: Adequacy | None) -> Mix:
        made, demanded = amounts(area.total(production)), by_year(area.total(demand))
        others = {}
        for label, flow in flows.items():
            net = by_year(area.total(flow))
            net = net if label == "Unmet demand" else without_dust(net, made.total + demanded)
            if net.any():
                is_loss = label == "Net from other regions" and area.regions.all()
                others["Lost between regions" if is_loss else label] = net
        return Mix(amounts(area.total(capacity)), amounts(area.total(new)), made, others, demanded, reserve)

    return list(map(mix, areas, adequacy(ledger, at, areas, is_main)))
