"""A plan's builds held fixed. ONE_PLANT's plan is 60 MW of Gas: 3000 for capacity, and 10 for each MWh."""

import json

import openpyxl
import pytest
from click.testing import CliRunner

import esm_xl
from esm_xl.cli.futures_commands import stress as stress_command
from esm_xl.workflows.studies import local
from tests.futures import one_solver  # noqa: F401
from tests.helpers import ACROSS_A_LINK, SOLAR_AND_BATTERY, column, save, settings, sheet_text, tables

FORMAT_2 = {"Settings": settings(FormatVersion=2)}
FUTURES = {
    "Demand": "value,scenario; 100,; 150,High; 150,Priced",
    "UnmetDemandPenalty": "value,scenario; 200,Priced",
    "EmissionRatio": "value; 0.5",
    "AnnualEmissionLimit": "value,scenario; 30,Cap",
    "MaxCapacity": "value,scenario; 0,Cap",
    "MaxAnnualProduction": "value,scenario; 70,Drought",
}


def builds(**rows):
    """A plan that was typed, as an outcome."""
    given = tables(**{"NewCapacity": "year,region,technology,value; 2030,North,Gas,60"} | rows)
    return esm_xl.Outcome("optimal", tables={name: given[name] for name in {"NewCapacity", *rows}})


@pytest.fixture(scope="module")
def stress(one_solver):  # noqa: F811
    return lambda source, plan, **options: esm_xl.stress(source, plan=plan, **{"regret": False} | one_solver | options)


@pytest.fixture(scope="module")
def study(tmp_path_factory, one_solver):  # noqa: F811
    folder = tmp_path_factory.mktemp("stress")
    source, plan = save(folder / "plan.xlsx", FUTURES), folder / "results.xlsx"
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("esm_xl.workflows.solve.Solver", local.Solver)
        esm_xl.solve(source, plan, solver="highs")
    arguments = [str(source), "--plan", str(plan), "--json", "--jobs", "1", "--solver", "highs"]
    done = CliRunner().invoke(stress_command, arguments)
    assert done.exit_code == 0, done.output
    return folder, json.loads(done.stdout)


@pytest.mark.parametrize(
    ("scenario", "cost", "best_cost", "regret", "unmet_energy", "hours", "depth", "emissions", "broken_limits"),
    [
        ("Base", 4000, 4000, 0, 0, 0, 0, 50, 0),
        # Hour 2 wants 90 MW. Its own plan builds them: 90 * 50 + 1500.
        ("Priced", 3000 + 1200 + 30 * 200, 6000, 4200, 30, 1, 30, 60, 0),
        ("High", 3000 + 1200, 6000, None, 30, 1, 30, 60, 0),
        # Demand comes before a target, and a limit on the resource before demand.
        ("Cap", 4000, None, None, 0, 0, 0, 50, 2),
        ("Drought", 3700, None, None, 30, 1, 30, 35, 0),
    ],
)
def test_each_scenarios_figures(
    study, scenario, cost, best_cost, regret, unmet_energy, hours, depth, emissions, broken_limits
):
    expected = {name: value for name, value in locals().items() if name != "study"}
    _, printed = study
    (row,) = [row for row in printed["figures"]["scenarios"] if row["scenario"] == scenario]
    assert {name: row[name] for name in expected} == pytest.approx(expected)
    assert {"name": scenario, "status": "optimal", "objective": pytest.approx(cost)} in printed["runs"]


def test_the_page_of_findings(study):
    folder, printed = study
    page = sheet_text(folder / "plan_stress.xlsx", "Summary")
    assert "It meets all demand and every limit in Base." in page
    assert "In High, Power is short in 2030 by 30 MWh (20% of demand), in 1 hour, and up to 30 MW at once." in page
    assert "The highest regret is in Priced, where it costs 4.2 thousand USD (70%) more" in page
    assert len(openpyxl.load_workbook(folder / "plan_stress.xlsx")["Summary"]._charts) == 4
    assert "Cap | AnnualEmissionLimit | 2030 | 30 | 50" in sheet_text(folder / "plan_stress.xlsx", "BrokenLimits")
    problems = {(problem["code"], problem["sheet"], problem["cell"]) for problem in printed["problems"]}
    assert {("limit-broken", "AnnualEmissionLimit", "A2"), ("no-best-plan", None, None)} <= problems


def test_a_run_is_reused_only_for_the_same_plan(study, stress, monkeypatch):
    folder, _ = study
    again = {"output": folder / "plan_stress.xlsx", "scenarios": "High"}
    larger = builds(NewCapacity="year,region,technology,value; 2030,north,GAS,90")
    assert stress(folder / "plan.xlsx", larger, **again).runs["High"].objective == pytest.approx(6000)
    monkeypatch.setattr(local, "execute", lambda *_: pytest.fail("Solved again."))
    assert column(stress(folder / "plan.xlsx", folder / "results.xlsx", **again), "Shortage", "unmet") == pytest.approx(
        [30]
    )


def test_storage_and_links_are_held(stress):
    # 100 MW of sun serve 40. A battery of 40 MWh is half full: it takes 20/0.9, and gives back 20 * 0.8.
    plan = builds(
        NewCapacity="year,region,technology,value; 2030,North,Solar,100",
        NewStorageEnergyCapacity="year,region,storage,fuel,value; 2030,North,Battery,Power,40",
    )
    stored = stress(tables(SOLAR_AND_BATTERY), plan)
    assert column(stored, "Scenarios", "unmet_energy") == pytest.approx([60 - 16])
    assert stored.runs["Base"].objective == pytest.approx(100 * 5 + 40 * 5)

    plan = builds(
        NewCapacity="year,region,technology,value; 2030,South,Gas,100",
        NewTransmissionCapacity="year,link,value; 2030,Line,45",
    )
    lumpy = {"MinTransmissionBuild": "value; 50", "MaxTransmissionCapacity": "value; 500"}
    linked = stress(tables(ACROSS_A_LINK, lumpy), plan)
    assert column(linked, "ShortageByHour", "depth", region="North", hour=2) == pytest.approx([15])
    assert column(linked, "BrokenLimits", "off_by", parameter="MinTransmissionBuild") == pytest.approx([5])


GAS_SUPPLY = {
    "Technologies": "technology; Gas; Well",
    "Fuels": "fuel; Power; Methane",
    "OutputRatio": "technology,fuel,value; Gas,Power,1; Well,Methane,1",
}


def test_a_free_supplier_is_not_held_but_its_limit_holds(stress):
    # The plan's well is too small for a worn plant. It grows, up to its limit.
    worn = {"InputRatio": "technology,fuel,value; Gas,Methane,3", "MaxCapacity": "technology,value; Well,150"}
    plan = builds(NewCapacity="year,region,technology,value; 2030,North,Gas,60; 2030,North,Well,120")
    assert column(stress(tables(GAS_SUPPLY, worn), plan), "Scenarios", "unmet_energy") == pytest.approx([60 - 150 / 3])


def test_a_free_technology_that_grows_to_serve_demand_is_told(stress):
    shedding = {"Technologies": "technology; Gas; Shedding", "VariableCost": "technology,value; Gas,10; Shedding,900"}
    outcome = stress(tables(shedding, Demand="value; 150"), builds())
    assert "demand is served with more of Shedding than the plan has" in outcome.findings[1]


def test_fuel_for_what_must_operate_and_annual_demand_can_be_short(stress):
    # Gas must make 60 MW in both hours, from 120 MW of methane, and the well gives 100. 20 MWh of power are to spare.
    changes = {
        "InputRatio": "technology,fuel,value; Gas,Methane,2",
        "TagDispatchableTechnology": "technology,value; Gas,0",
        "InvestmentCost": "value; 1000",
        "CapacityFactor": "value; 1",
        "AnnualDemand": "fuel,value; Power,50",
    }
    plan = builds(NewCapacity="year,region,technology,value; 2030,North,Gas,60; 2030,North,Well,100")
    shortage = stress(tables(FORMAT_2, GAS_SUPPLY, changes), plan).tables["Shortage"]
    assert dict(zip(shortage["fuel"], shortage["unpriced"], strict=True)) == pytest.approx({"Power": 30, "Methane": 40})


def test_a_project_comes_when_the_scenario_allows_and_closures_adapt(stress):
    changes = {
        "Years": "year; 2030; 2031",
        "Technologies": "technology; Gas; Coal",
        "InvestmentCost": "value; 1000",
        "Plants": "plant,region,technology,capacity,status,start,scenario; Old,North,Coal,25,existing,,;"
        "New,North,Gas,60,candidate,2030,; New,North,Gas,60,candidate,2031,Late",
        "TagRetirable": "technology,value; Coal,1",
        "FixedCost": "technology,value; Coal,5",
    }
    plan = builds(
        Projects="year,plant,region,technology,value; 2030,New,North,Gas,60",
        RetiredCapacity="year,region,technology,value; 2030,North,Coal,25; 2031,North,Coal,25",
        EmissionPrices="year; 2030; 2031",
    )
    outcome = stress(tables(FORMAT_2, changes), plan, scenarios="Late")
    assert column(outcome.runs["Late"], "Projects", "year") == [2031]
    assert column(outcome, "Shortage", "unmet") == pytest.approx([100 - 2 * 25])
    assert "stays open: up to 25 MW in Late (North, Coal in 2030)" in outcome.findings[-1]
    assert [problem.sheet for problem in outcome.problems if problem.code == "plan-differs"] == ["Plants"]


def test_rounding_in_the_last_digits_is_no_shortage(stress):
    plan = builds(NewCapacity=f"year,region,technology,value; 2030,North,Gas,{60 * (1 - 3e-8)}")
    assert stress(tables(), plan).findings[0] == "The plan meets all demand and every limit in Base."


@pytest.mark.parametrize(
    ("rows", "code", "words"),
    [
        ("year,region,technology,value; 2030,North,Gaz,60", "plan-mismatch", "names 'Gaz', which is not on the sheet"),
        ("year,region,technology,value; 2025,North,Gas,60", "plan-mismatch", "The plan is for 2025, but"),
        ("year,region,technology,value; 2030,North,Gas,lots", "not-a-plan", "a value that is a number"),
        ("year,region,technology,value; 2030,North,Gas,-1", "not-a-plan", "0 or more"),
        ("year,region,technology,Base; 2030,North,Gas,60", "not-a-plan", "not that of one plan"),
    ],
)
def test_a_plan_that_does_not_fit_is_refused(stress, rows, code, words):
    outcome = stress(tables(), builds(NewCapacity=rows))
    assert (outcome.status, [problem.code for problem in outcome.problems]) == ("invalid", [code])
    assert words in outcome.problems[0].message


def test_a_file_that_is_no_plan_or_is_the_output_is_refused(study, stress):
    folder, _ = study
    results = folder / "results.xlsx"
    for plan, output, code in (
        (folder / "plan.xlsx", None, "not-a-plan"),
        (folder / "absent.xlsx", None, "file-missing"),
        (results, results, "output-is-input"),
    ):
        assert [problem.code for problem in stress(tables(), plan, output=output).problems] == [code]
