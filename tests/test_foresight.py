"""Foresight: derived cases, its inequalities on random models, and what the other commands do with it."""

from functools import partial

import numpy as np
import pytest

import esm_xl
from esm_xl.data.verdicts import verdict
from esm_xl.model import build_model
from esm_xl.solving.foresight import solve_short_sighted
from esm_xl.solving.foresight.window import Window, in_years
from esm_xl.solving.solver import SolverStopped
from esm_xl.workflows.convert import run_export
from esm_xl.workflows.planner import Planner
from esm_xl.workflows.progress import Progress
from tests.helpers import TWO_FUELS, checked, column, inputs_of, save, settings, tables
from tests.random_format_2 import as_tables
from tests.test_reference_format_2 import solvable


@pytest.fixture(scope="module")
def plan(plan):
    """HiGHS needs no new process for each window."""
    return partial(plan, solver="highs")


def seeing(years, **others):
    return settings(DiscountRate=0, FormatVersion=2, Foresight=years, **others)


# 50 MW are needed for two decades. A MW of Gas costs 50 a year, and makes 2 MWh at 10, and later at 100. A MW of Clean
# costs 100 a year. So Gas is the cheaper in the first decade, at 70, and is left idle in the second.
STRANDED = {
    "Settings": seeing(1, SalvageMethod="horizon_end"),
    "Years": "year; 2030; 2040",
    "YearlyDifferenceMultiplier": "value; 10",
    "Technologies": "technology; Gas; Clean",
    "DemandProfile": None,
    "InvestmentCost": "technology,value; Gas,1000; Clean,2000",
    "VariableCost": "year,technology,value; 2030,Gas,10; 2040,Gas,100",
}

# With Clean alone the three years cost 15,000. A MWh of Gas saves 20, 40 and 60 of that, and emits half a tonne.
RISING_PRICE = TWO_FUELS | {
    "Settings": seeing(1),
    "Years": "year; 2030; 2031; 2032",
    "VariableCost": "year,technology,value; *,Gas,10; 2030,Clean,30; 2031,Clean,50; 2032,Clean,70",
}
GAS_FOR_120_MWH = {
    "AnnualEmissionLimit": {"AnnualEmissionLimit": "year,value; Total,60"},
    "MaxLimit": {
        "Limits": "limit,every; Reserve,horizon",
        "LimitTerms": "limit,quantity,value,technology; Reserve,Production,1,Gas",
        "MaxLimit": "value; 120",
    },
}


def test_short_sight_strands_a_plant(plan):
    outcome = plan(tables(STRANDED))
    assert (outcome.status, outcome.foresight) == ("within_gap", 1)
    assert column(outcome, "NewCapacity", technology="Gas") == pytest.approx([50, 0])
    # All of Gas and its first decade's fuel, and half of Clean. With all years seen, Clean alone is built.
    assert outcome.objective == pytest.approx(50_000 + 10_000 + 50_000)
    assert outcome.lower_bound == pytest.approx(100_000)
    assert column(outcome, "AnnualPrices") == pytest.approx([70 / 2, 100 / 2])
    assert "FAILED" not in column(outcome, "Checks", "result")
    assert verdict(outcome).startswith("Short-sighted") and "9.1%" in verdict(outcome)
    assert outcome.as_json()["foresight"] == 1


def test_seeing_every_year_is_the_ordinary_optimum(plan):
    outcome = plan(tables(STRANDED, Settings=seeing(2, SalvageMethod="horizon_end")))
    assert (outcome.status, outcome.foresight, outcome.objective) == ("optimal", None, pytest.approx(100_000))


@pytest.mark.parametrize(("fuel_cost", "built"), [(24, "Gas"), (26, "Clean")])
def test_a_window_pays_for_the_years_that_it_stands_for(plan, fuel_cost, built):
    # Gas is the cheaper up to a fuel cost of 25, if the window pays for ten years of each plant's life.
    costs = f"year,technology,value; 2030,Gas,{fuel_cost}; 2040,Gas,100"
    outcome = plan(tables(STRANDED, Settings=seeing(1), VariableCost=costs))
    assert column(outcome, "NewCapacity", technology=built, year=2030) == pytest.approx([50])


@pytest.mark.parametrize("limit", GAS_FOR_120_MWH)
def test_a_limit_over_the_horizon_is_shared_out(plan, limit):
    outcome = plan(tables(RISING_PRICE, GAS_FOR_120_MWH[limit]))
    assert column(outcome, "AnnualProduction", technology="Gas") == pytest.approx([40, 40, 40])
    assert outcome.objective == pytest.approx(15_000 - 40 * (20 + 40 + 60))
    assert outcome.lower_bound == pytest.approx(15_000 - 100 * 60 - 20 * 40)
    per_mwh = 2 if "Emission" in limit else 1
    assert column(outcome, "BindingLimits", "worth", parameter=limit) == pytest.approx([60 * per_mwh])
    assert column(outcome, "EmissionPrices") == pytest.approx([40, 80, 120] if "Emission" in limit else [0, 0, 0])


def test_what_a_year_leaves_of_its_share_is_passed_on(plan):
    # The first window keeps its 80 MWh for 2031, and the second then has all 120.
    outcome = plan(tables(RISING_PRICE, Settings=seeing(2, ModelPeriodEmissionLimit=60)))
    assert column(outcome, "AnnualProduction", technology="Gas") == pytest.approx([0, 20, 100])
    assert outcome.status == "within_gap" and "at most 0%" in verdict(outcome)


def test_a_yearly_limit_counts_once_for_each_year(plan):
    outcome = plan(tables(RISING_PRICE, Settings=seeing(2), AnnualEmissionLimit="value; 20"))
    assert column(outcome, "BindingLimits", "worth") == pytest.approx([40 + 80 + 120])


def test_a_share_that_cannot_be_kept_is_missed_by_the_least(plan):
    too_little_clean = "year,technology,value; 2030,Clean,20"
    outcome = plan(tables(RISING_PRICE, GAS_FOR_120_MWH["AnnualEmissionLimit"], MaxAnnualProduction=too_little_clean))
    assert column(outcome, "AnnualProduction", technology="Gas") == pytest.approx([80, 20, 20])
    (told,) = (problem for problem in outcome.problems if problem.code == "foresight-share")
    assert (told.sheet, told.cell) == ("AnnualEmissionLimit", "B2") and "2030" in told.message


@pytest.mark.parametrize(
    ("limit", "gas"),
    [
        ({"MaxNewCapacity": "year,technology,value; Total,Gas,30"}, [30, 0]),
        ({"MinNewCapacity": "year,technology,value; Total,Gas,200"}, [50, 150]),
    ],
)
def test_a_limit_on_all_builds_is_not_shared_out(plan, limit, gas):
    assert column(plan(tables(STRANDED, limit)), "NewCapacity", technology="Gas") == pytest.approx(gas)


def test_a_candidate_is_built_once(plan):
    # It lasts one decade, and would be the cheaper in the second too.
    project = {
        "Plants": "plant,region,technology,capacity,status; Unit 1,North,Gas,50,candidate",
        "OperationalLife": "technology,value; Gas,10; Clean,20",
        "InvestmentCost": "technology,value; Gas,100; Clean,2000",
        "VariableCost": None,
    }
    outcome = plan(tables(STRANDED, project))
    assert column(outcome, "Projects", "year") == [2030]
    assert outcome.objective == pytest.approx(50 * 100 + 50 * 1000)


def test_a_dead_end_is_put_down_to_short_sight(plan):
    late_ban = {"AnnualEmissionLimit": "year,value; 2040,0", "EmissionRatio": "technology,value; Gas,1"}
    outcome = plan(tables(STRANDED, late_ban, MaxNewCapacity="year,technology,value; 2040,Clean,20"))
    first, second = (problem for problem in outcome.problems if problem.severity == "error")
    assert (outcome.status, first.sheet, first.cell) == ("infeasible", "Settings", "B4")
    assert "in 2030 leaves no solution for 2040" in first.message and "short sight" in first.message
    assert "from 20 to at least 50" in second.message and verdict(outcome).startswith("No solution with this Foresight")


def test_a_model_with_no_solution_is_not(plan):
    outcome = plan(tables(STRANDED, MaxCapacity="year,value; 2040,10"))
    assert outcome.status == "infeasible" and not any("short sight" in problem.message for problem in outcome.problems)


def test_a_time_limit_takes_the_comparison_before_the_plan(solvers):
    def out_of_time():
        raise SolverStopped("time-limit", "The time limit was reached.")

    whole = build_model(inputs_of(tables(STRANDED)))
    answer = solve_short_sighted(whole, solvers["highs"], 0, lambda line: None, out_of_time).answer
    assert (answer.status, answer.lower_bound, answer.problems[0].code) == ("stopped", None, "time-limit")
    assert whole.program.objective(answer.x) == pytest.approx(110_000)


@pytest.mark.parametrize(("seed", "gap"), [(118, None), (115, 10)])
def test_short_sight_never_costs_less(small_models_are_merged, plan, seed, gap):
    model, optimum = solvable(seed, hours=(5, 6) if gap else (1, 2), lumpy=not gap)
    model["settings"]["Foresight"] = 1
    outcome, rounding = plan(as_tables(model), gap=gap), 1e-6 * abs(optimum)
    assert (outcome.status, outcome.foresight) == ("within_gap", 1), outcome.problems
    assert outcome.lower_bound - rounding <= optimum <= outcome.objective + rounding
    assert gap or outcome.lower_bound == pytest.approx(optimum)


def test_a_window_that_sees_the_rest_finishes_the_optimal_plan(solvers):
    # This model has limits over the horizon, and terms with a lag.
    model, optimum = solvable(0, hours=(1, 2), lumpy=False)
    model["settings"]["Foresight"] = len(model["sets"]["year"])
    whole, solver = build_model(inputs_of(as_tables(model))), solvers["highs"]
    best = solver.solve(whole.program).x
    for first in (0, 1):
        earlier = in_years(whole.columns, len(best), Window(whole, first, best).earlier)
        window = Window(whole, first, np.where(earlier, best, 0))
        part = window.build(whole.inputs)
        finished = window.moved_on(part, solver.solve(part.program).x).decided
        assert whole.program.objective(finished) == pytest.approx(optimum)


def test_what_must_see_all_years_says_so(solvers, tmp_path):
    exported = run_export(Progress(), save(tmp_path / "plan.xlsx", STRANDED), tmp_path / "plan.lp")
    assert ("foresight-not-used", "B4") in [(problem.code, problem.cell) for problem in exported.problems]
    with pytest.warns(UserWarning, match="Foresight is 1, but is not used"):
        esm_xl.build(tables(STRANDED))
    refused = Planner(solvers["highs"], Progress(), add_constraints=print).plan(checked(tables(STRANDED)))
    assert (refused.status, refused.problems[0].cell) == ("invalid", "B4")
