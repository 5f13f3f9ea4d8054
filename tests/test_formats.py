"""Every format gives the clean file's inputs, and the same errors."""

import re
from datetime import datetime

import pytest
import xlsxwriter
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

from esm_xl.text.addresses import address, position
from tests.file_formats import ERROR, FORMULA, WRITERS, csv_folder, rewrite_parts
from tests.helpers import (
    ACROSS_A_LINK,
    SOLAR_AND_BATTERY,
    inputs_of,
    places,
    same_inputs,
    save,
    sheets,
    tables,
    values_of,
)

ACCENTED = {"Regions": "region; Zürich", "Demand": "region,value; Zürich,100.5"}
STAMPS = [datetime(2030, 1, 1, 0), datetime(2030, 1, 1, 1)]
TIMESTAMPS = {
    "Hours": [["hour"], *([stamp] for stamp in STAMPS)],
    "DemandProfile": [["hour", "value"], [STAMPS[0], 0.4], ["2030-01-01 01:00", 0.6]],
}


@pytest.fixture(params=WRITERS)
def saved(request, tmp_path):
    def write(*layers, hide=None, strike=None, manual=False, **changes):
        path = tmp_path / f"plan.{request.param}"
        return WRITERS[request.param](path, sheets(*layers, **changes), hide, strike, manual)

    return write


@pytest.mark.parametrize("model", [SOLAR_AND_BATTERY | ACROSS_A_LINK, ACCENTED, TIMESTAMPS])
def test_same_inputs(saved, model):
    same_inputs(inputs_of(saved(model)), inputs_of(tables(model)))


@pytest.mark.parametrize(
    ("cell", "code"), [(ERROR, "error-cell"), (FORMULA, "not-calculated"), (STAMPS[1], "date-as-number")]
)
def test_what_is_no_number_is_never_empty_or_zero(saved, cell, code):
    path = saved(VariableCost=[["technology", "value"], ["Gas", cell]])
    has_result = (path.suffix, cell) == (".xlsb", FORMULA)
    assert places(path) == ([] if has_result else [("error", code, "VariableCost", "B2")])


def test_struck_rows_count_with_a_warning(saved):
    path = saved(strike="VariableCost")
    assert places(path) == [("warning", "struck-through", "VariableCost", "A2")]
    assert values_of(inputs_of(path), "VariableCost").item() == 10


def test_a_name_that_is_struck_through_in_part(tmp_path):
    def strike(book):
        book["VariableCost"]["A2"] = CellRichText(TextBlock(InlineFont(strike=True), "Ga"), "s")

    assert places(save(tmp_path / "plan.xlsx", edit=strike)) == [("warning", "struck-through", "VariableCost", "A2")]


def test_manual_calculation_matters_where_there_are_formulas(saved):
    workings = [["sum"], [FORMULA]]
    assert places(saved(manual=True, _Workings=workings)) == [("warning", "manual-calculation", None, None)]
    assert places(saved(_Workings=workings)) == places(saved(manual=True)) == []


def test_addresses_beyond_the_last_column_of_a_sheet():
    assert [position(cell) for cell in ("A1", "XFD7", "AAAA2")] == [(0, 0), (6, 16383), (1, 26 + 26**2 + 26**3)]
    assert address(1, 26 + 26**2 + 26**3) == "AAAA2"


def test_hidden_rows_count_with_a_warning(saved):
    path = saved(hide="VariableCost")
    assert places(path) == [("warning", "hidden-cells", "VariableCost", "A2")]
    assert values_of(inputs_of(path), "VariableCost").item() == 10


@pytest.mark.parametrize(
    ("separator", "encoding", "decimal"),
    [
        (",", "utf-8", "."),
        (",", "utf-8-sig", ","),
        (";", "cp1252", ","),
        ("\t", "utf-16", "."),
        ("|", "utf-16-be", "."),
    ],
)
def test_csv_folders(tmp_path, separator, encoding, decimal):
    folder = csv_folder(tmp_path / "plan", sheets(ACCENTED), separator, encoding, decimal)
    same_inputs(inputs_of(folder), inputs_of(tables(ACCENTED)))
    assert [code for _, code, _, _ in places(folder)] == ["encoding-guessed"] * (encoding == "cp1252")


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("technology,value\nGas,#N/A\n", "error-cell"),
        ("technology,value\nGas,=5+5\n", "not-a-number"),
        ("technology,value\nGas,10,5\n", "no-header"),
        ('technology,value\n"Gas,10\nGas,10\n', "damaged-file"),
    ],
)
def test_faults_in_csv(tmp_path, text, code):
    folder = csv_folder(tmp_path / "plan", sheets())
    (folder / "VariableCost.csv").write_text(text)
    assert [place[:3] for place in places(folder)] == [("error", code, "VariableCost")]


@pytest.mark.parametrize(("stored", "expected"), [(10, []), (0, [("error", "not-calculated", "VariableCost", "B2")])])
def test_a_formula_counts_with_its_result_but_not_with_a_placeholder(tmp_path, stored, expected):
    with xlsxwriter.Workbook(tmp_path / "plan.xlsx") as book:
        for name, rows in sheets().items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
        book.get_worksheet_by_name("VariableCost").write_formula("B2", FORMULA, value=stored)
    assert places(tmp_path / "plan.xlsx") == expected
    if not expected:
        same_inputs(inputs_of(tmp_path / "plan.xlsx"), inputs_of(tables()))


@pytest.mark.parametrize(
    ("pattern", "replacement"),
    [
        (r'<dimension ref="[^"]*"', '<dimension ref="A1"'),
        ("</sheetData>", '<row r="1000000"><c r="XFD1000000" s="0"/></row></sheetData>'),
        ("http://schemas.openxmlformats.org/spreadsheetml/2006/main", "http://purl.oclc.org/ooxml/spreadsheetml/main"),
    ],
)
def test_wrong_dimensions_far_formatting_and_strict_files(tmp_path, pattern, replacement):
    path = rewrite_parts(save(tmp_path / "plan.xlsx"), lambda _, text: re.sub(pattern, replacement, text))
    same_inputs(inputs_of(path), inputs_of(tables()))
