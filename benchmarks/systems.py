"""Invented systems of any size, with invented weather. The same shape always gives the same system."""

from dataclasses import dataclass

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
    """A third of them are bought, and the others are in demand and can be stored."""


SHAPES = {
    "regional": Shape(3, 3, 48, 20, 6),
    "wide": Shape(4, 4, 72, 40, 9),
    "grid": Shape(12, 2, 48, 8, 3),
    "season": Shape(1, 1, 876, 10, 3),
    "year": Shape(1, 1, 8760, 10, 3),
}


def system(shape: Shape) -> dict[str, pd.DataFrame]:
    rng, years = np.random.default_rng(0), [2030 + 5 * number for number in range(shape.years)]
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
    return {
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
        "AnnualEmissionLimit": values(
            "year", {year: round(0.08 * sum(demand.values()) / (1 + n)) for n, year in enumerate(years)}
        ),
    } | _storage_and_grid(rng, regions, carriers)


def _storage_and_grid(rng: np.random.Generator, regions: list[str], carriers: list[str]) -> dict[str, pd.DataFrame]:
    stores = {f"Store of {fuel}": fuel for fuel in carriers[:3]}
    ring = list(zip(regions, regions[1:] + regions[:1], strict=True)) if len(regions) > 2 else []
    return {
        "Storages": members("storage", stores),
        "E2PRatio": values("storage", dict(zip(stores, (4, 60, 8), strict=False))),
        "StorageDischargeEfficiency": table("storage fuel value", ((*pair, 0.9) for pair in stores.items())),
        "InvestmentCostStorage": values("storage", dict(zip(stores, (1.5e5, 4e3, 2e4), strict=False))),
        "StorageOperationalLife": values("storage", {"*": 20}),
        "Links": table("link from_region to_region fuel", ((f"{a} to {b}", a, b, carriers[0]) for a, b in ring)),
        "TradeDistance": table("from_region to_region value", ((*ends, int(rng.integers(200, 800))) for ends in ring)),
        "TradeLossFactor": values("fuel", {carriers[0]: 5e-5}),
        "InvestmentCostTransmission": values("link", {f"{a} to {b}": 4e5 for a, b in ring}),
        "TransmissionOperationalLife": values("link", {f"{a} to {b}": 40 for a, b in ring}),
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
