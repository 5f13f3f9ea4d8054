"""writing/bulk.py uses private methods of XlsxWriter. It must write what the public ones do."""

from datetime import datetime

import numpy as np
import openpyxl

from esm_xl.writing import bulk
from esm_xl.writing.book import BOLD, TIMESTAMP, new_book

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
