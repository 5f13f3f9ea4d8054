"""Slips on the sheets of format 2, each traced to its cell."""

import pytest

from tests.helpers import SOLAR_AND_BATTERY, TWO_FUELS, problems, settings, tables
from tests.test_derived_format_2 import ACTIVITY, DUAL_FUEL, TWO_REGIONS, TWO_YEARS, format_2, own_limit, plants

A_YEAR = {"Hours": "hour,weight; 1,4380; 2,4380", "Demand": "value; 876000", "InvestmentCost": "value; 800000"}
TWO_PERIODS = {"Hours": "hour,weight,period; 1,3,wet; 2,2,dry"}
AT_HOME = TWO_REGIONS | TWO_FUELS | {"Technologies": "technology,home_region; Gas,; Clean,North"}
OWN_POWER = SOLAR_AND_BATTERY | {"InvestmentCostStoragePower": "value; 30"}

# Each is the sheets, and then the code, the place, and some words of the one problem.
SLIPS = [
    (plants("A,North,Gas,70,planned,,"), "bad-choice Plants!E2", "existing, committed or candidate"),
    (plants("A,North,Gass,70,existing,,"), "unknown-name Plants!C2", "Did you mean 'Gas'"),
    (plants("A,North,Gas,0,existing,,"), "out-of-range Plants!D2", "above 0"),
    (plants("A,North,Gas,,existing,,"), "empty-index Plants!D2", "capacity"),
    (plants("A,North,Gas,7,existing,,", "a,North,Gas,8,existing,,"), "repeated-member Plants!A3", "A2"),
    (plants("A,North,Gas,70,existing,2020,2010"), "bad-plant Plants!G2", "closes"),
    (plants("A,North,Gas,70,existing,,40"), "no-effect Plants!G2", "not a life"),
    (plants("A,North,Gas,70,candidate,2030,2050"), "no-effect Plants!G2", "OperationalLife"),
    (plants("A,North,Gas,70,committed,2300,"), "no-effect Plants!F2", "after the last planning year"),
    (TWO_REGIONS | plants("A,,Gas,70,existing,,"), "empty-index Plants!B2", "no region"),
    (AT_HOME | plants("A,South,Clean,70,existing,,"), "away-from-home Plants!B2", "North"),
    (AT_HOME | {"FixedCost": "region,technology,value; South,Clean,5"}, "away-from-home FixedCost!C2", "no effect"),
    ({"Technologies": "technology,home_region; Gas,Nort"}, "unknown-name Technologies!B2", "Did you mean 'North'"),
    (plants("A,North,Gas,70,candidate,,") | {"InvestmentCost": None}, "free-to-build Plants!C2", "free to build"),
    (plants("A,North,Gas,70,committed,,") | {"UnitSize": "value; 50"}, "odd-plant Plants!D2", "units of 50"),
    (plants("A,North,Gas,70,existing,,") | {"ResidualCapacity": "value; 70"}, "odd-plant ResidualCapacity!A2", "added"),
    (plants("A,North,Gas,70,existing,,") | {"MaxCapacity": "value; 65"}, "contradiction MaxCapacity!A2", "70 exists"),
    (A_YEAR | plants("A,North,Gas,70000,existing,,"), "odd-size Plants!D2", "another unit"),
    (SOLAR_AND_BATTERY | {"MaxUtilisation": "value; 0.9"}, "never-runs MaxUtilisation!A2", "CapacityFactor"),
    ({"CostOfCapital": "value; 12"}, "out-of-range CostOfCapital!A2", "12%"),
    ({"CostOfCapital": "value; 0.8"}, "odd-cost CostOfCapital!A2", "0.08"),
    ({"CostOfCapital": "value; 0", "OperationalLife": "value; unlimited"}, "no-life OperationalLife!A2", "unlimited"),
    ({"Groups": "group,region; North,North"}, "bad-name Groups!A2", "is a region"),
    ({"Groups": "group,region,technology; All,North,Gas"}, "bad-group Groups!A2", "a row of its own"),
    ({"Groups": "group,region; Coast,Nort"}, "unknown-name Groups!B2", "Did you mean 'North'"),
    ({"Groups": "group,region; Coast,North", "FixedCost": "region,value; Coast,1"}, "unknown-name FixedCost!A2", "sum"),
    ({"MaxCapacity": "year,value; Total,70"}, "unknown-name MaxCapacity!A2", "takes no sum"),
    (TWO_REGIONS | {"MaxNewCapacity": "value; 70"}, "repeated-maximum MaxNewCapacity!A2", "140 in all"),
    (TWO_YEARS | {"MaxAnnualProduction": "2030,2035,Total; 100,150,250"}, "odd-total MaxAnnualProduction!C2", "sum"),
    (own_limit("month", "MaxLimit", 1, "Capacity,1"), "bad-choice Limits!B2", "year, hour or horizon"),
    (own_limit("year", "MaxLimit", 1, "Capasity,1"), "bad-choice LimitTerms!B2", "Did you mean 'Capacity'"),
    (own_limit("year", "MaxLimit", 1, "Purchase,1,Gas"), "bad-term LimitTerms!D2", "has no technology"),
    (own_limit("year", "MaxLimit", 1, "Use,1"), "no-effect LimitTerms!C2", "always 0"),
    (own_limit("year", "MaxLimit", 1), "bad-term Limits!A2", "no rows on LimitTerms"),
    (own_limit("year", "MaxLimit", 70, "Capacity,1") | {"MinLimit": "value; 80"}, "contradiction MaxLimit!A2", "80"),
    (
        TWO_YEARS | own_limit("horizon", "MaxLimit", 1, "Capacity,1") | {"MaxLimit": "2030,2035; 70,80"},
        "conflicting-rows MaxLimit!A2", "whole horizon",
    ),
    ({"MaxPurchase": "value; 5"}, "no-effect MaxPurchase!A2", "no PurchasePrice"),
    ({"PurchasePrice": "hour,value; 1,20"}, "missing-hours PurchasePrice!B2", "1 of the 2 hours"),
    (TWO_YEARS | {"PurchasePrice": "year,value; 2030,20"}, "missing-years PurchasePrice!B2", "closed in 2035"),
    ({"PurchasePrice": "value; 20", "SalePrice": "value; 25"}, "odd-cost SalePrice!A2", "swapped"),
    (A_YEAR | {"PurchasePrice": "value; 0.005"}, "odd-cost PurchasePrice!A2", "USD per MWh"),
    ({"Fuels": "fuel; Power; Heat", "AnnualDemand": "fuel,value; Heat,5"}, "no-supply AnnualDemand!B2", "Heat"),
    ({"EmissionRatio": "emission,value; SO2,1"}, "unknown-name EmissionRatio!A2", "Emissions sheet"),
    (DUAL_FUEL | format_2(), "needs-activity InputRatio!D2", "RatioBasis"),
    ({"CapacityToActivityUnit": "value; 31.536"}, "no-effect CapacityToActivityUnit!A2", "RatioBasis"),
    (
        ACTIVITY | {"Modes": "mode; a", "VariableCost": "technology,mode,value; Gas,a,10"},
        "no-effect VariableCost!C2", "no such mode",
    ),
    (TWO_PERIODS | {"Calendar": "period,repeats; wet,3; drx,2"}, "unknown-name Calendar!A3", "wet and dry"),
    (TWO_PERIODS | {"Calendar": "period,repeats; wet,1; dry,2; wet,1"}, "bad-calendar Calendar!B2", "add up to 2"),
    ({"ReservoirHours": "value; 100"}, "no-effect ReservoirHours!A2", "needs an Inflow"),
    ({"Inflow": "hour,value; 1,2"}, "missing-hours Inflow!B2", "1 of the 2 hours"),
    ({"Inflow": "value; 300"}, "odd-size Inflow!A2", "divide it by the plant's capacity"),
    (TWO_REGIONS | {"Inflow": "region,value; North,1"}, "no-series Inflow!B2", "South"),
    ({"Inflow": "value; 1", "ReservoirHours": "value; 9", "Hours": "hour,weight; 1,1; 2,2"}, "uneven-run Hours!A3", ""),
    (SOLAR_AND_BATTERY | {"ResidualStoragePower": "value; 5"}, "no-effect ResidualStoragePower!A2", "E2PRatio"),
    (OWN_POWER | {"ResidualStorageCapacity": "value; 5"}, "no-power ResidualStorageCapacity!A2", "must be bought"),
]  # fmt: skip

IN_FORMAT_1 = [
    (plants("A,North,Gas,70,existing,,"), "warning unknown-sheet"),
    ({"EmissionRatio": "emission,value; SO2,0.5"}, "warning unknown-column"),
    ({"OutputRatio": "region,value; North,1"}, "error foreign-index"),
    ({"MaxCapacity": "region,value; Total,70"}, "error unknown-name"),
    ({"Settings": settings(SalvageMethod="sinking_fund")}, "error bad-setting"),
    ({"Settings": settings(RatioBasis="activity")}, "error unknown-setting"),
]


@pytest.mark.parametrize(("changes", "expected", "words"), SLIPS, ids=[slip[1] for slip in SLIPS])
def test_a_slip_gets_one_message_at_its_cell(changes, expected, words):
    found = problems(tables(format_2(), changes))
    assert [f"{problem.code} {problem.sheet}!{problem.cell}" for problem in found] == [expected]
    assert words in found[0].message


@pytest.mark.parametrize(("changes", "expected"), IN_FORMAT_1)
def test_format_1_treats_it_as_it_did_and_says_how_to_use_it(changes, expected):
    (found,) = problems(tables(changes))
    assert f"{found.severity} {found.code}" == expected and "FormatVersion to 2" in found.message


@pytest.mark.parametrize(
    "changes",
    [
        AT_HOME | {"VariableCost": "region,technology,value; *,Gas,10; North,Clean,30"},
        plants("A,,Gas,70,existing,,") | {"InvestmentCost": None},
        {"ResidualCapacity": "value; 90", "MaxCapacity": "value; 70", "TagRetirable": "value; yes"},
        OWN_POWER | {"E2PRatio": None},
        DUAL_FUEL,
    ],
)
def test_a_sound_model_stays_quiet(changes):
    assert problems(tables(format_2(), changes)) == []
