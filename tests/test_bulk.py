"""writing/bulk.py uses private methods of XlsxWriter. It must write what the public ones do."""

from datetime import datetime

import numpy as np
import openpyxl

from esm_xl.writing import bulk
from esm_xl.writing.book import BOLD, TIMESTAMP, new_book
from tests.helpers import sheet_values

COLUMNS = [
    np.array([1.5, -0.0, 1e-9, 123456789.25, 5]),
    np.array([1, np.nan, 3, np.nan, 5]),
    np.array(["01", "=1+1", "<r>&</r>", " 风 %s", None], dtype=object),
    np.array([datetime(2030, 1, 1, hour, 15) for hour in range(5)], dtype=object),
]


def test_a_block_reads_back_as_cells_written_one_by_one(tmp_path, monkeypatch):
    monkeypatch.setattr(bulk, "_CHUNK", 2)
    with new_book(tmp_path / "both.xlsx", "") as book:
        at_once, one_by_one = book.sheet("At once"), book.sheet("One by one")
        for sheet in (at_once, one_by_one):
            sheet.put(0, 0, "header")
        block = {column: (values, book.format(BOLD)) for column, values in enumerate(COLUMNS)}
        at_once.worksheet.append_block(1, block, book.format(BOLD, TIMESTAMP))
        for row, values in enumerate(zip(*COLUMNS, strict=True), 1):
            one_by_one.put_row(row, 0, list(values), BOLD)
    found, expected = (
        [
            (cell.coordinate, cell.value, cell.data_type, cell.number_format, cell.font.b)
            for row in sheet
            for cell in row
            if cell.value is not None
        ]
        for sheet in openpyxl.load_workbook(tmp_path / "both.xlsx")
    )
    assert found == expected and len(found) == 18
    assert openpyxl.load_workbook(tmp_path / "both.xlsx", read_only=True)["At once"].calculate_dimension() == "A1:D6"


def test_cells_keep_their_columns_beyond_a_gap(tmp_path):
    with new_book(tmp_path / "gaps.xlsx", "") as book:
        sheet = book.sheet("Gaps")
        sheet.put(0, 0, "header")
        for row, columns in enumerate([(0, 1, 4, 5), (2, 3)], 1):
            block = {column: (np.array([float(column)]), None) for column in columns}
            sheet.worksheet.append_block(row, block, book.format(TIMESTAMP))
    _, *rows = sheet_values(tmp_path / "gaps.xlsx", "Gaps")
    assert rows == [[0, 1, None, None, 4, 5], [None, None, 2, 3, None, None]]


def test_numpys_timestamps_are_dates_at_any_resolution(tmp_path):
    noon = datetime(2030, 1, 1, 12)
    with new_book(tmp_path / "dates.xlsx", "") as book:
        sheet = book.sheet("Dates")
        sheet.put(0, 0, "header")
        block = {place: (np.array([noon], f"datetime64[{unit}]"), None) for place, unit in enumerate(("s", "ns"))}
        sheet.worksheet.append_block(1, block, book.format(TIMESTAMP))
    assert sheet_values(tmp_path / "dates.xlsx", "Dates")[1] == [noon, noon]
