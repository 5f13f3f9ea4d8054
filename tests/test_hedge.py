"""The plan of least expected cost. In ONE_PLANT a MW costs 50, and each MWh 10."""

import json
from dataclasses import replace

import openpyxl
import pytest
from click.testing import CliRunner

import esm_xl
from esm_xl.checks import probabilities_of
from esm_xl.cli.futures_commands import hedge as hedge_command
from esm_xl.reading import read_document
from esm_xl.solving.solver import Solver, SolverStopped
from tests.futures import as_one_workbook, expected_cost, one_solver, random_futures  # noqa: F401
from tests.helpers import column, places, save, settings, sheet_text, tables

FORMAT_2 = {"Settings": settings(FormatVersion=2)}

# The peaks are 60 and 90 MW, and a MWh that is served saves 100. A MW above 60 saves 0.2 * 100, which is less than its
# 50. So 60 MW are built, and High lacks 30 MWh.
THREE_FUTURES = FORMAT_2 | {
    "Demand": "value,scenario; 100,; 150,High; 300,Unthinkable",
    "UnmetDemandPenalty": "value; 110",
    "Scenarios": "scenario,probability; Base,; High,20%; Unthinkable,0",
}
HEDGED = 60 * 50 + 0.8 * 1000 + 0.2 * (1200 + 30 * 110)
HINDSIGHT = 0.8 * 4000 + 0.2 * 6000


@pytest.fixture(scope="module")
def hedge(one_solver):  # noqa: F811
    return lambda source, **options: esm_xl.hedge(source, **one_solver, **options)


@pytest.fixture(scope="module")
def study(tmp_path_factory, one_solver):  # noqa: F811
    folder = tmp_path_factory.mktemp("hedge")
    source = save(folder / "plan.xlsx", THREE_FUTURES)
    done = CliRunner().invoke(hedge_command, [str(source), "--json", "--jobs", "1", "--solver", "highs"])
    assert done.exit_code == 0, done.output
    return folder, json.loads(done.stdout)


def test_the_expected_cost_and_what_it_is_compared_with(study):
    _, printed = study
    assert printed["objective"] == pytest.approx(HEDGED)
    costs = {run["name"]: run["objective"] for run in printed["runs"]}
    assert costs == pytest.approx({"Base": 4000, "High": 7500, "Unthinkable": 4200 + 180 * 110})
    assert {row["plan"]: row["expected_cost"] for row in printed["figures"]["plans"]} == pytest.approx(
        {
            "Hedged plan": HEDGED,
            "Plan for Base": HEDGED,
            "Plan for High": 90 * 50 + 0.8 * 1000 + 0.2 * 1500,
            "Plan for Unthinkable": 180 * 50 + 0.8 * 1000 + 0.2 * 1500,
            "Perfect foresight": HINDSIGHT,
        }
    )


def test_the_page_of_findings(study):
    folder, _ = study
    page = sheet_text(folder / "plan_hedge.xlsx", "Summary")
    assert "Hedging saves 900 USD (19%) against the plan for High and 5.4 thousand USD (115%) against" in page
    assert "Perfect foresight would save 300 USD (6.4%)." in page
    assert "every scenario's own plan builds at least 60 MW of Gas" in page
    assert "There is no probability for Base. What is left of 100% is shared equally, which gives 80%." in page
    assert len(openpyxl.load_workbook(folder / "plan_hedge.xlsx")["Summary"]._charts) == 3


def test_its_workbook_is_a_plan_for_stress(study, one_solver):  # noqa: F811
    folder, _ = study
    test = esm_xl.stress(
        folder / "plan.xlsx", plan=folder / "plan_hedge.xlsx", scenarios="High", regret=False, **one_solver
    )
    assert test.runs["High"].objective == pytest.approx(7500)


def test_builds_after_the_shared_years_adapt(hedge):
    # Plants last a year. In 2031 the peak is 60 or 120 MW, which must be served.
    changes = {
        "Settings": settings(DiscountRate=0),
        "Years": "year; 2030; 2031",
        "InvestmentCost": "value; 50",
        "OperationalLife": "value; 1",
        "Demand": "year,value,scenario; *,100,; 2031,200,High",
    }
    outcome = hedge(tables(changes), until=2030)
    assert outcome.objective == pytest.approx(60 * 50 + 1000 + (60 * 50 + 1000 + 120 * 50 + 2000) / 2)
    assert column(outcome, "Plans", "above_hedge") == [0, 0, 0, 0]


def test_a_candidate_that_one_scenario_does_not_allow_is_built_in_none(hedge):
    changes = {
        "Technologies": "technology; Gas; Dam",
        "InvestmentCost": "technology,value; Gas,1000; Dam,200",
        "Plants": "plant,region,technology,capacity,status,start,include,scenario; Far,North,Dam,9,candidate,2099,,;"
        "Gorge,North,Dam,60,candidate,,,; Gorge,North,Dam,60,candidate,,no,Refused",
    }
    outcome = hedge(tables(FORMAT_2, changes))
    assert outcome.objective == pytest.approx(4000)
    assert column(outcome, "Scenarios", "best_cost") == pytest.approx([60 * 10, 4000])
    assert column(outcome, "Plans", "fails_in", plan="Plan for Base") == ["Refused"]


def test_the_best_plan_so_far_survives_the_time_limit(hedge, monkeypatch):
    def out_of_time(solver, program, gap, report):
        report(replace(solver.solve(program), bound=2000))
        raise SolverStopped("time-limit", "The time limit was reached.")

    monkeypatch.setattr(Solver, "search", out_of_time)
    outcome = hedge(tables())
    assert (outcome.status, outcome.objective, outcome.problems[0].code) == ("stopped", 4000, "time-limit")
    assert "No plan has an expected cost that is more than 50% lower." in outcome.findings[0]


def test_scenarios_with_no_plan_in_common_are_explained(hedge):
    outcome = hedge(tables(Demand="value,scenario; 100,; 50,Small", MaxCapacity="value,scenario; 45,Small"))
    assert (outcome.status, outcome.objective) == ("infeasible", None)
    assert "NewCapacity of North, Gas in 2030: 60 in Base and 45 in Small." in outcome.problems[0].message


def test_a_year_before_the_first_is_refused(hedge):
    assert [problem.code for problem in hedge(tables(), until=30).problems] == ["bad-until"]


def probabilities(rows, version=2):
    document = read_document(
        tables(Settings=settings(FormatVersion=version), Scenarios=f"scenario,probability; {rows}")
    )
    return list(probabilities_of(document, ["Base", "Wet", "Dry"])[0].values())


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("Wet,; Dry,", [1 / 3] * 3),
        ("Base,33%; Wet,33%; Dry,33%", [1 / 3] * 3),
        ("Base,; Wet,; dry,20%", [0.4, 0.4, 0.2]),
        ("Wet,0.7; Dry,0.3", [0, 0.7, 0.3]),
    ],
)
def test_probabilities(rows, expected):
    assert probabilities(rows) == pytest.approx(expected)


def test_in_format_1_the_column_is_the_users_own():
    assert probabilities("Wet,high; Dry,0.9", version=1) == pytest.approx([1 / 3] * 3)


@pytest.mark.parametrize(
    ("rows", "cell", "words"),
    [
        ("Base,0.5; Wet,0.3; Dry,0.1", "B2", "add up to 90%"),
        ("Wet,0.7; Dry,0.6", "B2", "add up to 130%"),
        ("Wet,; Dry,20", "B3", "If you mean 20%, type the % sign."),
        ("Wet,-0.1; Dry,", "B2", "from 0 to 1"),
    ],
)
def test_bad_probabilities(rows, cell, words):
    with pytest.raises(esm_xl.InputError, match=f"^Scenarios!{cell}: .*{words}"):
        probabilities(rows)


def test_a_bad_probability_stops_only_hedge(hedge):
    source = tables(FORMAT_2, Scenarios="scenario,probability; Base,0.5")
    assert places(source) == [("warning", "odd-probability", "Scenarios", "B2")]
    assert [problem.code for problem in hedge(source).problems] == ["bad-probability"]


@pytest.mark.parametrize("seed", [22, 24])
def test_random_models_against_the_reference(hedge, one_solver, seed):  # noqa: F811
    futures = random_futures(seed)
    source, until = as_one_workbook(futures), futures["Base"]["sets"]["year"][0]
    outcome = hedge(source, until=until)
    assert outcome.objective == pytest.approx(expected_cost(futures, until), rel=1e-7)
    costs = outcome.tables["Plans"].set_index("plan")["expected_cost"]
    assert costs["Plan for Hard"] == pytest.approx(expected_cost(futures, until, planned_for="Hard"), rel=1e-7)
    assert costs["Perfect foresight"] < outcome.objective <= costs.filter(like="Plan for").min() * (1 + 1e-9)

    hard = outcome.runs["Hard"]
    held = esm_xl.stress(source, plan=hard, scenarios="Hard", regret=False, **one_solver)
    assert held.runs["Hard"].objective == pytest.approx(hard.objective, rel=1e-7)
