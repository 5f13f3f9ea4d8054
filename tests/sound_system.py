"""A small invented system of realistic figures, in which nothing is odd, and the same in other units."""

from tests.helpers import rows, sheets

PLANTS = ("Lignite", "CCGT", "Wind", "PV", "Chiller", "Electrolyser")

SOUND = {
    "Years": "year; 2025; 2030; 2035",
    "Regions": "region; East; West; Isle",
    "Technologies": "technology; " + "; ".join([*PLANTS, "Terminal", "Blackout"]),
    "Fuels": "fuel; Juice; LNG; Cold; H2",
    "Hours": [["hour", "weight", "duration", "period"], *([h, 365, 2, "AB"[h > 12]] for h in range(1, 25))],
    "Settings": "setting,value; DiscountRate,0.07; NormalizeDemandProfile,yes",
    "Demand": "region,fuel,value; East,Juice,9e6; West,Juice,4e6; Isle,Juice,3e5; East,Cold,8e5; West,H2,5e5",
    "DemandProfile": [["hour", "Juice"], *([h, 700 + 30 * (h % 12)] for h in range(1, 25))],
    "OutputRatio": "technology,fuel,value; Lignite,Juice,1; CCGT,Juice,1; Wind,Juice,1; PV,Juice,1; Chiller,Cold,1;"
    "Electrolyser,H2,1; Terminal,LNG,1; Blackout,Juice,1",
    "InputRatio": "technology,fuel,value; CCGT,LNG,1.75; Chiller,Juice,0.25; Electrolyser,Juice,1.5",
    "InvestmentCost": "technology,value; Lignite,2.2e6; CCGT,9.5e5; Wind,1.4e6; PV,6e5; Chiller,3e5; Electrolyser,1e6",
    "FixedCost": "technology,value; Lignite,5e4; CCGT,2e4; Wind,3e4; PV,1e4",
    "VariableCost": "technology,value; Lignite,22; CCGT,3; Terminal,33; Blackout,9000",
    "OperationalLife": "value; 25",
    "TagDispatchableTechnology": "technology,value; Wind,no; PV,no",
    "CapacityFactor": [["hour", "Wind", "PV"], *([h, 0.1 + h / 60, 0.6 * (3 < h % 12 < 9)] for h in range(1, 25))],
    "ResidualCapacity": "region,technology,2025,2030,2035; East,Lignite,900,600,0; West,CCGT,400,400,400",
    "MaxCapacity": "technology,value; Wind,3000; PV,999999",
    "EmissionRatio": "technology,value; Lignite,1.1; CCGT,0.35",
    "AnnualEmissionLimit": "2025,2030,2035; 8e6,4e6,1e6",
    "CarbonPrice": "value; 60",
    "ReserveMargin": "fuel,value; Juice,0.12",
    "Storages": "storage; Battery",
    "E2PRatio": "value; 4",
    "StorageDischargeEfficiency": "fuel,value; Juice,0.9",
    "InvestmentCostStorage": "value; 2.5e5",
    "StorageOperationalLife": "value; 15",
    "Links": "link,from_region,to_region,fuel; Main,East,West,Juice; Cable,West,Isle,Juice",
    "InvestmentCostTransmission": "link,value; Main,3e5; Cable,9e5",
    "TransmissionOperationalLife": "value; 40",
}

_COSTS = ("InvestmentCost", "FixedCost", "VariableCost", "InvestmentCostStorage", "InvestmentCostTransmission")
_SIZES = ("Demand", "ResidualCapacity", "MinCapacity", "MinNewCapacity", "MaxAnnualProduction", "MaxCapacity")
_LIMITS = ("AnnualEmissionLimit", "RegionalAnnualEmissionLimit")

# The labels, and what each sheet's values are multiplied by.
UNITS = {
    "USD and MW": ({}, {}),
    "millions, GW and Mt": (
        {"Currency": "M€", "PowerUnit": "GW", "EnergyUnit": "GWh", "EmissionUnit": "Mt"},
        dict.fromkeys((*_COSTS, *_SIZES, "EmissionRatio"), 1e-3) | dict.fromkeys(_LIMITS, 1e-6),
    ),
    "rupiah, kW and kg": (
        {"Currency": "IDR", "PowerUnit": "kW", "EnergyUnit": "kWh", "EmissionUnit": "kg"},
        dict.fromkeys((*_COSTS, "CarbonPrice"), 16) | dict.fromkeys((*_SIZES, *_LIMITS), 1e3),
    ),
}


def scaled(table, factor, only=None):
    """Every value of a table, or those in the rows that name `only`, times a factor."""
    header, *body = rows(table)
    is_value = [title not in ("year", "hour", "region", "technology", "fuel", "link") for title in header]

    def changed(row):
        return [
            cell * factor if value and isinstance(cell, int | float) and cell != 999999 else cell
            for cell, value in zip(row, is_value, strict=True)
        ]

    return [header, *(changed(row) if only is None or only in row else row for row in body)]


def in_units(units, changes):
    labels, factors = UNITS[units]
    model = sheets(SOUND, changes)
    model["Settings"] = [*model["Settings"], *map(list, labels.items())]
    missing = {name: None for name, table in changes.items() if table is None}
    return {name: scaled(table, factors.get(name, 1)) for name, table in model.items()} | missing


def times(name, factor, only=None):
    return {name: scaled(SOUND[name], factor, only)}


def plus(**more):
    """Sheets of the sound system with further rows."""
    return {name: rows(SOUND[name]) + rows(text) for name, text in more.items()}


def without(name, member):
    return {name: [row for row in rows(SOUND[name]) if member not in row]}
