"""Sweeps one input at a time and by samples, on cases with derived answers."""

import json

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner

import esm_xl
from esm_xl.cli.sweep_command import sweep as sweep_command
from esm_xl.results.sweeps import Measure, influences_on, unexplained
from esm_xl.schema import PARAMETERS
from esm_xl.text.parameter_words import parameter_in_words
from esm_xl.workflows.studies.sweep_designs import SweepRequest
from esm_xl.workflows.studies.variations import parse_variations
from tests.helpers import column, inputs_of, save, settings, sheet_text, sheet_values, tables
from tests.shown import chart, chart_data

QUICK = {"solver": "highs", "jobs": 1}

# The dam costs 60 * 50 = 3000 and can make all 100 MWh. So it is built when Gas costs more than 30.
DAM_OR_GAS = {
    "Settings": settings(FormatVersion=2),
    "Technologies": "technology; Gas; Hydro",
    "InvestmentCost": "technology,value; Hydro,1000",
    "EmissionRatio": "technology,value; Gas,0.5",
    "Plants": "plant,region,technology,capacity,status; Dam,North,Hydro,60,candidate; Vast,North,Hydro,900,candidate",
}


def test_five_inputs_one_at_a_time(tmp_path):
    """The cost is demand/100 * (60 * investment/life + 100 * variable cost). In one year, nothing is discounted."""
    options = "--set DiscountRate=3%,5%,8% --set VariableCost[technology=Gas]=5,10,20 --set OperationalLife=10,25"
    options += " --scale Demand=0.8:1.2:3 --scale InvestmentCost=0.5,1.5 --one-at-a-time --solver highs --jobs 1 --json"
    done = CliRunner().invoke(sweep_command, [str(save(tmp_path / "plan.xlsx")), *options.split()])
    printed = json.loads(done.stdout)
    assert {run["name"]: run["objective"] for run in printed["runs"]} == pytest.approx(
        {
            "Unchanged workbook": 4000,
            **{"DiscountRate=0.03": 4000, "DiscountRate=0.08": 4000},
            **{"VariableCost[technology=Gas]=5": 3500, "VariableCost[technology=Gas]=20": 5000},
            **{"OperationalLife=10": 7000, "OperationalLife=25": 3400},
            **{"Demand x0.8": 3200, "Demand x1.2": 4800, "InvestmentCost x0.5": 2500, "InvestmentCost x1.5": 5500},
        }
    )
    labels = ["Operational life: 10 to 25 years", "Investment cost: -50% to +50%", "Demand: -20% to +20%"]
    labels += ["Variable cost of Gas: 5 to 20 USD per MWh", "Discount rate: 3% to 8%"]
    bars = {"At the lowest value": [3, -1.5, -0.8, -0.5, 0], "At the highest value": [-0.6, 1.5, 0.8, 1, 0]}
    tornado = chart_data(tmp_path / "plan_sweep.xlsx")["Change in total cost, one input at a time"]
    assert tornado == chart("thousand USD", labels, bars)
    assert [effect["swing"] for effect in printed["figures"]["effects"]] == pytest.approx([3600, 3000, 1600, 1500, 0])
    summary = sheet_text(printed["output"], "Summary")
    assert all(finding in summary for finding in printed["findings"]) and "[technology" not in summary
    assert "Operational life matters most: the cost falls by 0.6 thousand USD (15%) at 25 years, and rises" in summary
    assert "No effect on the cost, in the range tried: Discount rate." in summary
    assert sheet_values(printed["output"], "Runs")[1][:6] == ["Unchanged workbook", 0.05, 10, 20, 1, 1]


def test_the_centre_is_the_workbook_even_if_a_value_is_its_mean():
    """Gas costs 10 and Oil 30, so setting both to 20 is a change. At most 60 MW fit, so more demand has no plan."""
    two = {"Technologies": "technology; Gas; Oil", "VariableCost": "technology,value; Gas,10; Oil,30"}
    model = tables(two, InvestmentCost="value; 1000", MaxCapacity="technology,value; Gas,60; Oil,0")
    outcome = esm_xl.sweep(model, set={"VariableCost": 20}, scale={"Demand": [2]}, one_at_a_time=True, **QUICK)
    assert column(outcome, "Runs", "objective") == pytest.approx([4000, 5000, np.nan], nan_ok=True)
    assert column(outcome, "Effects", "change_at_highest") == pytest.approx([1000, 0])
    assert outcome.status == "infeasible" and outcome.findings[0].startswith("There is no plan for: Demand +100%")
    assert not any("No effect" in finding for finding in outcome.findings)
    assert outcome.problems[0].message.startswith("In Demand +100%: ")
    assert outcome.runs["Demand x2"].title == "Demand +100%"


def test_unmet_demand_is_a_finding():
    """Of 60 and 90 MWh, the plant makes 20 more than before, and 30 are unmet."""
    model = tables(MaxCapacity="value; 60", UnmetDemandPenalty="value; 1000")
    outcome = esm_xl.sweep(model, scale={"Demand": 1.5}, one_at_a_time=True, **QUICK)
    assert outcome.findings[0].startswith("Demand is not fully met in 1 of 2 plans, only with: Demand +50%.")
    assert column(outcome, "Effects", "swing") == pytest.approx([20 * 10 + 30 * 1000])


def test_samples_of_a_gas_price(tmp_path):
    """From 10 to 50 in 8 equal parts, exactly 4 samples are above 30."""
    prices = {"VariableCost[technology=Gas]": (10, 50)}
    outcome = esm_xl.sweep(tables(DAM_OR_GAS), tmp_path / "out.xlsx", set=prices, samples=8, **QUICK)
    price = outcome.tables["Runs"]["VariableCost[technology=Gas]"]
    assert sorted((price - 10) // 5) == list(range(8))
    costs = np.sort(np.minimum(100 * price, 3000))
    assert sorted(run.objective for run in outcome.runs.values()) == pytest.approx(costs)
    spread = outcome.tables["Percentiles"].set_index("measure")[["lowest", "p10", "p50", "p90", "mean"]]
    expected = [costs[0], 0.3 * costs[0] + 0.7 * costs[1], (costs[3] + 3000) / 2, 3000, costs.mean()]
    assert spread.loc["Total discounted cost"].tolist() == pytest.approx(expected)
    assert spread.loc["Emissions over all years"].tolist() == pytest.approx([0, 0, 25, 50, 25])
    assert spread.loc["Hydro capacity in 2030"].tolist() == pytest.approx([0, 0, 30, 60, 30])
    assert column(outcome, "Builds", "share", kind="project") == [0.5, 0]

    summary, charts = sheet_text(outcome.output, "Summary"), chart_data(outcome.output)
    assert "Dam is built in 4 of 8 plans, mostly where Variable cost of Gas is high." in summary
    assert "Built in no plan: Vast." in summary and "off by 35 percentage points" in summary
    assert charts["Projects: how often each is built"] == chart(
        "% of the plans", ["Dam", "Vast"], {"% of the plans": [50, 0]}
    )
    assert sum(charts["Total discounted cost"][2]["Samples"]) == 8
    assert json.loads(json.dumps(outcome.as_json(), allow_nan=False))["figures"]["seed"] == 1


def test_samples_without_a_plan_are_counted_and_left_out():
    """Above a factor of 1, the peak is more than the 60 MW that fit."""
    outcome = esm_xl.sweep(tables(MaxCapacity="value; 60"), scale={"Demand": "0.5,1.5"}, samples=4, **QUICK)
    assert outcome.findings[0].startswith("There is no plan in 2 of 4 samples (2 with no solution). The figures")
    assert "too few to tell" in outcome.findings[1] and "Importance" not in outcome.tables
    feasible = outcome.tables["Runs"]["Demand factor"].nsmallest(2)
    assert column(outcome, "Percentiles", "mean")[0] == pytest.approx(4000 * feasible.mean())
    assert [problem.severity for problem in outcome.problems].count("error") == 1


@pytest.fixture(scope="module")
def draw():
    inputs = inputs_of(tables())
    variations = parse_variations(["StorageBoundary=half,cyclic", "FixedCost=0,10", "CarbonPrice=7"], ["Demand=1,3"])
    return lambda count, seed=None: SweepRequest(variations, samples=count, seed=seed).design(inputs, None)


def test_a_seed_fixes_the_draws_and_each_choice_comes_equally_often(draw):
    points = list(draw(10, 5).points.values())
    assert points == list(draw(10, 5).points.values()) != list(draw(10, 6).points.values())
    boundary, _, carbon, _ = zip(*points, strict=True)
    assert boundary.count("half") == 5 and set(carbon) == {7}


def test_what_matters(draw):
    """A uniform range of width w has the variance w²/12, and a choice between two that differ by d has d²/4."""
    design = draw(2000)
    boundary, fixed, _, demand = (pd.DataFrame(design.points).T[place] for place in range(4))

    def influences(figure):
        return influences_on(Measure("", "", figure.astype(float)), design)

    linear = influences(1000 - 0.6 * fixed + 2 * (boundary == "half"))
    assert [(one.swept.words, one.is_clear, one.where_most) for one in linear[:2]] == [
        ("Fixed cost", True, "is low"),
        ("Storage boundary", True, "is half"),
    ]
    assert [one.share for one in linear] == pytest.approx([3 / 4, 1 / 4, 0], abs=1e-3)
    assert influences(-0.6 * fixed + 2 * demand)[0].change == pytest.approx(-6) and not linear[2].is_clear
    valley = influences((demand - 2) ** 2)
    assert unexplained(valley) > 0.99 and not any(one.is_clear for one in valley)


@pytest.mark.parametrize(
    ("options", "advice"),
    [
        ("--scale Demand=1,2 --samples 9 --one-at-a-time", "not both"),
        ("--scale Demand=1,2 --seed 3", "--seed is for --samples"),
        ("--scale Demand=1,2 --samples 0", "at least 2"),
        ("--scale Demand=1,2 --samples 2001", "the limit is 2,000"),
        ("--scale Demand=1.2 --samples 9", "a low and a high value"),
        ("--set MaxCapacity=5,unlimited --samples 9", "a highest number"),
        ("--scale Demand=1:2:50 --scale FixedCost=1:2:50", "--one-at-a-time or --samples"),
        ("--set FixedCost[technology=Gas]=1 --set FixedCost[technology=gas]=2", "varied twice"),
    ],
)
def test_wrong_calls(options, advice):
    done = CliRunner().invoke(sweep_command, ["plan.xlsx", *options.split()])
    assert done.exit_code == 2 and advice in done.output


def test_every_parameter_has_words_of_its_own():
    words = {name: parameter_in_words(name, dict.fromkeys(one.indices, "§")) for name, one in PARAMETERS.items()}
    assert len(set(words.values())) == len(words)
    assert [name for name, one in PARAMETERS.items() if words[name].count("§") != len(one.indices)] == []
    about = {"year": "2030", "storage": "Battery"}
    assert parameter_in_words("InvestmentCostStorage", about) == "Storage investment cost of Battery in 2030"
