"""Plain cells are surveyed by a pattern, and all others by the XML parser. Together they must miss nothing."""

import pytest

from esm_xl.reading.formats import packed
from esm_xl.reading.formats.plain_cells import without_plain_cells
from esm_xl.reading.grid import Grid
from tests.file_formats import rewrite_parts
from tests.helpers import places, save


def test_plain_cells_are_counted_and_all_else_is_left():
    formula = b'<c r="B2"><f>A1</f><v>1</v></c>'
    first_row = b'<row><c r="A1"><v>1</v></c><c r="AB1" s="3" t="s"><v>0</v></c><c r="AC1" s="3"/></row>'
    survey = packed.Survey(Grid("Sheet"))
    rest = without_plain_cells(first_row + b"<row>" + formula + b'<c r="C2" t="n"><v>2</v></c></row>', survey)
    assert rest == b"<row></row><row>" + formula + b"</row>"
    assert (survey.cells, survey.lowest, survey.rightmost) == (3, (1, 2), (0, 27))


@pytest.mark.parametrize("piece", [100, 1 << 20])
def test_an_error_cell_with_no_address_is_found_beside_plain_ones(tmp_path, monkeypatch, piece):
    monkeypatch.setattr(packed, "_PIECE", piece)
    path = save(tmp_path / "plan.xlsx", VariableCost="year,value; 2030,#N/A")
    rewrite_parts(path, lambda _, text: text.replace('<c r="B2" t="e">', '<c t="e">'))
    assert places(path) == [("error", "error-cell", "VariableCost", "B2")]
