"""`alternatives`: derived ranges, their order on random models, and the workbook."""

import json
import math

import openpyxl
import pytest
from click.testing import CliRunner

import esm_xl
from esm_xl.cli.commands import commands
from esm_xl.data.subjects import choose_subjects
from esm_xl.model import build_model
from esm_xl.results import LEAST_COST, Range
from esm_xl.solving.extremes import CostLimit
from esm_xl.workflows.planner import Planner
from esm_xl.workflows.progress import Progress
from esm_xl.workflows.studies.alternatives import doubts_about_the_slack, extreme_runs
from esm_xl.workflows.studies.extreme_runs import Extreme, LeastCost
from esm_xl.writing.studies.range_findings import in_words
from tests.helpers import SOLAR_AND_BATTERY, checked, save, settings, sheet_text, sheet_values, tables
from tests.random_format_2 import as_tables
from tests.test_reference_format_2 import solvable

# 60 MW are needed. Net of salvage a MW of Gas costs 50, one of Coal 60 and one of Gold 5,000. The optimum is 4,000, so
# 5% is 200. That buys 4 MW of idle Gas, or swaps 20 MW of Gas for Coal, or 200/4,950 MW for Gold. Well is free.
RIVALS = {
    "Settings": settings(FormatVersion=2),
    "Technologies": "technology; Gas; Coal; Gold; Well",
    "Groups": "group,technology; Fossil,Gas; Fossil,Coal",
    "Fuels": "fuel; Power; Fuel",
    "OutputRatio": "technology,fuel,value; Gas,Power,1; Coal,Power,1; Gold,Power,1; Well,Fuel,1",
    "InputRatio": "technology,fuel,value; Gas,Fuel,2",
    "InvestmentCost": "technology,value; Gas,1000; Coal,1200; Gold,100000",
    "VariableCost": "technology,value; *,10; Well,0",
}
DERIVED = {
    "Gas": (40, 60, 64),
    "Coal": (0, 0, 20),
    "Gold": (0, 0, 200 / 4950),
    "Fossil": (60 - 200 / 4950, 60, 64),
}


@pytest.fixture(scope="module")
def ranges(solvers):
    """The study's runs, on solver processes that stay."""

    def find(source, *named, slack=5, year=None):
        found, planner = checked(source), Planner(solvers["highs"], Progress())
        subjects, runs = choose_subjects(found.inputs, named, year), {LEAST_COST: LeastCost(found).perform(planner)}
        for name, prepare in extreme_runs(found, runs[LEAST_COST], subjects, slack):
            runs[name] = prepare().perform(planner)
        return [Range(subject, found.inputs, runs) for subject in subjects]

    return find


def figures(one):
    return pytest.approx((one.low, one.best, one.high))


@pytest.fixture(scope="module")
def printed(tmp_path_factory):
    source = save(tmp_path_factory.mktemp("alternatives") / "plan.xlsx", RIVALS)
    options = ["--slack", "5%", "--solver", "highs", "--jobs", "1", "--json"]
    done = CliRunner().invoke(commands, ["alternatives", str(source), *options])
    assert done.exit_code == 0, done.output
    return json.loads(done.stdout)


def test_the_ranges_are_the_derived_ones(printed):
    assert (printed["status"], printed["objective"]) == ("optimal", pytest.approx(4000))
    assert printed["ranges"] == [
        pytest.approx({"name": name, "year": 2030, "low": low, "best": best, "high": high})
        for name, (low, best, high) in DERIVED.items()
    ]
    assert max(run["objective"] for run in printed["runs"]) == pytest.approx(4200)


def test_the_workbook_says_what_they_mean(printed):
    path = printed["output"]
    findings = {row[0]: row[-1] for row in sheet_values(path, "Ranges")[1:]}
    assert findings == {"Gas": "must", "Coal": "choice", "Gold": "never pays", "Fossil": "must"}
    summary = sheet_text(path, "Summary")
    assert "Every plan needs at least 40 MW. The plan with the least has more Coal." in summary
    assert "saves only 1% of its cost" in summary and "The capacity of Well costs nothing" in summary
    assert openpyxl.load_workbook(path)["Summary"]._charts


def test_a_study_is_resumed_from_its_saved_optimum(printed):
    output = printed["output"]
    source = output.replace("_alternatives", "")
    outcome = esm_xl.alternatives(source, output, slack=5, of=["coal", "WELL"], solver="highs", jobs=1)
    assert [(one.name, one.high) for one in outcome.ranges] == [("Coal", pytest.approx(20)), ("Well", None)]
    assert outcome.tables["Ranges"]["high"].tolist() == pytest.approx([20, math.inf])
    assert outcome.runs["most Coal"].tables["AnnualPrices"].empty and "Basis" not in outcome.runs[LEAST_COST].tables


def test_each_solve_starts_from_the_optimum_and_no_slack_leaves_only_that(ranges, solvers, monkeypatch):
    solve, from_start = solvers["highs"].solve, []

    def watched(program, start=None):
        solution = solve(program, start)
        from_start.append(solution.from_start)
        return solution

    monkeypatch.setattr(solvers["highs"], "solve", watched)
    (gas,) = ranges(tables(RIVALS), "Gas", slack=0)
    assert figures(gas) == (60, 60, 60)
    assert from_start == [False, True, True, True, True]


@pytest.mark.parametrize(
    ("changes", "name", "slack", "expected"),
    [
        ({"UnmetDemandPenalty": "value; 1e15"}, "Gas", 5, (40, 60, 64)),
        # 56 MW of Gas and 4 of Coal cost 4,040. Each unit of Gas less adds 70, and 63 MW cost 4,150.
        ({"UnitSize": "technology,value; Gas,7"}, "Gas", 5, (42, 56, 63)),
        # Selling 2 MWh of Fuel makes the optimum -4,000, and the slack is 200 again.
        ({"SalePrice": "fuel,value; Fuel,4000", "MaxSale": "value; 1"}, "Gas", 5, (40, 60, 64)),
        # 150 MWh at 5 each, and 123.3 MW of Solar at 5.
        (SOLAR_AND_BATTERY | {"OutputRatio": "fuel,value; Power,1", "InputRatio": None, "Groups": None}, "Battery", 3,
         (150, 150, 150 + 0.03 * (150 + 370 / 3))),
    ],
)  # fmt: skip
def test_hard_cases(ranges, changes, name, slack, expected):
    (one,) = ranges(tables(RIVALS, changes), name, slack=slack)
    assert figures(one) == expected


def test_a_project_is_a_choice_at_a_known_cost(ranges):
    # Large and 5 MW of Coal cost 4,050. Small and 10 MW of Coal cost 4,100.
    plants = "plant,region,technology,capacity,status; Small,North,Gas,50,candidate; Large,North,Gas,55,candidate"
    (large,) = ranges(tables(RIVALS, Plants=plants), "Large")
    assert (figures(large), large.finding) == ((0, 55, 55), "choice")
    assert in_words(large).startswith("Doing without it costs 1.2% more.")


def test_what_exists_is_no_must_and_the_year_is_the_one_asked_for(ranges):
    model = tables(RIVALS, Years="year; 2030; 2031", ResidualCapacity="year,technology,value; 2030,Gold,3")
    (gold,) = ranges(model, "Gold", year=2030, slack=0)
    assert (figures(gold), gold.finding) == ((3, 3, 3), "no room")


def test_a_least_that_sheds_demand_says_so(ranges):
    # Above 40 MW, a MW of Gas costs 60 with its fuel, and saves a penalty of 70.
    (fossil,) = ranges(tables(RIVALS, UnmetDemandPenalty="value; 70"), "Fossil")
    assert fossil.low == pytest.approx(40) and "LEAVES MORE DEMAND UNMET" in in_words(fossil)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"InvestmentCost": None, "VariableCost": None}, "at or near 0"),
        ({"UnmetDemandPenalty": "value; 1e6", "MaxCapacity": "value; 10"}, "penalty on unmet demand"),
    ],
)
def test_a_misleading_slack_is_pointed_out(plan, changes, words):
    (doubt,) = doubts_about_the_slack(plan(tables(RIVALS, changes), "highs"), 5)
    assert doubt.code == "odd-slack" and words in doubt.message


def test_a_plan_beyond_the_slack_is_withheld(solvers):
    found = checked(tables(RIVALS))
    model, (subject,) = build_model(found.inputs), choose_subjects(found.inputs, ["Gas"], None)
    task = Extreme(found, subject, True, CostLimit(3990, 4000), None)
    outcome = task.audited(model, solvers["highs"].solve(model.program))
    assert (outcome.status, outcome.problems[0].code, outcome.tables) == ("stopped", "audit-failed", {})


@pytest.mark.parametrize(
    ("options", "words"), [({"of": "Gass"}, "Did you mean 'Gas'?"), ({"year": 2031}, "2031 is not a planning year")]
)
def test_a_wrong_name_or_year_is_refused(options, words):
    outcome = esm_xl.alternatives(tables(RIVALS), slack=5, **options)
    assert outcome.status == "invalid" and words in outcome.problems[0].message


@pytest.mark.parametrize("seed", [701, 702])
def test_the_best_lies_between_the_least_and_the_most(ranges, seed):
    model, optimum = solvable(seed, hours=(1, 2), lumpy=False)
    for one in ranges(as_tables(model), "Wind", slack=3):
        assert one.low <= one.best <= one.high
        for extreme in (one.least, one.most):
            assert optimum - 1e-6 * abs(optimum) <= extreme.objective <= optimum + 0.030001 * abs(optimum)
