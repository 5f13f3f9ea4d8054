"""solve --gap"""

import json
import random

import numpy as np
import pytest
from click.testing import CliRunner
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import esm_xl
from esm_xl.cli.commands import commands
from esm_xl.model import build_model
from esm_xl.model.steps import Steps
from esm_xl.solving.gap import closing, hourly_run
from esm_xl.solving.gap.merging import split
from esm_xl.solving.solver import Solver
from esm_xl.workflows.planner import Planner
from esm_xl.workflows.progress import Progress
from tests.helpers import checked, column, inputs_of, save, sheet_text, tables
from tests.random_models import as_tables, random_model, weather_model
from tests.reference import Reference

pytestmark = pytest.mark.usefixtures("small_models_are_merged")

seeds = st.integers(0, 10**6)
WEATHER = weather_model(480)


@settings(max_examples=12)
@given(seed=seeds)
def test_any_merging_gives_a_lower_bound(solvers, seed):
    model, rng = random_model(seed, hours=(3, 8)), random.Random(seed)
    optimum, inputs = Reference(model).solve(), inputs_of(as_tables(model))
    assume(optimum is not None)
    starts = Steps.hourly(inputs).opens_run.values | [rng.random() < 0.5 for _ in inputs.members["hour"]]
    program = build_model(inputs, Steps(inputs, np.flatnonzero(starts))).program
    assert program.objective(solvers["highs"].solve(program).x) <= optimum + 1e-7 * abs(optimum)


@pytest.mark.parametrize("hours_per_part", [2, 730])
def test_the_optimum_lies_between_the_bounds(plan, monkeypatch, hours_per_part):
    monkeypatch.setattr(hourly_run, "HOURS_PER_PART", hours_per_part)
    statuses = []

    @settings(max_examples=8)
    @given(seed=seeds, gap=st.sampled_from([2, 10, 40]), name=st.sampled_from(["cbc", "highs"]))
    def holds(seed, gap, name):
        model = random_model(seed, hours=(6, 14))
        optimum, outcome = Reference(model).solve(), plan(as_tables(model), name, gap)
        statuses.append(outcome.status)
        if optimum is None:
            assert outcome.status == "infeasible"
            return
        assert outcome.status in ("within_gap", "optimal"), outcome.problems
        slack = 1e-7 * abs(optimum)
        assert outcome.lower_bound - slack <= optimum <= outcome.objective + slack
        assert outcome.objective - outcome.lower_bound <= gap / 100 * abs(outcome.objective)

    holds()
    assert statuses.count("within_gap") > len(statuses) / 3


def test_alike_neighbours_are_merged_but_never_across_runs():
    inputs = inputs_of(tables(Hours="hour,period; 1,a; 2,a; 3,a; 4,a; 5,b; 6,b"))
    runs = Steps(inputs, np.array([0, 4]))
    assert split(runs, np.array([[1, 1, 1.1, 5, 5, 5]]), 3).starts.tolist() == [0, 3, 4]


def test_the_command_gives_both_bounds_at_full_resolution(tmp_path, plan, solver):
    source = save(tmp_path / "plan.xlsx", WEATHER)
    done = CliRunner().invoke(commands, ["solve", str(source), "--gap", "3", "--solver", solver, "--json"])
    printed = json.loads(done.stdout)
    assert (done.exit_code, printed["status"]) == (0, "within_gap")
    assert 0.97 * printed["objective"] <= printed["lower_bound"] <= plan(source).objective <= printed["objective"]
    summary = sheet_text(printed["output"], "Summary")
    assert "lower bound" in summary.lower() and "ptimal" not in summary and "Least-cost" not in summary
    assert "merged into" in sheet_text(printed["output"], "Analyst")
    assert sheet_text(printed["output"], "Prices").count("North") == 2 * 480


def test_the_bounds_are_shown_as_they_close_and_end_in_the_exact_model(tmp_path):
    source = save(tmp_path / "plan.xlsx", weather_model(96))
    done = CliRunner().invoke(commands, ["solve", str(source), "--gap", "1e-9"])
    assert done.stderr.count("upper bound") > 1 and "the exact model" in done.stderr
    assert "Optimal" in done.stdout


@pytest.mark.parametrize(("rise", "tries"), [(0.0, 1), (1.0, 0)], ids=["settled", "still rising"])
def test_a_model_that_is_soon_solved_exactly_gets_one_try_at_most(tmp_path, monkeypatch, rise, tries):
    monkeypatch.setattr(closing, "_THOROUGH_FROM_ROWS", 10**6)
    monkeypatch.setattr(closing, "gap_of", lambda new, old: rise)
    source = save(tmp_path / "plan.xlsx", weather_model(96))
    done = CliRunner().invoke(commands, ["solve", str(source), "--gap", "1e-9"])
    assert done.stderr.count("upper bound") == tries
    assert "Optimal" in done.stdout


def test_a_time_limit_keeps_the_best_plan_so_far(solver):
    class OutOfTime(Progress):
        def say(self, line):
            if "upper bound" in line:
                started.limit_time(1e-9)

    with Solver(solver) as started:
        outcome = Planner(started, OutOfTime(), gap=1e-6).plan(checked(tables(WEATHER)))
    assert (outcome.status, outcome.problems[0].code) == ("stopped", "time-limit")
    assert outcome.lower_bound < outcome.objective
    assert "FAILED" not in column(outcome, "Checks", "result")


@pytest.mark.parametrize("most", [1, 130], ids=["at any resolution", "only at the peak"])
def test_an_infeasible_model_is_explained(plan, most):
    limits = {"MaxCapacity": f"Gas,Wind,Solar; {most},0,0", "MaxStorageCapacity": "value; 0"}
    assert plan(tables(weather_model(96), limits, AnnualEmissionLimit=None), gap=5).status == "infeasible"


def test_scenarios_are_compared_within_a_gap(tmp_path):
    model = tables(WEATHER, VariableCost="technology,value,scenario; Gas,90,; Gas,150,Dear")
    outcome = esm_xl.compare(model, tmp_path / "out.xlsx", gap=5, jobs=1, solver="highs")
    assert [run.status for run in outcome.runs.values()] == ["within_gap"] * 2 and outcome.status == "within_gap"
    assert "ptimal" not in sheet_text(outcome.output, "Summary")


def test_a_quicker_way_is_suggested_before_solving(solvers):
    told, progress = [], Progress()
    progress.say = progress.begin = told.append
    Planner(solvers["cbc"], progress).plan(checked(tables()))
    assert "--gap 1" in told[told.index("solve") - 1]


def test_a_small_model_is_solved_exactly(plan, monkeypatch):
    monkeypatch.undo()
    outcome = plan(tables(weather_model(96)), gap=50)
    assert (outcome.status, outcome.lower_bound) == ("optimal", pytest.approx(outcome.objective))
