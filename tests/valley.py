"""An invented valley with a dam, a market and a cavern, whose plan is worked out by hand.

A year is 182 wet days and then 182 dry ones, each of one step. Demand is 100 MW, and nothing is discounted.

The Gorge dam is built: 120 MW, with a reservoir that holds 25 MW for a season. Falls is far too large.
Wet: of an inflow of 180 MW, 25 are stored and 35 spilt. Beyond demand, the cavern takes 10, annual demand 6, sales 4.
Dry: the dam gives 25, the cavern 10, purchases 20, and gas 45, from two units of 25 MW. The old oil plant is closed.
"""

from tests.helpers import settings, tables

SEASON = 182 * 24
PLANTS = (
    "plant,region,technology,capacity,status,start,retire; Gorge,North,Hydro,120,candidate,,;"
    "Falls,North,Hydro,9000,candidate,,; Bay,North,Gas,25,committed,2030,; Smoky,North,Oil,30,existing,,2050"
)
VALLEY = {
    "Settings": settings(FormatVersion=2, DiscountRate=0, SalvageMethod="horizon_end"),
    "Years": "year; 2030; 2031",
    "Technologies": "technology; Hydro; Gas; Oil",
    "Storages": "storage; Cavern",
    "Emissions": "emission,unit; CO2,t; SO2,kg",
    "Hours": f"hour,weight,duration,period; W,{SEASON},24,Wet; D,{SEASON},24,Dry",
    "Calendar": "period,repeats; Wet,182; Dry,182",
    "Plants": PLANTS,
    "Demand": f"value; {100 * 2 * SEASON}",
    "DemandProfile": None,
    "AnnualDemand": f"value; {6 * SEASON}",
    "InvestmentCost": "technology,value; Hydro,1000000; Gas,500000",
    "FixedCost": "technology,value; Oil,900000",
    "VariableCost": "technology,value; Gas,50; Oil,90",
    "OperationalLife": "value; 50",
    "UnitSize": "technology,value; Gas,25",
    "TagRetirable": "technology,value; Oil,yes",
    "EmissionRatio": "technology,emission,value; Gas,CO2,0.5; Gas,SO2,0.25; Oil,CO2,0.8",
    "Inflow": "technology,hour,value; Hydro,W,1.5; Hydro,D,0",
    "ReservoirHours": f"technology,value; Hydro,{25 * SEASON / 120}",
    "PurchasePrice": "value; 30",
    "MaxPurchase": "value; 20",
    "SalePrice": "value; 5",
    "MaxSale": "value; 4",
    "StorageChargeEfficiency": "value; 1",
    "StorageDischargeEfficiency": "value; 1",
    "TagSeasonalStorage": "value; yes",
    "InvestmentCostStorage": "value; 10",
    "InvestmentCostStoragePower": "value; 1000",
    "MaxStorageCapacity": f"value; {10 * SEASON}",
    "StorageOperationalLife": "value; 50",
}
INVESTMENT = 120 * 1e6 + 50 * 5e5 + 10 * SEASON * 10 + 10 * 1000
TOTAL_COST = 2 * (INVESTMENT / 50 + SEASON * (45 * 50 + 20 * 30 - 4 * 5))


def valley(*layers, **changes):
    return tables(VALLEY, *layers, **changes)
