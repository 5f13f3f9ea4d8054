"""check --annotate"""

import re

import openpyxl
import pytest
from openpyxl.comments import Comment
from openpyxl.styles import PatternFill

import esm_xl
from tests.file_formats import WRITERS, csv_folder, rewrite_parts
from tests.helpers import places, save, sheet_text, sheets
from tests.rich_workbook import parts, rich_workbook

MISTAKES = {"VariableCost": "technology,value; Gaz,10", "FixedCost": "value; -1"}


@pytest.mark.parametrize("kind", [*WRITERS, "csv"])
def test_the_copy_marks_and_links_every_cell(tmp_path, kind):
    source = WRITERS.get(kind, csv_folder)(tmp_path / f"plan.{kind}", sheets(MISTAKES))
    outcome = esm_xl.check(source, annotate=tmp_path / "copy.xlsx")
    book = openpyxl.load_workbook(outcome.output)
    marked = book["VariableCost"]["A2"]
    assert "Did you mean 'Gas'?" in marked.comment.text and marked.fill.fill_type == "solid"
    assert book["VariableCost"]["B2"].fill.fill_type is None
    links = {row[1].hyperlink.location for row in book.worksheets[0].iter_rows(min_row=2)}
    assert links >= {"'VariableCost'!A2", "'FixedCost'!A2"}
    assert places(outcome.output) == places(source)


def test_the_input_and_its_comments_are_kept(tmp_path):
    def comment(book):
        book["FixedCost"]["A2"].comment = Comment("From the tender", "me")

    source = save(tmp_path / "plan.xlsx", MISTAKES, edit=comment)
    before = source.read_bytes()
    assert esm_xl.check(source, annotate=source).problems[0].code == "output-is-input"
    copy = esm_xl.check(source, annotate=tmp_path / "copy.xlsx").output
    assert openpyxl.load_workbook(copy)["FixedCost"]["A2"].comment.text.startswith("From the tender")
    assert source.read_bytes() == before


def about_files(outcome):
    return [problem.message for problem in outcome.problems if problem.code in ("not-carried-over", "output-kept")]


@pytest.mark.filterwarnings("ignore:Sparkline")
def test_everything_else_in_the_workbook_is_as_it_was(tmp_path):
    source = rich_workbook(tmp_path / "plan.xlsm", VariableCost="technology,value; Gaz,10")
    outcome = esm_xl.check(source, annotate=tmp_path / "copy.xlsm")
    before, after = parts(source), parts(outcome.output)
    changed = {re.sub(r".*/|\d*\..*", "", name) for name in before if before[name] != after[name]}
    assert changed == {"[Content_Types]", "workbook", "styles", "sheet", "comments", "vmlDrawing"}
    assert about_files(outcome) == [] and places(outcome.output) == places(source)
    assert b'ObjectType="Button"' in after["xl/drawings/vmlDrawing1.vml"]
    formulas, results = (openpyxl.load_workbook(outcome.output, data_only=only) for only in (False, True))
    assert (formulas["VariableCost"]["B2"].value, results["VariableCost"]["B2"].value) == ("=Tender+3", 10)
    assert formulas["VariableCost"].print_area == "'VariableCost'!$A$1:$H$20"
    assert [sheet.title for sheet in formulas if sheet.sheet_view.tabSelected] == ["_Problems"]
    assert formulas["_Secret"].sheet_state == "veryHidden"


def test_macros_do_not_fit_in_an_xlsx_and_their_loss_is_named(tmp_path):
    outcome = esm_xl.check(rich_workbook(tmp_path / "plan.xlsm"), annotate=tmp_path / "copy.xlsx")
    (message,) = about_files(outcome)
    assert "macros" in message and ".xlsm" in message
    assert not [name for name, content in parts(outcome.output).items() if re.search(b"vba|macroEnabled", content)]


def test_annotating_a_mended_copy_takes_the_old_marks_off(tmp_path):
    def decorate(book):
        book["FixedCost"]["A2"].style = "Input"
        book["FixedCost"]["A2"].fill = PatternFill("solid", fgColor="FFE699")
        book["FixedCost"]["A2"].comment = Comment("From the tender", "me")

    copy = esm_xl.check(save(tmp_path / "plan.xlsx", MISTAKES, edit=decorate), annotate=tmp_path / "copy.xlsx").output
    book = openpyxl.load_workbook(copy)
    book["VariableCost"]["A2"], book["FixedCost"]["A2"] = "Gas", 1
    book["FixedCost"]["A2"].comment.text += "\nMended in May"
    book.save(copy)
    again = openpyxl.load_workbook(esm_xl.check(copy, annotate=tmp_path / "again.xlsx").output)
    name, cost = again["VariableCost"]["A2"], again["FixedCost"]["A2"]
    assert (name.comment, name.fill.fill_type, name.parent.sheet_properties.tabColor) == (None, None, None)
    assert (cost.comment.text, cost.fill.fgColor.rgb, cost.style) == (
        "From the tender\nMended in May",
        "00FFE699",
        "Input",
    )
    assert again.sheetnames == book.sheetnames


def test_the_first_releases_marks_are_taken_off_too(tmp_path):
    def as_released(book):
        book["VariableCost"]["A2"].fill = PatternFill("solid", fgColor="F8B4B0")
        book["VariableCost"]["A2"].comment = Comment("esm-xl: Did you mean 'Gas'?", "esm-xl")

    copy = esm_xl.check(save(tmp_path / "plan.xlsx", edit=as_released), annotate=tmp_path / "copy.xlsx").output
    cell = openpyxl.load_workbook(copy)["VariableCost"]["A2"]
    assert (cell.comment, cell.fill.fill_type) == (None, None)


def test_a_sheet_of_the_users_called_problems_is_kept(tmp_path):
    copy = esm_xl.check(save(tmp_path / "plan.xlsx", _Problems="Ask Ana"), annotate=tmp_path / "copy.xlsx").output
    assert sheet_text(copy, "_Problems") == "Ask Ana" and "Severity" in sheet_text(copy, "_Problems (2)")


def test_an_empty_cell_is_marked_in_a_sheet_whose_rows_have_no_numbers(tmp_path):
    source = save(tmp_path / "plan.xlsx", VariableCost="technology,value; ,10")
    rewrite_parts(source, lambda _, text: re.sub(r'<row r="\d+"', "<row", text))
    copy = esm_xl.check(source, annotate=tmp_path / "copy.xlsx").output
    assert openpyxl.load_workbook(copy)["VariableCost"]["A2"].fill.fill_type == "solid"
    assert places(copy) == places(source)


def test_an_earlier_copy_is_replaced_only_if_it_is_untouched(tmp_path):
    source, copy = save(tmp_path / "plan.xlsx", MISTAKES), tmp_path / "copy.xlsx"
    assert [about_files(esm_xl.check(source, annotate=copy)) for _ in range(2)] == [[], []]
    book = openpyxl.load_workbook(copy)
    book["VariableCost"]["A2"] = "Mended"
    book.save(copy)
    assert "copy_kept.xlsx" in about_files(esm_xl.check(source, annotate=copy))[0]
    assert "Mended" in sheet_text(tmp_path / "copy_kept.xlsx", "VariableCost")
