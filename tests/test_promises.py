"""What release 0.1.0 gave to scripts still works.

The names are written out here, and not read from the source, so that renaming one fails a test. Add to the lists with
each release, and never take from them.
"""

import csv
import json
import sys
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
import xlsxwriter
from click.testing import CliRunner
from distributed import LocalCluster

import esm_xl
from esm_xl.cli.commands import commands
from tests.file_formats import csv_folder
from tests.helpers import ACROSS_A_LINK, SOLAR_AND_BATTERY, TWO_FUELS, save, settings, sheets, tables

JSON_KEYS = {"status", "objective", "output", "problems", "seconds"}
PROBLEM_KEYS = {"severity", "code", "sheet", "cell", "message"}
STAGES = {"read", "check", "build", "solve", "write"}

RESULT_PAGES = {"Summary", "Report", "Analyst", "Charts", "Dispatch", "Contents", "Warnings", "Run"}
RESULT_COLUMNS = {
    "Costs": "year region kind name component value discounted",
    "AnnualCosts": "year component value",
    "BindingLimits": "parameter year region name limit unit relax_by worth cell",
    "AccumulatedCapacity": "year region technology value",
    "NewCapacity": "year region technology value",
    "AnnualProduction": "year region technology fuel value",
    "AnnualTechnologyEmissions": "year region technology value",
    "EnergyBalance": "year region fuel flow name value",
    "TechnologyEconomics": "year region technology capacity production utilisation capital_cost running_cost "
    "fuel_cost levelised_cost revenue average_price",
    "AnnualPrices": "year region fuel value consumption",
    "EmissionPrices": "year value",
    "AccumulatedStorageCapacity": "year region storage fuel value",
    "NewStorageEnergyCapacity": "year region storage fuel value",
    "AccumulatedTransmissionCapacity": "year link value",
    "NewTransmissionCapacity": "year link value",
    "AnnualTrade": "year from_region to_region fuel exported imported",
    "TotalCost": "year region technology value",
    "SalvageValue": "year region technology value",
    "TotalStorageCost": "year region storage value",
    "StorageSalvageValue": "year region storage value",
    "TotalTransmissionCost": "year link value",
    "TransmissionSalvageValue": "year link value",
    "TradeCost": "year value",
    "UnmetDemandCost": "year value",
    "Prices": "year region fuel hour value",
    "DemandRate": "year region hour fuel value",
    "UnmetDemand": "year region hour fuel value",
    "FuelProductionByTechnology": "year region hour technology fuel value",
    "FuelUseByTechnology": "year region hour technology fuel value",
    "Curtailment": "year region hour fuel value",
    "StorageCharge": "year region hour storage fuel value",
    "StorageDischarge": "year region hour storage fuel value",
    "StorageLevel": "year region hour storage fuel value",
    "Export": "year hour from_region to_region fuel value",
    "Import": "year hour from_region to_region fuel value",
    "Checks": "rule violation relative tolerance where result",
}
LONG_NAMES = {"AccumulatedStorageCapacity": "AccumulatedStorageEnergyCapacity"}
STUDY_INDICES = {
    "Costs": "year region kind name component",
    "Capacity": "year region technology",
    "NewCapacity": "year region technology",
    "Production": "year region technology fuel",
    "Emissions": "year region technology",
    "Prices": "year region fuel",
    "EmissionPrices": "year",
    "Storage": "year region storage fuel",
    "Transmission": "year link",
}
DIFFERENCE_COLUMNS = "scenario input about unit base_value value base_cell cell"

# Every table has rows: solar power is stored and sent North, and a boiler that may burn too little leaves some heat
# unserved. The existing stove must run, in a region that wants no heat.
EVERYTHING = SOLAR_AND_BATTERY | ACROSS_A_LINK | {
    "Technologies": "technology; Solar; Boiler; Stove",
    "Fuels": "fuel; Power; Heat",
    "Demand": "region,value; North,100",
    "OutputRatio": "technology,fuel,value; Solar,Power,1; Boiler,Heat,1; Stove,Heat,1",
    "InputRatio": "technology,fuel,value; Boiler,Power,1",
    "TagDispatchableTechnology": "technology,value; Solar,no; Stove,no",
    "CapacityFactor": "hour,technology,value; 1,Solar,1; 2,Solar,0; *,Stove,1; *,Boiler,1",
    "ResidualCapacity": "region,technology,value; South,Stove,5",
    "MaxCapacity": "region,technology,value; North,Solar,0; North,Stove,0; South,Stove,5; South,Boiler,0",
    "StorageDischargeEfficiency": "fuel,value; Power,0.8",
    "TradeCostFactor": "value; 0.001",
    "EmissionRatio": "technology,value; Boiler,1",
    "AnnualEmissionLimit": "value; 80",
    "UnmetDemandPenalty": "value; 500",
    "VariableCost": "value,scenario; 1,; 2,Dear",
}  # fmt: skip

# The one plant costs 3000 and makes 100 MWh, so the optimum is 4000 in Base, 5000 in Dear and 3500 in Cheap.
SCENARIOS = {"VariableCost": "value,scenario; 10,; 20,Dear; 5,Cheap"}


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))


@pytest.fixture(scope="module")
def scheduler():
    """A real one, in this process and on loopback."""
    loopback = {"protocol": "tcp://", "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=1, threads_per_worker=1, processes=False, **loopback) as cluster:
        yield cluster.scheduler_address


def call(line):
    return CliRunner().invoke(commands, line.split())


def call_json(line):
    done = call(f"{line} --json")
    return done.exit_code, json.loads(done.stdout)


def headers(path):
    return {sheet.title: [cell.value for cell in sheet[1] if cell.value] for sheet in openpyxl.load_workbook(path)}


def assert_starts_with(found, promised):
    """A later release may add columns, but only after those that a script may find by their place."""
    promised = promised.split() if isinstance(promised, str) else promised
    assert list(found)[: len(promised)] == promised


# Python


def test_read_and_its_error():
    found = esm_xl.read(source=save(Path("plan.xlsx")))
    assert found["Demand"].loc["D2"].to_dict() == {"year": "*", "region": "North", "fuel": "Power", "value": 100}
    with pytest.raises(esm_xl.InputError) as refusal:
        esm_xl.read("none.xlsx")
    assert [problem.code for problem in refusal.value.problems] == ["file-missing"]


def test_check_and_a_problem():
    outcome = esm_xl.check(source=save(Path("plan.xlsx"), FixedCost="value; -1"), annotate="copy.xlsx")
    problem = next(problem for problem in outcome.problems if problem.severity == "error")
    assert isinstance(outcome, esm_xl.Outcome) and isinstance(problem, esm_xl.Problem)
    assert (outcome.status, outcome.objective, outcome.output) == ("invalid", None, Path("copy.xlsx"))
    assert (problem.code, problem.sheet, problem.cell) == ("out-of-range", "FixedCost", "A2")
    assert {key: getattr(problem, key) for key in PROBLEM_KEYS} in outcome.as_json()["problems"]


def test_solve_and_an_outcome():
    options = {"solver": "highs", "time_limit": 600, "scenario": "Dear", "gap": 1, "csv": "tables"}
    outcome = esm_xl.solve(source=tables(SCENARIOS), output="out.xlsx", **options)
    assert outcome.status in ("optimal", "within_gap") and outcome.objective == pytest.approx(5000, rel=0.01)
    assert outcome.lower_bound == pytest.approx(5000, rel=0.01)
    assert (outcome.output, outcome.runs) == (Path("out.xlsx"), {})
    assert outcome.seconds.keys() >= {*STAGES, "audit"}
    assert outcome.as_json().keys() >= {*JSON_KEYS, "lower_bound"}
    assert Path("tables/Costs.csv").exists()


@pytest.mark.parametrize("where", ["jobs", "scheduler"])
def test_compare(scheduler, where):
    options = {"solver": "highs", "time_limit": 600, "gap": 0, where: 1 if where == "jobs" else scheduler}
    outcome = esm_xl.compare(source=tables(SCENARIOS), output="out.xlsx", scenarios=["Cheap"], **options)
    assert outcome.runs["Cheap"].objective == pytest.approx(3500) and "Dear" not in outcome.runs


def test_the_version():
    assert esm_xl.__version__ in call("--version").stdout


# Commands


def test_template_and_export():
    save(Path("plan.xlsx"), SCENARIOS)
    for line, written in {
        "template empty.xlsx": "empty.xlsx",
        "template example.xlsx --example starter": "example.xlsx",
        "template filled.xlsx --from plan.xlsx": "filled.xlsx",
        "export plan.xlsx plan.lp --scenario Dear": "plan.lp",
        "export plan.xlsx plan.mps": "plan.mps",
        "export plan.xlsx copy.xlsx": "copy.xlsx",
        "export plan.xlsx folder": "folder/Demand.csv",
    }.items():
        assert call(line).exit_code == 0 and Path(written).exists(), line
    for flag in ("-h", "--help"):
        assert all(example in call(f"template {flag}").stdout for example in ("starter", "national", "sector_coupling"))


def test_the_check_command():
    save(Path("plan.xlsx"))
    status, printed = call_json("check plan.xlsx --annotate copy.xlsx")
    assert (status, printed["status"], printed["output"]) == (0, "valid", "copy.xlsx")
    assert printed.keys() >= JSON_KEYS and printed["seconds"].keys() >= STAGES
    assert printed["problems"][0].keys() >= PROBLEM_KEYS


def test_the_solve_command():
    save(Path("plan.xlsx"), SCENARIOS)
    flags = "-o out.xlsx --solver highs --time-limit 600 --scenario Dear --gap 1 --csv tables"
    status, printed = call_json(f"solve plan.xlsx {flags}")
    assert (status, printed["output"]) == (0, "out.xlsx") and Path("tables/Costs.csv").exists()
    assert [printed["objective"], printed["lower_bound"]] == pytest.approx([5000, 5000], rel=0.01)


@pytest.mark.parametrize("command", ["compare plan.xlsx", "sweep plan.xlsx --set FixedCost=0"])
def test_the_flags_that_studies_share(scheduler, command):
    save(Path("plan.xlsx"), SCENARIOS)
    flags = f"--output out.xlsx --scenario Dear --solver highs --time-limit 600 --gap 0 --scheduler {scheduler}"
    status, printed = call_json(f"{command} {flags}")
    assert (status, printed["output"]) == (0, "out.xlsx")
    assert printed["runs"][-1].keys() >= {"name", "status", "objective"}
    assert printed["runs"][-1]["objective"] == pytest.approx(5000)


@pytest.mark.parametrize(
    ("changes", "flags", "exit_status", "status", "output"),
    [
        ({}, "", 0, "optimal", "plan_results.xlsx"),
        ({"FixedCost": "value; -1"}, "", 1, "invalid", None),
        ({"MaxCapacity": "value; 1"}, "", 3, "infeasible", "plan_no_solution.xlsx"),
        ({"VariableCost": "value; -500"}, "", 3, "unbounded", "plan_no_solution.xlsx"),
        ({}, "--time-limit 1e-9", 4, "stopped", None),
    ],
)
def test_exit_statuses(changes, flags, exit_status, status, output):
    save(Path("plan.xlsx"), changes)
    found, printed = call_json(f"solve plan.xlsx {flags}")
    assert (found, printed["status"], printed["output"]) == (exit_status, status, output)
    assert exit_status != 3 or "No solution" in headers(output)


def test_a_wrong_call_has_exit_status_2():
    assert call("solve").exit_code == 2


# Results


def test_the_result_sheets_tables_and_files():
    outcome = esm_xl.solve(tables(EVERYTHING), "out.xlsx", csv="tables")
    written = headers("out.xlsx")
    assert next(iter(written)) == "Summary" and written.keys() >= RESULT_PAGES
    assert_starts_with(written["Warnings"], "severity code sheet cell message")
    for sheet, columns in RESULT_COLUMNS.items():
        name = LONG_NAMES.get(sheet, sheet)
        assert_starts_with(written[sheet], columns)
        assert name in list(outcome.tables)
        assert_starts_with(outcome.tables[name], columns)
        with Path("tables", f"{name}.csv").open(encoding="utf-8-sig", newline="") as file:
            assert_starts_with(next(csv.reader(file)), columns)


def test_a_table_is_found_by_its_sheet_as_well_as_by_its_long_name(plan):
    found = plan(tables(SOLAR_AND_BATTERY)).tables
    for sheet, name in LONG_NAMES.items():
        pd.testing.assert_frame_equal(found[sheet], found[name])


def test_the_comparison_sheets_and_tables():
    outcome = esm_xl.compare(tables(EVERYTHING), "out.xlsx", jobs=1)
    written = headers("out.xlsx")
    assert written.keys() >= {"Summary", "Charts", "Problems", "Run"}
    for name, indices in STUDY_INDICES.items():
        assert_starts_with(written[name], [*indices.split(), "Base", "Dear", "Dear − Base"])
        assert_starts_with(outcome.tables[name], f"scenario {indices} value")
    assert_starts_with(written["InputDifferences"], DIFFERENCE_COLUMNS)
    assert_starts_with(outcome.tables["InputDifferences"], DIFFERENCE_COLUMNS)


def test_the_sweep_sheets():
    save(Path("plan.xlsx"), EVERYTHING)
    status, printed = call_json("sweep plan.xlsx --scale VariableCost=1,2 --jobs 1")
    written = headers("plan_sweep.xlsx")
    assert (status, len(printed["runs"])) == (0, 2) and written.keys() >= {"Summary", "Charts", "Problems", "Run"}
    run, varied, *figures = written["Runs"]
    assert_starts_with([run, *figures], "run status objective emissions")
    for name, indices in STUDY_INDICES.items():
        assert_starts_with(written[name], ["run", varied, *indices.split(), "value"])


def test_the_default_name_of_a_comparison():
    save(Path("plan.xlsx"))
    assert call_json("compare plan.xlsx --jobs 1")[1]["output"] == "plan_comparison.xlsx"


# Problem codes

YEARS = {"Years": "year; 2030; 2035; 2040"}
COAL = {"Technologies": "technology; Gas; Coal"}
LOOP = {
    "Technologies": "technology; Gas; Electrolyser",
    "Fuels": "fuel; Power; Hydrogen",
    "OutputRatio": "technology,fuel,value; Gas,Power,1; Electrolyser,Hydrogen,1",
    "InputRatio": "technology,fuel,value; Gas,Hydrogen,0.5; Electrolyser,Power,0.7",
}
# Wind that must run makes far too much. Curtailing it would count against the share, and losing it does not.
SURPLUS = TWO_FUELS | {
    "TagDispatchableTechnology": "technology,value; Clean,no",
    "CapacityFactor": "hour,technology,value; 1,Clean,1; 2,Clean,0",
    "TagRenewable": "technology,value; Clean,yes",
    "MinRenewableShare": "value; 0.9",
}

FOUND_BY_CHECK = {
    "newer-format": {"Settings": settings(FormatVersion=99)},
    "misspelt-sheet": {"FixedCots": "value; 1"},
    "repeated-sheet": {"variable cost": "value; 1"},
    "header-not-found": {"FixedCost": "Gas,1; Gas,2"},
    "misspelt-column": {"FixedCost": "technolgy,value; Gas,1"},
    "missing-column": ACROSS_A_LINK | {"Links": "link,from_region,to_region; Line,North,South"},
    "repeated-column": {"FixedCost": "value,value; 1,2"},
    "foreign-index": {"FixedCost": "hour,value; 1,1"},
    "swapped-headers": {"Demand": "year,fuel,region,value; *,North,Power,100"},
    "mixed-layout": {"FixedCost": "technology,value,2030; Gas,1,2"},
    "ambiguous-layout": ACROSS_A_LINK | {"MaxTradeCapacity": "North,South; 1,2"},
    "no-header": {"FixedCost": "technology,2030; Gas,1,2"},
    "unknown-sheet": {"Ideas": "a; 1"},
    "unknown-column": {"FixedCost": "value,owner; 1,me"},
    "not-a-number": {"VariableCost": "value; ten"},
    "ambiguous-number": {"VariableCost": [["value"], ["1,234"]]},
    "date-as-number": {"VariableCost": [["value"], [pd.Timestamp(2030, 5, 1)]]},
    "error-cell": {"VariableCost": "value; #DIV/0!"},
    "not-calculated": {"VariableCost": "value; =5+5"},
    "out-of-range": {"FixedCost": "value; -1"},
    "empty-index": {"VariableCost": "technology,value; ,10"},
    "odd-magnitude": YEARS | {"Demand": "2030,2035,2040; 100,110000,120"},
    "factor-above-one": {"CapacityFactor": "value; 1.2"},
    "losses-inverted": SOLAR_AND_BATTERY | {"StorageLosses": "value; 0.01"},
    "missing-setting": {"Settings": "setting,value; DiscountRate,"},
    "bad-setting": {"Settings": settings(StorageBoundary="cyclical")},
    "unknown-setting": {"Settings": settings(StorageBoundry="half")},
    "empty-set": {"Regions": "region"},
    "repeated-member": {"Hours": "hour; 1; 2; 2"},
    "bad-name": {"Regions": "region; North; *"},
    "unknown-name": {"VariableCost": "technology,value; Gaz,10"},
    "self-route": {"MaxTradeCapacity": "from_region,to_region,value; North,North,5"},
    "uneven-run": SOLAR_AND_BATTERY | {"Hours": "hour,weight; 1,1; 2,3"},
    "hour-weights": {},
    "odd-hour": {"Hours": "hour; 1; 2; Total"},
    "part-of-column": {"Hours": "hour,weight; 1,2; 2,"},
    "unknown-color": {"Technologies": "technology,color; Gas,grue"},
    "conflicting-rows": {"VariableCost": "value; 10; 11"},
    "part-of-series": {"CapacityFactor": "hour,value; 1,0.5"},
    "missing-years": YEARS | {"InvestmentCost": "year,value; 2030,9"},
    "profile-sum": {"DemandProfile": "hour,value; 1,40; 2,60"},
    "repeated-row": {"VariableCost": "value; 10; 10"},
    "no-series": {"TagDispatchableTechnology": "value; no"},
    "no-effect": SOLAR_AND_BATTERY | {"RampRate": "value; 0.1"},
    "no-life": {"OperationalLife": None},
    "no-e2p-ratio": SOLAR_AND_BATTERY | {"E2PRatio": None},
    "no-maximum": ACROSS_A_LINK | {"MinTransmissionBuild": "value; 5"},
    "no-supply": {"Fuels": "fuel; Power; Heat", "Demand": "value; 5"},
    "total-loss": ACROSS_A_LINK | {"TradeLossFactor": "value; 0.05"},
    "contradiction": {"MinCapacity": "value; 90", "MaxCapacity": "value; 80"},
    "no-output": COAL | {"OutputRatio": "technology,value; Gas,1"},
    "no-cost": COAL,
    "never-runs": LOOP | {"Fuels": "fuel; Power; Hydrogen; Ore", "InputRatio": "technology,Ore; Electrolyser,1"},
    "free-energy": LOOP,
    "holds-nothing": SOLAR_AND_BATTERY | {"StorageDischargeEfficiency": None},
    "no-distance": ACROSS_A_LINK | {"TradeDistance": None},
    "unknown-scenario": SCENARIOS | {"Scenarios": "scenario; Dear"},
    "scenario-cycle": SCENARIOS | {"Scenarios": "scenario,based_on; Dear,Cheap; Cheap,Dear"},
    "empty-scenario": {"Scenarios": "scenario; Dear"},
}
FOUND_BY_SOLVE = {
    "infeasible": {"MaxCapacity": "value; 1"},
    "unbounded": {"VariableCost": "value; -500"},
    "unmet-demand": {"UnmetDemandPenalty": "value; 40"},
    "simultaneous-storage": SURPLUS | {
        "Hours": "hour,period; 1,a; 2,b",
        "Storages": "storage; Battery",
        "E2PRatio": "value; 1",
        "StorageDischargeEfficiency": "value; 0.5",
    },
    "both-ways": SURPLUS | ACROSS_A_LINK | {"MaxCapacity": None},
    "made-to-curtail": {"EmissionRatio": "value; -1", "AnnualEmissionLimit": "value; -150"},
    "storage-outlives": SOLAR_AND_BATTERY | {"Years": "year; 2030; 2040"},
}  # fmt: skip
FILE_CONTENTS = {
    "file-empty": b"",
    "not-a-workbook": b"%PDF-1.7",
    "damaged-file": b"PK\x03\x04" + bytes(100),
    "password": b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600) + "EncryptedPackage".encode("utf-16-le"),
}
FOUND_BY_A_COMMAND = {
    "file-missing": "check none.xlsx",
    "nothing-to-scale": "sweep plan.xlsx --scale FixedCost=1,2",
    "time-limit": "solve plan.xlsx --time-limit 1e-9",
    "solver-missing": "solve plan.xlsx --solver simplexx",
    "cannot-write": "solve plan.xlsx -o none/out.xlsx",
    "output-is-input": "solve plan.xlsx -o plan.xlsx",
    "output-exists": "template plan.xlsx",
}
FAULTS = {"interrupted": KeyboardInterrupt, "out-of-memory": MemoryError, "internal-error": ZeroDivisionError}
SOLVER_START_UPS = {
    "solver-failed": "import os; os._exit(1)",
    "solver-replaced": "from pulp.apis import coin_api; coin_api.pulp_cbc_path = 'none'",
}


def codes(outcome):
    return [problem.code for problem in outcome.problems]


def raising(fault):
    def fail(*_, **__):
        raise fault

    return fail


def save_with_a_formula(path, calculation="auto"):
    with xlsxwriter.Workbook(path) as book:
        book.set_calc_mode(calculation)
        for name, rows in sheets().items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
        book.get_worksheet_by_name("VariableCost").write_formula("B2", "=5+5", value=10)
    return path


@pytest.mark.parametrize("code", FOUND_BY_CHECK)
def test_the_code_of_a_mistake(code):
    assert code in codes(esm_xl.check(save(Path("plan.xlsx"), FOUND_BY_CHECK[code])))


@pytest.mark.parametrize("code", FOUND_BY_SOLVE)
def test_the_code_of_a_plan(plan, code):
    assert code in codes(plan(tables(FOUND_BY_SOLVE[code])))


@pytest.mark.parametrize("code", FILE_CONTENTS)
def test_the_code_of_a_file(code):
    Path("plan.xlsx").write_bytes(FILE_CONTENTS[code])
    assert code in codes(esm_xl.check("plan.xlsx"))


@pytest.mark.parametrize("code", FOUND_BY_A_COMMAND)
def test_the_code_of_a_command(code):
    save(Path("plan.xlsx"))
    assert f"[{code}]" in call(FOUND_BY_A_COMMAND[code]).stdout


@pytest.mark.parametrize("code", FAULTS)
def test_the_code_of_a_fault(monkeypatch, code):
    monkeypatch.setattr("esm_xl.workflows.check.run_check", raising(FAULTS[code]))
    assert f"[{code}]" in call("check plan.xlsx").stdout


@pytest.mark.parametrize("code", SOLVER_START_UPS)
def test_the_code_of_a_solver_that_does_not_start(tmp_path, monkeypatch, code):
    # The solver's process inherits the search path, and runs sitecustomize before anything else.
    Path("sitecustomize.py").write_text(SOLVER_START_UPS[code])
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setenv("PATH", str(tmp_path))
    assert code in codes(esm_xl.solve(tables()))


def test_the_codes_of_a_csv_folder():
    folder = csv_folder(Path("plan"), sheets(Technologies="technology,note; Gas,Zürich"), encoding="cp1252")
    assert "encoding-guessed" in codes(esm_xl.check(folder))
    save(folder / "FixedCost.xlsx")
    assert "not-csv" in codes(esm_xl.check(folder))


def test_the_codes_of_a_workbook(monkeypatch):
    def hide_a_row(book):
        book["VariableCost"].row_dimensions[2].hidden = True

    openpyxl.Workbook().save("budget.xlsx")
    assert "not-a-model" in codes(esm_xl.check("budget.xlsx"))
    assert "hidden-cells" in codes(esm_xl.check(save(Path("plan.xlsx"), edit=hide_a_row)))
    assert "manual-calculation" in codes(esm_xl.check(save_with_a_formula("manual.xlsx", "manual")))
    assert "[values-only]" in call(f"export {save_with_a_formula('formula.xlsx')} copy.xlsx").stdout
    monkeypatch.setattr("esm_xl.data.limits.CELLS", 20)
    assert "too-large" in codes(esm_xl.check("plan.xlsx"))
    monkeypatch.setattr(Path, "read_bytes", raising(PermissionError(13, "Permission denied")))
    assert "file-unreadable" in codes(esm_xl.check("plan.xlsx"))


def test_the_codes_of_an_earlier_output():
    esm_xl.solve(tables(), "out.xlsx")
    assert "results-outdated" in codes(esm_xl.solve(tables(FOUND_BY_SOLVE["infeasible"]), "out.xlsx"))
    # Windows knows that a file is open. Elsewhere only Excel's lock file tells.
    Path("~$out.xlsx").touch()
    with Path("out.xlsx").open("w"):
        assert "output-renamed" in codes(esm_xl.solve(tables(), "out.xlsx"))


def test_the_code_of_a_failed_audit(monkeypatch):
    monkeypatch.setattr("esm_xl.model.money.operating_years", lambda inputs: inputs["YearlyDifferenceMultiplier"] * 2)
    assert "audit-failed" in codes(esm_xl.solve(tables()))


def test_the_codes_of_a_cluster(scheduler, monkeypatch):
    monkeypatch.setattr("esm_xl.workflows.studies.cluster.execute_alone", raising(OSError("The disk is full")))
    assert "cluster-failed" in codes(esm_xl.compare(tables(), scheduler=scheduler))
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert "no-cluster" in codes(esm_xl.compare(tables(), scheduler=scheduler))
