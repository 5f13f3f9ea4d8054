"""A copy of the input in which the cells at fault are coloured and commented, with a linked list in front."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

import openpyxl
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, MergedCell
from openpyxl.comments import Comment
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.worksheet import Worksheet

from esm_xl.data.problems import Cell, Problem
from esm_xl.reading.files import read_grids
from esm_xl.reading.grid import Unreadable
from esm_xl.reading.remarks import open_for_editing
from esm_xl.writing.book import NAVY, lines_for, sheet_name

LIST_SHEET = "_Problems"

_FILLS = {"error": PatternFill("solid", fgColor="F8B4B0"), "warning": PatternFill("solid", fgColor="FFE699")}
_COMMENTED, _COLOURED = 20, 20_000
"""Of the cells of one problem."""
_MARK = "esm-xl: "


def write_annotated(path: Path, source: Path, problems: Sequence[Problem]) -> None:
    book = open_for_editing(source) or _values_only(source)
    if LIST_SHEET in book:
        del book[LIST_SHEET]
    messages: dict[Cell, list[str]] = defaultdict(list)
    for problem in reversed(problems):  # Errors come first, and so are painted last.
        cells = [Cell(problem.sheet, problem.cell)] if problem.sheet and problem.cell else []
        for number, cell in enumerate([*cells, *problem.related][:_COLOURED]):
            if (name := sheet_name(cell.sheet)) in book:
                book[name][cell.address].fill = _FILLS[problem.severity]
                messages[cell] += [problem.message] * (number < _COMMENTED)
        if problem.sheet and sheet_name(problem.sheet) in book:
            book[sheet_name(problem.sheet)].sheet_properties.tabColor = _FILLS[problem.severity].fgColor.rgb
    for cell, texts in messages.items():
        target = book[sheet_name(cell.sheet)][cell.address]
        if texts and not isinstance(target, MergedCell):
            theirs = target.comment.text.partition(_MARK)[0].strip() if target.comment else ""
            text = "\n\n".join(filter(None, [theirs, _MARK + "\n\n".join(texts)]))
            target.comment = Comment(ILLEGAL_CHARACTERS_RE.sub(" ", text), "esm-xl", height=150, width=380)
    _write_list(book, problems)
    with path.open("wb") as stream:
        book.save(stream)


def _values_only(source: Path) -> openpyxl.Workbook:
    book = openpyxl.Workbook()
    book.remove(book.active)
    for grid in read_grids(source)[0]:
        sheet = book.create_sheet(sheet_name(grid.name))
        for (row, column), value in grid.filled().items():
            _put(sheet, row + 1, column + 1, str(value) if isinstance(value, Unreadable) else value)
        for top, left, bottom, right in grid.merged:
            if (bottom - top + 1) * (right - left + 1) <= _COLOURED:
                sheet.merge_cells(None, top + 1, left + 1, bottom + 1, right + 1)
    return book


def _write_list(book: openpyxl.Workbook, problems: Sequence[Problem]) -> None:
    for other in book.worksheets:
        other.sheet_view.tabSelected = False
    sheet = book.create_sheet(LIST_SHEET, 0)
    book.active = 0
    for column, (title, width) in enumerate((("Severity", 10), ("Where", 34), ("What to do", 100), ("Code", 20)), 1):
        header = _put(sheet, 1, column, title)
        header.font, header.fill = (
            Font("Calibri", 11, bold=True, color="FFFFFF"),
            PatternFill("solid", fgColor=NAVY[1:]),
        )
        sheet.column_dimensions[header.column_letter].width = width
    if not problems:
        _put(sheet, 2, 3, "No problems were found.")
    for row, problem in enumerate(problems, 2):
        where = "!".join(filter(None, (problem.sheet, problem.cell)))
        cells = [
            _put(sheet, row, n, text)
            for n, text in enumerate((problem.severity, where, problem.message, problem.code), 1)
        ]
        for cell in cells:
            cell.alignment = Alignment(wrap_text=True, vertical="top")
        cells[0].fill = _FILLS[problem.severity]
        sheet.row_dimensions[row].height = 15 * lines_for(problem.message, 100) + 3
        if problem.sheet and (name := sheet_name(problem.sheet)) in book:
            location = "'" + name.replace("'", "''") + f"'!{problem.cell or 'A1'}"
            cells[1].hyperlink = Hyperlink(cells[1].coordinate, location=location)
            cells[1].font = Font("Calibri", 11, color="0B5CAD", underline="single")
    sheet.freeze_panes = "A2"
    sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    sheet.sheet_properties.pageSetUpPr.fitToPage = True


def _put(sheet: Worksheet, row: int, column: int, value: object) -> openpyxl.cell.Cell:
    cell = sheet.cell(row, column, ILLEGAL_CHARACTERS_RE.sub(" ", value) if isinstance(value, str) else value)
    if isinstance(value, str):
        cell.data_type = "s"  # Or text that starts with = would become a formula.
    return cell
