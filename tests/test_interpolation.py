"""Each series is interpolated as it was typed, and a sweep is the same as an edit of the workbook."""

import numpy as np
import pytest

from esm_xl.checks import Checker
from esm_xl.data.problems import InputError
from esm_xl.reading import read_document
from esm_xl.workflows.studies.variations import parse_variations
from tests.helpers import checked, inputs_of, same_inputs, settings, tables, values_of

INF = np.inf
DECADES = {"Years": "year; 2030; 2040; 2050", "Settings": settings(InterpolateYears="yes")}
TWO_REGIONS = {"Regions": "region; North; South"}
THREE_REGIONS = {"Regions": "region; North; South; West"}
TWO_FUELS = {"Fuels": "fuel; Power; Coal", "Technologies": "technology; Gas; Mine"} | {
    "OutputRatio": "technology,fuel,value; Gas,Power,1; Mine,Coal,1"
}


def series(name, table, scenario=None, **others):
    found = checked(tables(DECADES, others, **{name: table}), scenario)
    codes = [problem.code for problem in found.problems if problem.sheet == name]
    return pytest.approx(values_of(found.inputs, name).ravel().tolist()), codes


def test_a_scenarios_caps_are_joined_by_a_line():
    caps = "year,value,scenario; *,unlimited,; 2030,300,Zero; 2050,0,Zero"
    assert series("AnnualEmissionLimit", caps, "Zero") == ([300, 150, 0], [])


def test_a_scenario_with_anchors_outside_the_horizon_differs_from_base():
    demand = "year,value,scenario; 2030,1,; 2040,1,; 2050,1,; 2025,100,High; 2055,400,High"
    assert series("Demand", demand, "High") == ([150, 250, 350], [])


def test_a_default_row_does_not_fill_the_years_between():
    costs = "year,technology,value; *,*,0; 2030,Gas,1000; 2045,Gas,700"
    assert series("InvestmentCost", costs) == ([1000, 800, 700], [])


def test_outside_a_scenarios_limits_base_holds():
    caps = "year,value,scenario; 2030,500,; 2050,500,; 2040,200,Late; 2050,0,Late"
    assert series("AnnualEmissionLimit", caps, "Late") == ([500, 200, 0], [])


def test_a_row_for_all_years_of_the_same_series_gives_the_years_outside():
    assert series("VariableCost", "year,technology,value; *,Gas,10; 2050,Gas,30") == ([10, 10, 30], [])


@pytest.mark.parametrize("base", ["2030,10,; 2050,20,", "*,10,"])
def test_a_lone_year_that_overrules_others_is_reported(base):
    costs = f"year,value,scenario; {base}; 2050,30,Dear"
    assert series("VariableCost", costs, "Dear") == ([30, 30, 30], ["held-flat"])


def test_a_year_that_is_switched_off_is_still_an_anchor():
    years = "year,include; 2030,no; 2040,yes; 2050,yes"
    assert series("Demand", "year,value; 2030,100; 2050,300", Years=years) == ([200, 300], [])


def test_without_interpolation_a_year_that_is_switched_off_may_hold_anything():
    others = {"Years": "year,include; 2030,no; 2040,no; 2050,yes", "Settings": settings()}
    assert series("Demand", "year,value; 2030,-1; 2040,5; 2050,300", **others) == ([300], [])


def test_on_the_way_from_unlimited_a_limit_is_unlimited():
    assert series("MaxCapacity", "year,value; 2030,unlimited; 2050,80") == ([INF, INF, 80], [])


def test_an_hour_missing_from_one_years_profile_is_an_anchor_of_0():
    values, _ = series("DemandProfile", "year,hour,value; 2030,1,0.4; 2030,2,0.6; 2050,2,1")
    assert values == [0.4, 0.6, 0.2, 0.8, 0, 1]


def test_series_that_cross_only_once_interpolated_are_reported():
    limits = "year,region,technology,value; 2030,North,*,100; 2050,North,*,300; 2040,*,Gas,70"
    assert series("MaxCapacity", limits)[1] == ["conflicting-rows"]


def swept(source, sets=(), scales=(), scenario=None):
    checker = Checker(read_document(source))
    overrides = [variation.override(variation.values[0]) for variation in parse_variations(sets, scales)]
    found = checker.check(checker.scenario(scenario), overrides)
    assert found.usable, found.problems
    return found.inputs


CAPS = "year,value; 2030,300; 2050,100"
EDITS = {
    "an anchor": ({}, "AnnualEmissionLimit[year=2050]=0", CAPS, "year,value; 2030,300; 2050,0"),
    "a year between": ({}, "AnnualEmissionLimit[year=2040]=7", CAPS, f"{CAPS}; 2040,7"),
    "a year that is not planned": ({}, "AnnualEmissionLimit[year=2045]=0", CAPS, f"{CAPS}; 2045,0"),
    "a year beyond": ({}, "AnnualEmissionLimit[year=2050]=0", "year,value; 2030,80", "year,value; 2030,80; 2050,0"),
    "all years": ({}, "AnnualEmissionLimit=5", CAPS, "value; 5"),
    "one year of a row for all": ({}, "VariableCost[year=2050]=30", "value; 10", "year,value; *,10; 2050,30"),
    "one region of a series for all": (
        TWO_REGIONS, "MaxCapacity[region=South,year=2050]=500", CAPS,
        "year,region,value; 2030,*,300; 2050,*,100; 2030,South,300; 2050,South,500",
    ),
    "only routes that exist": (
        THREE_REGIONS, "MaxTradeCapacity=50", "from_region,to_region,value; North,South,10",
        "from_region,to_region,value; North,South,50",
    ),
    "only years in which a route exists": (
        TWO_REGIONS, "MaxTradeCapacity=50", "year,from_region,to_region,value; 2050,North,South,10",
        "year,from_region,to_region,value; 2050,North,South,50",
    ),
    "the routes of a link": (
        THREE_REGIONS | {"Links": "link,from_region,to_region,fuel; Line,North,West,Power"}, "MaxTradeCapacity=50",
        None, "from_region,to_region,value; North,West,50; West,North,50",
    ),
    "a route that is named": (
        THREE_REGIONS, "MaxTradeCapacity[from_region=West,to_region=North]=50", None,
        "from_region,to_region,value; West,North,50",
    ),
    "only fuels that are used": (
        TWO_FUELS, "InputRatio[technology=Gas]=3", "technology,fuel,value; Gas,Coal,2; Gas,Power,0",
        "technology,fuel,value; Gas,Coal,3",
    ),
    "scale an anchor": ({}, "AnnualEmissionLimit[year=2050]=x0.5", CAPS, "year,value; 2030,300; 2050,50"),
    "scale a year between": ({}, "AnnualEmissionLimit[year=2045]=x2", CAPS, f"{CAPS}; 2045,300"),
    "scale one region": (
        TWO_REGIONS, "MaxCapacity[region=South]=x2", CAPS,
        "year,region,value; 2030,*,300; 2050,*,100; 2030,South,600; 2050,South,200",
    ),
}  # fmt: skip


@pytest.mark.parametrize("case", EDITS)
def test_a_sweep_equals_the_same_edit(case):
    model, option, before, after = EDITS[case]
    name = option.partition("=")[0].partition("[")[0]
    options = {"scales": [option.replace("=x", "=")]} if "=x" in option else {"sets": [option]}
    edited = inputs_of(tables(DECADES, model, **{name: after}))
    same_inputs(swept(tables(DECADES, model, **{name: before}), **options), edited)


def test_a_sweep_edits_the_scenario_that_it_varies():
    caps = "year,value,scenario; 2030,900,; 2050,900,; 2030,300,Tight; 2050,100,Tight"
    inputs = swept(tables(DECADES, AnnualEmissionLimit=caps), ["AnnualEmissionLimit[year=2050]=0"], scenario="Tight")
    assert values_of(inputs, "AnnualEmissionLimit").ravel().tolist() == [300, 150, 0]


def test_a_sweep_of_routes_in_a_model_without_any_says_so():
    with pytest.raises(InputError, match="name its from_region, to_region and fuel"):
        swept(tables(THREE_REGIONS), ["MaxTradeCapacity=50"])
