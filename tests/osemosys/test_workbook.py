"""What the imported workbook looks like, what it says about itself, and what is refused."""

import json
import math

import openpyxl
import pytest
from click.testing import CliRunner

import esm_xl
from esm_xl.cli.commands import commands
from esm_xl.data.problems import InputError
from esm_xl.importing import Units
from tests.helpers import sheet_text
from tests.osemosys.models import PUMPED_STORAGE, mathprog, saved, translated
from tests.osemosys.test_otoole import TABLES, csv_folder, workbook

TWO_YEARS = {
    "YEAR": "2030 2031",
    "TECHNOLOGY": "GAS OIL SPARE",
    "FUEL": "ELC NOTHING",
    "SpecifiedAnnualDemand": "default 0 := [R,ELC,*] 2030 100 2031 110",
    "SpecifiedDemandProfile": "default 0 := [R,ELC,*,*]: 2030 2031 := DAY 0.6 0.6 NIGHT 0.4 0.4",
    "OutputActivityRatio": "default 0 := [R,*,ELC,1,*]: 2030 2031 := GAS 1 1 OIL 1 0.9",
    "CapitalCost": "default 0 := [R,*,*]: 2030 2031 := GAS 10 10 OIL 0 0 SPARE 5 5",
    "VariableCost": "default 0.001 := [R,*,1,*]: 2030 2031 := GAS 0.001 0.001 OIL 20 21",
    "TotalAnnualMaxCapacity": "default -1 := [R,*,*]: 2030 2031 := GAS -1 70 OIL -1 -1",
    "ResidualCapacity": "default 0 := [R,OIL,*] 2030 4 2031 2",
    "FixedCost": "default 0 := [R,OIL,*] 2030 11 2031 13.31",
    "DiscountRate": ":= R 0.21",
}


def lines(translation, sheet, columns="year technology value"):
    return translation.tables[sheet].reindex(columns=columns.split()).fillna("").values.tolist()


def test_repeats_become_stars_and_defaults_have_no_rows(tmp_path):
    found = translated(tmp_path, TWO_YEARS)
    assert lines(found, "InvestmentCost") == [["*", "GAS", 10]]
    assert lines(found, "VariableCost") == [["*", "*", 0.001], [2030, "OIL", 20], [2031, "OIL", 21]]
    assert lines(found, "MaxCapacity") == [[2031, "GAS", 70]]
    assert lines(found, "DemandProfile", "year hour value") == [["*", "DAY", 0.6], ["*", "NIGHT", 0.4]]
    assert {"CapacityFactor", "MaxUtilisation", "MaxNewCapacity", "Modes", "Limits"}.isdisjoint(found.tables)
    assert lines(found, "Technologies", "technology include") == [["GAS", ""], ["OIL", ""], ["SPARE", "no"]]
    assert lines(found, "Fuels", "fuel include") == [["ELC", ""], ["NOTHING", "no"]]


def test_a_value_that_most_years_have_stands_under_the_star(tmp_path):
    limits = "default -1 := [R,GAS,*] 2030 70 2031 70 2032 70"
    found = translated(tmp_path, YEAR="2030 2031 2032 2033", TotalAnnualMaxCapacity=limits)
    assert lines(found, "MaxCapacity", "year value") == [["*", 70], [2033, math.inf]]


def test_the_command_writes_a_workbook_that_explains_itself(tmp_path):
    source, output = saved(tmp_path, mathprog(TWO_YEARS)), tmp_path / "plan.xlsx"
    done = CliRunner().invoke(commands, ["import", str(source), str(output), "--currency", "=M$", "--json"])
    assert done.exit_code == 0
    assert json.loads(done.stdout).items() >= {"status": "valid", "output": str(output), "problems": []}.items()
    book = openpyxl.load_workbook(output)
    notes = dict(book["_Import"].iter_rows(values_only=True))
    # 4 * 11 / 1.1 + 2 * 13.31 / 1.1³
    assert notes["Constant that the solver log leaves out"] == pytest.approx(60)
    assert "InvestmentCost" in notes["CapitalCost"] and "SPARE" in notes["Technologies switched off: 1 of 3"]
    assert "=M$" in sheet_text(output, "Settings") and "Unit: =M$ per capacity units" in sheet_text(output, "FixedCost")

    before = output.read_bytes()
    assert [problem.code for problem in esm_xl.import_osemosys(source, output).problems] == ["output-exists"]
    assert output.read_bytes() == before


def test_ratios_have_the_years_across(tmp_path):
    written = esm_xl.import_osemosys(saved(tmp_path, mathprog(TWO_YEARS)), tmp_path / "plan.xlsx").output
    assert "* | 2030 | 2031" in sheet_text(written, "OutputRatio")


def test_a_model_that_contradicts_itself_is_written_with_its_errors(tmp_path):
    text = mathprog(ResidualCapacity="default 9 :=", TotalAnnualMaxCapacity="default 5 :=")
    outcome = esm_xl.import_osemosys(saved(tmp_path, text), tmp_path / "plan.xlsx")
    assert (outcome.status, outcome.problems[0].sheet, outcome.output.exists()) == ("invalid", "MaxCapacity", True)


def test_slices_are_merged_only_where_that_is_exact(tmp_path):
    slices = {
        "TIMESLICE": "A B C D",
        "YearSplit": ":= [*,2030] A 0.1 B 0.3 C 0.2 D 0.4",
        "SpecifiedDemandProfile": ":= [R,ELC,*,2030] A 0.15 B 0.45 C 0.3 D 0.1",
        "CapacityFactor": "default 1 := R GAS C 2030 0.5",
    }
    found = translated(tmp_path, slices)
    assert lines(found, "Hours", "hour weight") == [["A", 3504], ["C", 1752], ["D", 3504]]
    assert lines(found, "DemandProfile", "value") == [[0.6], [0.3], [0.1]]
    assert ("A", "A and B") in found.notes.sections["What was merged, switched off or renamed"]
    alike = {"CapacityFactor": None, "SpecifiedDemandProfile": "default 0.5 :="}
    assert len(translated(tmp_path, PUMPED_STORAGE, alike).tables["Hours"]) == 2


@pytest.mark.parametrize(
    ("changes", "code", "words"),
    [
        (PUMPED_STORAGE, "import-storage", "DAM is not exact"),
        ({**PUMPED_STORAGE, "Conversionls": None}, "import-storage", "have no limit"),
        ({**PUMPED_STORAGE, "StorageMaxChargeRate": None}, "import-banned-mode", "PUMP (mode 1)"),
        ({"SpecifiedDemandProfile": None}, "import-demand", "ELC has no profile"),
        ({"SpecifiedDemandProfile": "default 50 :="}, "import-demand", "far from 1"),
        ({"CapacityToActivityUnit": "default 31.356 :="}, "import-unit", "31.356"),
        ({"MODE_OF_OPERATION": "1 2", "VariableCost": "default -1 :="}, "import-idle-mode", "GAS (mode 2)"),
    ],
)
def test_warnings_are_on_the_sheet_too(tmp_path, changes, code, words):
    found = translated(tmp_path, changes)
    assert any(problem.code == code and words in problem.message for problem in found.warnings)
    assert found.notes.sections["Warnings"] == [(problem.code, problem.message) for problem in found.warnings]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"REGION": "R S", "DiscountRate": "default 0.05 := S 0.1"}, "DiscountRate has the values 0.05 and 0.1"),
        ({"REGION": "R S", "TradeRoute": ":= R S ELC 2030 1"}, "differs from the way back"),
        ({**TWO_YEARS, "CapacityOfOneTechnologyUnit": ":= R GAS 2030 5"}, "one UnitSize for all years"),
        ({"EMISSION": "CO2", "EmissionToActivityChangeRatio": ":= R GAS CO2 1 2030 4"}, "not its change"),
        ({"YearSplit": ":= DAY 2030 1"}, "whose YearSplit is 0"),
        ({**PUMPED_STORAGE, "Conversionlh": ":= DAY 1 1"}, "NIGHT must belong to one DAILYTIMEBRACKET"),
        ({**TWO_YEARS, "YearSplit": "default 0.5 := DAY 2031 0.4", "ReserveMarginTagFuel": "default 1 :="}, "reserve"),
    ],
)
def test_what_cannot_be_carried_over_is_an_error(tmp_path, changes, words):
    with pytest.raises(InputError, match=words) as raised:
        translated(tmp_path, changes)
    assert raised.value.problems[0].code == "import-unsupported" and "model.txt, line" in str(raised.value)


@pytest.mark.parametrize(
    ("units", "factors", "label"),
    [
        (Units(), "default 31.536 :=", "capacity units"),
        (Units("GW", "PJ"), "default 31.536 :=", "GW"),
        (Units("GW", "PJ"), "default 1 := R GAS 31.536", "units of GW or PJ/year"),
        (Units("MW", "PJ"), "default 31.536 :=", "capacity units"),
    ],
)
def test_only_what_is_in_a_unit_of_power_gets_its_label(tmp_path, units, factors, label):
    found = translated(tmp_path, TWO_YEARS, units=units, CapacityToActivityUnit=factors)
    assert dict(lines(found, "Settings", "setting value"))["PowerUnit"] == label


@pytest.mark.parametrize("command", [esm_xl.check, esm_xl.solve])
def test_other_commands_say_to_import(tmp_path, command):
    for source in (saved(tmp_path, mathprog()), workbook(tmp_path, TABLES), csv_folder(tmp_path, TABLES)):
        (problem,) = command(source).problems
        assert "esm-xl import" in problem.message


@pytest.mark.parametrize(
    ("content", "code"), [(None, "file-missing"), (b"", "not-osemosys"), (b"\xff1", "not-osemosys")]
)
def test_a_source_that_is_none(tmp_path, content, code):
    if content is not None:
        (tmp_path / "m.txt").write_bytes(content)
    outcome = esm_xl.import_osemosys(tmp_path / "m.txt", tmp_path / "plan.xlsx")
    assert [problem.code for problem in outcome.problems] == [code] and not (tmp_path / "plan.xlsx").exists()
