"""Power, heat and hydrogen in two regions, with bought fuels, combined heat and power, and a store for each."""

from collections.abc import Sequence

import pandas as pd

from esm_xl.examples.parts import Days, falling, members, settings, table, values

YEARS = (2030, 2040, 2050)

# Outputs; inputs per unit of output; investment in the first and last year, variable cost, life, emissions.
PLANTS: dict[str, tuple[dict[str, float], dict[str, float], tuple[float, ...]]] = {
    "Gas CCGT": ({"Power": 1}, {"Gas": 1.75}, (1e6, 1e6, 4, 30, 0.35)),
    "Biomass CHP": ({"Power": 1, "Heat": 2}, {"Biomass": 1.15}, (3.4e6, 3.2e6, 2, 25, 0)),
    "Hydrogen turbine": ({"Power": 1}, {"Hydrogen": 2.4}, (6.5e5, 5.8e5, 5, 25, 0)),
    "Wind": ({"Power": 1}, {}, (1.45e6, 1.2e6, 0, 25, 0)),
    "Solar": ({"Power": 1}, {}, (6.8e5, 4.4e5, 0, 30, 0)),
    "Gas boiler": ({"Heat": 1}, {"Gas": 1.08}, (1.2e5, 1.2e5, 1, 20, 0.22)),
    "Heat pump": ({"Heat": 1}, {"Power": 0.33}, (9.5e5, 7.2e5, 2, 20, 0)),
    "Electric boiler": ({"Heat": 1}, {"Power": 1.01}, (1e5, 1e5, 1, 20, 0)),
    "Gas reformer": ({"Hydrogen": 1}, {"Gas": 1.35}, (6e5, 6e5, 2, 25, 0.27)),
    "Electrolyser": ({"Hydrogen": 1}, {"Power": 1.45}, (1.5e6, 6.5e5, 1, 20, 0)),
}
SUPPLIES = {"Gas import": ("Gas", 34), "Biomass supply": ("Biomass", 29)}
# Demand in each year (TWh).
DEMAND = {
    ("City", "Power"): (11, 12.5, 14),
    ("City", "Heat"): (13, 12, 11),
    ("City", "Hydrogen"): (0.4, 0.9, 1.5),
    ("Harbour", "Power"): (6, 7, 8),
    ("Harbour", "Heat"): (4, 3.7, 3.4),
    ("Harbour", "Hydrogen"): (2.5, 4.5, 6.5),
}


def tables() -> dict[str, pd.DataFrame]:
    days = Days(12)
    weather: list[Sequence[object]] = []
    for region, sun, wind, lag in (("City", 0.15, 0.24, 6), ("Harbour", 0.14, 0.4, 0)):
        weather += days.series(region, "Solar", days.solar(sun)) + days.series(region, "Wind", days.wind(wind, lag))
    load = days.series("*", "Power", (2000 * days.power_load()).round()) + days.series(
        "*", "Heat", (3000 * days.heat_load()).round()
    )
    outputs = [(name, fuel, ratio) for name, (made, _, _) in PLANTS.items() for fuel, ratio in made.items()]
    figures = {name: numbers for name, (_, _, numbers) in PLANTS.items()}
    demand = [
        (year, *market, round(twh * 1e6))
        for market, path in DEMAND.items()
        for year, twh in zip(YEARS, path, strict=True)
    ]
    existing = [(2030, "City", "Gas CCGT", 1_600), (2040, "City", "Gas CCGT", 800), (2030, "City", "Gas boiler", 3_200)]
    existing += [(2030, "Harbour", "Gas boiler", 1_000), (2030, "Harbour", "Gas reformer", 300)]
    return {
        "Settings": settings(
            "Power, heat and hydrogen",
            DiscountRate=0.05,
            NormalizeDemandProfile="yes",
            Currency="EUR",
        ),
        "Years": members("year", YEARS),
        "Regions": members("region", ["City", "Harbour"]),
        "Technologies": members("technology", [*PLANTS, *SUPPLIES]),
        "Fuels": members("fuel", ["Power", "Heat", "Hydrogen", "Gas", "Biomass"]),
        "Hours": days.hours(),
        "Demand": table("year region fuel value", demand),
        "DemandProfile": table("region hour fuel value", load),
        "OutputRatio": table(
            "technology fuel value", outputs + [(name, fuel, 1) for name, (fuel, _) in SUPPLIES.items()]
        ),
        "InputRatio": table(
            "technology fuel value", [(n, f, r) for n, (_, used, _) in PLANTS.items() for f, r in used.items()]
        ),
        "InvestmentCost": falling("technology", YEARS, {name: (row[0], row[1]) for name, row in figures.items()}),
        "FixedCost": values("technology", {name: round(0.022 * row[0], -2) for name, row in figures.items()}),
        "VariableCost": values(
            "technology", {n: row[2] for n, row in figures.items()} | {n: c for n, (_, c) in SUPPLIES.items()}
        ),
        "OperationalLife": values("technology", {name: row[3] for name, row in figures.items()}),
        "TagDispatchableTechnology": values("technology", {"Wind": "no", "Solar": "no"}),
        "CapacityFactor": table("region hour technology value", weather),
        "ResidualCapacity": table("year region technology value", existing),
        "MaxCapacity": table(
            "region technology value", [("City", "Wind", 1_500), ("Harbour", "Wind", 9_000), ("*", "Solar", 9_000)]
        ),
        "EmissionRatio": values("technology", {name: row[4] for name, row in figures.items() if row[4]}),
        "AnnualEmissionLimit": values("year", {2030: 5e6, 2040: 2e6, 2050: 3e5}),
        "YearlyDifferenceMultiplier": values("year", {2050: 10}),
        "MaxAnnualProduction": table(
            "region technology value", [("City", "Biomass supply", 4e6), ("Harbour", "Biomass supply", 1.5e6)]
        ),
        "TagFixedOutputRatio": values("technology", {"Biomass CHP": "yes"}),
    } | _storage_and_grid()


def _storage_and_grid() -> dict[str, pd.DataFrame]:
    efficiency = table(
        "storage fuel value",
        [("Battery", "Power", 0.94), ("Heat tank", "Heat", 0.98), ("Hydrogen tank", "Hydrogen", 0.97)],
    )
    costs = {"Battery": (2.2e5, 1.2e5), "Heat tank": (12_000, 12_000), "Hydrogen tank": (30_000, 18_000)}
    return {
        "Storages": members("storage", costs),
        "E2PRatio": values("storage", {"Battery": 4, "Heat tank": 6, "Hydrogen tank": 8}),
        "StorageChargeEfficiency": efficiency,
        "StorageDischargeEfficiency": efficiency,
        "StorageLosses": table("storage fuel value", [("Heat tank", "Heat", 0.998)]),
        "InvestmentCostStorage": falling("storage", YEARS, costs),
        "StorageOperationalLife": values("storage", {"Battery": 15, "Heat tank": 30, "Hydrogen tank": 30}),
        "Links": table(
            "link from_region to_region fuel",
            [("Line", "Harbour", "City", "Power"), ("Pipeline", "Harbour", "City", "Hydrogen")],
        ),
        "TradeDistance": table("from_region to_region value", [("Harbour", "City", 180)]),
        "TradeLossFactor": values("fuel", {"Power": 0.00006, "Hydrogen": 0.00002}),
        "TradeCostFactor": values("fuel", {"Power": 0.002, "Hydrogen": 0.002}),
        "InvestmentCostTransmission": values("link", {"Line": 260_000, "Pipeline": 70_000}),
        "TransmissionOperationalLife": values("link", {"*": 45}),
        "ResidualTransmissionCapacity": values("link", {"Line": 800}),
    }
