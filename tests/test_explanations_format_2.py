"""Why a model with plants, groups, markets, limits of one's own or seasons has no solution."""

import pytest

from tests.helpers import tables
from tests.test_derived_format_2 import TWO_REGIONS, TWO_YEARS, format_2
from tests.test_explanations import assert_advice_is_true

BUYS_ALL = {"MaxCapacity": "value; 0", "PurchasePrice": "value; 20"}
RIVER = {"Inflow": "hour,value; 1,0.5; 2,0.5", "MaxCapacity": "value; 100"}

# Demand is 40 and then 60 MW, in each region.
CASES = {
    "national ceiling": (
        TWO_REGIONS | {"MaxCapacity": "region,value; Total,110"},
        ["MW short", "MaxCapacity!B2 (Total, Gas) from 110 to at least 120 MW"],
    ),
    "ceiling over the horizon": (
        TWO_YEARS | {"MaxAnnualProduction": "year,value; Total,500"},
        ["within MaxAnnualProduction", "from 500 to at least 600 MWh"],
    ),
    "floor of a group": (
        {"Groups": "group,technology; Thermal,Gas", "MinCapacity": "technology,value; Thermal,90"}
        | {"MaxCapacity": "value; 70"},
        ["Thermal in North is 20 MW short of its MinCapacity in 2030"],
    ),
    "national reserve": (
        TWO_REGIONS | {"ReserveMargin": "region,value; Total,0.5", "MaxCapacity": "value; 80"},
        ["Firm capacity for Power in Total is 20 MW short in 2030: the peak and its reserve need 180 MW"],
    ),
    "national share with no tags": (
        {"RegionalMinRenewableShare": "region,value; Total,0.5"}, ["is tagged renewable"],
    ),
    "too few candidates": (
        {"Plants": "plant,technology,capacity,status; Small,Gas,50,candidate"},
        ["10 MW short in hour 2", "No more Gas can be built than Plants lists"],
    ),
    "committed beyond a ceiling": (
        {"Plants": "plant,technology,capacity,status; Big,Gas,90,committed", "MaxCapacity": "value; 70"},
        ["from 70 to at least 90 MW", "Plants!C2 (Big) from 90 to at most 70 MW"],
    ),
    "units that do not fit": (
        {"UnitSize": "value; 50", "MaxCapacity": "value; 70"}, ["whole units", "from 70 to at least 100 MW"],
    ),
    "own ceiling": (
        {"Limits": "limit; Smog", "MaxLimit": "value; 80", "LimitTerms": "limit,quantity,value; Smog,Activity,1"},
        ["MaxLimit!A2 (Smog) from 80 to at least 100"],
    ),
    "own floor, to below 0": (
        {"Limits": "limit; Smog", "MinLimit": "value; 0", "LimitTerms": "limit,quantity,value; Smog,Activity,-1"},
        ["Smog is 100 short of its MinLimit", "from 0 to at most -100"],
    ),
    "second emission": (
        {"Emissions": "emission,emission_unit; CO2,; SO2,kg", "EmissionRatio": "emission,value; SO2,2"}
        | {"AnnualEmissionLimit": "emission,value; SO2,150"},
        ["(SO2) from 150 to at least 200 kg per year"],
    ),
    "line to the market": (BUYS_ALL | {"MaxPurchase": "value; 55"}, ["5 MW short in hour 2", "at least 60 MW"]),
    "contract": (BUYS_ALL | {"MaxAnnualPurchase": "value; 90"}, ["10 MWh short over the year", "at least 100"]),
    "annual demand": (
        {"AnnualDemand": "value; 50", "MaxCapacity": "value; 60"},
        ["30 MWh per year short of its AnnualDemand", "from 60 to at least 75 MW"],
    ),
    "utilisation": (
        {"MaxUtilisation": "value; 0.5", "MaxCapacity": "value; 80"}, ["20 MWh short", "from 80 to at least 100 MW"],
    ),
    "river": (RIVER, ["10 MW short in hour 2", "from 100 to at least 120 MW"]),
}  # fmt: skip


@pytest.mark.parametrize("case", CASES)
def test_the_explanation_names_the_cause_and_its_advice_is_true(plan, case):
    changes, phrases = CASES[case]
    model = tables(format_2(), changes)
    outcome = plan(model, "highs")
    told = "\n".join(str(problem) for problem in outcome.problems if problem.severity == "error")
    assert outcome.status == "infeasible"
    assert [phrase for phrase in phrases if phrase not in told] == [], told
    assert " by region_group" not in told and "PlantCapacity" not in told
    assert_advice_is_true(plan, "highs", model, outcome)


def test_a_market_that_pays_more_than_it_costs_is_unbounded(plan, solver):
    outcome = plan(tables(format_2(), SalePrice="value; 500"), solver)
    assert outcome.status == "unbounded"
    assert str(outcome.problems[0]).startswith("SalePrice!A2: Sales of Power grow without limit in North in 2030")
    assert "MaxSale" in outcome.problems[0].message
