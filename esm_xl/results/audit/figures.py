"""The annual figures that people quote, each against the hourly tables from which it follows."""

from collections.abc import Iterator

from esm_xl.data.named import Array
from esm_xl.results.audit.costs import adds_up
from esm_xl.results.audit.evidence import Evidence, audits
from esm_xl.results.audit.findings import Finding, worst
from esm_xl.results.audit.flows import ROUNDING
from esm_xl.results.audit.ledger import asset_entries
from esm_xl.results.audit.rows import Rows, chosen
from esm_xl.schema.assets import TECHNOLOGY

# Each flow of the energy balance: its hourly table, its sign, and what its columns are called there.
_FLOWS: dict[str, tuple[str, int, dict[str, str]]] = {
    "Production": ("FuelProductionByTechnology", 1, {"name": "technology"}),
    "Use": ("FuelUseByTechnology", -1, {"name": "technology"}),
    "Storage discharge": ("StorageDischarge", 1, {"name": "storage"}),
    "Storage charge": ("StorageCharge", -1, {"name": "storage"}),
    "Import": ("Import", 1, {"region": "to_region", "name": "from_region"}),
    "Export": ("Export", -1, {"region": "from_region", "name": "to_region"}),
    "Demand": ("DemandRate", -1, {}),
    "Unmet demand": ("UnmetDemand", 1, {}),
    "Annual demand": ("AnnualDemandRate", -1, {}),
    "Purchase": ("Purchase", 1, {}),
    "Sale": ("Sale", -1, {}),
    "Curtailment": ("Curtailment", -1, {}),
}


@audits()
def energy_balance(evidence: Evidence) -> Iterator[Finding]:
    table, markets = evidence.rows("EnergyBalance"), evidence.axes("AnnualPrices")
    is_curtailed = table["flow"] == "Curtailment"
    curtailed = -evidence.read(chosen(table, is_curtailed), markets)
    supplied = evidence.read(chosen(table, (table["value"] > 0) & ~is_curtailed), markets)
    taken = -evidence.read(chosen(table, (table["value"] < 0) & ~is_curtailed), markets)
    size = 100 * evidence.usual_energy + ROUNDING * curtailed
    yield evidence.equal("Energy balance closes", supplied - curtailed, taken, size)
    yield worst(_flow_of_balance(evidence, table, flow) for flow in _FLOWS)


def _flow_of_balance(evidence: Evidence, table: Rows, flow: str) -> Finding:
    hourly, sign, columns = _FLOWS[flow]
    energy = evidence.annual(evidence[hourly])
    energy = energy.sum("mode") if "mode" in energy.indices else energy
    reported = evidence.read(chosen(table, table["flow"] == flow, **columns), energy.axes)
    return adds_up(evidence, "Energy balance, flow by flow", reported, [sign * energy], evidence.usual_energy)


@audits()
def annual_trade(evidence: Evidence) -> Iterator[Finding]:
    yield worst(
        adds_up(evidence, "Annual trade", evidence.column("AnnualTrade", column), [evidence.annual(evidence[hourly])])
        for column, hourly in (("exported", "Export"), ("imported", "Import"))
    )


@audits()
def annual_prices(evidence: Evidence) -> Iterator[Finding]:
    rule, consumption = "Annual prices", evidence.column("AnnualPrices", "consumption")
    by_technologies = evidence["FuelUseByTechnology"].total_by(*evidence["DemandRate"].indices)
    consumers = [evidence["DemandRate"], evidence["AnnualDemandRate"], by_technologies]
    consumed = [evidence.annual(flow) for flow in consumers]
    bills = [evidence.annual(flow * evidence["Prices"]).where(consumption > 0) for flow in consumers]
    paid = evidence["AnnualPrices"] * consumption
    weights = adds_up(evidence, rule, consumption, consumed, evidence.usual_energy)
    yield worst([weights, adds_up(evidence, rule, paid, bills)])


@audits()
def technology_economics(evidence: Evidence) -> Iterator[Finding]:
    """Where a technology has no capacity it has no row, and a ratio is checked by multiplying it out."""
    capacity = evidence["AccumulatedCapacity"]

    def reported(column: str) -> Array:
        return evidence.column("TechnologyEconomics", column).filled(0)

    def check(rule: str, value: Array, parts: list[Array], where: Array) -> Finding:
        return adds_up(evidence, rule, value, [part.where(where) for part in parts])

    def at_prices(table: str) -> Array:
        return evidence.annual(evidence[table] * evidence["Prices"]).total_by(*capacity.indices)

    yearly = {entry.component: entry.yearly for entry in asset_entries(evidence, TECHNOLOGY)}
    capital = yearly.pop("Investment") + yearly.pop("Financing", 0)
    running = list(yearly.values())
    fuel, revenue = at_prices("FuelUseByTechnology"), at_prices("FuelProductionByTechnology")
    at_full_load = evidence.rated.total_by(*capacity.indices) * evidence.inputs.weight.sum()
    load = evidence.annual(evidence.load).total_by(*capacity.indices)
    stands, energy = capacity > 0, evidence.annual_output.total_by(*capacity.indices)
    runs = stands & (energy > 0)

    rule = "Technology economics"
    yield worst(
        [
            check(rule, reported("capacity"), [capacity], stands),
            check(rule, reported("production"), [energy], stands),
            check(rule, reported("utilisation") * at_full_load, [load], stands),
            check(rule, reported("capital_cost"), [capital], stands),
            check(rule, reported("running_cost"), running, stands),
            check(rule, reported("fuel_cost"), [fuel], stands),
            check(rule, reported("revenue"), [revenue], stands),
            check(rule, reported("average_price") * energy, [revenue], runs),
        ]
    )
    yield check("Levelised cost", reported("levelised_cost") * energy, [capital, *running, fuel], runs)
