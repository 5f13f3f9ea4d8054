"""A tiny case for each rule, with its answer worked out by hand. helpers.py derives the models that they vary."""

import pytest

from esm_xl.model.rules import RULES
from esm_xl.results.audit.evidence import AUDITS
from esm_xl.schema import PARAMETERS
from tests import test_derived_format_2 as format_2
from tests.helpers import ACROSS_A_LINK, SOLAR_AND_BATTERY, TWO_FUELS, assert_derived, column, settings, sheets, tables
from tests.random_format_2 import random_format_2
from tests.random_models import random_model

# These have cases and random models of their own.
OF_SEASONS = {"InvestmentCostStoragePower", "ResidualStoragePower", "TagSeasonalStorage", "Inflow", "ReservoirHours"}
TWO_YEARS = {"Years": "year; 2030; 2035"}
CHP = {
    "Fuels": "fuel; Power; Heat",
    "OutputRatio": "technology,fuel,value; Gas,Power,0.4; Gas,Heat,0.6",
    "Demand": "fuel,value; Power,100; Heat,30",
}
# The 75 MWh drawn for hour 2 must fit into the upper half of the battery.
SOLAR_MW, BATTERY_MWH = 40 + 60 / 0.8 / 0.9, 2 * 60 / 0.8
LINKED = 60 / 0.8 * 50 + 100 / 0.8 * 10
RENEWABLE = TWO_FUELS | {"TagRenewable": "technology,value; Clean,yes"}

CASES = {
    "one plant": ({}, 60 * 50 + 100 * 10),
    "hour weights": ({"Hours": "hour,weight; 1,2; 2,2"}, 30 * 50 + 1000),
    "flat profile": ({"DemandProfile": None, "Hours": "hour,weight; 1,1; 2,3"}, 25 * 50 + 1000),
    "fixed cost": ({"FixedCost": "value; 7"}, 4000 + 60 * 7),
    "residual": ({"ResidualCapacity": "value; 45", "FixedCost": "value; 2"}, 15 * 50 + 1000 + 60 * 2),
    "capacity factor": ({"CapacityFactor": "hour,value; 1,0.5; 2,1"}, 80 * 50 + 1000),
    "discounting": (TWO_YEARS, 60 * 1000 * 6 / 20 + 1000 * (5 + 1.05**-5)),
    "no discounting": (TWO_YEARS | {"Settings": settings(DiscountRate=0)}, 60 * 1000 * 6 / 20 + 1000 * 6),
    "year by year": (
        TWO_YEARS | {"Settings": settings(OperatingCostDiscounting="each_year")},
        60 * 1000 * 6 / 20 + 1000 * sum(1.05**-n for n in range(6)),
    ),
    "years stood for": ({"YearlyDifferenceMultiplier": "value; 3"}, 3000 + 3 * 1000),
    "retirement": ({"Years": "year; 2030; 2050"}, 60 * 1000 + 1000 * 20 + 4000 / 1.05**20),
    "salvage at the end": ({"Settings": settings(SalvageMethod="horizon_end")}, 60_000 * (1 - 0.95 / 1.05) + 1000),
    "must run": ({"TagDispatchableTechnology": "value; 0", "CapacityFactor": "value; 1"}, 3000 + 120 * 10),
    "fuel use": (
        {
            "Technologies": "technology; Gas; Well",
            "Fuels": "fuel; Power; Methane",
            "OutputRatio": "technology,fuel,value; Gas,Power,1; Well,Methane,1",
            "InputRatio": "technology,fuel,value; Gas,Methane,2",
            "VariableCost": "technology,value; Gas,10; Well,3",
        },
        4000 + 200 * 3,
    ),
    "own use": ({"InputRatio": "value; 0.2"}, 4000 / 0.8),
    "two outputs": (CHP, 60 / 0.4 * 50 + 130 * 10),
    "fixed ratio": (CHP | {"TagFixedOutputRatio": "value; yes"}, 60 / 0.4 * 50 + 100 / 0.4 * 10),
    "capacity limit": (TWO_FUELS | {"MaxCapacity": "technology,value; Gas,45"}, 85 * 10 + 15 * 30),
    "annual limit": (TWO_FUELS | {"AnnualEmissionLimit": "value; 20"}, 40 * 10 + 60 * 30),
    "regional limit": (TWO_FUELS | {"RegionalAnnualEmissionLimit": "value; 20"}, 40 * 10 + 60 * 30),
    # The 200 MWh of gas that 100 t allow are worth most undiscounted, in the first five years.
    "period limit": (
        TWO_FUELS | TWO_YEARS | {"Settings": settings(ModelPeriodEmissionLimit=100)},
        200 * 10 + 300 * 30 + 100 * 30 / 1.05**5,
    ),
    "carbon price": (TWO_FUELS | {"CarbonPrice": "value; 30"}, 100 * (10 + 0.5 * 30)),
    "storage": (SOLAR_AND_BATTERY, 5 * SOLAR_MW + 5 * BATTERY_MWH),
    "cyclic storage": (
        SOLAR_AND_BATTERY | {"Settings": settings(StorageBoundary="cyclic")},
        5 * SOLAR_MW + 5 * 60 / 0.72,
    ),
    "storage power": (SOLAR_AND_BATTERY | {"E2PRatio": "value; 4"}, 5 * SOLAR_MW + 5 * 4 * 60 / 0.72),
    "standing loss": (
        SOLAR_AND_BATTERY | {"Settings": settings(StorageBoundary="cyclic"), "StorageLosses": "value; 0.5"},
        5 * (40 + 150 / 0.9) + 5 * 150 / 0.9,
    ),
    "durations": (
        SOLAR_AND_BATTERY | {"Hours": "hour,weight,duration; 1,2,2; 2,2,2"},
        5 * SOLAR_MW / 2 + 5 * BATTERY_MWH,
    ),
    "existing storage": (
        SOLAR_AND_BATTERY
        | {"ResidualStorageCapacity": "value; 100", "FixedCostStorage": "value; 1", "MaxStorageCapacity": "value; 150"},
        5 * SOLAR_MW + 5 * 50 + 150,
    ),
    "storage for ever": (
        SOLAR_AND_BATTERY | {"Years": "year; 2030; 2040"},
        100 * 11 / 20 * SOLAR_MW + 50 * BATTERY_MWH,
    ),
    "storage retires": (
        SOLAR_AND_BATTERY | {"Years": "year; 2030; 2040", "Settings": settings(StorageRetirement="yes")},
        100 * 11 / 20 * SOLAR_MW + 50 * BATTERY_MWH + 5 * BATTERY_MWH / 1.05**10,
    ),
    "link": (ACROSS_A_LINK, LINKED + 60 * 10),
    "existing link": (
        ACROSS_A_LINK | {"ResidualTransmissionCapacity": "value; 20", "FixedCostTransmission": "value; 3"},
        LINKED + 40 * 10 + 60 * 3,
    ),
    "route": (
        ACROSS_A_LINK
        | dict.fromkeys(["Links", "InvestmentCostTransmission", "TransmissionOperationalLife"])
        | {"MaxTradeCapacity": "from_region,to_region,value; South,North,60", "TradeCostFactor": "value; 0.01"},
        LINKED + 125 * 200 * 0.01,
    ),
    "lumpy link": (
        ACROSS_A_LINK | {"MinTransmissionBuild": "value; 100", "MaxTransmissionCapacity": "value; 500"},
        LINKED + 100 * 10,
    ),
    # The last 20 MW serve one hour each, at 60 against a penalty of 40.
    "unmet demand": ({"UnmetDemandPenalty": "value; 40"}, 40 * 50 + 80 * 10 + 20 * 40),
    "capacity floor": ({"MinCapacity": "value; 70", "ResidualCapacity": "value; 5"}, 65 * 50 + 1000),
    "build floor": ({"MinNewCapacity": "value; 70", "ResidualCapacity": "value; 5"}, 70 * 50 + 1000),
    "build limit": (TWO_FUELS | {"MaxNewCapacity": "technology,value; Gas,45"}, 85 * 10 + 15 * 30),
    "production floor": (TWO_FUELS | {"MinAnnualProduction": "technology,value; Clean,25"}, 75 * 10 + 25 * 30),
    "production limit": (TWO_FUELS | {"MaxAnnualProduction": "technology,value; Gas,25"}, 25 * 10 + 75 * 30),
    "reserve": ({"ReserveMargin": "value; 0.2", "CapacityCredit": "value; 0.9"}, 72 / 0.9 * 50 + 1000),
    "reserve from storage": (
        SOLAR_AND_BATTERY | {"ReserveMargin": "value; 0.5", "StorageCapacityCredit": "value; 0.5"},
        5 * SOLAR_MW + 5 * 180,
    ),
    "renewable share": (RENEWABLE | {"MinRenewableShare": "value; 0.3"}, 70 * 10 + 30 * 30),
    "regional share": (RENEWABLE | {"RegionalMinRenewableShare": "value; 0.3"}, 70 * 10 + 30 * 30),
    # 60 MW may rise by 6, so hour 1 makes 54 and curtails 14.
    "ramping": ({"RampRate": "value; 0.1"}, 3000 + 114 * 10),
    "no ramp between runs": ({"RampRate": "value; 0.1", "Hours": "hour,period; 1,a; 2,b"}, 4000),
    "minimum load": ({"MinLoad": "value; 0.9"}, 3000 + 114 * 10),
}

# What one unit of each limit is worth, from the cases' derivations.
WORTH = {
    "capacity limit": ("MaxCapacity", "B2", 20),
    "annual limit": ("AnnualEmissionLimit", "A2", 40),
    "regional limit": ("RegionalAnnualEmissionLimit", "A2", 40),
    "period limit": ("ModelPeriodEmissionLimit", "B3", 40),
    "lumpy link": ("MinTransmissionBuild", "A2", 10),
    "capacity floor": ("MinCapacity", "A2", 50),
    "build floor": ("MinNewCapacity", "A2", 50),
    "build limit": ("MaxNewCapacity", "B2", 20),
    "production floor": ("MinAnnualProduction", "B2", 20),
    "production limit": ("MaxAnnualProduction", "B2", 20),
    "reserve": ("ReserveMargin", "A2", 60 / 0.9 * 50),
    "renewable share": ("MinRenewableShare", "A2", 100 * 20),
    "regional share": ("RegionalMinRenewableShare", "A2", 100 * 20),
    "ramping": ("RampRate", "A2", 60 * 10),
    "minimum load": ("MinLoad", "A2", 60 * 10),
}


@pytest.mark.parametrize("name", CASES)
def test_objective(plan, solver, name):
    changes, expected = CASES[name]
    assert_derived(plan(tables(changes), solver), expected, WORTH.get(name))


def test_every_parameter_has_a_derived_case_and_is_drawn_at_random():
    cases = [*CASES.values(), *format_2.CASES.values()]
    models = [draw(seed) for draw in (random_model, random_format_2) for seed in range(30)]
    assert set(PARAMETERS) - {name for changes, _ in cases for name in sheets(changes)} == OF_SEASONS
    assert set(PARAMETERS) - {name for model in models for name in model["values"]} == OF_SEASONS


def test_every_rule_has_an_audit_and_every_limit_a_derived_worth():
    # The audit of costs covers the carbon price.
    assert set(RULES) - {parameter for _, parameter in AUDITS} == {"CarbonPrice"}
    valued = {parameter for parameter, _, _ in (*WORTH.values(), *format_2.WORTH.values())}
    assert set(RULES) - valued == {"CarbonPrice", "TagFixedOutputRatio", "UnitSize"}


def test_prices_are_per_unit_of_energy_in_their_own_year(plan, solver):
    outcome = plan(tables(TWO_YEARS, Hours="hour,weight; 1,2; 2,2", OperationalLife="value; 1"), solver)
    # The peak hour bears a MW's whole cost, over its weight of 2 and the years that it is counted for.
    assert column(outcome, "Prices") == pytest.approx([10, 10 + 1000 / 2 / 5, 10, 10 + 1000 / 2])


def test_price_under_a_renewable_share_is_that_of_the_mix(plan, solver):
    outcome = plan(tables(CASES["renewable share"][0]), solver)
    assert column(outcome, "Prices") == pytest.approx([0.7 * 10 + 0.3 * 30] * 2)


@pytest.mark.parametrize(("case", "prices"), [("annual limit", [40]), ("period limit", [40, 40 * 1.05**5])])
def test_emission_prices(plan, solver, case, prices):
    assert column(plan(tables(CASES[case][0]), solver), "EmissionPrices") == pytest.approx(prices)


def test_lumpy_links_report_their_gap_and_price_basis(plan, solver):
    outcome = plan(tables(CASES["lumpy link"][0]), solver)
    assert outcome.lower_bound == pytest.approx(outcome.objective, rel=1e-6)
    assert "binaries" in outcome.price_basis
    assert column(outcome, "Prices", region="North") == pytest.approx([10 / 0.8, 60 / 0.8])


def test_free_capacity_is_reported_as_what_is_needed(plan, solver):
    outcome = plan(tables(TWO_FUELS, TWO_YEARS, Demand="year,value; 2030,100; 2035,150"), solver)
    assert column(outcome, "AccumulatedCapacity", technology="Gas") == pytest.approx([60, 90])
    assert column(outcome, "NewCapacity", technology="Gas") == pytest.approx([60, 30])


def test_economics_and_balance(plan):
    outcome = plan(tables(Settings=settings(DiscountRate=0)))
    (row,) = outcome.tables["TechnologyEconomics"].to_dict("records")
    expected = {"capacity": 60, "utilisation": 100 / 120, "capital_cost": 3000, "levelised_cost": 40, "revenue": 4000}
    assert {name: row[name] for name in expected} == pytest.approx(expected)
    assert column(outcome, "EnergyBalance") == pytest.approx([100, -100])
    assert column(outcome, "AnnualPrices") == pytest.approx([40])
    assert column(outcome, "AnnualCosts") == pytest.approx([3000, 1000])


def test_a_model_with_no_demand_costs_nothing(plan, solver):
    outcome = plan(tables(Demand=None), solver)
    assert (outcome.status, outcome.objective) == ("optimal", 0)
