"""The money to be raised, the cost of supply, the fuel bill, and what crosses the border."""

from dataclasses import dataclass

import numpy as np

from esm_xl.data.named import Array
from esm_xl.data.numpy_types import Floats
from esm_xl.results import roles
from esm_xl.results.audit.rows import chosen
from esm_xl.results.briefing.ledger import ByName, Ledger, by_year, ratio, total, without_dust
from esm_xl.results.overview import Overview


@dataclass(frozen=True)
class Spending:
    investment: ByName
    """As it is paid, by technology and storage, and for all links."""
    annual_costs: ByName
    """By component, without the penalty on unmet demand, which nobody pays."""
    average_cost: Floats
    """Their sum, over the demand that is served of all fuels."""
    demanded: list[str]
    """The fuels that have a demand."""
    fuel_bill: ByName
    """A year's purchases by fuel, and the variable costs of each supplier and importer."""
    variable_costs: ByName
    """Of all other technologies. They may hold fuel too."""
    sales: Floats
    """A year's income."""


@dataclass(frozen=True)
class Border:
    """Energy by fuel."""

    imports: ByName
    exports: ByName
    dependence: ByName
    """Net imports, over production and net imports."""
    overall_dependence: Floats
    """Of all fuels added up. Here production is only what takes no fuel, so that none counts twice."""
    has_purchases: bool
    technologies: list[str]
    """Those that are counted as imports or exports, beside purchases and sales."""


def spending(ledger: Ledger, plan: Overview) -> Spending:
    inputs = ledger.inputs
    years_each = by_year(ledger["YearlyDifferenceMultiplier"])
    invested = ledger.costs("Investment", "technology", "storage")
    assets = map(str, [*inputs.members["technology"], *inputs.members["storage"]])
    investment = {name: invested[name] for name in assets if name in invested}
    if links := ledger.costs("Investment", "link"):
        investment["Links between regions"] = total(links, inputs)
    components = zip(plan.annual_costs.index, plan.annual_costs.to_numpy(), strict=True)
    annual_costs = {name: cost for name, cost in components if name != "Unmet demand"}
    demand = -ledger.flow("Demand", "Annual demand")
    served = without_dust(by_year(demand - ledger.flow("Unmet demand")), by_year(demand))

    sellers = set(map(str, inputs.members_where("technology", ledger.is_supplier | roles.importers(inputs))))
    variable = {name: cost / years_each for name, cost in ledger.costs("Variable", "technology").items()}
    fuel_bill = {f"{fuel} bought": cost / years_each for fuel, cost in ledger.costs("Purchases", "market").items()}
    fuel_bill |= {name: cost for name, cost in variable.items() if name in sellers}
    return Spending(
        investment=investment,
        annual_costs=annual_costs,
        average_cost=ratio(total(annual_costs, inputs), served),
        demanded=list(ledger.by_name(demand, "fuel")),
        fuel_bill=fuel_bill,
        variable_costs={name: cost for name, cost in variable.items() if name not in sellers},
        sales=-total(ledger.costs("Sales", "market"), inputs) / years_each + 0.0,
    )


def border(ledger: Ledger) -> Border:
    inputs, production = ledger.inputs, ledger.production
    importers, exporters = roles.importers(inputs), roles.exporters(inputs)
    # What is free in every hour comes from nature, as the water does that `import` gives to a dam.
    has_price = (ledger["PurchasePrice"].filled(0) != 0).any("year", "region", "hour")
    bought, used = ledger.flow("Purchase").sum("region"), _used_by(ledger, exporters)
    imports = bought.where(has_price) + production.where(importers).total_by("year", "fuel")
    exports = used.total_by("year", "fuel") - ledger.flow("Sale").sum("region")
    at_home = production.where(~importers)
    net = imports - exports
    supply = at_home.total_by("year", "fuel") + bought.where(~has_price) + net
    primary = _primary_energy(ledger, ~importers)

    imported, fuels = ledger.by_name(imports, "fuel"), list(map(str, inputs.members["fuel"]))
    shares = ratio(net.to_numpy("fuel", "year"), supply.to_numpy("fuel", "year"))
    crossing = (production.where(importers).total_by("technology") + used.total_by("technology")) > 0
    return Border(
        imports=imported,
        exports=ledger.by_name(exports, "fuel"),
        dependence={fuel: np.round(shares[fuels.index(fuel)], 7) + 0.0 for fuel in imported},
        overall_dependence=np.round(ratio(by_year(net), primary + by_year(net)), 7) + 0.0,
        has_purchases=bool(bought.where(has_price).any()),
        technologies=list(map(str, inputs.members_where("technology", crossing))),
    )


def _primary_energy(ledger: Ledger, technologies: Array) -> Floats:
    """What they make in the modes in which they use no fuel, less what is thrown away."""
    output = ledger["AnnualProduction"]
    uses_fuel = (ledger["InputRatio"].total_by("technology", "mode") > 0).on((output.axis("mode"),))
    made = output.where(technologies & ~uses_fuel).total_by("year", "fuel")
    return by_year(np.maximum(made + ledger.flow("Curtailment").sum("region"), 0))


def _used_by(ledger: Ledger, technologies: Array) -> Array:
    axes = ledger.inputs.axes("year", "technology", "fuel")
    if not technologies.any():
        return Array.of(0.0).on(axes)
    rows = ledger.rows("EnergyBalance")
    return -ledger.read(chosen(rows, rows["flow"] == "Use", name="technology"), axes).where(technologies)
