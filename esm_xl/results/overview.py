"""A plan by year, over all regions: what the Summary, the charts and comparisons show."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from esm_xl.data.inputs import Inputs

_COST_PARTS = {
    ("technology", "Investment"): "Investment in technologies",
    ("storage", "Investment"): "Investment in storage",
    ("link", "Investment"): "Investment in links",
    "Fixed": "Fixed costs",
    "Variable": "Variable costs and fuel",
    "Carbon": "Carbon price",
    "Trade": "Trade",
    "Unmet demand": "Penalty on unmet demand",
    "Salvage": "Salvage value",
}


@dataclass(frozen=True)
class Overview:
    """Each table has a column for each year. Capacities are of output: capacity times OutputRatio, fuel by fuel."""

    cost_parts: pd.Series
    annual_costs: pd.DataFrame
    fuels: list[str]
    """Those worth showing: demanded, stored, or made from other fuels. The largest demand comes first."""
    capacity: pd.DataFrame
    """By fuel and technology, as are the next two."""
    new_capacity: pd.DataFrame
    production: pd.DataFrame
    flows: pd.DataFrame
    """By fuel and flow of the energy balance, all positive."""
    renewable_share: pd.DataFrame
    prices: pd.DataFrame
    storage: pd.DataFrame
    """By fuel and storage."""
    links: pd.DataFrame
    """By fuel and link."""
    net_imports: pd.DataFrame
    """By fuel and region."""
    emissions: pd.DataFrame
    emission_limit: pd.Series
    emission_price: pd.Series


def of_fuel(table: pd.DataFrame, fuel: str) -> pd.DataFrame:
    return table[table.index.get_level_values(0) == fuel].droplevel(0)


def overview(inputs: Inputs, tables: Mapping[str, pd.DataFrame]) -> Overview:
    years = list(inputs.members["year"])

    def by_year(rows: pd.DataFrame, *keys: str) -> pd.DataFrame:
        """In the order of the sets, or else of first appearance."""
        labels = [list(inputs.members[k]) if k in inputs.members else list(rows[k].unique()) for k in keys]
        shape = (*map(len, labels), len(years))
        sums, places = np.zeros(shape), []
        for key, members in zip((*keys, "year"), (*labels, years), strict=True):
            place = {member: number for number, member in enumerate(members)}
            places.append(np.array([place[member] for member in rows[key].tolist()], dtype=int))
        np.add.at(sums, tuple(places), rows["value"].to_numpy(float))
        used = np.nonzero(sums.any(axis=-1))
        index = pd.MultiIndex(labels, used, names=keys, verify_integrity=False)
        return pd.DataFrame(sums[used], index if len(keys) > 1 else index.get_level_values(0), years)

    maker, product = np.nonzero(inputs["OutputRatio"])
    technologies, fuels = (np.array(inputs.members[index], dtype=object) for index in ("technology", "fuel"))
    ratios = pd.DataFrame({"technology": technologies[maker], "fuel": fuels[product]}, dtype=object)
    ratios["ratio"] = inputs["OutputRatio"][maker, product]

    def output_capacity(name: str) -> pd.DataFrame:
        rows = tables[name].astype({"technology": object}).merge(ratios, on="technology")
        return by_year(rows.assign(value=rows["value"] * rows["ratio"]), "fuel", "technology")

    balance, priced, links = tables["EnergyBalance"], tables["AnnualPrices"], tables["AccumulatedTransmissionCapacity"]
    flows, production = (
        by_year(balance, "fuel", "flow").abs(),
        by_year(tables["AnnualProduction"], "fuel", "technology"),
    )
    paid = by_year(priced.assign(value=priced["value"] * priced["consumption"]), "fuel")
    consumed = by_year(priced.assign(value=priced["consumption"]), "fuel")
    link_fuels = dict(zip(inputs.members["link"], fuels[inputs.link_ends[:, 2]], strict=True))
    limit = inputs["AnnualEmissionLimit"]
    return Overview(
        cost_parts=_cost_parts(tables["Costs"]),
        annual_costs=by_year(tables["AnnualCosts"], "component"),
        fuels=_fuels_to_show(inputs, set(production.index.get_level_values(0))),
        capacity=output_capacity("AccumulatedCapacity"),
        new_capacity=output_capacity("NewCapacity"),
        production=production,
        flows=flows,
        renewable_share=_renewable_share(production, flows, technologies[inputs["TagRenewable"] == 1]),
        prices=paid.reindex(consumed.index, fill_value=0) / consumed.where(consumed > 0),
        storage=by_year(tables["AccumulatedStorageEnergyCapacity"], "fuel", "storage"),
        links=by_year(links.assign(fuel=links["link"].map(link_fuels)), "fuel", "link"),
        net_imports=by_year(balance[balance["flow"].isin(["Import", "Export"])], "fuel", "region"),
        emissions=by_year(tables["AnnualTechnologyEmissions"], "technology"),
        emission_limit=pd.Series(np.where(np.isfinite(limit), limit, np.nan), years),
        emission_price=pd.Series(tables["EmissionPrices"]["value"].to_numpy(), years),
    )


def _cost_parts(costs: pd.DataFrame) -> pd.Series:
    pairs = zip(costs["kind"], costs["component"], strict=True)
    labels = [_COST_PARTS.get(pair) or _COST_PARTS.get(pair[1], pair[1]) for pair in pairs]
    sums = costs["discounted"].groupby(np.array(labels, dtype=object)).sum()
    return sums[[label for label in dict.fromkeys([*_COST_PARTS.values(), *labels]) if label in sums]]


def _fuels_to_show(inputs: Inputs, produced: set[str]) -> list[str]:
    demand = inputs["Demand"].sum(axis=(0, 1))
    converted = inputs["OutputRatio"][inputs["InputRatio"].any(axis=(0, 2))].sum(axis=0) > 0
    stored = inputs["StorageDischargeEfficiency"].sum(axis=0) > 0
    names = list(map(str, inputs.members["fuel"]))
    order = np.argsort(-demand, kind="stable").tolist()
    shown = [names[f] for f in order if demand[f] > 0 or (names[f] in produced and (converted[f] or stored[f]))]
    return shown or [name for name in names if name in produced]


def _renewable_share(production: pd.DataFrame, flows: pd.DataFrame, renewables: np.ndarray) -> pd.DataFrame:
    """As the rule counts it: net of curtailment."""
    green = production[production.index.get_level_values(1).isin(renewables)].groupby(level=0, sort=False).sum()
    curtailed = flows[flows.index.get_level_values(1) == "Curtailment"].droplevel(1).reindex(green.index, fill_value=0)
    net = production.groupby(level=0).sum().reindex(green.index) - curtailed
    return ((green - curtailed) / net.where(net > 0)).clip(lower=0)
