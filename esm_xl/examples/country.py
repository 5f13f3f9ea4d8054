"""A hydro-thermal country of three regions: named plants, dams, national limits, markets, CO2 and SO2."""

from collections.abc import Sequence

import pandas as pd

from esm_xl.examples.parts import Days, falling, members, settings, table, values

YEARS = (2025, 2030, 2035, 2040)
_GROWTH = 1.04
_DRY_YEARS = 0.75
"""The share of the usual inflow."""

# Demand in 2025 (TWh), solar and wind capacity factors, and the hours after the Coast that a front arrives.
REGIONS = {"Highlands": (2.6, 0.16, 0.24, 9), "Plains": (5.2, 0.21, 0.29, 5), "Coast": (9.4, 0.18, 0.35, 0)}
# Home region, investment in the first and last year, fixed and variable cost, life, cost of capital.
TECHNOLOGIES = {
    "Coal steam": ("Plains", 1.9e6, 1.9e6, 48_000, 4, 40, 0.13),
    "Oil steam": ("Coast", 1.3e6, 1.3e6, 36_000, 6, 35, 0.13),
    "Gas CCGT": ("Coast", 1.05e6, 1.05e6, 24_000, 3, 30, 0.1),
    "Gas turbine": (None, 6e5, 6e5, 12_000, 6, 25, 0.1),
    "Reservoir hydro": ("Highlands", 2.2e6, 2.2e6, 28_000, 1, 60, 0.07),
    "Run of river": ("Highlands", 2.6e6, 2.6e6, 36_000, 1, 50, 0.07),
    "Wind": (None, 1.5e6, 1.25e6, 36_000, 0, 25, 0.09),
    "Solar": (None, 8e5, 5.2e5, 13_000, 0, 30, 0.09),
}
# The fuel, and for each MWh of power: MWh of that fuel, t of CO2 and kg of SO2.
THERMAL = {
    "Coal steam": ("Coal", 2.7, 0.92, 4.2),
    "Oil steam": ("Oil", 2.8, 0.78, 5.5),
    "Gas CCGT": ("Gas", 1.8, 0.36, 0),
    "Gas turbine": ("Gas", 2.8, 0.56, 0),
}
# Name, region, technology, capacity (MW), status, start and retirement.
PLANTS = (
    ("Blue Lake", "Highlands", "Reservoir hydro", 720, "existing", None, None),
    ("Twin Falls", "Highlands", "Run of river", 260, "existing", None, None),
    ("Blackfield 1", "Plains", "Coal steam", 400, "existing", None, 2033),
    ("Blackfield 2", "Plains", "Coal steam", 500, "existing", None, 2046),
    ("Old Harbour", "Coast", "Oil steam", 360, "existing", None, 2038),
    ("Saltmarsh 1", "Coast", "Gas CCGT", 800, "existing", None, 2045),
    ("Crossroads", "Plains", "Gas turbine", 300, "existing", None, 2042),
    ("Mill Bend", "Highlands", "Run of river", 120, "committed", 2028, None),
    ("Saltmarsh 2", "Coast", "Gas CCGT", 400, "committed", 2029, None),
    ("Eagle Gorge", "Highlands", "Reservoir hydro", 900, "candidate", 2033, None),
    ("Stone Ford", "Highlands", "Reservoir hydro", 320, "candidate", 2030, None),
    ("Otter Rapids", "Highlands", "Run of river", 150, "candidate", 2030, None),
    ("Blackfield 3", "Plains", "Coal steam", 600, "candidate", 2030, None),
    ("Saltmarsh 3", "Coast", "Gas CCGT", 450, "candidate", 2030, None),
    ("North Quay", "Coast", "Gas CCGT", 450, "candidate", 2035, None),
)
# Length (km) and existing capacity (MW).
LINKS = {("Highlands", "Plains"): (280, 800), ("Plains", "Coast"): (220, 900)}


def tables() -> dict[str, pd.DataFrame]:
    days = Days(8)
    return _system(days) | _plants(days) | _hydro(days) | _markets(days) | _battery_and_grid() | _policy()


def _system(days: Days) -> dict[str, pd.DataFrame]:
    demand = [
        (year, region, "Power", round(twh * 1e6 * _GROWTH ** (year - YEARS[0]), -4))
        for region, (twh, *_) in REGIONS.items()
        for year in YEARS
    ]
    # Winter lies at both ends of the year.
    calendar = [("Winter", 60), ("Spring", 91.25), ("Summer", 91.25), ("Autumn", 91.25), ("Winter", 31.25)]
    return {
        "Settings": settings(
            "Hydro-thermal country", DiscountRate=0.08, NormalizeDemandProfile="yes", EmissionUnit="t"
        ),
        "Years": members("year", YEARS),
        "Regions": members("region", REGIONS),
        "Technologies": table("technology home_region", [(name, home) for name, (home, *_) in TECHNOLOGIES.items()]),
        "Fuels": members("fuel", ["Power", "Gas", "Coal", "Oil"]),
        "Hours": days.hours(),
        "Calendar": table("period repeats", calendar),
        "Demand": table("year region fuel value", demand),
        "DemandProfile": table("region hour fuel value", days.series("*", "Power", (2200 * days.power_load()).round())),
        "YearlyDifferenceMultiplier": values("year", {YEARS[-1]: 5}),
    }


def _plants(days: Days) -> dict[str, pd.DataFrame]:
    def column(place: int) -> pd.DataFrame:
        return values("technology", {name: figures[place] for name, figures in TECHNOLOGIES.items()})

    weather: list[Sequence[object]] = []
    for region, (_, sun, wind, lag) in REGIONS.items():
        weather += days.series(region, "Solar", days.solar(sun)) + days.series(region, "Wind", days.wind(wind, lag))
    plants: list[Sequence[object]] = [(*plant, None, None) for plant in PLANTS]
    plants += [(*plant, "no", "No Eagle Gorge") for plant in PLANTS if plant[0] == "Eagle Gorge"]
    emitted = [(name, "CO2", co2) for name, (_, _, co2, _) in THERMAL.items()]
    emitted += [(name, "SO2", so2) for name, (_, _, _, so2) in THERMAL.items()]
    return {
        "Plants": table("plant region technology capacity status start retire include scenario", plants),
        "OutputRatio": table("technology fuel value", [(name, "Power", 1) for name in TECHNOLOGIES]),
        "InputRatio": table("technology fuel value", [(name, *figures[:2]) for name, figures in THERMAL.items()]),
        "InvestmentCost": falling("technology", YEARS, {name: row[1:3] for name, row in TECHNOLOGIES.items()}),
        "FixedCost": column(3),
        "VariableCost": column(4),
        "OperationalLife": column(5),
        "CostOfCapital": column(6),
        "TagDispatchableTechnology": values("technology", {"Wind": "no", "Solar": "no"}),
        "CapacityFactor": table("region hour technology value", weather),
        "MaxUtilisation": values("technology", dict.fromkeys(THERMAL, 0.85)),
        "TagRetirable": values("technology", {"Coal steam": "yes", "Oil steam": "yes"}),
        "Emissions": table("emission emission_unit", [("CO2", "t"), ("SO2", "kg")]),
        "EmissionRatio": table("technology emission value", emitted),
    }


def _hydro(days: Days) -> dict[str, pd.DataFrame]:
    """The snow melts in spring, and the rivers are low in winter, when demand is highest."""
    rivers = {
        "Reservoir hydro": days.by_season(0.15, 1.05, 0.55, 0.3),
        "Run of river": days.by_season(0.22, 1.15, 0.65, 0.4),
    }
    inflow = [
        (*row, scenario)
        for scenario, share in ((None, 1), ("Dry years", _DRY_YEARS))
        for name, flow in rivers.items()
        for row in days.series("Highlands", name, share * flow)
    ]
    return {
        "Inflow": table("region hour technology value scenario", inflow),
        "ReservoirHours": table("region technology value", [("Highlands", "Reservoir hydro", 1_100)]),
    }


def _markets(days: Days) -> dict[str, pd.DataFrame]:
    """Fuels have a price for each year. The neighbour, which borders the Plains, has one for each hour."""
    gas = dict(zip(YEARS, (33, 35, 37, 39), strict=True))
    prices: list[Sequence[object]] = [(year, "*", "*", "Gas", price) for year, price in gas.items()]
    prices += [("*", "Plains", "*", "Coal", 15), ("*", "Coast", "*", "Oil", 52)]
    abroad = (30 + 62 * days.power_load() - 45 * days.solar(0.2)).round()
    prices += [("*", *row) for row in days.series("Plains", "Power", abroad + 6)]
    border = table("region fuel value", [("Plains", "Power", 350)])
    return {
        "PurchasePrice": table("year region hour fuel value", prices),
        "SalePrice": table("region hour fuel value", days.series("Plains", "Power", abroad - 6)),
        "MaxPurchase": border,
        "MaxSale": border,
        "MaxAnnualPurchase": table("region fuel value", [("Total", "Gas", 16e6)]),
    }


def _battery_and_grid() -> dict[str, pd.DataFrame]:
    links = {f"{start}-{end}": figures for (start, end), figures in LINKS.items()}
    efficiency = table("storage fuel value", [("Battery", "Power", 0.94)])
    return {
        "Storages": members("storage", ["Battery"]),
        # The least hours of energy: power alone would count towards the reserve margin.
        "E2PRatio": values("storage", {"Battery": 2}),
        "StorageChargeEfficiency": efficiency,
        "StorageDischargeEfficiency": efficiency,
        "InvestmentCostStorage": falling("storage", YEARS, {"Battery": (1.9e5, 8e4)}),
        "InvestmentCostStoragePower": falling("storage", YEARS, {"Battery": (2.4e5, 1.3e5)}),
        "StorageOperationalLife": values("storage", {"Battery": 15}),
        "Links": table("link from_region to_region fuel", [(f"{a}-{b}", a, b, "Power") for a, b in LINKS]),
        "TradeDistance": table("from_region to_region value", [(*ends, km) for ends, (km, _) in LINKS.items()]),
        "TradeLossFactor": values("fuel", {"Power": 0.00007}),
        "InvestmentCostTransmission": values("link", {name: 1_100 * km for name, (km, _) in links.items()}),
        "TransmissionOperationalLife": values("link", {"*": 45}),
        "ResidualTransmissionCapacity": values("link", {name: existing for name, (_, existing) in links.items()}),
    }


def _policy() -> dict[str, pd.DataFrame]:
    building: list[Sequence[object]] = [
        ("*", "Total", "Solar", 1_500),
        ("*", "Total", "Wind", 900),
        ("*", "Total", "Oil steam", 0),
    ]
    building += [(2025, "Total", "Solar", 300), (2025, "Total", "Wind", 100), ("Total", "Total", "Gas turbine", 1_200)]
    limits: list[Sequence[object]] = [
        (year, "SO2", kt * 1e6, None) for year, kt in zip(YEARS, (34, 24, 14, 9), strict=True)
    ]
    limits += [(year, "CO2", mt * 1e6, "Carbon cap") for year, mt in zip(YEARS, (11, 5.5, 2.5, 1.2), strict=True)]
    credits = {"Reservoir hydro": 0.9, "Run of river": 0.2, "Wind": 0.1, "Solar": 0}
    scenarios = [
        ("Base", "Current policy: SO2 falls by nearly three quarters by 2040.", 0.75),
        ("Dry years", "The rivers carry a quarter less.", 0.25),
        ("Carbon cap", "CO2 is capped too, at 1.2 million t by 2040.", 0),
        ("No Eagle Gorge", "The 900 MW dam is not allowed. The difference from Base is what the dam saves.", 0),
    ]
    return {
        "Groups": table("group technology", [("Fossil", name) for name in THERMAL]),
        "MaxCapacity": table("region technology value", [("Total", "Fossil", 3_600)]),
        "MaxNewCapacity": table("year region technology value", building),
        "AnnualEmissionLimit": table("year emission value scenario", limits),
        "ReserveMargin": table("region fuel value", [("Total", "Power", 0.15)]),
        "CapacityCredit": values("technology", credits),
        "StorageCapacityCredit": values("storage", {"Battery": 0.6}),
        "TagRenewable": values("technology", {name: "yes" for name in TECHNOLOGIES if name not in THERMAL}),
        "Scenarios": table("scenario description probability", scenarios),
    }
