"""The audit of what format 2 adds: each check fails on a changed table, or under inputs that the plan breaks."""

import pytest

from esm_xl.results.audit.evidence import AUDITS, Evidence
from tests.helpers import TWO_FUELS, inputs_of, settings, tables
from tests.test_audit import CHANGED_COLUMNS, OTHER_CHECKS, OTHER_INPUTS, failed, scaled
from tests.test_derived_format_2 import DUAL_FUEL, own_limit
from tests.valley import PLANTS, SEASON, TOTAL_COST, valley

WHOLE = "Projects are whole, built once and on time"

CHANGED_TABLES = [
    (WHOLE, "Projects"),
    ("New capacity holds the projects", "NewCapacity"),
    ("UnitSize", "NewCapacity"),
    ("TagRetirable", "RetiredCapacity"),
    ("MaxPurchase", "Purchase"),
    ("MaxSale", "Sale"),
    ("Balance", "Purchase"),
    ("Balance", "Sale"),
    ("AnnualDemand", "AnnualDemandRate"),
    ("Inflow", "ReservoirInflow"),
    ("Reservoir level from hour to hour", "Spill"),
    ("Reservoir along the calendar", "SeasonalReservoirLevel"),
    ("Storage along the calendar", "SeasonalStorageLevel"),
    ("AccumulatedStoragePower", "NewStoragePower"),
]

BROKEN_RULES = [
    (WHOLE, {"Plants": PLANTS.replace("Hydro,120,candidate,,", "Hydro,120,candidate,2031,")}),
    (WHOLE, {"Plants": PLANTS.replace("Hydro,120", "Hydro,121")}),
    (WHOLE, {"Plants": PLANTS.replace("committed,2030", "committed,2031")}),
    ("UnitSize", {"UnitSize": "technology,value; Gas,12", "Plants": PLANTS.replace("Gas,25", "Gas,24")}),
    ("TagRetirable", {"TagRetirable": None}),
    ("MaxUtilisation", {"MaxUtilisation": "technology,value; Gas,0.449"}),
    ("MaxAnnualPurchase", {"MaxAnnualPurchase": f"value; {19.9 * SEASON}"}),
    ("MaxAnnualPurchase", {"MaxAnnualPurchase": f"year,value; Total,{39.9 * SEASON}"}),
    ("MaxSale", {"SalePrice": "year,value; 2030,5", "MaxSale": "year,value; 2030,4"}),
    ("MaxCapacity", {"MaxCapacity": "region,technology,value; Total,Total,169"}),
    ("AnnualEmissionLimit", {"AnnualEmissionLimit": f"emission,value; SO2,{11.2 * SEASON}"}),
    ("Reservoir along the calendar", {"ReservoirHours": "technology,value; Hydro,909"}),
    ("Reservoir along the calendar", {"Calendar": "period,repeats; Dry,182; Wet,182"}),
    ("MaxLimit", own_limit("year", "MaxLimit", 49.9, "Capacity,1,Gas")),
    ("MaxLimit", own_limit("hour", "MaxLimit", 44.9, "Production,1,Gas")),
    ("MinLimit", own_limit("horizon", "MinLimit", 90.1 * SEASON, "Production,1,Gas")),
    ("Costs, row by row", {"CostOfCapital": "technology,value; Hydro,0.001"}),
    ("Costs, row by row", {"PurchasePrice": "value; 30.1"}),
    ("Costs, row by row", {"SalePrice": "value; 5.1"}),
    ("Costs, row by row", {"InvestmentCostStoragePower": "value; 1100"}),
]


@pytest.fixture(scope="module")
def solved(plan):
    return plan(valley(), "highs")


@pytest.fixture(scope="module")
def inputs():
    return inputs_of(valley())


def test_the_plan_is_the_one_worked_out(solved):
    assert solved.objective == pytest.approx(TOTAL_COST)


def test_every_check_has_a_case_that_fails_it(solved, inputs):
    evidence = Evidence(inputs, solved.tables, solved.objective)
    checks = {finding.rule for check, _ in AUDITS for finding in check(evidence)}
    cases = CHANGED_COLUMNS + OTHER_INPUTS + CHANGED_TABLES + BROKEN_RULES
    assert checks - {case[0] for case in cases} - OTHER_CHECKS == set()


@pytest.mark.parametrize(("check", "table"), CHANGED_TABLES)
def test_a_changed_table_fails(solved, inputs, check, table):
    assert check in failed(inputs, solved, **scaled(solved, table, 1.001))


@pytest.mark.parametrize(("check", "sheets"), BROKEN_RULES)
def test_a_plan_made_without_a_rule_fails_that_rule(solved, check, sheets):
    assert check in failed(inputs_of(valley(sheets)), solved)


def test_a_plan_just_within_every_rule_passes(solved):
    just_kept = valley(
        own_limit("hour", "MaxLimit", 45, "Production,1,Gas"),
        MaxUtilisation="technology,value; Gas,0.45",
        MaxAnnualPurchase=f"year,value; Total,{40 * SEASON}",
        MaxCapacity="region,technology,value; Total,Total,170",
        AnnualEmissionLimit=f"emission,value; SO2,{11.25 * SEASON}",
    )
    assert not failed(inputs_of(just_kept), solved)


def test_a_plant_away_from_home_fails(plan):
    anywhere = TWO_FUELS | {"Settings": settings(FormatVersion=2), "Regions": "region; North; South"}
    at_home = inputs_of(tables(anywhere, Technologies="technology,home_region; Gas,South; Clean,"))
    assert "Each technology is at home" in failed(at_home, plan(tables(anywhere), "highs"))


def test_a_mode_that_does_not_exist_fails(plan):
    only_oil = {"OutputRatio": "mode,fuel,value; on oil,Power,1", "InputRatio": "mode,fuel,value; on oil,Oil,2.5"}
    without_gas = inputs_of(tables(DUAL_FUEL, only_oil))
    assert {"Modes operate only where they exist", "Rows name only what exists"} & failed(
        without_gas, plan(tables(DUAL_FUEL), "highs")
    )
