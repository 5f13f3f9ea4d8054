"""check --annotate"""

import openpyxl
import pytest
from openpyxl.comments import Comment

import esm_xl
from tests.file_formats import WRITERS, csv_folder
from tests.helpers import places, save, sheets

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
