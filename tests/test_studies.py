"""Scenarios, compare and sweep."""

import json
import os
import signal
import subprocess
import time
import zipfile

import pytest

import esm_xl
from esm_xl.checks import Checker
from esm_xl.workflows.planner import Planner
from esm_xl.workflows.progress import Progress
from esm_xl.workflows.studies import ledger, local
from esm_xl.workflows.studies.runs import Options
from esm_xl.workflows.studies.sweep import run_sweep
from esm_xl.workflows.studies.sweep_designs import SweepRequest
from esm_xl.workflows.studies.variations import parse_variations
from tests.helpers import (
    COMMAND,
    TWO_FUELS,
    checked,
    inputs_of,
    places,
    run,
    run_json,
    save,
    sheet_text,
    sheet_values,
    tables,
    values_of,
)
from tests.random_models import weather_model

# The plant costs 3000, and makes 100 MWh.
COSTS = {"VariableCost": "technology,value,scenario; Gas,10,; *,20,Costly; *,5,Cheap"}


def objectives(outcome):
    return {name: found.objective and round(found.objective, 6) for name, found in outcome.runs.items()}


def test_a_scenario_overrides_more_specific_base_rows_and_settings():
    model = tables(COSTS, Settings="setting,value,scenario; DiscountRate,0.05,; DiscountRate,0.08,Costly")
    base, costly = inputs_of(model), inputs_of(model, "costly")
    assert (values_of(base, "VariableCost").item(), base.settings["DiscountRate"]) == (10, 0.05)
    assert (values_of(costly, "VariableCost").item(), costly.settings["DiscountRate"]) == (20, 0.08)


@pytest.mark.parametrize(("parents", "cost"), [("Costly, Cheap", 5), ("Cheap, Costly", 20)])
def test_later_scenarios_win(parents, cost):
    listed = [["scenario", "based_on"], ["Costly", None], ["Cheap", None], ["Both", parents]]
    assert values_of(inputs_of(tables(COSTS, Scenarios=listed), "Both"), "VariableCost").item() == cost


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"Scenarios": "scenario; Costly"}, ("unknown-scenario", "VariableCost", "C4")),
        ({"Scenarios": "scenario,based_on; Costly,Cheep; Cheap,"}, ("unknown-scenario", "Scenarios", "B2")),
        ({"Scenarios": "scenario,based_on; Costly,Cheap; Cheap,Costly"}, ("scenario-cycle", "Scenarios", "B3")),
        ({"FixedCost": "value,scenario; -1,Costly"}, ("out-of-range", "FixedCost", "A2")),
        ({"DemandProfile": "hour,value,scenario; *,.5,; 1,9,Costly"}, ("profile-sum", "DemandProfile", "B3")),
    ],
)
def test_every_scenario_is_checked(changes, expected):
    assert places(tables(COSTS, changes)) == [("error", *expected)]


def test_one_scenario_is_solved_by_name():
    assert esm_xl.solve(tables(COSTS), scenario="Costly").objective == pytest.approx(5000)
    assert "Did you mean 'Costly'?" in esm_xl.solve(tables(COSTS), scenario="Costli").problems[0].message


def test_the_comparison(tmp_path):
    code, printed = run_json("compare", save(tmp_path / "plan.xlsx", COSTS), "--jobs", 2)
    path = tmp_path / "plan_comparison.xlsx"
    assert (code, printed["status"], printed["output"]) == (0, "optimal", str(path))
    assert printed["runs"] == [
        {"name": name, "status": "optimal", "objective": pytest.approx(cost)}
        for name, cost in (("Base", 4000), ("Costly", 5000), ("Cheap", 3500))
    ]
    assert "Difference from Base | USD | 1000 | -500" in sheet_text(path, "Summary")
    assert "Variable | 1000 | 2000 | 500 | 1000 | -500" in sheet_text(path, "Costs")
    assert sheet_values(path, "InputDifferences")[1][4:] == [10, 20, "VariableCost!B2", "VariableCost!B3"]


def test_a_bad_run_is_explained_and_does_not_stop_the_rest(tmp_path):
    model = tables(COSTS, MaxCapacity="value,scenario; 45,Tight", DemandProfile="value,scenario; 9,Wrong")
    outcome = esm_xl.compare(model, tmp_path / "out.xlsx", scenarios=["Tight", "Wrong", "Costly"], jobs=1)
    assert [found.status for found in outcome.runs.values()] == ["infeasible", "invalid", "optimal"]
    assert outcome.status == "infeasible" and objectives(outcome)["Costly"] == 50 * 50 + 2000
    assert "In Tight: Power in North cannot be supplied" in sheet_text(outcome.output, "Analyst")


def test_a_run_that_fails_does_not_stop_the_rest():
    model = tables(COSTS, Settings="setting,value,scenario; DiscountRate,0.05,; Solver,none,Costly")
    outcome = esm_xl.compare(model, jobs=1)
    assert outcome.status == "stopped" and objectives(outcome) == {"Base": 4000, "Costly": None, "Cheap": 3500}


def test_only_runs_whose_inputs_changed_are_solved_again(tmp_path, monkeypatch):
    solved, execute = [], local.execute
    first = esm_xl.compare(tables(COSTS), tmp_path / "out.xlsx", jobs=1)
    monkeypatch.setattr(local, "execute", lambda *given: solved.append(given[1].inputs.scenario) or execute(*given))
    changed = tables(VariableCost=COSTS["VariableCost"].replace("20", "30"))
    again = esm_xl.compare(changed, tmp_path / "out.xlsx", jobs=1)
    assert solved == ["Costly"] and objectives(again) == {"Base": 4000, "Costly": 6000, "Cheap": 3500}
    assert again.runs["Base"].tables["Costs"].equals(first.runs["Base"].tables["Costs"])


def sweep(output, option):
    request = SweepRequest(parse_variations([option], []))
    return run_sweep(Progress(), tables(), output, request, None, Options(jobs=1))


def test_a_second_sweep_keeps_the_first_ones_runs(tmp_path, monkeypatch):
    sweep(tmp_path / "out.xlsx", "VariableCost=1,2")
    sweep(tmp_path / "out.xlsx", "VariableCost=3")
    monkeypatch.setattr(local, "execute", lambda *_: pytest.fail("Solved again."))
    assert list(objectives(sweep(tmp_path / "out.xlsx", "VariableCost=1,2,3")).values()) == [3100, 3200, 3300]
    assert sorted(path.name for path in tmp_path.iterdir()) == ["out.xlsx", "out_runs"]


def test_a_sweep_solves_its_first_run_before_it_prepares_the_rest(tmp_path, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    prepared, check = [], Checker.check
    monkeypatch.setattr(Checker, "check", lambda *given: prepared.append(1) or check(*given))
    monkeypatch.setattr(local, "execute", interrupt)
    with pytest.raises(KeyboardInterrupt):
        sweep(tmp_path / "out.xlsx", "VariableCost=1:2000:2000")
    assert len(prepared) < 5


def test_a_sweep_is_reported_with_no_room_for_its_inputs_or_its_saved_runs(tmp_path, monkeypatch):
    monkeypatch.setattr(ledger, "_FLOWS_REMEMBERED", 0)
    (tmp_path / "out_runs").write_text("A file where the folder would be")
    other_model = save(tmp_path / "out.xlsx").read_bytes()
    outcome = sweep(tmp_path / "out.xlsx", "VariableCost=1,2")
    assert (outcome.status, list(objectives(outcome).values())) == ("optimal", [3100, 3200])
    assert [problem.code for problem in outcome.problems][-2:] == ["runs-not-saved", "output-kept"]
    assert (tmp_path / "out_kept.xlsx").read_bytes() == other_model


def test_a_filter_that_names_no_member_stops_the_sweep(tmp_path):
    outcome = sweep(tmp_path / "out.xlsx", "VariableCost[technology=Gaz]=1,2")
    assert (outcome.status, outcome.problems[0].code, outcome.runs) == ("invalid", "unknown-name", {})


@pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals")
def test_an_interrupted_sweep_picks_up_where_it_stopped(tmp_path):
    call = ["sweep", save(tmp_path / "plan.xlsx"), "--set", "VariableCost=1:30:30", "--jobs", "1"]
    with subprocess.Popen([*COMMAND, *call, "--json"], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as command:
        while command.poll() is None and not list(tmp_path.glob("plan_sweep_runs/*.json")):
            time.sleep(0.005)
        command.send_signal(signal.SIGINT)
        assert json.loads(command.communicate()[0])["problems"][0]["code"] == "interrupted"
    kept, done = len(list(tmp_path.glob("plan_sweep_runs/*.json"))), run(*call)
    assert 0 < kept < 30 and done.stderr.count("is optimal") == 30 - kept
    header, *rows = sheet_values(tmp_path / "plan_sweep.xlsx", "Runs")
    assert [row[header.index("objective")] for row in rows] == pytest.approx([3000 + 100 * n for n in range(1, 31)])


def test_a_grid_with_a_filter_and_its_tornado(tmp_path):
    # Gas, at 10 times the factor plus half the carbon price, serves all 100 MWh unless Clean, at 30, is cheaper.
    options = ["--set", "CarbonPrice=0,20", "--scale", "VariableCost[technology=Gas]=0.5:2.5:3"]
    code, printed = run_json("sweep", save(tmp_path / "plan.xlsx", TWO_FUELS), *options)
    assert code == 0
    assert [found["objective"] for found in printed["runs"]] == pytest.approx([500, 1500, 2500, 1500, 2500, 3000])
    assert "At the lowest value | 0 | 0 | At the highest value | 2000 | 1000" in sheet_text(
        printed["output"], "ChartData"
    )
    with zipfile.ZipFile(printed["output"]) as packed:
        charts = "".join(packed.read(name).decode() for name in packed.namelist() if "charts/chart" in name)
    assert '<c:barDir val="bar"/>' in charts and "<c:scatterChart>" in charts


def test_a_neighbour_starts_from_the_last_solution_and_has_the_same_optimum(plan, solvers, solver):
    planner = Planner(solvers[solver], Progress())
    for cost in (90, 91):
        model = tables(weather_model(96), VariableCost=f"Gas; {cost}")
        found = planner.plan(checked(model))
        assert found.objective == pytest.approx(plan(model, solver).objective, rel=1e-9)
    assert planner.basis and planner.wasted_starts == 0


def test_a_start_that_does_not_pay_is_given_up(plan, solvers, solver):
    planner = Planner(solvers[solver], Progress())
    for cost in (1e3, 1e7, 1e3, 1e7):
        model = tables(weather_model(300), InvestmentCostStorage=f"value; {cost}")
        assert planner.plan(checked(model)).objective == pytest.approx(plan(model, solver).objective, rel=1e-9)
    assert planner.wasted_starts == 2
