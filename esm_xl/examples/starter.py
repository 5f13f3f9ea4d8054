"""One region, three years, four technologies and an emission limit."""

import pandas as pd

from esm_xl.examples.parts import Days, falling, members, settings, table, values

YEARS = (2030, 2035, 2040)


def tables() -> dict[str, pd.DataFrame]:
    days = Days(6)
    weather = days.series("*", "Solar", days.solar(0.19)) + days.series("*", "Wind", days.wind(0.34, 0))
    return {
        "Settings": settings("Starter", DiscountRate=0.06, NormalizeDemandProfile="yes"),
        "Years": members("year", YEARS),
        "Regions": members("region", ["Island"]),
        "Technologies": members("technology", ["Diesel", "Gas", "Wind", "Solar"]),
        "Fuels": members("fuel", ["Power"]),
        "Hours": days.hours(),
        "Demand": table(
            "year region fuel value",
            ((y, "Island", "Power", d) for y, d in zip(YEARS, (4e6, 4.6e6, 5.2e6), strict=True)),
        ),
        "DemandProfile": table("region hour fuel value", days.series("*", "Power", (500 * days.power_load()).round())),
        "OutputRatio": table(
            "technology fuel value", [(name, "Power", 1) for name in ("Diesel", "Gas", "Wind", "Solar")]
        ),
        "InvestmentCost": falling(
            "technology",
            YEARS,
            {"Diesel": (6e5, 6e5), "Gas": (1e6, 1e6), "Wind": (1.9e6, 1.7e6), "Solar": (9e5, 7e5)},
        ),
        "FixedCost": values("technology", {"Diesel": 12_000, "Gas": 22_000, "Wind": 42_000, "Solar": 14_000}),
        "VariableCost": values("technology", {"Diesel": 190, "Gas": 78, "Wind": 0, "Solar": 0}),
        "OperationalLife": values("technology", {"Diesel": 20, "Gas": 30, "Wind": 25, "Solar": 25}),
        "TagDispatchableTechnology": values("technology", {"Wind": "no", "Solar": "no"}),
        "CapacityFactor": table("region hour technology value", weather),
        "ResidualCapacity": table(
            "year technology value",
            [(2030, "Diesel", 300), (2035, "Diesel", 200), (2040, "Diesel", 100), ("*", "Gas", 200)],
        ),
        "EmissionRatio": values("technology", {"Diesel": 0.7, "Gas": 0.37}),
        "AnnualEmissionLimit": values("year", {2030: 700_000, 2035: 550_000, 2040: 400_000}),
        "YearlyDifferenceMultiplier": values("year", {2040: 5}),
    }
