"""Advice on an infeasible model is of use: the shortage, then what is missing, then policy, and facts last."""

from dataclasses import replace

import pytest

import esm_xl
from esm_xl.solving.solver import SolverStopped
from esm_xl.workflows.planner import Planner
from esm_xl.workflows.progress import Progress
from tests.helpers import ACROSS_A_LINK, SOLAR_AND_BATTERY, TWO_FUELS, checked, settings, sheet_text, tables
from tests.test_explanations import applied, assert_advice_is_true, remedies

# Demand is 40 MW in hour 1 and 60 MW in hour 2, in all these models.
HALF_RENEWABLE = {"MinRenewableShare": "value; 0.5"}
RESERVE = {"ReserveMargin": "value; 0.5"}
NO_STORAGE = dict.fromkeys(name for name in SOLAR_AND_BATTERY if "Storage" in name or name == "E2PRatio")
# 20 t allow 40 MWh of gas, so the other 60 must be clean.
RIVER = TWO_FUELS | {"AnnualEmissionLimit": "value; 20", "TagRenewable": "technology,value; Clean,1"}


def lines(outcome):
    (problem,) = [problem for problem in outcome.problems if problem.code == "infeasible"]
    return [line.strip() for line in problem.message.splitlines()]


def test_nothing_is_tagged_renewable(plan, solver):
    outcome = plan(tables(TWO_FUELS, HALF_RENEWABLE), solver)
    assert outcome.problems[0].sheet == "TagRenewable"
    assert lines(outcome) == [
        "Renewable Power is 50 MWh short of its 50% share in 2030.",
        "Nothing that makes Power is tagged renewable: put 1 on TagRenewable for each technology that is.",
        "Or lower MinRenewableShare!A2 from 0.5 to 0.",
    ]


def test_nothing_has_a_capacity_credit(plan, solver):
    outcome = plan(tables(SOLAR_AND_BATTERY, RESERVE), solver)
    shortage, missing, remedy = lines(outcome)
    assert outcome.problems[0].sheet == "CapacityCredit"
    assert shortage == "Firm capacity for Power in North is 90 MW short in 2030: the peak and its reserve need 90 MW."
    assert "has a capacity credit: fill in CapacityCredit or StorageCapacityCredit" in missing
    assert remedy.startswith("Or drop the rule: clear ReserveMargin!A2")


def test_too_little_firm_capacity_is_blamed_on_its_limit(plan, solver):
    outcome = plan(tables(RESERVE, MaxCapacity="value; 75"), solver)
    assert lines(outcome)[0].startswith("Firm capacity for Power in North is 15 MW short in 2030")
    assert sorted(remedies(outcome)[:2]) == [[("MaxCapacity!A2", 90)], [("ReserveMargin!A2", 0.25)]]
    assert remedies(outcome)[2:] == [[("Demand!D2", 83.33)]]


def test_of_two_policies_the_smaller_change_comes_first(plan):
    # 10 was typed for 10%. The margin must fall by 97.5%, or the capacity rise by 780%.
    outcome = plan(tables(ReserveMargin="value; 10", MaxCapacity="value; 75"))
    assert remedies(outcome) == [[("ReserveMargin!A2", 0.25)], [("MaxCapacity!A2", 660)]]


def test_supply_and_reserve_that_one_cell_starves_are_both_told(plan):
    supply, reserve, *_ = lines(plan(tables(RESERVE, MaxCapacity="value; 55")))
    assert "5 MW short in hour 2" in supply and "35 MW short" in reserve


@pytest.mark.parametrize(
    ("changes", "sheet", "missing"),
    [
        (
            {"Regions": "region; North; South", "MaxCapacity": "region,value; North,55"},
            "MaxCapacity",
            "No route brings Power to North",
        ),
        (
            SOLAR_AND_BATTERY | NO_STORAGE,
            "CapacityFactor",
            "Nothing in North can make Power in hour 2, and no storage holds it.",
        ),
        (
            RIVER | {"TagDispatchableTechnology": "technology,value; Clean,no"},
            "AnnualEmissionLimit",
            "With no CapacityFactor series in North for 2030, Clean cannot produce.",
        ),
        (
            RIVER | HALF_RENEWABLE | {"TagDispatchableTechnology": "technology,value; Clean,no"}
            | {"AnnualEmissionLimit": None},
            "CapacityFactor",
            "With no CapacityFactor series for 2030, Clean cannot produce.",
        ),
        (
            RIVER | {"Fuels": "fuel; Power; Wood", "OutputRatio": "fuel,value; Power,1"}
            | {"InputRatio": "technology,fuel,value; Clean,Wood,3"},
            "AnnualEmissionLimit",
            "Nothing makes Wood, so Clean cannot operate",
        ),
        (
            {"EmissionRatio": "value; 1", "AnnualEmissionLimit": "value; 0"},
            "AnnualEmissionLimit",
            "Everything that can make Power in North emits",
        ),
        (RIVER | {"AnnualEmissionLimit": "value; -1"}, "AnnualEmissionLimit", "A limit below 0 needs removals"),
        (
            TWO_FUELS | RESERVE | {"CapacityCredit": "technology,value; Clean,0"}
            | {"MaxCapacity": "technology,value; Gas,10"},
            "ReserveMargin",
            "With no CapacityCredit, Clean cannot count as firm.",
        ),
        (
            TWO_FUELS | HALF_RENEWABLE | {"TagRenewable": "technology,value; Gas,1"}
            | {"MaxAnnualProduction": "technology,value; Gas,10"},
            "MinRenewableShare",
            "Not tagged renewable, and so not counted: Clean.",
        ),
    ],
)  # fmt: skip
def test_what_is_missing_follows_the_shortage(plan, changes, sheet, missing):
    outcome = plan(tables(changes))
    assert lines(outcome)[1].startswith(missing), lines(outcome)
    assert outcome.problems[0].sheet == sheet
    assert max(map(len, lines(outcome))) <= 120


def test_a_series_is_missed_in_the_region_that_would_export(plan):
    changes = {
        "TagDispatchableTechnology": "technology,value; Clean,no",
        "MaxCapacity": "region,technology,value; North,Clean,0",
    }
    assert "With no CapacityFactor series for 2030, Clean cannot produce." in lines(
        plan(tables(ACROSS_A_LINK, RIVER, changes))
    )


def test_a_route_that_exists_is_not_called_missing(plan):
    outcome = plan(tables(ACROSS_A_LINK, MaxTransmissionCapacity="value; 50"))
    assert "10 MW short in hour 2" in lines(outcome)[0] and "No route" not in outcome.problems[0].message


def test_giving_up_the_demand_is_no_advice(plan, solver):
    outcome = plan(tables(SOLAR_AND_BATTERY, NO_STORAGE), solver)
    assert lines(outcome)[0] == "Power in North cannot be supplied in 2030: 60 MW short in hour 2."
    assert outcome.conflicts[0].remedies == () and lines(outcome)[-1].startswith("Add a technology, a storage")


def test_policy_comes_before_the_river_and_demand_last(plan, solver):
    # The river is the smallest change: 9% more of it, or 12.5% more emissions.
    outcome = plan(tables(RIVER, MaxAnnualProduction="technology,value; Clean,55"), solver)
    assert remedies(outcome) == [
        [("AnnualEmissionLimit!A2", 22.5)],
        [("MaxAnnualProduction!B2", 60)],
        [("Demand!D2", 95)],
    ]


def test_much_more_river_is_no_advice_but_may_be_a_slip(plan):
    outcome = plan(tables(RIVER, MaxAnnualProduction="technology,value; Clean,0.06"))
    assert remedies(outcome) == [[("AnnualEmissionLimit!A2", 49.97)]]
    assert lines(outcome)[-1] == "It also depends on MaxAnnualProduction!B2: check for a mistake there."


def test_a_ban_is_lifted_before_a_resource_is_enlarged(plan):
    outcome = plan(tables(RIVER, AnnualEmissionLimit=None, MaxCapacity="technology,value; Gas,0; Clean,55"))
    assert remedies(outcome)[:2] == [[("MaxCapacity!B2", 5)], [("MaxCapacity!B3", 60)]]


@pytest.mark.parametrize(
    ("changes", "headline"),
    [
        (
            {"MinCapacity": "value; 500", "MaxNewCapacity": "value; 100"},
            "Gas in North is 400 MW short of its MinCapacity in 2030.",
        ),
        (
            {"MaxCapacity": "value; 70", "ResidualCapacity": "value; 80"},
            "More Gas exists in North in 2030 than MaxCapacity allows.",
        ),
        (
            RIVER | {"AnnualEmissionLimit": "value; -5"},
            "AnnualEmissionLimit cannot be met: emissions cannot fall to -5 t per year.",
        ),
    ],
)
def test_floors_against_ceilings(plan, changes, headline):
    assert lines(plan(tables(changes)))[0] == headline


def test_the_same_cause_in_many_years_is_told_once(plan):
    years = range(2030, 2060, 5)
    limits = [["year", "value"], *([year, 50 + number] for number, year in enumerate(years))]
    model = tables(Years=[["year"], *([year] for year in years)], MaxCapacity=limits)
    outcome = plan(model)
    assert lines(outcome)[:3] == [
        "Power in North cannot be supplied in 2030: 10 MW short in hour 2.",
        "Power in North cannot be supplied in 2035: 9 MW short in hour 2.",
        "There are 4 smaller shortages, from 2040 to 2055.",
    ]
    assert "and make 3 more changes, which the workbook lists." in lines(outcome)
    assert_advice_is_true(plan, "cbc", model, outcome)


def test_under_a_national_limit_the_shortage_is_that_of_all_regions(plan, solver):
    # 20 t allow 40 of the 300 MWh.
    changes = {"Regions": "region; North; South", "Demand": "region,value; North,100; South,200"}
    outcome = plan(tables(changes, EmissionRatio="value; 0.5", AnnualEmissionLimit="value; 20"), solver)
    assert lines(outcome)[0] == (
        "Power cannot be supplied in 2030 within AnnualEmissionLimit: 260 MWh short over the year, most in South."
    )


INTERPOLATED = {
    "Years": "year; 2030; 2035; 2040",
    "Regions": "region; North; South",
    "Settings": settings(InterpolateYears="yes"),
    "Demand": "year,region,value; 2030,*,100; 2035,*,130; 2040,*,100",
}


@pytest.mark.parametrize(
    "changes",
    [
        {"MaxCapacity": "year,region,value,scenario; 2030,*,70,; 2040,*,70,; *,South,99,Tight"},
        {"MaxCapacity": "year,region,value,scenario; 2035,North,200,; 2030,*,70,Tight; 2040,*,70,Tight"},
        {"MaxCapacity": "year,region,value,scenario; 2025,North,40,Tight; 2045,North,90,Tight"},
        # Demand stays flat after its last year, and a row in another series would hold for all years.
        {"Demand": "year,value,scenario; 2030,50,; 2035,100,", "MaxCapacity": "year,value,scenario; 2040,55,Tight"},
    ],
)
def test_a_year_added_to_a_series_ends_the_conflict_in_a_scenario(solvers, changes):
    def in_scenario(model, _):
        return Planner(solvers["cbc"], Progress()).plan(checked(model, "Tight"))

    model = tables(INTERPOLATED, changes)
    outcome = in_scenario(model, "cbc")
    assert "to the series of" in outcome.problems[0].message
    assert_advice_is_true(in_scenario, "cbc", model, outcome)


def test_the_advised_value_is_the_least_that_will_do(plan):
    model = tables(RIVER, MaxAnnualProduction="technology,value; Clean,55")
    for (change,) in plan(model).conflicts[0].remedies:
        nearly = replace(change, new=change.new + 0.05 * (change.old - change.new))
        assert plan(applied(model, [nearly])).status == "infeasible"


def test_what_was_found_is_told_if_time_runs_out_among_the_alternatives(plan, monkeypatch):
    def out_of_time(*_):
        raise SolverStopped("time-limit", "The time limit was reached.")

    monkeypatch.setattr("esm_xl.solving.no_solution.remedies._alternative", out_of_time)
    assert remedies(plan(tables(MaxCapacity="value; 55"))) == [[("MaxCapacity!A2", 60)]]


def test_an_unbounded_model_with_a_huge_penalty(plan, solver):
    outcome = plan(tables(VariableCost="value; -500", UnmetDemandPenalty="value; 1e12"), solver)
    assert (outcome.status, outcome.problems[0].sheet) == ("unbounded", "VariableCost")


def test_the_workbook_has_a_row_for_each_line(tmp_path):
    outcome = esm_xl.solve(tables(TWO_FUELS, HALF_RENEWABLE), tmp_path / "out.xlsx")
    shortage, missing, _ = lines(outcome)
    text = sheet_text(outcome.output, "No solution")
    assert f"| {shortage} | {missing} |" in text and "MinRenewableShare!A2 | lower | 0.5 | 0" in text
