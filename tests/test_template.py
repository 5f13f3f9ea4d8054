"""The template and the examples."""

import zipfile

import openpyxl
import pytest

import esm_xl
from esm_xl.api import read_whole
from esm_xl.data.vocabulary import SHEET_NAMES
from esm_xl.examples import NAMES, example_tables
from esm_xl.schema import PARAMETERS
from esm_xl.schema.topics import Topic
from esm_xl.writing.template import write_template
from tests.helpers import ROOT, column, inputs_of, run, sheet_text, tables


@pytest.fixture(scope="module")
def template(tmp_path_factory):
    """With every topic."""
    path = tmp_path_factory.mktemp("template") / "all.xlsx"
    write_template(path, asked=list(Topic))
    return openpyxl.load_workbook(path)


def parts(path):
    """All but the time of writing."""
    with zipfile.ZipFile(path) as packed:
        return {name: packed.read(name) for name in packed.namelist() if not name.startswith("docProps")}


def rule_at(sheet, address):
    return next(rule for rule in sheet.data_validations.dataValidation if address in rule.sqref)


def test_the_committed_template_is_what_the_command_writes(tmp_path):
    assert run("template", tmp_path / "new.xlsx").returncode == 0
    assert parts(tmp_path / "new.xlsx") == parts(ROOT / "templates" / "template.xlsx"), "run scripts/generate.py"


@pytest.mark.parametrize("name", NAMES)
def test_the_committed_examples_are_current(tmp_path, name):
    write_template(tmp_path / "new.xlsx", read_whole(example_tables(name)))
    assert parts(tmp_path / "new.xlsx") == parts(ROOT / "examples" / f"{name}.xlsx"), "run examples/make_examples.py"


def test_the_start_sheet_links_to_every_sheet_and_says_which_are_required(template):
    start = template.worksheets[0]
    links = {cell.value: cell for cell in start["A"] if cell.hyperlink}
    assert list(links) == template.sheetnames[1:] and set(links) == set(SHEET_NAMES.values())
    assert all(cell.hyperlink.location == f"'{name}'!A1" for name, cell in links.items())
    required = [name for name, cell in links.items() if cell.offset(0, 1).value == "required"]
    assert required == ["Settings", "Years", "Regions", "Technologies", "Fuels", "Hours", "Demand", "OutputRatio"]


def test_every_parameter_says_what_it_means_and_is_checked_while_typing(template):
    for name, declared in PARAMETERS.items():
        sheet, first_value = template[name], next(c.column for c in template[name][5] if c.value in ("*", "value"))
        assert sheet["A2"].value == declared.help and sheet.freeze_panes == "A6"
        assert "Unit: " in sheet["A3"].value and f"Default: {declared.default_in_words}" in sheet["A3"].value
        assert rule_at(sheet, sheet.cell(900, first_value).coordinate).showErrorMessage
    assert rule_at(template["MinLoad"], "B6").formula1 == "AND(ISNUMBER(B6),B6>=0,B6<=1)"


def test_dropdowns_follow_the_sets(template):
    assert rule_at(template["InvestmentCost"], "B900").formula1 == "Technologies_list"
    assert rule_at(template["InvestmentCost"], "D5").formula1 == "Years_list"
    assert template.defined_names["Technologies_list"].value.startswith("INDEX(Technologies!$A:$A")


def test_new_models_start_in_format_2_with_the_unbiased_options(tmp_path):
    write_template(tmp_path / "new.xlsx")
    presets = {
        "StorageRetirement": "yes",
        "StorageBoundary": "cyclic",
        "SalvageMethod": "horizon_end",
        "OperatingCostDiscounting": "each_year",
        "FormatVersion": 2,
    }
    for model in (esm_xl.read(tmp_path / "new.xlsx"), *map(example_tables, NAMES)):
        assert presets.items() <= set(model["Settings"][["setting", "value"]].itertuples(index=False, name=None))


def test_names_that_excel_would_change_are_typed_into_text_cells(tmp_path):
    model = read_whole(tables(Regions=[["region"], ["01"], ["North"]]))
    write_template(tmp_path / "new.xlsx", model, lay_out=True)
    sheet = openpyxl.load_workbook(tmp_path / "new.xlsx")["Demand"]
    assert (sheet["A6"].number_format, sheet.column_dimensions["A"].number_format) == ("@", "@")
    assert sheet["B6"].number_format == "General"


def test_the_empty_template_asks_only_for_what_is_required():
    found = esm_xl.check(ROOT / "templates" / "template.xlsx").problems
    assert sorted(problem.code for problem in found) == ["empty-set"] * 5 + ["missing-setting"]


@pytest.mark.parametrize("name", NAMES)
def test_examples_solve_with_no_warning_and_are_called_invented(plan, name):
    path = ROOT / "examples" / f"{name}.xlsx"
    outcome = plan(path, "highs")
    assert (esm_xl.check(path).problems, outcome.status, outcome.problems) == ([], "optimal", [])
    assert "invented" in sheet_text(path, "Start")
    assert all(20 < price < 150 for price in column(outcome, "AnnualPrices", fuel="Power"))


def test_the_national_example_has_its_size_and_rules():
    inputs = inputs_of(ROOT / "examples" / "national.xlsx")
    assert [len(inputs.members[index]) for index in ("region", "year", "hour")] == [5, 6, 96]
    assert inputs.given("ReserveMargin").all() and inputs.given("MinRenewableShare").any()


def test_the_country_example_has_only_real_plants_and_a_whole_dam():
    model = example_tables("country")
    assert set(model["OutputRatio"]["fuel"]) == {"Power"}
    assert set(model["InvestmentCost"]["technology"]) == set(model["Technologies"]["technology"])
    assert len(model["Plants"].query("capacity == 900 and status == 'candidate' and scenario.isna()")) == 1
