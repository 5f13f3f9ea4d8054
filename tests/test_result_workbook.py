"""What a solve writes, and what it leaves alone."""

import csv
import hashlib
import math
import os
import re
import zipfile
from pathlib import Path

import openpyxl
import pytest

import esm_xl
from esm_xl.data.problems import InputError
from esm_xl.writing import book
from esm_xl.writing.files import write_whole
from tests.helpers import ROOT, SOLAR_AND_BATTERY, TWO_FUELS, save, sheet_text, sheet_values, tables

EXAMPLE = ROOT / "examples" / "sector_coupling.xlsx"
TOO_TIGHT = {"MaxCapacity": "value; 55"}


@pytest.fixture(scope="module")
def solved(tmp_path_factory):
    return esm_xl.solve(EXAMPLE, tmp_path_factory.mktemp("results") / "out.xlsx", solver="highs")


@pytest.fixture(scope="module")
def results(solved):
    return openpyxl.load_workbook(solved.output, data_only=True)


def charts(path):
    """Each chart's title, and its series' colours by name."""
    found = []
    with zipfile.ZipFile(path) as packed:
        for text in (packed.read(name).decode() for name in packed.namelist() if "charts/chart" in name):
            series = re.findall(r'<c:ser>.*?<c:v>(.*?)</c:v>.*?srgbClr val="(\w+)"', text)
            found.append(((re.findall("<a:t>(.*?)</a:t>", text) or [""])[0], dict(series)))
    return found


def codes(outcome):
    return [problem.code for problem in outcome.problems]


def test_the_summary_comes_first_on_one_page_and_costs_add_up(solved, results):
    summary, (header, *rows) = results.worksheets[0], results["Costs"].values
    assert summary.title == "Summary" and summary.sheet_properties.pageSetUpPr.fitToPage
    lines = {row[0]: row[2] for row in results["Analyst"].values}
    assert lines["Total discounted cost"] == pytest.approx(solved.objective) and lines["Salvage value"] < 0
    assert sum(row[header.index("discounted")] for row in rows) == pytest.approx(solved.objective)
    assert lines["AnnualEmissionLimit: 2050"] == "AnnualEmissionLimit!B8"


def test_tables_are_ready_for_pivots(solved, results):
    assert next(results["Prices"].values) == ("year", "region", "fuel", "hour", "value")
    assert next(results["EmissionPrices"].values) == ("year", "value")
    sheet = results["AccumulatedCapacity"]
    assert sheet.auto_filter.ref == sheet.dimensions and sheet.freeze_panes == "A2"
    assert "(MW)" in sheet["D1"].number_format and sheet["D2"].alignment.horizontal == "right"
    assert [row[3] for row in sheet.values][1:] == pytest.approx(solved.tables[sheet.title]["value"].tolist())


def test_there_is_no_solver_dust(results):
    numbers = [v for s in results if s.title != "Checks" for row in s.values for v in row if isinstance(v, float)]
    assert len(numbers) > 5000
    assert [value for value in numbers if 0 < abs(value) < 1e-7 or (value == 0 and math.copysign(1, value) < 0)] == []


def test_charts_keep_fuels_apart_and_each_technology_its_colour(solved):
    found = charts(solved.output)
    by_title = dict(found)
    assert {"New Power capacity", "Annual system cost", "Emissions", "Net imports of Power"} <= set(by_title)
    assert "Heat pump" in by_title["Heat capacity"] and "Heat pump" not in by_title["Power capacity"]
    assert len([series for _, series in found if "Wind" in series]) > 4
    assert len({series["Wind"] for _, series in found if "Wind" in series}) == 1


def test_the_users_colour_is_used(tmp_path):
    outcome = esm_xl.solve(tables(Technologies="technology,color; Gas,#123456"), tmp_path / "out.xlsx")
    assert dict(charts(outcome.output))["Power capacity"] == {"Gas": "123456"}


def test_dispatch_has_dropdowns_and_stored_values(tmp_path):
    path = esm_xl.solve(tables(SOLAR_AND_BATTERY), tmp_path / "out.xlsx").output
    formulas, (header, *rows) = openpyxl.load_workbook(path), sheet_values(path, "DispatchChoice")
    assert [rule.type for rule in formulas["Dispatch"].data_validations.dataValidation].count("list") == 3
    assert any(cell.data_type == "f" for row in formulas["DispatchChoice"] for cell in row)
    place = next((r, row.index("Demand")) for r, row in enumerate([header, *rows]) if "Demand" in row)
    assert [row[place[1]] for row in rows[place[0] :]][-2:] == [40, 60]


def test_the_run_sheet_identifies_the_input(results):
    facts = {row[0]: row[1] for row in results["Run"].values}
    assert (facts["Input"], facts["esm-xl version"]) == (EXAMPLE.name, esm_xl.__version__)
    assert facts["SHA-256 of the input"] == hashlib.sha256(EXAMPLE.read_bytes()).hexdigest()
    assert facts["Solver"].startswith("HiGHS") and facts["DiscountRate"] == 0.05 and facts["LP rows"] > 0


def test_unmet_demand_is_at_the_top_of_the_summary(tmp_path):
    path = esm_xl.solve(tables(TOO_TIGHT, UnmetDemandPenalty="value; 1000"), tmp_path / "out.xlsx").output
    banner = sheet_values(path, "Summary")[3][0]
    assert banner.startswith("UNMET DEMAND") and "5 MWh (5% of demand)" in banner


@pytest.mark.parametrize("name", ["=1+1", "@SUM(A1)", "http://example.invalid/x", "<r>x</r>"])
def test_names_stay_text(tmp_path, name):
    model = tables(Technologies=[["technology"], [name]], InvestmentCost="value; 1000", VariableCost="value; 10")
    outcome = esm_xl.solve(model, tmp_path / "out.xlsx", csv=tmp_path / "csv")
    cells = [cell for sheet in openpyxl.load_workbook(outcome.output) for row in sheet for cell in row]
    named = [cell for cell in cells if cell.value == name]
    assert len(named) > 8 and all(cell.data_type == "s" and not cell.hyperlink for cell in named)
    with (tmp_path / "csv" / "NewCapacity.csv").open(encoding="utf-8-sig", newline="") as stream:
        assert next(csv.DictReader(stream))["technology"] == ("'" if name[0] in "=@" else "") + name
    assert {path.stem for path in (tmp_path / "csv").iterdir()} == set(outcome.tables)


def test_a_table_too_long_for_excel_goes_to_csv(tmp_path, monkeypatch):
    monkeypatch.setattr(book, "MOST_ROWS", 40)
    hours = [["hour"], *([hour] for hour in range(50))]
    path = esm_xl.solve(tables(Hours=hours, DemandProfile=None), tmp_path / "out.xlsx").output
    assert "Prices is too long for Excel, and is in out_Prices.csv" in sheet_text(path, "Analyst")
    assert len((tmp_path / "out_Prices.csv").read_text().splitlines()) == 51


@pytest.mark.parametrize(
    ("output", "code"),
    [("plan.xlsx", "output-is-input"), ("none/out.xlsx", "cannot-write"), ("out.csv", "cannot-write")],
)
def test_a_bad_output_is_refused_before_solving(tmp_path, output, code):
    source = save(tmp_path / "plan.xlsx")
    before, outcome = source.read_bytes(), esm_xl.solve(source, tmp_path / output)
    assert (outcome.status, codes(outcome)) == ("invalid", [code]) and "solve" not in outcome.seconds
    assert source.read_bytes() == before and list(tmp_path.iterdir()) == [source]


@pytest.mark.parametrize("held_by", ["lock file", "refusal"])
def test_a_file_that_excel_holds_is_left_alone(tmp_path, monkeypatch, held_by):
    output, replace = tmp_path / "out.xlsx", Path.replace

    def as_on_windows(path, target):
        if target == output:
            raise PermissionError
        return replace(path, target)

    output.write_text("open")
    if held_by == "lock file" and os.name != "nt":
        (tmp_path / "~$out.xlsx").touch()
    else:
        monkeypatch.setattr(Path, "replace", as_on_windows)
    outcome = esm_xl.solve(tables(), output)
    assert (outcome.output.name, output.read_text()) == ("out (2).xlsx", "open") and "output-renamed" in codes(outcome)


def test_a_file_appears_whole_or_not_at_all(tmp_path):
    def fill_the_disk(path):
        path.write_text("half")
        raise OSError(28, "No space left on device")

    (output := tmp_path / "out.xlsx").write_text("earlier")
    with pytest.raises(InputError, match="No space left"):
        write_whole(output, fill_the_disk)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["earlier"]


def test_with_no_solution_earlier_results_are_kept_but_not_left_looking_current(tmp_path):
    output = tmp_path / "plan_results.xlsx"
    earlier = esm_xl.solve(tables(TWO_FUELS), output).output.read_bytes()
    outcome = esm_xl.solve(tables(TOO_TIGHT), output)
    assert not output.exists() and (tmp_path / "plan_results_outdated.xlsx").read_bytes() == earlier
    assert outcome.output.name == "plan_no_solution.xlsx" and "results-outdated" in codes(outcome)
    assert openpyxl.load_workbook(outcome.output).sheetnames[0] == "No solution"
    assert "MaxCapacity!A2 | Gas | raise | 55 | 60" in sheet_text(outcome.output, "No solution")
    assert esm_xl.solve(tables(), output).output == output and not outcome.output.exists()
