"""Seeded random models, in the form that the reference LP takes, with every parameter of format 1 in play."""

import math
import random
from itertools import product

import pandas as pd

from esm_xl.schema import PARAMETERS

OUTPUTS = {
    "Wind": {"Power": 1},
    "Gas-CC": {"Power": 0.9},
    "CHP": {"Power": 0.4, "Heat": 0.6},
    "Pump": {"Heat": 1},
    "Well": {"Gas": 1},
    "Capture": {"Power": 1},
    "Backstop": {"Power": 1, "Heat": 1},
}
PLANNING_RULES = [
    "CarbonPrice", "RegionalAnnualEmissionLimit", "UnmetDemandPenalty", "MinCapacity", "MinNewCapacity",
    "MaxNewCapacity", "MinAnnualProduction", "MaxAnnualProduction", "ReserveMargin", "MinRenewableShare",
    "RegionalMinRenewableShare", "RampRate", "MinLoad", "TagFixedOutputRatio", "MinTransmissionBuild",
]  # fmt: skip


def format_1_indices(name):
    declared = PARAMETERS[name]
    return [index for index in declared.indices if index not in declared.indices_since_2]


def random_model(seed, rules=True, hours=(1, 4), lumpy=True):
    """Nearly always feasible, since a dear, clean, renewable backstop makes power and heat."""
    rng = random.Random(seed)
    sets = {
        "year": sorted(rng.sample(range(2025, 2055, 5), rng.randint(1, 3))),
        "region": ["NA", "São Paulo", "Zone 1"][: rng.randint(1, 3)],
        "technology": list(OUTPUTS),
        "fuel": ["Power", "Heat", "Gas"],
        "storage": ["Battery", "Tank"][: rng.randint(0, 2)],
    }
    steps = {}
    for period in range(rng.randint(1, 2)):
        repeats = rng.uniform(100, 900)
        for _ in range(rng.randint(*hours)):
            duration = rng.choice([0.5, 1, 1, 3])
            steps[len(steps) + 1] = (repeats * duration, duration, f"p{period}")
    regions = sets["region"]
    links = {f"L{n}": (*rng.sample(regions, 2), "Power") for n in range(rng.randint(0, 3) if len(regions) > 1 else 0)}
    members = sets | {"hour": list(steps), "link": list(links), "from_region": regions, "to_region": regions}
    values = {}

    def fill(name, low, high=None, chance=1.0, **only):
        """`chance` is drawn once for all years, so that no series has gaps."""
        choices, wanted = [only.get(index, members[index]) for index in format_1_indices(name)], {}
        for key in product(*choices):
            series = key[1:] if format_1_indices(name)[0] == "year" else key
            if wanted.setdefault(series, rng.random() < chance):
                values.setdefault(name, {})[key] = low if high is None else round(rng.uniform(low, high), 6)

    year = sum(weight for weight, _, _ in steps.values())
    built = [name for name in OUTPUTS if name != "Well"]
    values["OutputRatio"] = {(t, f): ratio for t, made in OUTPUTS.items() for f, ratio in made.items()}
    fill("Demand", 5 * year, 20 * year, fuel=["Power", "Heat"])
    values["DemandProfile"] = {}
    for y, r in product(sets["year"], regions):
        loads = {h: steps[h][0] * rng.uniform(0.3, 1) for h in steps}
        values["DemandProfile"] |= {(y, r, h, "Power"): load / sum(loads.values()) for h, load in loads.items()}
    fill("InputRatio", 1.5, 2.5, technology=["Gas-CC", "CHP"], fuel=["Gas"])
    fill("InputRatio", 0.3, 0.5, technology=["Pump"], fuel=["Power"])
    fill("InputRatio", 0.05, 0.1, 0.5, technology=["Capture"], fuel=["Power"])
    fill("InvestmentCost", 1e5, 9e5, technology=built)
    fill("FixedCost", 0, 2e4, 0.5, technology=built)
    fill("VariableCost", 0, 30)
    fill("VariableCost", 200, 400, technology=["Backstop", "Capture"])
    values["OperationalLife"] = {(t,): rng.choice([5, 10, 12.5, 40]) for t in built}
    fill("TagDispatchableTechnology", 0, technology=["Wind"])
    fill("CapacityFactor", 0, 1, technology=["Wind"])
    fill("CapacityFactor", 0.5, 1, technology=["CHP"])
    fill("ResidualCapacity", 0, 3, 0.3)
    fill("MaxCapacity", 8, 25, 0.3, technology=["Wind", "Gas-CC", "Well", "Pump"])
    fill("MaxCapacity", 8, 9, technology=["Capture"])
    fill("EmissionRatio", 0.2, 0.5, technology=["Gas-CC", "CHP"])
    fill("EmissionRatio", -0.9, -0.1, 0.5, technology=["Capture"])
    fill("AnnualEmissionLimit", 2 * year, 6 * year, 0.5)
    fill("YearlyDifferenceMultiplier", 2, 7, 0.3)
    fill("E2PRatio", 1, 6)
    fill("StorageDischargeEfficiency", 0.8, 1, storage=sets["storage"][:1], fuel=["Power"])
    fill("StorageDischargeEfficiency", 0.8, 1, storage=sets["storage"][1:], fuel=["Heat", "Gas"])
    fill("StorageChargeEfficiency", 0.8, 1, 0.7)
    fill("StorageLosses", 0.93, 1, 0.6)
    fill("InvestmentCostStorage", 2e3, 5e4)
    fill("FixedCostStorage", 0, 300, 0.5)
    fill("StorageOperationalLife", 4, 30)
    fill("ResidualStorageCapacity", 0, 2, 0.3)
    fill("MaxStorageCapacity", 5, 30, 0.4)
    fill("MaxTradeCapacity", 0, 6, 0.3)
    fill("TradeDistance", 100, 900, 0.7)
    for name, ends in (("MaxTradeCapacity", 1), ("TradeDistance", 0)):
        values[name] = {key: value for key, value in values.get(name, {}).items() if key[ends] != key[ends + 1]}
    fill("TradeLossFactor", 0, 2e-4, 0.7)
    fill("TradeCostFactor", 0, 5e-3, 0.7)
    fill("InvestmentCostTransmission", 1e4, 2e5)
    fill("FixedCostTransmission", 0, 900, 0.5)
    fill("TransmissionOperationalLife", 8, 50)
    fill("ResidualTransmissionCapacity", 0, 2, 0.4)
    fill("MaxTransmissionCapacity", 6, 20)

    drawn = {
        "CarbonPrice": lambda n: fill(n, 0, 90),
        "RegionalAnnualEmissionLimit": lambda n: fill(n, year, 4 * year, 0.6),
        "UnmetDemandPenalty": lambda n: fill(n, 20, 300, 0.5),
        "MinCapacity": lambda n: fill(n, 1, 4, 0.2),
        "MinNewCapacity": lambda n: fill(n, 0.2, 1.5, 0.2),
        "MaxNewCapacity": lambda n: fill(n, 4, 12, 0.5, technology=["Wind", "CHP", "Pump"]),
        "MinAnnualProduction": lambda n: fill(n, 0.2 * year, year, 0.4, technology=["Pump", "Capture"]),
        "MaxAnnualProduction": lambda n: fill(n, 9 * year, 20 * year, 0.5, technology=["Well", "CHP"]),
        "ReserveMargin": lambda n: [
            fill(n, 0, 0.6, 0.6),
            fill("CapacityCredit", 0.1, 0.9, 0.4),
            fill("StorageCapacityCredit", 0, 1),
        ],
        "MinRenewableShare": lambda n: fill(n, 0.2, 0.8, fuel=["Power"]),
        "RegionalMinRenewableShare": lambda n: fill(n, 0.1, 0.7, 0.4, fuel=["Power", "Heat"]),
        "RampRate": lambda n: fill(n, 0.02, 0.3, 0.6),
        "MinLoad": lambda n: fill(n, 0.1, 0.5, technology=["CHP", "Pump"]),
        "TagFixedOutputRatio": lambda n: fill(n, 1, technology=["CHP"]),
        "MinTransmissionBuild": lambda n: fill(n, 2, 6, 0.7 * lumpy),
    }
    for name in PLANNING_RULES if rules else ():
        if rng.random() < 0.5:
            drawn[name](name)
    fill("TagRenewable", 1, technology=["Wind", "Backstop"])
    settings = {
        "DiscountRate": rng.choice([0, 0.03, 0.08]),
        "StorageRetirement": rng.choice(["no", "yes"]),
        "StorageBoundary": rng.choice(["half", "cyclic"]),
        "SalvageMethod": rng.choice(["build_year", "horizon_end"]),
        "OperatingCostDiscounting": rng.choice(["first_year", "each_year"]),
    }
    if rng.random() < 0.4:
        settings["ModelPeriodEmissionLimit"] = round(rng.uniform(10, 60) * year)
    return {"sets": sets, "hours": steps, "links": links, "settings": settings, "values": values}


def as_tables(model):
    def table(columns, rows):
        return pd.DataFrame(list(rows), columns=list(columns), dtype=object)

    sheets = {
        "year": "Years",
        "region": "Regions",
        "technology": "Technologies",
        "fuel": "Fuels",
        "storage": "Storages",
    }
    return {
        "Settings": table(["setting", "value"], model["settings"].items()),
        **{sheet: table([index], ([member] for member in model["sets"][index])) for index, sheet in sheets.items()},
        "Hours": table(["hour", "weight", "duration", "period"], ((h, *row) for h, row in model["hours"].items())),
        "Links": table(
            ["link", "from_region", "to_region", "fuel"], ((k, *ends) for k, ends in model["links"].items())
        ),
        **{
            name: table([*format_1_indices(name), "value"], ((*key, value) for key, value in given.items()))
            for name, given in model["values"].items()
        },
    }


def weather_model(hours, seed=0):
    """Sheets for a chronological run of invented wind, sun and load, over two planning years."""
    rng, wind, weather, load = random.Random(seed), 0.4, [], []
    for hour in range(1, hours + 1):
        wind = min(1, max(0, wind + 0.05 * (0.35 - wind) + rng.gauss(0, 0.06)))
        daylight = math.sin(2 * math.pi * (hour - 6) / 24)
        weather.append([hour, round(wind, 3), round(max(0, 0.7 * daylight), 3)])
        load.append([hour, round(100 + 20 * daylight + rng.uniform(-5, 5), 1)])
    return {
        "Settings": "setting,value; DiscountRate,0.05; NormalizeDemandProfile,yes; StorageBoundary,cyclic",
        "Years": "year; 2030; 2040",
        "Technologies": "technology; Gas; Wind; Solar",
        "Hours": [["hour", "weight"], *([hour, 8760 / hours] for hour in range(1, hours + 1))],
        "Demand": "year,value; 2030,900000; 2040,1000000",
        "DemandProfile": [["hour", "value"], *load],
        "CapacityFactor": [["hour", "Wind", "Solar"], *weather],
        "TagDispatchableTechnology": "Wind,Solar; no,no",
        "InvestmentCost": "Gas,Wind,Solar; 800000,1400000,600000",
        "VariableCost": "Gas; 90",
        "EmissionRatio": "Gas; 0.4",
        "AnnualEmissionLimit": "year,value; 2040,40000",
        "Storages": "storage; Battery",
        "E2PRatio": "value; 4",
        "StorageDischargeEfficiency": "value; 0.9",
        "StorageLosses": "value; 0.999",
        "InvestmentCostStorage": "value; 150000",
        "StorageOperationalLife": "value; 20",
    }
