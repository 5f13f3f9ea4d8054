""".xls, through xlrd, which unlike calamine tells error cells and hidden rows."""

import io

import xlrd

from esm_xl.reading.formats.packed import enforce_cells
from esm_xl.reading.grid import Grid, Unreadable, error_cell

# The format stores the same for a formula that was never calculated as for one that gives "".
_EMPTY_RESULT = Unreadable("not-calculated", "a formula with no stored result, or empty text (.xls cannot tell which)")


def read(content: bytes) -> list[Grid]:
    book = xlrd.open_workbook(
        file_contents=content, formatting_info=True, on_demand=True, ragged_rows=True, logfile=io.StringIO()
    )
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
        )
        grid.add_rows([_value(cell, book.datemode) for cell in row] for row in sheet.get_rows())
        grids.append(grid)
        book.unload_sheet(number)
    return grids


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
