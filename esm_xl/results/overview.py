"""A plan by year, over all regions: what the Summary, the charts and comparisons show."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from esm_xl.data.inputs import Inputs, Member
from esm_xl.data.named import Array, Axis, elementwise
from esm_xl.data.numpy_types import Floats, Ints
from esm_xl.results.cost_parts import cost_parts
from esm_xl.results.leading_fuels import leading_fuels
from esm_xl.results.roles import suppliers
from esm_xl.schema.fields import scope_name

HOURS_IN_A_YEAR = 8760
_FAR_ABOVE = 100
_NET_ZERO = 1e-8
"""Emissions and removals that cancel to within this share are 0."""

_NO_ROWS = pd.DataFrame(columns=["year", "technology", "storage", "fuel", "value"])


@dataclass(frozen=True)
class Emitted:
    name: str
    """Empty in a model that lists no emissions."""
    unit: str
    amounts: pd.DataFrame
    """By technology."""
    limit: pd.Series
    """On all regions together; NaN where there is none, or in a model of activities one far above the emissions."""
    price: pd.Series

    @property
    def net(self) -> Floats:
        amounts = self.amounts.to_numpy()
        net, gross = amounts.sum(axis=0), np.abs(amounts).sum(axis=0)
        return np.where(np.abs(net) > _NET_ZERO * gross, net, 0.0)

    def label(self, words: str) -> str:
        """Such as "SO2 emission limit"."""
        return f"{self.name} {words.lower()}" if self.name else words


@dataclass(frozen=True)
class Overview:
    """Each table has a column for each year. Capacities are of output: capacity times OutputRatio, fuel by fuel."""

    cost_parts: pd.Series
    annual_costs: pd.DataFrame
    fuels: list[str]
    """Those to show, the leading one first."""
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
    storage_power: pd.DataFrame
    """By fuel and storage. Empty in format 1, where E2PRatio tells it."""
    closed_early: pd.DataFrame
    """By technology."""
    emitted: list[Emitted]
    """For each emission."""

    @property
    def emissions(self) -> pd.DataFrame:
        """Of the first emission, by technology."""
        return self.emitted[0].amounts


def of_fuel(table: pd.DataFrame, fuel: str) -> pd.DataFrame:
    return table[table.index.get_level_values(0) == fuel].droplevel(0)


def of_emission(inputs: Inputs, table: pd.DataFrame, place: int) -> pd.DataFrame:
    return table[table["emission"] == inputs.members["emission"][place]] if "emission" in table else table


def overview(inputs: Inputs, tables: Mapping[str, pd.DataFrame]) -> Overview:
    balance = tables["EnergyBalance"]
    flows = _by_year(inputs, balance, "fuel", "flow").abs()
    production = _by_year(inputs, tables["AnnualProduction"], "fuel", "technology")
    trade = balance[balance["flow"].isin(["Import", "Export"])]
    return Overview(
        cost_parts=cost_parts(tables["Costs"]),
        annual_costs=_by_year(inputs, tables["AnnualCosts"], "component"),
        fuels=leading_fuels(inputs, production),
        capacity=_output_capacity(inputs, tables["AccumulatedCapacity"]),
        new_capacity=_output_capacity(inputs, tables["NewCapacity"]),
        production=production,
        flows=flows,
        renewable_share=_renewable_share(inputs, production, flows),
        prices=_average_prices(inputs, tables["AnnualPrices"]),
        storage=_by_year(inputs, tables["AccumulatedStorageEnergyCapacity"], "fuel", "storage"),
        links=_link_capacity(inputs, tables["AccumulatedTransmissionCapacity"]),
        net_imports=_by_year(inputs, trade, "fuel", "region"),
        storage_power=_by_year(inputs, tables.get("AccumulatedStoragePower", _NO_ROWS), "fuel", "storage"),
        closed_early=_by_year(inputs, tables.get("RetiredCapacity", _NO_ROWS), "technology"),
        emitted=[_emitted(inputs, tables, place) for place in range(len(inputs.members["emission"]))],
    )


def overview_of_plants(inputs: Inputs, tables: Mapping[str, pd.DataFrame]) -> Overview:
    """As readers get it: a fuel supplier has production, but no capacity."""
    plan, no_plants = overview(inputs, tables), inputs.members_where("technology", suppliers(inputs))

    def of_plants(table: pd.DataFrame) -> pd.DataFrame:
        return table[~table.index.get_level_values("technology").isin(no_plants)] if no_plants else table

    return replace(plan, capacity=of_plants(plan.capacity), new_capacity=of_plants(plan.new_capacity))


def _emitted(inputs: Inputs, tables: Mapping[str, pd.DataFrame], place: int) -> Emitted:
    years, position = list(inputs.members["year"]), {"emission": place}
    on_all_regions = inputs[scope_name("RegionalAnnualEmissionLimit", ("region",))].at(position)
    national = on_all_regions.where(inputs.groups["region"].all("region"), np.inf).min("region_group")
    limit = elementwise.minimum(inputs["AnnualEmissionLimit"].at(position), national)
    amounts = _by_year(inputs, of_emission(inputs, tables["AnnualTechnologyEmissions"], place), "technology")
    # Such models type 99999 for no limit. Beside it, the emissions would all read as 0.
    by_activity = inputs.settings["RatioBasis"] == "activity"
    out_of_sight = _FAR_ABOVE * amounts.abs().sum().max() if by_activity and len(amounts) else np.inf
    return Emitted(
        name=str(inputs.members["emission"][place]),
        unit=inputs.unit("{emission}", place),
        amounts=amounts,
        limit=pd.Series(limit.where(limit < out_of_sight, np.nan).to_numpy("year"), years),
        price=pd.Series(of_emission(inputs, tables["EmissionPrices"], place)["value"].to_numpy(), years),
    )


def _by_year(inputs: Inputs, rows: pd.DataFrame, *keys: str) -> pd.DataFrame:
    """The sums of `value` that are not 0 throughout: in the order of the sets, or else of first appearance."""
    labels = {
        key: list(inputs.members[key] if key in inputs.members else rows[key].unique()) for key in (*keys, "year")
    }
    places = {key: _places(rows[key], members) for key, members in labels.items()}
    lines = Axis.distinct({key: places[key] for key in keys}, {key: len(labels[key]) for key in keys})
    sums = np.zeros((len(lines), len(labels["year"])))
    np.add.at(sums, (lines.find(places), places["year"]), rows["value"].to_numpy(float))
    return _framed(sums, {key: lines[key] for key in keys}, labels)


def _places(names: pd.Series, members: Sequence[Member]) -> Ints:
    place_of = {member: place for place, member in enumerate(members)}
    return np.array([place_of[name] for name in names.tolist()], dtype=int)


def _framed(sums: Floats, lines: Mapping[str, Ints], labels: Mapping[str, Sequence[Member]]) -> pd.DataFrame:
    """`lines` has the places of each row's members. Rows that are 0 throughout are left out."""
    used = sums.any(axis=1)
    levels, codes = [list(labels[key]) for key in lines], [places[used] for places in lines.values()]
    index = pd.MultiIndex(levels, codes, names=list(lines), verify_integrity=False)
    return pd.DataFrame(sums[used], index if len(lines) > 1 else index.get_level_values(0), list(labels["year"]))


def _output_capacity(inputs: Inputs, capacities: pd.DataFrame) -> pd.DataFrame:
    per_capacity = inputs.on("OutputRatio", inputs.outputs).max("mode", initial=0)
    if inputs.settings["RatioBasis"] == "activity":
        per_capacity = per_capacity * inputs["CapacityToActivityUnit"] / unit_of_capacity(inputs, per_capacity)
    indices = ("year", "region", "technology")
    places = {index: _places(capacities[index], inputs.members[index]) for index in indices}
    capacity = np.zeros(list(inputs.sizes(*indices).values()))
    np.add.at(capacity, tuple(places.values()), capacities["value"].to_numpy(float))
    of_output = (Array(inputs.axes(*indices), capacity) * per_capacity).sum("region")
    pairs = of_output.axis("fuel")
    sums = of_output.on((pairs, *inputs.axes("year"))).values
    in_order = np.lexsort((pairs["technology"], pairs["fuel"]))
    lines = {key: pairs[key][in_order] for key in ("fuel", "technology")}
    return _framed(sums[in_order], lines, inputs.members)


def unit_of_capacity(inputs: Inputs, output_ratio: Array) -> Array | int:
    """By fuel, the activity of the unit in which its capacity is shown: that of its plants, or the largest of them."""
    if inputs.capacity_is_a_rate:
        return HOURS_IN_A_YEAR
    of_makers = (output_ratio.max("year", "region") > 0) * inputs["CapacityToActivityUnit"]
    largest = of_makers.max("technology", initial=0)
    return largest.where(largest > 0, 1)


def _link_capacity(inputs: Inputs, capacities: pd.DataFrame) -> pd.DataFrame:
    links, fuels = inputs.members["link"], inputs.members["fuel"]
    fuel_of = {link: fuels[fuel] for link, (_, _, fuel) in zip(links, inputs.link_ends, strict=True)}
    return _by_year(inputs, capacities.assign(fuel=capacities["link"].map(fuel_of)), "fuel", "link")


def _average_prices(inputs: Inputs, prices: pd.DataFrame) -> pd.DataFrame:
    """Weighted by each region's consumption."""
    paid = _by_year(inputs, prices.assign(value=prices["value"] * prices["consumption"]), "fuel")
    consumed = _by_year(inputs, prices.assign(value=prices["consumption"]), "fuel")
    return paid.reindex(consumed.index, fill_value=0) / consumed.where(consumed > 0)


def _renewable_share(inputs: Inputs, production: pd.DataFrame, flows: pd.DataFrame) -> pd.DataFrame:
    """As the rule counts it: net of curtailment."""
    renewables = inputs.members_where("technology", inputs["TagRenewable"] == 1)
    is_renewable = production.index.get_level_values("technology").isin(renewables)
    renewable = production[is_renewable].groupby(level="fuel", sort=False).sum()
    curtailment = flows[flows.index.get_level_values("flow") == "Curtailment"].droplevel("flow")
    curtailed = curtailment.reindex(renewable.index, fill_value=0)
    net = production.groupby(level="fuel").sum().reindex(renewable.index) - curtailed
    return ((renewable - curtailed) / net.where(net > 0)).clip(lower=0)
