"""A national power plan: 5 regions, 6 planning years, 96 hours, storage, links, planning rules and three scenarios."""

from collections.abc import Sequence

import pandas as pd

from esm_xl.examples.parts import Days, falling, members, settings, table, values

YEARS = (2025, 2030, 2035, 2040, 2045, 2050)

# Demand in 2025 (TWh), solar and wind capacity factors, hours after the Coast that a front arrives, and the room for
# solar and for onshore wind (MW).
REGIONS = {
    "North": (14, 0.12, 0.36, 3, 4_000, 11_000),
    "Coast": (24, 0.14, 0.33, 0, 8_000, 4_000),
    "Capital": (42, 0.15, 0.22, 5, 9_000, 1_500),
    "East": (22, 0.16, 0.29, 9, 14_000, 8_000),
    "South": (18, 0.21, 0.25, 13, 24_000, 4_000),
}
# Investment in the first and last year, fixed and variable cost (fuel included), life, emissions.
PLANTS = {
    "Nuclear": (7.5e6, 7.5e6, 140_000, 14, 50, 0),
    "Coal": (2.1e6, 2.1e6, 45_000, 38, 40, 0.9),
    "Gas CCGT": (1e6, 1e6, 22_000, 62, 30, 0.36),
    "Gas peaker": (5.5e5, 5.5e5, 11_000, 96, 25, 0.54),
    "Biomass": (2.8e6, 2.8e6, 70_000, 82, 30, 0),
    "Hydro": (3.4e6, 3.4e6, 40_000, 2, 70, 0),
    "Offshore wind": (3.3e6, 2.1e6, 70_000, 0, 27, 0),
    "Onshore wind": (1.5e6, 1.2e6, 32_000, 0, 25, 0),
    "Solar": (8.2e5, 4.4e5, 13_000, 0, 30, 0),
}
# Length (km) and existing capacity (MW).
LINKS = {
    ("North", "Capital"): (420, 1_500),
    ("Coast", "Capital"): (210, 2_000),
    ("Capital", "East"): (260, 1_800),
    ("Capital", "South"): (380, 1_200),
    ("East", "South"): (330, 600),
}
# Capacity in 2025 (MW), and the first planning year in which none of it is left.
EXISTING = {
    ("East", "Coal"): (4_200, 2040),
    ("Capital", "Coal"): (1_500, 2035),
    ("Capital", "Gas CCGT"): (4_800, 2050),
    ("Coast", "Gas CCGT"): (3_200, 2050),
    ("South", "Gas CCGT"): (2_400, 2045),
    ("Coast", "Onshore wind"): (1_600, 2045),
    ("North", "Onshore wind"): (1_200, 2045),
    ("South", "Solar"): (2_500, 2050),
}


def tables() -> dict[str, pd.DataFrame]:
    days = Days(24)
    return _system(days) | _plants(days) | _storage_and_grid() | _policy()


def _system(days: Days) -> dict[str, pd.DataFrame]:
    demand = [
        (year, region, "Power", round(figures[0] * 1e6 * growth ** (year - 2025), -4), scenario)
        for scenario, growth in ((None, 1.014), ("High demand", 1.022))
        for region, figures in REGIONS.items()
        for year in YEARS
    ]
    load = [
        row
        for name, (twh, *_) in REGIONS.items()
        for row in days.series(name, "Power", (130 * twh * days.power_load()).round())
    ]
    return {
        "Settings": settings("National power plan", DiscountRate=0.06, NormalizeDemandProfile="yes", Currency="EUR"),
        "Years": members("year", YEARS),
        "Regions": members("region", REGIONS),
        "Technologies": members("technology", PLANTS),
        "Fuels": members("fuel", ["Power"]),
        "Hours": days.hours(),
        "Demand": table("year region fuel value scenario", demand),
        "DemandProfile": table("region hour fuel value", load),
        "YearlyDifferenceMultiplier": values("year", {2050: 5}),
    }


def _plants(days: Days) -> dict[str, pd.DataFrame]:
    weather: list[Sequence[object]] = [("*", "*", name, share) for name, share in (("Nuclear", 0.9), ("Coal", 0.85))]
    weather += days.series("Coast", "Offshore wind", days.wind(0.48, -1))
    room: list[Sequence[object]] = [("*", name, 0) for name in ("Nuclear", "Hydro", "Offshore wind")]
    room += [
        ("Coast", "Nuclear", 3_200),
        ("North", "Hydro", 3_000),
        ("Coast", "Offshore wind", 14_000),
        ("*", "Biomass", 500),
    ]
    for region, (_, sun, wind, lag, solar_room, wind_room) in REGIONS.items():
        weather += days.series(region, "Solar", days.solar(sun)) + days.series(
            region, "Onshore wind", days.wind(wind, lag)
        )
        room += [(region, "Solar", solar_room), (region, "Onshore wind", wind_room)]
    existing: list[Sequence[object]] = [("*", "North", "Hydro", 2_600)]
    existing += [(year, "Coast", "Nuclear", 1_600) for year in YEARS[:4]]
    for (region, name), (capacity, gone) in EXISTING.items():
        existing += [
            (year, region, name, round(capacity * min(1, (gone - year) / 10), -1)) for year in YEARS if year < gone
        ]

    def column(place: int) -> pd.DataFrame:
        return values("technology", {name: figures[place] for name, figures in PLANTS.items()})

    # Programs ask for this scenario by its released name.
    gas_price = table("technology value scenario", [("Gas CCGT", 100, "Dear gas"), ("Gas peaker", 155, "Dear gas")])
    return {
        "OutputRatio": table("technology fuel value", [(name, "Power", 1) for name in PLANTS]),
        "InvestmentCost": falling("technology", YEARS, {name: figures[:2] for name, figures in PLANTS.items()}),
        "FixedCost": column(2),
        "VariableCost": pd.concat([column(3), gas_price]),
        "OperationalLife": column(4),
        "EmissionRatio": column(5),
        "TagDispatchableTechnology": values(
            "technology", dict.fromkeys(["Offshore wind", "Onshore wind", "Solar"], "no")
        ),
        "CapacityFactor": table("region hour technology value", weather),
        "ResidualCapacity": table("year region technology value", existing),
        "MaxCapacity": table("region technology value", room),
        "MaxAnnualProduction": table("region technology value", [("North", "Hydro", 9.5e6)]),
    }


def _storage_and_grid() -> dict[str, pd.DataFrame]:
    links = {f"{start}-{end}": figures for (start, end), figures in LINKS.items()}
    efficiency = table("storage fuel value", [("Battery", "Power", 0.94), ("Pumped hydro", "Power", 0.87)])
    return {
        "Storages": members("storage", ["Battery", "Pumped hydro"]),
        "E2PRatio": values("storage", {"Battery": 4, "Pumped hydro": 8}),
        "StorageChargeEfficiency": efficiency,
        "StorageDischargeEfficiency": efficiency,
        "InvestmentCostStorage": falling("storage", YEARS, {"Battery": (2.7e5, 1.2e5), "Pumped hydro": (2.4e5, 2.4e5)}),
        "FixedCostStorage": values("storage", {"Battery": 3_000, "Pumped hydro": 2_000}),
        "StorageOperationalLife": values("storage", {"Battery": 15, "Pumped hydro": 60}),
        "ResidualStorageCapacity": table("region storage fuel value", [("North", "Pumped hydro", "Power", 4_000)]),
        "MaxStorageCapacity": table(
            "region storage value", [("*", "Pumped hydro", 0), ("North", "Pumped hydro", 12_000)]
        ),
        "Links": table(
            "link from_region to_region fuel", [(f"{start}-{end}", start, end, "Power") for start, end in LINKS]
        ),
        "TradeDistance": table("from_region to_region value", [(*ends, km) for ends, (km, _) in LINKS.items()]),
        "TradeLossFactor": values("fuel", {"Power": 0.00006}),
        "TradeCostFactor": values("fuel", {"Power": 0.002}),
        "InvestmentCostTransmission": values("link", {name: 1_300 * km for name, (km, _) in links.items()}),
        "TransmissionOperationalLife": values("link", {"*": 45}),
        "ResidualTransmissionCapacity": values("link", {name: existing for name, (_, existing) in links.items()}),
    }


def _policy() -> dict[str, pd.DataFrame]:
    limits: list[Sequence[object]] = [
        (year, 1e6 * mt, None) for year, mt in zip(YEARS, (60, 34, 20, 10, 5, 2.5), strict=True)
    ]
    limits += [(year, 1e6 * mt, "Fast transition") for year, mt in zip(YEARS[1:], (24, 10, 4, 2, 1), strict=True)]
    building: list[Sequence[object]] = [("*", "*", "Coal", 0), ("*", "Coast", "Offshore wind", 5_000)]
    # Little can still be added in the first year, and a reactor takes ten.
    for region in REGIONS:
        building += [("*", region, "Onshore wind", 3_000), (2025, region, "Onshore wind", 400)]
        building += [("*", region, "Solar", 7_000), (2025, region, "Solar", 800)]
    building += [(2025, "Coast", "Offshore wind", 0), (2025, "*", "Nuclear", 0), (2030, "*", "Nuclear", 0)]
    credits = {"Solar": 0.02, "Onshore wind": 0.1, "Offshore wind": 0.15, "Nuclear": 0.9, "Coal": 0.85, "Hydro": 0.9}
    return {
        "AnnualEmissionLimit": table("year value scenario", limits),
        "MaxNewCapacity": table("year region technology value", building),
        "ReserveMargin": values("fuel", {"Power": 0.1}),
        "CapacityCredit": values("technology", credits),
        "StorageCapacityCredit": values("storage", {"Battery": 0.7, "Pumped hydro": 0.9}),
        "TagRenewable": values(
            "technology", dict.fromkeys(["Biomass", "Hydro", "Offshore wind", "Onshore wind", "Solar"], "yes")
        ),
        "MinRenewableShare": table(
            "year fuel value", [(2030, "Power", 0.55), (2035, "Power", 0.6), (2040, "Power", 0.7)]
        ),
        "Scenarios": table(
            "scenario description based_on",
            [
                ("Base", "Current policy: emissions fall by 95% by 2050.", None),
                ("Dear gas", "A high gas price: about 60% more.", None),
                ("High demand", "Demand grows by 2.2% a year, not 1.4%.", None),
                ("Fast transition", "High demand, and emission limits that fall sooner and further.", "High demand"),
            ],
        ),
    }
