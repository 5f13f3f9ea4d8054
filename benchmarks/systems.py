"""Invented systems of any size, with invented weather. The same shape always gives the same system."""

from dataclasses import dataclass
from itertools import combinations, permutations, product

import numpy as np
import pandas as pd

from esm_xl.examples.parts import falling, members, table, values
from esm_xl.schema.presets import NEW_MODEL_SETTINGS


@dataclass(frozen=True)
class Shape:
    regions: int
    years: int
    hours: int
    technologies: int
    fuels: int
    """A third of them are bought, and the others are in demand."""
    stores: int = 3
    """For so many of the fuels in demand."""
    meshed: bool = False
    """Each region may trade every fuel in demand with every other. Otherwise links for one fuel make a ring."""
    budget: bool = False
    """Emissions are limited over the horizon, and not year by year."""
    rough: bool = False
    """It has what real data has: an old fleet, bans, large numbers for "no limit", and a penalty on unmet demand."""
    years_apart: int = 5


SHAPES = {
    "pair": Shape(2, 2, 24, 20, 6),
    "regional": Shape(3, 3, 48, 20, 6),
    "study": Shape(5, 6, 96, 20, 6),
    "wide": Shape(4, 4, 72, 40, 9),
    "grid": Shape(12, 2, 48, 8, 3),
    "unstored": Shape(4, 4, 96, 20, 6, stores=0, budget=True),
    "mesh": Shape(6, 4, 120, 20, 6, meshed=True),
    "unstored-mesh": Shape(8, 3, 24, 20, 6, stores=0, meshed=True, rough=True),
    "continent": Shape(6, 4, 120, 37, 9, meshed=True, budget=True, rough=True),
    "decades": Shape(1, 30, 12, 60, 12, stores=0, budget=True, rough=True, years_apart=1),
    "stored-decades": Shape(2, 25, 24, 20, 6, years_apart=1),
    "season": Shape(1, 1, 876, 10, 3),
    "year": Shape(1, 1, 8760, 10, 3),
    "linked-year": Shape(2, 1, 8760, 20, 6),
}


def system(shape: Shape) -> dict[str, pd.DataFrame]:
    rng, years = np.random.default_rng(0), [2030 + shape.years_apart * number for number in range(shape.years)]
    regions, fuels = [f"Region {n}" for n in range(shape.regions)], [f"Fuel {n}" for n in range(shape.fuels)]
    carriers, bought = fuels[: shape.fuels - shape.fuels // 3], fuels[shape.fuels - shape.fuels // 3 :]
    weather_driven = [f"{('Wind', 'Solar')[n % 2]} {n}" for n in range(max(2, shape.technologies // 8))]
    conversions = {}
    for number in range(shape.technologies - len(bought) - len(weather_driven)):
        made = carriers[number % len(carriers)]
        sources = bought if number // len(carriers) % 2 == 0 else [carriers[made == carriers[0]]]
        conversions[f"Plant {number}"] = (made, str(rng.choice(sources)), round(rng.uniform(1.1, 2.4), 2))
    supplies = {f"Supply of {fuel}": fuel for fuel in bought}
    outputs = supplies | dict.fromkeys(weather_driven, carriers[0]) | {n: row[0] for n, row in conversions.items()}
    investment = {name: rng.uniform(4e5, 1.6e6) for name in (*weather_driven, *conversions)}
    demand = {(r, f): rng.uniform(2e7, 6e7) / (1 + n) for r in regions for n, f in enumerate(carriers)}
    hours = np.arange(shape.hours)
    tables = {
        "Settings": values("setting", {"DiscountRate": 0.05, "NormalizeDemandProfile": "yes", **NEW_MODEL_SETTINGS}),
        "Years": members("year", years),
        "Regions": members("region", regions),
        "Technologies": members("technology", outputs),
        "Fuels": members("fuel", fuels),
        "Hours": pd.DataFrame({"hour": hours, "weight": 8760 / shape.hours}),
        "Demand": table("region fuel value", ((*market, round(energy)) for market, energy in demand.items())),
        "DemandProfile": pd.concat(
            pd.DataFrame({"region": region, "hour": hours, "fuel": fuel, "value": _load(rng, hours)})
            for region, fuel in demand
        ),
        "OutputRatio": table("technology fuel value", ((name, fuel, 1) for name, fuel in outputs.items())),
        "InputRatio": table("technology fuel value", ((name, *row[1:]) for name, row in conversions.items())),
        "InvestmentCost": falling(
            "technology", years, {n: (c, c * rng.uniform(0.6, 1)) for n, c in investment.items()}
        ),
        "FixedCost": values("technology", {name: round(0.02 * cost) for name, cost in investment.items()}),
        "VariableCost": values("technology", {name: round(rng.uniform(15, 40), 1) for name in supplies}),
        "OperationalLife": values("technology", {name: int(rng.integers(12, 40)) for name in investment}),
        "TagDispatchableTechnology": values("technology", dict.fromkeys(weather_driven, "no")),
        "CapacityFactor": pd.concat(
            pd.DataFrame({"region": region, "hour": hours, "technology": name, "value": _weather(rng, hours, name)})
            for region in regions
            for name in weather_driven
        ),
        "EmissionRatio": values("technology", {name: round(rng.uniform(0.15, 0.35), 2) for name in supplies}),
    }
    limits = {year: round(0.08 * sum(demand.values()) / (1 + n)) for n, year in enumerate(years)}
    if shape.budget:
        budget = values("setting", {"ModelPeriodEmissionLimit": shape.years_apart * sum(limits.values())})
        tables["Settings"] = pd.concat([tables["Settings"], budget])
    else:
        tables["AnnualEmissionLimit"] = values("year", limits)
    if shape.stores:
        tables |= _storage(carriers[: shape.stores])
    if len(regions) > 2:
        tables |= _mesh(rng, regions, carriers) if shape.meshed else _ring(rng, regions, carriers[0])
    if shape.rough:
        tables |= _rough_edges(rng, years, regions, list(conversions))
    return tables


def _storage(fuels: list[str]) -> dict[str, pd.DataFrame]:
    stores = {f"Store of {fuel}": fuel for fuel in fuels}
    return {
        "Storages": members("storage", stores),
        "E2PRatio": values("storage", dict(zip(stores, (4, 60, 8), strict=False))),
        "StorageDischargeEfficiency": table("storage fuel value", ((*pair, 0.9) for pair in stores.items())),
        "InvestmentCostStorage": values("storage", dict(zip(stores, (1.5e5, 4e3, 2e4), strict=False))),
        "StorageOperationalLife": values("storage", {"*": 20}),
    }


def _ring(rng: np.random.Generator, regions: list[str], fuel: str) -> dict[str, pd.DataFrame]:
    ring = list(zip(regions, regions[1:] + regions[:1], strict=True))
    return {
        "Links": table("link from_region to_region fuel", ((f"{a} to {b}", a, b, fuel) for a, b in ring)),
        "TradeDistance": _distances(rng, ring),
        "TradeLossFactor": values("fuel", {fuel: 5e-5}),
        "InvestmentCostTransmission": values("link", {f"{a} to {b}": 4e5 for a, b in ring}),
        "TransmissionOperationalLife": values("link", {f"{a} to {b}": 40 for a, b in ring}),
    }


def _mesh(rng: np.random.Generator, regions: list[str], fuels: list[str]) -> dict[str, pd.DataFrame]:
    routes = ((*ends, fuel, int(rng.integers(200, 1500))) for ends in permutations(regions, 2) for fuel in fuels)
    return {
        "MaxTradeCapacity": table("from_region to_region fuel value", routes),
        "TradeDistance": _distances(rng, list(combinations(regions, 2))),
        "TradeLossFactor": values("fuel", dict.fromkeys(fuels, 5e-5)),
        "TradeCostFactor": values("fuel", dict.fromkeys(fuels, 0.002)),
    }


def _distances(rng: np.random.Generator, pairs: list[tuple[str, str]]) -> pd.DataFrame:
    return table("from_region to_region value", ((*ends, int(rng.integers(200, 800))) for ends in pairs))


def _rough_edges(
    rng: np.random.Generator, years: list[int], regions: list[str], plants: list[str]
) -> dict[str, pd.DataFrame]:
    old, limited = list(product(regions, plants[::4])), list(product(regions, plants[1::2]))
    first_sizes = rng.uniform(100, 3000, len(old))
    fleet = (
        (year, *place, round(size * (1 - number / len(years))))
        for place, size in zip(old, first_sizes, strict=True)
        for number, year in enumerate(years)
    )
    ceilings = ((*place, int(rng.choice([0, 500, 5000, 999_999]))) for place in limited)
    return {
        "ResidualCapacity": table("year region technology value", fleet),
        "MaxCapacity": table("region technology value", ceilings),
        "UnmetDemandPenalty": values("fuel", {"*": 99_999}),
    }


def _noise(rng: np.random.Generator, count: int, memory: float) -> np.ndarray:
    """It wanders, with a standard deviation of 1."""
    fading = np.exp(-np.arange(int(5 * memory)) / memory)
    return np.convolve(rng.normal(size=count + len(fading) - 1), fading / np.linalg.norm(fading), "valid")


def _winter(hours: np.ndarray) -> np.ndarray:
    return np.cos(2 * np.pi * hours / len(hours))


def _daylight(hours: np.ndarray) -> np.ndarray:
    return np.sin(2 * np.pi * (hours - 6) / 24)


def _load(rng: np.random.Generator, hours: np.ndarray) -> np.ndarray:
    return np.round(100 + 15 * _daylight(hours) + 12 * _winter(hours) + 4 * _noise(rng, len(hours), 6), 1)


def _weather(rng: np.random.Generator, hours: np.ndarray, name: str) -> np.ndarray:
    noise = _noise(rng, len(hours), 14)
    wind, sun = 0.33 + 0.08 * _winter(hours) + 0.24 * noise, 0.55 - 0.2 * _winter(hours) + 0.12 * noise
    return np.clip(wind if name.startswith("Wind") else sun * _daylight(hours), 0, 0.95).round(3)
