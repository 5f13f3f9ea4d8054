"""A tiny case for each rule of format 2 and its edges, with its answer worked out by hand.

They vary the models of helpers.py: a demand of 40 and then 60 MW, gas at 10 a MWh, and a MW at 50 net of salvage.
"""

from itertools import cycle

import pytest

from tests.helpers import ACROSS_A_LINK, SOLAR_AND_BATTERY, TWO_FUELS, assert_derived, column, settings, tables


def format_2(**values):
    return {"Settings": settings(FormatVersion=2, **values)}


def plants(*rows):
    return {"Plants": "; ".join(["plant,region,technology,capacity,status,start,retire", *rows])}


def own_limit(every, side, limit, *terms):
    """Each term is: quantity, value, and any of technology, lag, year and region, in that order."""
    columns = "limit,quantity,value,technology,lag,year,region"
    padded = [f"Rule,{term}" + "," * (5 - term.count(",")) for term in terms]
    return {
        "Limits": f"limit,every; Rule,{every}",
        side: f"value; {limit}",
        "LimitTerms": "; ".join([columns, *padded]),
    }


def annuity(rate, years):
    return sum((1 + rate) ** -year for year in range(years))


def financing(rate, life):
    return annuity(0.05, life) / annuity(rate, life)


# Running costs count 5 times in 2030 and once in 2035. A MW costs 300 net in 2030, and 50 in 2035.
TWO_YEARS = {"Years": "year; 2030; 2035"}
LATER = 1.05**-5
UNDISCOUNTED = TWO_YEARS | format_2(DiscountRate=0)
# Each region has the demand, and they do not trade.
TWO_REGIONS = {"Regions": "region; North; South", "Demand": "value; 100"}
THREE_REGIONS = TWO_REGIONS | {
    "Regions": "region; North; South; East",
    "Groups": "group,region; Coast,North; Coast,South",
}
THREE_FUELS = TWO_FUELS | {
    "Technologies": "technology; Gas; Coal; Clean",
    "VariableCost": "technology,value; Gas,10; Coal,15; Clean,30",
    "Groups": "group,technology; Fossil,Gas; Fossil,Coal",
}
# Gas, with a dear alternative that needs no capacity.
OR_CLEAN = TWO_FUELS | {"InvestmentCost": "technology,value; Gas,1000", "VariableCost": "Gas,Clean; 10,200"}
SMOKE = TWO_FUELS | {
    "Emissions": "emission; CO2; SO2",
    "EmissionRatio": "technology,emission,value; Gas,,0.5; Gas,SO2,0.01",
}
BURNS_METHANE = {
    "Fuels": "fuel; Power; Methane; Oil",
    "InputRatio": "technology,fuel,value; Gas,Methane,2",
    "PurchasePrice": "fuel,value; Methane,7; Oil,12",
}
ACTIVITY = format_2(RatioBasis="activity")
# A MWh costs 10 + 14 on gas, and 10 + 30 on oil.
DUAL_FUEL = BURNS_METHANE | ACTIVITY | {
    "Modes": "mode; on gas; on oil",
    "InputRatio": "technology,mode,fuel,value; Gas,on gas,Methane,2; Gas,on oil,Oil,2.5",
}  # fmt: skip
HALF = ACTIVITY | {"OutputRatio": "value; 0.5", "CapacityToActivityUnit": "value; 17520"}
CHP = {
    "Fuels": "fuel; Power; Heat",
    "OutputRatio": "technology,fuel,value; Gas,Power,0.4; Gas,Heat,0.6",
    "Demand": "fuel,value; Power,100; Heat,30",
}
SOLAR_MW, BATTERY_MWH = 40 + 60 / 0.8 / 0.9, 2 * 60 / 0.8
LINKED = 60 / 0.8 * 50 + 100 / 0.8 * 10
REBUILT_IN_2035 = 5000 + (3000 + 1000) * LATER

PLANTS = {
    "existing plant": (plants("Old,North,Gas,45,existing,,") | {"FixedCost": "value; 2"}, 15 * 50 + 1000 + 60 * 2),
    "plant beside residual": (plants("Old,North,Gas,45,existing,,") | {"ResidualCapacity": "value; 5"}, 500 + 1000),
    "gone in the year it retires": (TWO_YEARS | plants("Old,North,Gas,60,existing,,2035"), REBUILT_IN_2035),
    "there the year before": (TWO_YEARS | plants("Old,North,Gas,60,existing,2001,2036"), 5000 + 1000 * LATER),
    "retires after its life": (TWO_YEARS | plants("Old,North,Gas,60,existing,2015,"), REBUILT_IN_2035),
    "exists from its start": (
        TWO_YEARS | OR_CLEAN | plants("New,North,Gas,60,existing,2031,") | {"MaxNewCapacity": "Gas; 0"},
        5 * 100 * 200 + 1000 * LATER,
    ),
    "no cost, so not expanded": (TWO_FUELS | plants("Old,North,Gas,10,existing,,"), 20 * 10 + 80 * 30),
    "nor built in other regions": (TWO_FUELS | TWO_REGIONS | plants("Old,North,Gas,10,existing,,"), 200 + 180 * 30),
    "a cost of 0 allows expansion": (
        TWO_FUELS | plants("Old,North,Gas,10,existing,,") | {"InvestmentCost": "Gas; 0"},
        1000,
    ),
    "committed": (plants("Bay,North,Gas,90,committed,2028,"), 90 * 50 + 1000),
    "more than is committed": (plants("Bay,North,Gas,20,committed,,"), 4000),
    "committed between years": (
        TWO_YEARS | plants("Bay,North,Gas,90,committed,2031,"),
        60 * 300 + 5000 + (90 * 50 + 1000) * LATER,
    ),
    "committed past the horizon": (plants("Bay,North,Gas,90,committed,2031,"), 4000),
    # 25 + 45 is the least sum that reaches 60.
    "candidates": (
        plants("A,North,Gas,25,candidate,,", "B,North,Gas,45,candidate,,", "C,North,Gas,80,candidate,,"),
        70 * 50 + 1000,
    ),
    "candidate declined": (OR_CLEAN | plants("Dam,North,Gas,900,candidate,,"), 100 * 200),
    "candidate built once": (
        TWO_YEARS | OR_CLEAN | plants("A,North,Gas,30,candidate,,"),
        30 * 300 + (5 + LATER) * (60 * 10 + 40 * 200),
    ),
    "candidate waits for its start": (
        TWO_YEARS | OR_CLEAN | plants("A,North,Gas,60,candidate,2032,"),
        5 * 100 * 200 + 4000 * LATER,
    ),
    "candidate is not built again": (
        {"Years": "year; 2030; 2050"} | OR_CLEAN | plants("A,North,Gas,60,candidate,,"),
        60 * 1000 + 20 * 1000 + 100 * 200 / 1.05**20,
    ),
    "candidate beside committed": (
        plants("A,North,Gas,25,committed,,", "B,North,Gas,45,candidate,,", "C,North,Gas,65,candidate,,"),
        70 * 50 + 1000,
    ),
    "candidate shuts out other regions": (TWO_REGIONS | OR_CLEAN | plants("A,North,Gas,60,candidate,,"), 4000 + 20_000),
    "unit size": ({"UnitSize": "value; 25"}, 75 * 50 + 1000),
    "units beside residual": ({"UnitSize": "value; 25", "ResidualCapacity": "value; 12"}, 50 * 50 + 1000),
    "home region": (
        TWO_FUELS | TWO_REGIONS | {"Technologies": "technology,home_region; Gas,South; Clean,"},
        100 * 10 + 100 * 30,
    ),
    "a star applies only at home": (
        OR_CLEAN | TWO_REGIONS | {"Technologies": "technology,home_region; Gas,South; Clean,"}
        | {"MinCapacity": "region,technology,value; *,Gas,70", "ResidualCapacity": "Gas; 5"},
        65 * 50 + 1000 + 100 * 200,
    ),
    # North has no battery, so it pays the penalty in the dark hour.
    "storage at home": (
        SOLAR_AND_BATTERY | TWO_REGIONS
        | {"Storages": "storage,home_region; Battery,South", "UnmetDemandPenalty": "value; 100"},
        5 * SOLAR_MW + 5 * BATTERY_MWH + 5 * 40 + 60 * 100,
    ),
    "early retirement": (
        {"ResidualCapacity": "value; 100", "FixedCost": "value; 7", "TagRetirable": "value; yes"},
        60 * 7 + 1000,
    ),
    # Keeping a MW idle until 2035 costs 5 * 7, and building it again 50. So all 60 are kept from the start.
    "closed is closed": (
        UNDISCOUNTED | plants("Old,North,Gas,100,existing,,")
        | {"FixedCost": "value; 7", "TagRetirable": "value; yes", "Demand": "year,value; 2030,50; 2035,100"},
        6 * 60 * 7 + 5 * 500 + 1000,
    ),
    # Only the 20 MW that come in 2035 can be added to the 30 kept. Keeping 10 more costs 5 * 20, so they are built.
    "later plants can still be kept": (
        UNDISCOUNTED | {"ResidualCapacity": "year,value; 2030,100; 2035,120", "TagRetirable": "value; yes"}
        | {"FixedCost": "value; 20", "Demand": "year,value; 2030,50; 2035,100"},
        5 * (30 * 20 + 500) + 10 * 50 + 60 * 20 + 1000,
    ),
    "closed by a ceiling": (
        TWO_FUELS | {"ResidualCapacity": "Gas; 50", "TagRetirable": "Gas; yes", "MaxCapacity": "Gas; 20"},
        40 * 10 + 60 * 30,
    ),
    "utilisation": ({"MaxUtilisation": "value; 0.5"}, 100 / 2 / 0.5 * 50 + 1000),
    "utilisation of what is available": (
        {"MaxUtilisation": "value; 0.5", "CapacityFactor": "hour,value; 1,0.6; 2,1"},
        100 / 1.6 / 0.5 * 50 + 1000,
    ),
    "utilisation of each output": (CHP | {"MaxUtilisation": "value; 0.5"}, 100 / 2 / 0.4 / 0.5 * 50 + 130 * 10),
}  # fmt: skip

FINANCE = {
    "cost of capital": ({"CostOfCapital": "value; 0.12"}, 3000 * financing(0.12, 20) + 1000),
    "a loan without interest": ({"CostOfCapital": "value; 0"}, 3000 * financing(0, 20) + 1000),
    "interest without discounting": (
        format_2(DiscountRate=0) | {"CostOfCapital": "value; 0.12"},
        3000 * 20 / annuity(0.12, 20) + 1000,
    ),
    "capital for storage": (
        SOLAR_AND_BATTERY | {"CostOfCapitalStorage": "value; 0.1"},
        5 * SOLAR_MW + 5 * BATTERY_MWH * financing(0.1, 10),
    ),
    "capital for a link": (
        ACROSS_A_LINK | {"CostOfCapitalTransmission": "value; 0.02"},
        LINKED + 60 * 10 * financing(0.02, 40),
    ),
    "mid year": (
        TWO_YEARS | format_2(OperatingCostDiscounting="mid_year"),
        60 * 300 + 1000 * sum(1.05 ** -(year + 0.5) for year in range(6)),
    ),
    # After a year, the fund holds one payment of the 20 that will grow to the investment.
    "sinking fund": (
        format_2(SalvageMethod="sinking_fund"),
        60_000 * (1 - (1 - 1 / sum(1.05**year for year in range(20))) / 1.05) + 1000,
    ),
    "nothing left in the fund": (
        format_2(SalvageMethod="sinking_fund") | {"YearlyDifferenceMultiplier": "value; 25"},
        60_000 + 25 * 1000,
    ),
    "both without discounting": (
        format_2(DiscountRate=0, SalvageMethod="sinking_fund", OperatingCostDiscounting="mid_year"),
        4000,
    ),
}

GROUPS = {
    # 30 MW of gas run in both hours, wherever they stand.
    "national limit": (TWO_FUELS | TWO_REGIONS | {"MaxCapacity": "region,Gas; Total,30"}, 60 * 10 + 140 * 30),
    "a star is each region": (TWO_FUELS | TWO_REGIONS | {"MaxCapacity": "region,Gas; *,30"}, 120 * 10 + 80 * 30),
    "group beside its members": (
        TWO_FUELS | THREE_REGIONS | {"MaxAnnualProduction": "region,Gas; *,70; Coast,90"},
        (90 + 70) * 10 + 140 * 30,
    ),
    "a member called Total": (
        TWO_FUELS | TWO_REGIONS | {"Regions": "region; North; Total", "MaxAnnualProduction": "region,Gas; Total,30"},
        130 * 10 + 70 * 30,
    ),
    "family of technologies": (
        THREE_FUELS | {"MaxAnnualProduction": "technology,value; Gas,20; Fossil,50"},
        20 * 10 + 30 * 15 + 50 * 30,
    ),
    "zonal capacity floor": (THREE_REGIONS | {"MinCapacity": "region,value; Coast,150"}, 210 * 50 + 3000),
    "national production floor": (
        TWO_FUELS | TWO_REGIONS | {"MinAnnualProduction": "region,Clean; Total,50"},
        150 * 10 + 50 * 30,
    ),
    # New capacity is not counted five times. The 10 MW that are not needed are built late.
    "build floor over the horizon": (
        UNDISCOUNTED | {"MinNewCapacity": "year,value; Total,70"},
        60 * 300 + 10 * 50 + 6000,
    ),
    "build limit over the horizon": (
        TWO_FUELS | UNDISCOUNTED | {"MaxNewCapacity": "year,Gas; Total,45"},
        6 * (85 * 10 + 15 * 30),
    ),
    "production over the horizon": (
        TWO_FUELS | TWO_YEARS | {"MaxAnnualProduction": "year,Gas; Total,250"},
        250 * 10 + 250 * 30 + 3000 * LATER,
    ),
    "zonal emissions": (
        TWO_FUELS | THREE_REGIONS | {"RegionalAnnualEmissionLimit": "region,value; Coast,20"},
        140 * 10 + 160 * 30,
    ),
    "emissions over the horizon": (
        TWO_FUELS | TWO_YEARS | {"AnnualEmissionLimit": "year,value; Total,100"},
        200 * 10 + 300 * 30 + 3000 * LATER,
    ),
    # Clean exists only in South, which makes up for North.
    "zonal share": (
        TWO_FUELS | THREE_REGIONS | {"Technologies": "technology,home_region; Gas,; Clean,South"}
        | {"TagRenewable": "Clean; yes", "RegionalMinRenewableShare": "region,value; Coast,0.3"},
        240 * 10 + 60 * 30,
    ),
    # The peaks of 60 fall in different hours, so the nation's is 100.
    "national reserve": (
        TWO_REGIONS | {"DemandProfile": "hour,North,South; 1,0.4,0.6; 2,0.6,0.4"}
        | {"ReserveMargin": "region,value; Total,0.3"},
        130 * 50 + 2000,
    ),
}  # fmt: skip

OWN_LIMITS = {
    "a third clean": (
        TWO_FUELS | own_limit("", "MinLimit", 0, "Production,2,Clean", "Production,-1,Gas"),
        100 / 3 * 30 + 200 / 3 * 10,
    ),
    "a year's energy": (
        TWO_FUELS | {"Hours": "hour,weight; 1,2; 2,2"} | own_limit("year", "MaxLimit", 25, "Activity,1,Gas"),
        25 * 10 + 75 * 30,
    ),
    # Demand is 20 and 30 MW, for two hours each.
    "each hour's rate": (
        TWO_FUELS | {"Hours": "hour,weight; 1,2; 2,2"} | own_limit("hour", "MaxLimit", 25, "Activity,1,Gas"),
        90 * 10 + 10 * 30,
    ),
    "headroom in each hour": (own_limit("hour", "MinLimit", 15, "Capacity,1", "Production,-1"), 75 * 50 + 1000),
    "one rule for the horizon": (
        TWO_FUELS | TWO_YEARS | own_limit("horizon", "MaxLimit", 100, "Emissions,1"),
        200 * 10 + 300 * 30 + 3000 * LATER,
    ),
    # 6 years of K and one N: 7 * 30 = 210.
    "new capacity counts once": (
        TWO_FUELS | UNDISCOUNTED | own_limit("horizon", "MaxLimit", 210, "Capacity,1,Gas", "NewCapacity,1,Gas"),
        6 * (60 * 10 + 40 * 30),
    ),
    # 10 MW in 2030, and 10 + 2 * 10 in 2035.
    "growth": (
        TWO_FUELS | TWO_YEARS | own_limit("", "MaxLimit", 10, "Capacity,1,Gas", "Capacity,-2,Gas,1"),
        5 * (20 * 10 + 80 * 30) + (60 * 10 + 40 * 30) * LATER,
    ),
    "a term of one year": (
        TWO_FUELS | TWO_YEARS | own_limit("", "MaxLimit", 25, "Activity,1,Gas,,2035"),
        5000 + (25 * 10 + 75 * 30) * LATER,
    ),
    "a lagged term of one year": (
        TWO_FUELS | TWO_YEARS | own_limit("", "MaxLimit", 25, "Activity,1,Gas,1,2035"),
        5 * (25 * 10 + 75 * 30) + 1000 * LATER,
    ),
    "a term sums over regions": (
        TWO_FUELS | TWO_REGIONS | own_limit("", "MaxLimit", 25, "Activity,1,Gas,,,*"),
        25 * 10 + 175 * 30,
    ),
    "a term of a group": (THREE_FUELS | own_limit("", "MaxLimit", 25, "Activity,1,Fossil"), 25 * 10 + 75 * 30),
    "terms add up": (TWO_FUELS | own_limit("", "MaxLimit", 75, "Activity,1,Gas", "Activity,2,Gas"), 250 + 75 * 30),
    "a term of all emissions": (SMOKE | own_limit("", "MaxLimit", 20.4, "Emissions,1"), 40 * 10 + 60 * 30),
    "take or pay": (BURNS_METHANE | own_limit("", "MinLimit", 250, "Purchase,1"), 4000 + 250 * 7),
    # Burning 20 more takes 10 more of activity on gas, at 24. The other way is 40 on oil, at 16 more each.
    "a floor on use": (DUAL_FUEL | own_limit("", "MinLimit", 220, "Use,1"), 3000 + 110 * 24),
    "a contract to sell": (
        TWO_FUELS | {"SalePrice": "value; 4"} | own_limit("", "MinLimit", 30, "Sale,1"),
        130 * 10 - 30 * 4,
    ),
}

MARKETS = {
    "fuel price": (BURNS_METHANE, 4000 + 200 * 7),
    # The 15 MW bought in hour 2 leave 45 to build, of which 5 are free to sell in hour 1.
    "hourly prices": (
        {"PurchasePrice": "hour,value; 1,90; 2,20", "MaxPurchase": "value; 15"}
        | {"SalePrice": "hour,value; 1,25; 2,5", "MaxSale": "value; 8"},
        45 * 50 + 90 * 10 + 15 * 20 - 5 * 25,
    ),
    "purchase limit": (TWO_FUELS | {"PurchasePrice": "value; 4", "MaxPurchase": "value; 15"}, 30 * 4 + 70 * 10),
    "sale limit": (TWO_FUELS | {"SalePrice": "value; 25", "MaxSale": "value; 8"}, 116 * 10 - 16 * 25),
    "paid to buy": (TWO_FUELS | {"PurchasePrice": "value; -3", "MaxPurchase": "value; 70"}, -140 * 3),
    "nobody pays to sell": ({"SalePrice": "value; -3"}, 4000),
    "a price of 0 is a market": ({"PurchasePrice": "value; 0", "MaxPurchase": "value; 10"}, 50 * 50 + 80 * 10),
    "a market in one region": (TWO_REGIONS | {"PurchasePrice": "region,value; South,4"}, 4000 + 100 * 4),
    "annual purchase": (TWO_FUELS | {"PurchasePrice": "value; 4", "MaxAnnualPurchase": "value; 30"}, 120 + 70 * 10),
    "national purchase over the horizon": (
        TWO_FUELS | TWO_REGIONS | UNDISCOUNTED
        | {"PurchasePrice": "value; 4", "MaxAnnualPurchase": "year,region,value; Total,Total,500"},
        500 * 4 + 700 * 10,
    ),
    "a purchase is not firm": ({"PurchasePrice": "value; 4", "ReserveMargin": "value; 0"}, 60 * 50 + 100 * 4),
    # Half of the 40 MWh that are made, and not of the 100 that are used.
    "a purchase is not production": (
        TWO_FUELS | {"PurchasePrice": "value; 4", "MaxPurchase": "value; 30"}
        | {"TagRenewable": "Clean; yes", "MinRenewableShare": "value; 0.5"},
        60 * 4 + 20 * 10 + 20 * 30,
    ),
    "annual demand fills the valley": ({"AnnualDemand": "value; 20"}, 60 * 50 + 120 * 10),
    "annual demand is energy": ({"AnnualDemand": "value; 30", "Hours": "hour,weight; 1,2; 2,2"}, 130 / 4 * 50 + 1300),
    "annual demand is no peak": ({"AnnualDemand": "value; 30", "ReserveMargin": "value; 0.2"}, 72 * 50 + 1300),
}  # fmt: skip

EMISSIONS = {
    "a price is on the first": (SMOKE | {"CarbonPrice": "value; 30"}, 100 * (10 + 0.5 * 30)),
    "a price on each": (SMOKE | {"CarbonPrice": "emission,value; CO2,10; SO2,300"}, 100 * (10 + 5 + 3)),
    "a star is every emission": (SMOKE | {"CarbonPrice": "emission,value; *,30"}, 100 * (10 + 0.51 * 30)),
    "a limit is on the first": (SMOKE | {"AnnualEmissionLimit": "value; 20"}, 40 * 10 + 60 * 30),
    "so is the period's": (SMOKE | format_2(ModelPeriodEmissionLimit=20), 40 * 10 + 60 * 30),
    "sulphur limit": (SMOKE | {"AnnualEmissionLimit": "emission,value; CO2,45; SO2,0.7"}, 70 * 10 + 30 * 30),
    "regional sulphur": (
        SMOKE | TWO_REGIONS | {"RegionalAnnualEmissionLimit": "region,emission,value; South,SO2,0.7"},
        170 * 10 + 30 * 30,
    ),
    "ratios by region": (
        TWO_FUELS | TWO_REGIONS | {"EmissionRatio": "region,Gas; North,0.5; South,0.2", "CarbonPrice": "value; 10"},
        100 * 15 + 100 * 12,
    ),
}

MODES = {
    "output by year": (
        TWO_FUELS | UNDISCOUNTED | {"OutputRatio": "year,Gas,Clean; 2030,0,1; 2035,1,1"},
        5 * 3000 + 1000,
    ),
    # 120 of activity at the peak, from 60 MW that each give 2.
    "per activity": (HALF, 60 * 50 + 200 * 10),
    "outputs come together": (CHP | ACTIVITY, 60 / 0.4 * 50 + 100 / 0.4 * 10),
    "activity must run": (HALF | {"TagDispatchableTechnology": "value; 0", "CapacityFactor": "value; 1"}, 3000 + 2400),
    "a limit is on activity": (HALF | {"MinAnnualProduction": "value; 230"}, 3000 + 230 * 10),
    "minimum activity": (HALF | {"MinLoad": "value; 0.9"}, 3000 + (108 + 120) * 10),
    "activity ramps": (HALF | {"RampRate": "value; 0.1"}, 3000 + (108 + 120) * 10),
    "utilisation of activity": (HALF | {"MaxUtilisation": "value; 0.5"}, 200 / 2 / 2 / 0.5 * 50 + 2000),
    "activity with no output": (
        TWO_FUELS | ACTIVITY | {"OutputRatio": "Gas; 1", "EmissionRatio": "Gas,Clean; 0.5,-1"}
        | {"AnnualEmissionLimit": "value; 20"},
        100 * 10 + 30 * 30,
    ),
    "two modes": (DUAL_FUEL | {"MaxAnnualPurchase": "fuel,value; Methane,120"}, 3000 + 60 * 24 + 40 * 40),
    "cost by mode": (DUAL_FUEL | {"VariableCost": "mode,value; on gas,40; on oil,1"}, 3000 + 100 * 31),
    "emissions by mode": (
        DUAL_FUEL | {"EmissionRatio": "mode,value; on gas,0.5; on oil,0.1", "AnnualEmissionLimit": "value; 34"},
        3000 + 60 * 24 + 40 * 40,
    ),
    "a mode that is not named": (DUAL_FUEL | {"Modes": "mode; for free; on gas; on oil"}, 3000 + 100 * 24),
    "a mode that starts later": (
        UNDISCOUNTED | format_2(DiscountRate=0, RatioBasis="activity")
        | {"Modes": "mode; old; new", "VariableCost": "mode,value; old,10; new,-1", "MaxCapacity": "value; 60"}
        | {"OutputRatio": "year,mode,value; *,old,1; 2030,new,0; 2035,new,1"},
        60 * 300 + 5000 - 120,
    ),
    # A MW is firm for 2 * 0.8, though it runs in the cheaper mode.
    "firm in its best mode": (
        HALF | {"Modes": "mode; low; high", "OutputRatio": "mode,value; low,0.5; high,0.8"}
        | {"VariableCost": "mode,value; low,10; high,100", "ReserveMargin": "value; 1"},
        120 / 1.6 * 50 + 200 * 10,
    ),
}  # fmt: skip

CASES = {
    name: (format_2() | changes, expected)
    for name, (changes, expected) in (PLANTS | FINANCE | GROUPS | OWN_LIMITS | MARKETS | EMISSIONS | MODES).items()
}

# What one unit of each limit is worth, from the cases' derivations.
WORTH = {
    # 100/2/u MW are built, at 50.
    "utilisation": ("MaxUtilisation", "A2", 50 * 50 / 0.5**2),
    "national limit": ("MaxCapacity", "B2", 2 * 20),
    "zonal capacity floor": ("MinCapacity", "B2", 50),
    "national production floor": ("MinAnnualProduction", "B2", 20),
    "build floor over the horizon": ("MinNewCapacity", "B2", 50),
    "build limit over the horizon": ("MaxNewCapacity", "B2", 6 * 20),
    "production over the horizon": ("MaxAnnualProduction", "B2", 20),
    "zonal emissions": ("RegionalAnnualEmissionLimit", "B2", 40),
    "emissions over the horizon": ("AnnualEmissionLimit", "B2", 40),
    "zonal share": ("RegionalMinRenewableShare", "B2", 200 * 20),
    "national reserve": ("ReserveMargin", "B2", 100 * 50),
    "a third clean": ("MinLimit", "A2", 20 / 3),
    "each hour's rate": ("MaxLimit", "A2", 2 * 20),
    "one rule for the horizon": ("MaxLimit", "A2", 40),
    # A MW more in 2030 allows 3 more in 2035, and each saves 20 in both hours.
    "growth": ("MaxLimit", "A2", 5 * 40 + 3 * 40 * LATER),
    "purchase limit": ("MaxPurchase", "A2", 2 * 6),
    "sale limit": ("MaxSale", "A2", 2 * 15),
    "annual purchase": ("MaxAnnualPurchase", "A2", 6),
    "national purchase over the horizon": ("MaxAnnualPurchase", "C2", 6),
    "sulphur limit": ("AnnualEmissionLimit", "B3", 20 / 0.01),
}


@pytest.mark.parametrize(("name", "solver"), list(zip(CASES, cycle(["cbc", "highs"]))))
def test_objective(plan, solver, name):
    changes, expected = CASES[name]
    assert_derived(plan(tables(changes), solver), expected, WORTH.get(name))


def test_financing_is_a_cost_of_its_own(plan):
    outcome = plan(tables(CASES["cost of capital"][0]))
    assert column(outcome, "Costs", component="Investment") == pytest.approx([60 * 1000])
    assert sum(column(outcome, "Costs", "discounted", component="Financing")) > 0


def test_each_emission_has_its_own_price(plan, solver):
    outcome = plan(tables(CASES["sulphur limit"][0]), solver)
    assert column(outcome, "EmissionPrices", emission="SO2") == pytest.approx([20 / 0.01])
    assert sum(column(outcome, "EmissionPrices", emission="CO2")) == 0
    assert column(outcome, "AnnualTechnologyEmissions") == pytest.approx([70 * 0.5, 70 * 0.01])


def test_a_limit_over_the_horizon_prices_each_year_in_its_own_money(plan, solver):
    outcome = plan(tables(CASES["emissions over the horizon"][0]), solver)
    assert column(outcome, "EmissionPrices") == pytest.approx([40, 40 / LATER])


def test_a_rule_over_the_horizon_binds_in_no_one_year(plan):
    outcome = plan(tables(CASES["one rule for the horizon"][0]))
    assert outcome.tables["BindingLimits"]["year"].isna().tolist() == [True]
