""".xls, through xlrd, which unlike calamine tells error cells and hidden rows."""

import io
import struct

import xlrd
from xlrd.compdoc import CompDoc

from esm_xl.reading.formats.packed import enforce_cells
from esm_xl.reading.grid import Grid, Unreadable, error_cell

_FORMULA, _CALCULATION_MODE = 0x06, 0x0D
_MANUAL = bytes(2)

# The format stores the same for a formula that was never calculated as for one that gives "".
_EMPTY_RESULT = Unreadable("not-calculated", "a formula with no stored result, or empty text (.xls cannot tell which)")


def read(content: bytes) -> list[Grid]:
    book = xlrd.open_workbook(
        file_contents=content, formatting_info=True, on_demand=True, ragged_rows=True, logfile=io.StringIO()
    )
    struck_styles = {place for place, style in enumerate(book.xf_list) if _is_struck(book, style.font_index)}
    may_be_stale = _has_manual_formulas(content)
    grids, cells = [], 0
    for number in range(book.nsheets):
        sheet = book.sheet_by_index(number)
        cells += sum(len(kinds) - kinds.count(xlrd.XL_CELL_BLANK) for kinds in map(sheet.row_types, range(sheet.nrows)))
        enforce_cells(cells)
        grid = Grid(
            sheet.name,
            merged=[(top, left, bottom - 1, right - 1) for top, bottom, left, right in sheet.merged_cells],
            hidden_rows=[range(row, row + 1) for row, info in sheet.rowinfo_map.items() if info.hidden],
            hidden_columns=[range(column, column + 1) for column, info in sheet.colinfo_map.items() if info.hidden],
            hidden=bool(sheet.visibility),
            struck=_struck_cells(sheet, struck_styles) if struck_styles else [],
            may_be_stale=may_be_stale,
        )
        grid.add_rows([_value(cell, book.datemode) for cell in row] for row in sheet.get_rows())
        grids.append(grid)
        book.unload_sheet(number)
    return grids


def _is_struck(book: xlrd.Book, font: int) -> bool:
    return font < len(book.font_list) and bool(book.font_list[font].struck_out)


def _struck_cells(sheet: xlrd.sheet.Sheet, styles: set[int]) -> list[tuple[int, int]]:
    rows = enumerate(sheet.get_rows())
    return [(row, column) for row, cells in rows for column, cell in enumerate(cells) if cell.xf_index in styles]


def _has_manual_formulas(content: bytes) -> bool:
    """xlrd skips the record that holds the calculation mode, so this walks the records itself."""
    container = CompDoc(content, logfile=io.StringIO())
    stream = container.get_named_stream("Workbook") or container.get_named_stream("Book") or b""
    manual = has_formulas = False
    offset = 0
    while offset + 4 <= len(stream) and not (manual and has_formulas):
        kind, size = struct.unpack_from("<HH", stream, offset)
        manual |= kind == _CALCULATION_MODE and stream[offset + 4 : offset + 6] == _MANUAL
        has_formulas |= kind == _FORMULA
        offset += 4 + size
    return manual and has_formulas


def _value(cell: xlrd.sheet.Cell, datemode: int) -> object:
    match cell.ctype:
        case xlrd.XL_CELL_TEXT:
            return cell.value or _EMPTY_RESULT
        case xlrd.XL_CELL_NUMBER:
            return cell.value
        case xlrd.XL_CELL_DATE:
            moment = xlrd.xldate_as_datetime(cell.value, datemode)
            return moment.time() if cell.value < 1 else moment
        case xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        case xlrd.XL_CELL_ERROR:
            return error_cell(xlrd.error_text_from_code.get(cell.value, "an error"))
    return None
