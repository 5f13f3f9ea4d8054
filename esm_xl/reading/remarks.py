"""A workbook's cell comments and formulas, through openpyxl."""

import io
import warnings
from pathlib import Path
from typing import TYPE_CHECKING

from esm_xl.data.document import START_SHEET, Remarks
from esm_xl.data.problems import Cell

if TYPE_CHECKING:
    from openpyxl import Workbook


def _open_for_editing(path: Path | None) -> "Workbook | None":
    """None for what openpyxl cannot open: the other formats, and Strict OOXML, in which it finds no sheets."""
    from openpyxl import load_workbook  # Slow to import, and only converting needs it.

    if path is None or not path.is_file():
        return None
    try:
        with warnings.catch_warnings(action="ignore"):
            book = load_workbook(io.BytesIO(path.read_bytes()))
    except Exception:  # Its errors for foreign formats are of many kinds.
        return None
    return book if book.worksheets else None


def read_remarks(path: Path | None) -> Remarks | None:
    if (book := _open_for_editing(path)) is None:
        return None
    remarks = Remarks()
    for sheet in book.worksheets:
        # The template's Start sheet has formulas of its own, behind the dropdowns.
        is_start = sheet.title == START_SHEET and "esm-xl" in str(sheet["A1"].value)
        # The public iterators walk the whole rectangle, which one formatted far cell makes huge.
        for cell in sheet._cells.values():
            if cell.comment:
                remarks.comments[Cell(sheet.title, cell.coordinate)] = cell.comment.text
            if cell.data_type == "f" and not is_start:
                remarks.formulas[Cell(sheet.title, cell.coordinate)] = str(getattr(cell.value, "text", cell.value))
    return remarks
