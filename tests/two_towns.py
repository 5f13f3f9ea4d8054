"""An invented system whose whole plan follows by hand, for testing every figure that is reported.

Floors fix what is built, so that prices are running costs. A day step counts 2,000 hours and a night step 6,000.

North has solar (0.8 MW of output per MW, at half load by day), a battery of 40 MWh and 20 MW, and a gas well too small
for its demand. South has a large well, and a turbine that also supplies North at night, over a line that loses a fifth.

    MW, in 2030 / 2035           Day          Night
    North  demand                50 / 70      50 / 70
           solar                 100 / 130    0
           battery               20 in        6 out: 20 MWh·0.9 over 3 hours
           curtailed             30 / 40      0
           imported              0            44 / 64, of 55 / 80 exported
    South  demand                80 / 120     40 / 60
           turbine               80 / 120     95 / 140

Power in South costs 2 MWh of gas at 10 / 20, plus 4, plus 0.5 t at 8: 28 / 48. In North it is free by day, and at night
(28 / 48 + 4 for carriage)/0.8 = 40 / 65. Gas in North costs the penalty, 100.
"""

import numpy as np

from tests.helpers import settings, tables

RATE = 0.1
YEARS = (2030, 2035)
SPANS = np.array([5, 3])
UNBIASED = {
    "StorageBoundary": "cyclic",
    "StorageRetirement": "yes",
    "SalvageMethod": "horizon_end",
    "OperatingCostDiscounting": "each_year",
}

SHEETS = {
    "Settings": settings(DiscountRate=RATE, **UNBIASED),
    "Years": "year; 2030; 2035",
    "YearlyDifferenceMultiplier": "year,value; 2035,3",
    "Regions": "region; North; South",
    "Technologies": "technology; Well; Turbine; Solar",
    "Fuels": "fuel; Gas; Power",
    "Hours": "hour,weight,duration; Day,2000,1; Night,6000,3",
    "Demand": "region,fuel,2030,2035; North,Power,400000,560000; South,Power,400000,600000;"
    "North,Gas,8000,8000; South,Gas,80000,80000",
    "DemandProfile": "region,fuel,hour,value; South,Power,Day,0.4; South,Power,Night,0.6",
    "UnmetDemandPenalty": "region,fuel,value; North,Gas,100",
    "OutputRatio": "technology,fuel,value; Well,Gas,1; Turbine,Power,1; Solar,Power,0.8",
    "InputRatio": "technology,fuel,value; Turbine,Gas,2",
    "TagDispatchableTechnology": "technology,value; Solar,no",
    "TagRenewable": "technology,value; Solar,yes",
    "CapacityFactor": "technology,hour,value; Solar,Day,0.5; Solar,Night,0",
    "ResidualCapacity": "region,technology,value; North,Well,0.5; South,Well,1000",
    "MaxCapacity": "region,technology,value; North,Turbine,0; South,Solar,0",
    "MaxNewCapacity": "technology,value; Well,0",
    "MinNewCapacity": "region,technology,2030,2035; South,Turbine,200,50; North,Solar,250,325",
    "InvestmentCost": "technology,value; Turbine,500000; Solar,300000",
    "OperationalLife": "technology,value; Turbine,20; Solar,5",
    "FixedCost": "technology,value; Turbine,1000",
    "VariableCost": "technology,2030,2035; Well,10,20; Turbine,4,4",
    "EmissionRatio": "technology,value; Turbine,0.5",
    "CarbonPrice": "value; 8",
    "AnnualEmissionLimit": "year,value; 2035,600000",
    "Storages": "storage; Battery",
    "E2PRatio": "value; 2",
    "StorageDischargeEfficiency": "storage,fuel,value; Battery,Power,0.9",
    "MaxStorageCapacity": "region,value; North,40; South,0",
    "InvestmentCostStorage": "value; 1000",
    "FixedCostStorage": "value; 100",
    "StorageOperationalLife": "value; 10",
    "Links": "link,from_region,to_region,fuel; Line,North,South,Power",
    "MaxTradeCapacity": "from_region,to_region,fuel,value; North,South,Power,0",
    "TradeDistance": "from_region,to_region,value; North,South,100",
    "TradeLossFactor": "value; 0.002",
    "TradeCostFactor": "value; 0.04",
    "MinTransmissionBuild": "value; 100",
    "MaxTransmissionCapacity": "value; 100",
    "InvestmentCostTransmission": "value; 10000",
    "FixedCostTransmission": "value; 50",
    "TransmissionOperationalLife": "value; 40",
}


def two_towns(**changes):
    return tables(SHEETS, **changes)


def pair(first, second):
    """A value for each planning year."""
    return np.array([first, second], dtype=float)


def worth_today(years):
    """Of 1 paid in each of these calendar years."""
    return sum((1 + RATE) ** (2030 - year) for year in years)


def annuity(life):
    return 1 / worth_today(range(2030, 2030 + life))


DISCOUNT = pair(worth_today([2030]), worth_today([2035]))
RUNNING_DISCOUNT = pair(worth_today(range(2030, 2035)), worth_today(range(2035, 2038)))

# Energy in a year.
TURBINE = 2000 * pair(80, 120) + 6000 * pair(95, 140)
SOLAR = 2000 * pair(100, 130)
CURTAILED = 2000 * pair(30, 40)
EXPORTED = 6000 * pair(55, 80)
SOUTH_WELL = 2 * TURBINE + 80_000
NORTH_WELL = UNMET = pair(4000, 4000)
POWER_DEMAND = pair(800_000, 1_160_000)

GAS_PRICE, SOUTH_PRICE, NORTH_PRICE_AT_NIGHT = pair(10, 20), pair(28, 48), pair(40, 65)
AVERAGE_POWER_PRICE = (pair(400_000, 600_000) * SOUTH_PRICE + 6000 * pair(50, 70) * NORTH_PRICE_AT_NIGHT) / POWER_DEMAND

# By region, kind and name: what is invested, and its life.
INVESTED = {
    ("South", "technology", "Turbine"): (500_000 * pair(200, 50), 20),
    ("North", "technology", "Solar"): (300_000 * pair(250, 325), 5),
    ("North", "storage", "Battery"): (1000 * pair(40, 0), 10),
    ("", "link", "Line"): (10_000 * pair(100, 0), 40),
}
# The solar of 2030 has gone by 2035, and nothing else has.
CAPITAL = {
    name: annuity(life) * (invested if name == "Solar" else invested.cumsum())
    for (_, _, name), (invested, life) in INVESTED.items()
}
# By region, kind, name and component: one year's cost.
RUNNING = {
    ("South", "technology", "Turbine", "Fixed"): 1000 * pair(200, 250),
    ("South", "technology", "Turbine", "Variable"): 4 * TURBINE,
    ("South", "technology", "Turbine", "Carbon"): 8 * 0.5 * TURBINE,
    ("South", "technology", "Well", "Variable"): GAS_PRICE * SOUTH_WELL,
    ("North", "technology", "Well", "Variable"): GAS_PRICE * NORTH_WELL,
    ("North", "storage", "Battery", "Fixed"): 100 * pair(40, 40),
    ("", "link", "Line", "Fixed"): 50 * pair(100, 100),
    ("South", "trade", "Power to North", "Trade"): 4 * EXPORTED,
    ("North", "demand", "Gas", "Unmet demand"): 100 * UNMET,
}
ANNUAL_COST = sum(CAPITAL.values()) + sum(RUNNING.values())


def running(component):
    return sum(cost for (*_, name), cost in RUNNING.items() if name == component)


def costs(unbiased=True):
    """By region, kind, name and component: the cost as it is paid, and discounted."""
    end = 2038 if unbiased else 2036
    running_discount = RUNNING_DISCOUNT if unbiased else SPANS * DISCOUNT
    found = {key: (yearly * SPANS, yearly * running_discount) for key, yearly in RUNNING.items()}
    for payer, (invested, life) in INVESTED.items():
        salvage = -invested * np.maximum(0, life - (end - np.array(YEARS))) / life
        found[*payer, "Investment"] = (invested, invested * DISCOUNT)
        found[*payer, "Salvage"] = (salvage, salvage * (worth_today([end]) if unbiased else DISCOUNT))
    return found


def total_cost(unbiased=True):
    return sum(discounted.sum() for _, discounted in costs(unbiased).values())
