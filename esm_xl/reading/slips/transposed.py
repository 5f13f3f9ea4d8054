"""A table on its side, with the headers down the first column."""

from esm_xl.data import names
from esm_xl.data.problems import Cell, Problem, error
from esm_xl.data.vocabulary import OWN_COLUMNS
from esm_xl.reading.grid import Grid
from esm_xl.reading.layout import Expected, is_numeric
from esm_xl.text.addresses import address
from esm_xl.text.wording import listing

_MOST_ROWS = 20


def transposed_table(grid: Grid, expected: Expected, may_be_empty: bool) -> Problem | None:
    """Such a table ends with the rows that start with a header: a proper one goes on below its header."""
    if len(grid.rows) > _MOST_ROWS:
        return None
    spellings = expected.by_spelling
    headers: dict[str, Cell] = {}
    entries: dict[str, list[object]] = {}
    for row in sorted(grid.rows):
        (column, first), *others = ((place, cell) for place, cell in enumerate(grid.rows[row]) if cell is not None)
        name = spellings.get(names.fold(first))
        rest = [cell for _, cell in others if names.fold(cell) not in spellings.keys() | OWN_COLUMNS]
        if name and rest and len(rest) == len(others):
            headers[name], entries[name] = Cell(grid.name, address(row, column)), rest
        elif headers.keys() >= set(expected.key) and len(headers) < 2 and names.fold(first) not in OWN_COLUMNS:
            return None
    if not headers.keys() >= set(expected.key):
        return None
    if expected.wide and not any(map(is_numeric, entries["value"])):
        return None
    if not expected.wide and len(headers) == 1 and may_be_empty:
        return None  # An empty list with columns of the user's own looks the same.
    first_cell, *other_cells = headers.values()
    message = (
        f"The table lies on its side, with {listing(list(headers))} down a column. Headers go in one row, with the "
        "data below: copy the table, and paste it with Paste Special > Transpose."
    )
    return error("transposed-table", first_cell, message, other_cells)
