"""Cell addresses, to and from zero-based rows and columns.

XlsxWriter's helpers do the work. They are asked once for each column, since a workbook has millions of cells.
"""

from functools import cache

from xlsxwriter.utility import xl_cell_to_rowcol, xl_col_to_name

_DIGITS = "0123456789"
_LONGEST_EXCEL_NAME = 3


@cache
def letters(column: int) -> str:
    return str(xl_col_to_name(column))


def address(row: int, column: int) -> str:
    return f"{letters(column)}{row + 1}"


def position(cell: str) -> tuple[int, int]:
    name = cell.rstrip(_DIGITS)
    return int(cell[len(name) :]) - 1, _column(name)


@cache
def _column(name: str) -> int:
    if len(name) > _LONGEST_EXCEL_NAME:  # A CSV file may be wider than any sheet.
        return (_column(name[:-1]) + 1) * 26 + _column(name[-1])
    _, column = xl_cell_to_rowcol(f"{name.upper()}1")
    return int(column)
