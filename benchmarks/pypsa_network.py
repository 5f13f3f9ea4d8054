"""The same system as a PyPSA network, in PyPSA's own idiom: investment periods, and a component for each vintage.

It runs in PyPSA's environment, and uses nothing of esm-xl.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
import pypsa

_UNTRANSLATED = {
    "RegionalAnnualEmissionLimit", "UnmetDemandPenalty", "MinCapacity", "MinNewCapacity", "MaxNewCapacity",
    "MinAnnualProduction", "MaxAnnualProduction", "ReserveMargin", "MinRenewableShare", "RegionalMinRenewableShare",
    "RampRate", "MinLoad", "MinTransmissionBuild", "MaxTradeCapacity", "ResidualStorageCapacity",
}  # fmt: skip

Attributes = dict[str, Any]


def untranslated(data: dict[str, Any]) -> list[str]:
    holds = (data["StorageDischargeEfficiency"] > 0).sum(axis=1)
    features = {
        "several outputs": ((data["OutputRatio"] > 0).sum(axis=1) > 1).any(),
        "storage of several fuels": (holds > 1).any(),
        "storage that is not cyclic over the year": holds.any()
        and (data["settings"]["StorageBoundary"] != "cyclic" or data["run"].any()),
        "ModelPeriodEmissionLimit": np.isfinite(data["settings"]["ModelPeriodEmissionLimit"]),
    }
    return sorted(_UNTRANSLATED & set(data["given"])) + [name for name, used in features.items() if used]


class Translation:
    def __init__(self, data: dict[str, Any]) -> None:
        self.data, self.years, self.hours = data, data["years"], len(data["weight"])
        self.constant = 0.0
        """The fixed cost of what exists."""
        self._components: dict[str, dict[str, Attributes]] = defaultdict(dict)
        self._ceilings: list[tuple[str, list[str], float]] = []
        self._emitters: dict[str, dict[str, np.ndarray]] = defaultdict(dict)
        self._twins: list[tuple[str, str]] = []
        self._rate, spans = 1 + data["settings"]["DiscountRate"], data["YearlyDifferenceMultiplier"]
        if data["settings"]["OperatingCostDiscounting"] == "each_year" and self._rate > 1:
            spans = (1 - self._rate**-spans) / (1 - 1 / self._rate)
        self._worth = self._rate ** -(self.years - self.years[0]).astype(float) * spans
        self._markets()
        self._technologies()
        self._storages()
        self._links()

    def network(self) -> pypsa.Network:
        network, several = pypsa.Network(), len(self.years) > 1
        network.set_snapshots(range(self.hours))
        weights = {"objective": self.data["weight"], "generators": self.data["weight"], "stores": self.data["duration"]}
        for column, values in weights.items():
            network.snapshot_weightings[column] = values
        if several:
            network.set_investment_periods(self.years.tolist())
            network.investment_period_weightings["objective"] = self._worth
        for kind, components in self._components.items():
            alike = defaultdict(list)
            for name, attributes in components.items():
                alike[tuple((key, np.ndim(value) > 0) for key, value in attributes.items())].append(name)
            for shape, names in alike.items():
                columns = {key: [components[name][key] for name in names] for key, _ in shape}
                series = {
                    key: pd.DataFrame(np.array(columns[key]).T, network.snapshots, names)
                    for key, varies in shape
                    if varies
                }
                network.add(kind, names, **(columns | series))
        return network

    @property
    def scale(self) -> float:
        """PyPSA applies no period weight to a single year."""
        return 1.0 if len(self.years) > 1 else float(self._worth[0])

    def add_limits(self, network: pypsa.Network) -> None:
        """What PyPSA has no attribute for."""
        model = network.model
        for number, (kind, names, room) in enumerate(self._ceilings):
            model.add_constraints(model[f"{kind}-p_nom"].loc[names].sum() <= room, name=f"ceiling {number}")
        if self._twins:
            there, back = map(list, zip(*self._twins, strict=True))
            sizes = model["Link-p_nom"]
            model.add_constraints(sizes.loc[there] - sizes.loc[back].assign_coords(name=there) == 0, name="both ways")
        for year in np.flatnonzero(np.isfinite(self.data["AnnualEmissionLimit"])) if self._emitters else ():
            emitted = 0
            for kind, ratios in self._emitters.items():
                flows = model[f"{kind}-p"].isel(snapshot=slice(year * self.hours, (year + 1) * self.hours))
                factors = np.outer(self.data["weight"], [ratio[year] for ratio in ratios.values()])
                emitted += (flows.sel(name=list(ratios)) * factors).sum()
            model.add_constraints(emitted <= self.data["AnnualEmissionLimit"][year], name=f"emissions {year}")

    def _series(self, values: np.ndarray) -> float | np.ndarray:
        """Values by year, or by year and hour, as one number if they never vary."""
        by_hour = np.broadcast_to(values.reshape(len(values), -1), (len(self.years), self.hours)).ravel()
        return by_hour if np.ptp(by_hour) else float(by_hour[0])

    def _vintages(
        self, kind: str, name: str, suffix: str, at: tuple[int, ...], life: float, size: float = 1, retires: bool = True
    ) -> Iterator[tuple[str, Attributes, np.ndarray]]:
        """Each vintage's label and attributes, and the share of it that stands in each year.

        `size` is esm-xl's capacity per unit of PyPSA's.
        """
        data, years = self.data, self.years
        investment, fixed, most = (
            data[sheet][(slice(None), *at)]
            for sheet in (f"InvestmentCost{suffix}", f"FixedCost{suffix}", f"Max{suffix}Capacity")
        )
        residual = 0 * fixed if suffix == "Storage" else data[f"Residual{suffix}Capacity"][(slice(None), *at)]
        self.constant += float(self._worth @ (fixed * residual))
        if not (investment.any() or fixed.any()) and np.isinf(most).all() and kind == "Generator":
            yield "free", {"p_nom": np.inf}, np.ones(len(years))
            return
        if residual.any():
            yield "existing", {"p_nom": residual.max() / size}, residual / residual.max()
        end, at_end = years[-1] + 1, years
        if data["settings"]["SalvageMethod"] == "horizon_end":
            end = years[-1] + data["YearlyDifferenceMultiplier"][-1]
            at_end = np.full(len(years), end)
        salvage = np.maximum(0, 1 - (end - years) / life) * self._rate ** -(at_end - years[0]).astype(float)
        net = investment * (self._rate ** -(years - years[0]).astype(float) - salvage)
        life, room = life if retires else np.inf, (most - residual) / size
        alive = (years >= years[:, None]) & (years < years[:, None] + life)
        built = [number for number in range(len(years)) if room[alive[number]].min() > 0]
        for number in built:
            worth = self._worth * alive[number]
            cost = size * (net[number] + worth @ fixed) / worth.sum()
            sizing = {"p_nom_extendable": True, "p_nom_max": room[alive[number]].min(), "capital_cost": cost}
            yield str(years[number]), sizing | {"build_year": years[number], "lifetime": life}, np.ones(len(years))
        for year in np.flatnonzero(np.isfinite(room)):
            if len(standing := [f"{name} {years[number]}" for number in built if alive[number, year]]) > 1:
                self._ceilings.append((kind, standing, room[year]))

    def _markets(self) -> None:
        data = self.data
        rates = data["Demand"][:, :, None] * data["DemandProfile"] / data["weight"][:, None]
        must_run = data["TagDispatchableTechnology"] == 0
        costly = (
            data["VariableCost"].any(axis=(0, 1))
            | data["EmissionRatio"].any(axis=0)
            | data["InputRatio"].any(axis=(0, 2))
        )
        pays = (data["VariableCost"] < 0).any(axis=(0, 1)) | (data["EmissionRatio"] < 0).any(axis=0)
        # Other weather-driven output is simply curtailable. Only these need somewhere to throw energy away.
        self._forced = must_run & costly
        dumped = data["OutputRatio"][self._forced | pays].any(axis=0)
        for region, fuel in product(*map(range, data["Demand"].shape[1:])):
            bus = f"{region} {fuel}"
            self._components["Bus"][bus] = {}
            if rates[:, region, :, fuel].any():
                self._components["Load"][bus] = {"bus": bus, "p_set": self._series(rates[:, region, :, fuel])}
            if dumped[fuel]:
                self._components["Generator"][f"dump {bus}"] = {"bus": bus, "p_nom": np.inf, "sign": -1}

    def _technologies(self) -> None:
        data = self.data
        for region, (technology, fuel) in product(range(data["Demand"].shape[1]), np.argwhere(data["OutputRatio"])):
            feeds = np.flatnonzero(data["InputRatio"][:, technology].any(axis=0))
            kind, name, bus = "Link" if feeds.size else "Generator", f"plant {region} {technology}", f"{region} {fuel}"
            emits = data["EmissionRatio"][:, technology]
            cost = data["VariableCost"][:, region, technology] + emits * data["CarbonPrice"][:, region]
            life, size = data["OperationalLife"][technology], 1 / data["OutputRatio"][technology, fuel]
            for label, sizing, share in self._vintages(kind, name, "", (region, technology), life, size):
                most = self._series(data["CapacityFactor"][:, region, :, technology] * share[:, None])
                least, running = most if self._forced[technology] else 0.0, self._series(cost)
                if kind == "Generator":
                    attributes = {"bus": bus, "p_max_pu": most, "p_min_pu": least, "marginal_cost": running}
                else:
                    # A link that runs backwards has its capacity and cost in terms of output.
                    attributes = {"bus0": bus, "p_min_pu": -most, "p_max_pu": -least, "marginal_cost": -running}
                    for port, feed in enumerate(feeds, 1):
                        attributes[f"bus{port}"] = f"{region} {feed}"
                        attributes[f"efficiency{port}".removesuffix("1")] = self._series(
                            data["InputRatio"][:, technology, feed]
                        )
                self._components[kind][f"{name} {label}"] = attributes | sizing
                if emits.any():
                    self._emitters[kind][f"{name} {label}"] = emits if kind == "Generator" else -emits

    def _storages(self) -> None:
        data, retires = self.data, self.data["settings"]["StorageRetirement"] == "yes"
        holdings = np.argwhere(data["StorageDischargeEfficiency"])
        for region, (storage, fuel) in product(range(data["Demand"].shape[1]), holdings):
            name, hours, life = (
                f"store {region} {storage}",
                data["E2PRatio"][storage],
                data["StorageOperationalLife"][storage],
            )
            for label, sizing, _ in self._vintages(
                "StorageUnit", name, "Storage", (region, storage), life, hours, retires
            ):
                self._components["StorageUnit"][f"{name} {label}"] = sizing | {
                    "bus": f"{region} {fuel}",
                    "max_hours": hours,
                    "efficiency_store": data["StorageChargeEfficiency"][storage, fuel],
                    "efficiency_dispatch": data["StorageDischargeEfficiency"][storage, fuel],
                    "standing_loss": 1 - data["StorageLosses"][storage, fuel],
                    "cyclic_state_of_charge": True,
                    "cyclic_state_of_charge_per_period": True,
                }

    def _links(self) -> None:
        data = self.data
        for link, (one, other, fuel) in enumerate(data["link_ends"]):
            names, life = [f"link {link} there", f"link {link} back"], data["TransmissionOperationalLife"][link]
            for label, sizing, share in self._vintages("Link", names[0], "Transmission", (link,), life):
                for name, start, end in zip(names, (one, other), (other, one), strict=True):
                    distance = data["TradeDistance"][start, end]
                    arriving = 1 - data["TradeLossFactor"][fuel] * distance
                    self._components["Link"][f"{name} {label}"] = sizing | {
                        "bus0": f"{start} {fuel}",
                        "bus1": f"{end} {fuel}",
                        "efficiency": arriving,
                        "p_max_pu": self._series(share / arriving),
                        "marginal_cost": data["TradeCostFactor"][fuel] * distance,
                        "capital_cost": sizing.get("capital_cost", 0) / 2,
                    }
                if "p_nom" not in sizing:
                    self._twins.append((f"{names[0]} {label}", f"{names[1]} {label}"))
