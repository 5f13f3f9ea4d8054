"""Our formulas, as LibreOffice calculates them once a user has typed."""

import csv
import shutil
import subprocess

import openpyxl
import pytest

from esm_xl.reading import read_document
from esm_xl.writing.report.workbook import write_results
from esm_xl.writing.template import write_template
from tests.helpers import inputs_of, tables

pytestmark = pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")

NAMES = ["Gas", "~PV", "<5 MW", "Ветер", "Ήλιος", "风电"]
AS_SHOWN = "csv:Text - txt - csv (StarCalc):44,34,76,1,,0,false,true,true,false,false,-1"


def type_into_the_template(path):
    write_template(path, asked=["MaxCapacity", "Groups"])
    book = openpyxl.load_workbook(path)
    for row, name in enumerate(NAMES, 6):
        book["Technologies"].cell(row, 1, name)
    book["Demand"]["C5"] = "2030"
    (rule,) = (found.rules[0] for found in book["OperationalLife"].conditional_formatting)
    probe = book.create_sheet("Probe")
    probe["A1"] = "=ROWS(Technologies_list)"
    for row, name in enumerate([*NAMES, "Gaz", "G*"], 2):
        probe.append([name, "=" + rule.formula[0].replace("A6", f"A{row}")])
    for row, (group, technology) in enumerate(
        [("Clean", "~PV"), ("Zone", None), ("Clean", "风电"), ("Fossil", "Gas")], 6
    ):
        book["Groups"].cell(row, 1, group)
        book["Groups"].cell(row, 3, technology)
    offered = book.create_sheet("Offered")
    for number in range(1, 15):
        offered.append([f'=IF({number}>ROWS(Technologies_sums_list),"",INDEX(Technologies_sums_list,{number}))'])
    book.save(path)


def pick_another_region(path, plan):
    regions = [["region"], ["01"], ["1"], ["02"]]
    demand = [["region", "value"], ["01", 100], ["1", 10], ["02", 1000]]
    model = tables(Regions=regions, Demand=demand)
    write_results(path, read_document(model), inputs_of(model), plan(model), {})
    book = openpyxl.load_workbook(path)
    picker = book["Dispatch"]["B4"]
    picker.value = "01" if picker.number_format == "@" else 1  # As Excel enters it.
    book.save(path)


@pytest.fixture(scope="module")
def shown(tmp_path_factory, plan):
    folder = tmp_path_factory.mktemp("recalculated")
    type_into_the_template(folder / "template.xlsx")
    pick_another_region(folder / "results.xlsx", plan)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", AS_SHOWN, "template.xlsx", "results.xlsx"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    return lambda name: list(csv.reader((folder / f"{name}.csv").read_text(encoding="utf-8").splitlines()))


def test_a_dropdown_lists_names_in_any_script(shown):
    assert shown("template-Probe")[0][0] == str(len(NAMES))


def test_a_limit_offers_total_the_members_and_their_groups(shown):
    assert [row[0] for row in shown("template-Offered") if any(row)] == ["Total", *NAMES, "Clean", "Fossil"]


def test_only_unknown_names_turn_red(shown):
    assert [name for name, red in shown("template-Probe")[1:] if red == "TRUE"] == ["Gaz", "G*"]


def test_a_year_typed_over_the_star_is_not_called_all_years(shown):
    assert shown("template-Demand")[4][2] == "2030"


def test_region_01_can_be_picked(shown):
    header, _, _, *hours = shown("results-DispatchChoice")
    assert [float(row[header.index("Demand")]) for row in hours[:2]] == [40, 60]
