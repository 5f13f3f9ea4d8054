"""The totals over all regions, from which the Summary, the charts and the studies are drawn, against the tables."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from esm_xl.data.named import Array, elementwise
from esm_xl.results.audit.costs import adds_up
from esm_xl.results.audit.evidence import Evidence, audits
from esm_xl.results.audit.findings import Finding, worst
from esm_xl.results.audit.rows import Rows, chosen
from esm_xl.results.overview import overview

_RULE = "Summary and charts agree with the tables"
_FLOWS_SHOWN = {
    "Demand": "DemandRate",
    "Unmet demand": "UnmetDemand",
    "Use": "FuelUseByTechnology",
    "Annual demand": "AnnualDemandRate",
    "Purchase": "Purchase",
    "Sale": "Sale",
    "Curtailment": "Curtailment",
}


@audits()
def totals(evidence: Evidence) -> Iterator[Finding]:
    # The overview cannot be made from tables that name unknown members. Another audit reports those.
    try:
        shown = overview(evidence.inputs, evidence.tables)
    except KeyError:
        yield Finding(_RULE, np.inf, np.inf)
        return

    def agrees(table: pd.DataFrame, *parts: Array, usual: float = 0) -> Finding:
        """`table` has a column for each year. The parts are summed over the indices that it does not have."""
        indices = ["year", *(name for name in table.index.names if name in parts[0].indices)]
        sides = (elementwise.maximum, elementwise.minimum)
        signed = [side(part, 0).total_by(*indices) for part in parts for side in sides]
        reported = evidence.read(_as_rows(table), signed[0].axes)
        return adds_up(evidence, _RULE, reported, signed, usual)

    def flow_agrees(flow: str, hourly: str) -> Finding:
        lines = shown.flows[shown.flows.index.get_level_values("flow") == flow]
        energy = evidence.annual(evidence[hourly]).total_by("year", "fuel")
        return agrees(lines, abs(energy), usual=evidence.usual_energy)

    annual_costs = evidence.rows("AnnualCosts")
    by_year, markets = evidence.inputs.axes("year"), evidence.axes("AnnualPrices")
    components = annual_costs["component"]
    each_component = [evidence.read(chosen(annual_costs, components == name), by_year) for name in set(components)]
    imported = evidence.column("AnnualTrade", "imported").sum("from_region").renamed(to_region="region")
    exported = evidence.column("AnnualTrade", "exported").sum("to_region").renamed(from_region="region")
    consumption = evidence.column("AnnualPrices", "consumption")
    average_price = evidence["AnnualPrices"] * consumption / _not_zero(consumption.sum("region"))
    cost_parts = [Array.of(part) for part in shown.cost_parts]
    per_capacity = evidence.output_per_capacity
    if not evidence.inputs.capacity_is_a_rate:  # It is shown in the largest unit among each fuel's makers.
        is_maker = per_capacity.max("year", "region") > 0
        per_capacity = per_capacity / _not_zero((is_maker * evidence.load_per_capacity).max("technology", initial=0))
    yield worst(
        [
            adds_up(evidence, _RULE, Array.of(evidence.objective), cost_parts),
            agrees(shown.annual_costs, *each_component),
            agrees(shown.capacity, evidence["AccumulatedCapacity"] * per_capacity),
            agrees(shown.new_capacity, evidence["NewCapacity"] * per_capacity),
            agrees(shown.production, evidence["AnnualProduction"]),
            *(flow_agrees(flow, hourly) for flow, hourly in _FLOWS_SHOWN.items()),
            agrees(shown.prices, average_price),
            agrees(shown.storage, evidence["AccumulatedStorageEnergyCapacity"]),
            agrees(shown.links, evidence["AccumulatedTransmissionCapacity"]),
            agrees(shown.net_imports, imported.on(markets), -exported.on(markets)),
            agrees(shown.storage_power, evidence["AccumulatedStoragePower"]),
            agrees(shown.closed_early, evidence["RetiredCapacity"]),
            *(
                agrees(emitted.amounts, evidence["AnnualTechnologyEmissions"].at({"emission": place}))
                for place, emitted in enumerate(shown.emitted)
            ),
        ]
    )


def _as_rows(table: pd.DataFrame) -> Rows:
    """One row for each cell of a table with a column for each year."""
    levels = {name: table.index.get_level_values(name).to_numpy() for name in table.index.names}
    labels = {name: np.repeat(level, len(table.columns)) for name, level in levels.items()}
    values = np.nan_to_num(table.to_numpy(float)).ravel()
    return {**labels, "year": np.tile(table.columns, len(table)), "value": values}


def _not_zero(divisor: Array) -> Array:
    return divisor.where(divisor != 0, 1)
