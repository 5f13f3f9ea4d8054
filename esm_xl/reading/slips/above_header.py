"""Data above the header, where only titles and notes are expected."""

from collections.abc import Iterator

from esm_xl.data import names
from esm_xl.data.document import EVERY
from esm_xl.data.problems import Cell, Problem, error, grouped, warning
from esm_xl.reading.body import Body
from esm_xl.reading.layout import Expected, is_numeric
from esm_xl.reading.slips.renaming import rename_advice
from esm_xl.schema import SETTINGS
from esm_xl.text.addresses import address
from esm_xl.text.stamps import is_stamp
from esm_xl.text.wording import counted, quoted

_CODE = "rows-above-header"
_SETTING_NAMES = {names.fold(name) for name in SETTINGS}
_WORDS_IN_A_NAME = 3


def values_above_header(body: Body, expected: Expected) -> Iterator[Problem]:
    """On a parameter's sheet: rows that have a member and a number."""
    found = {row: named for row in _rows_above(body) if (named := _members_with_number(body, row, expected))}
    if not found:
        numbers = [cell for cell, value in _cells_above(body).items() if is_numeric(value)]
        if numbers and len(body.rows_without_value) == len(body.rows):
            yield grouped(warning, _CODE, numbers, f"{_not_read(body, 'This number')} Move the header to the top.")
        return
    # Workings above the table, such as efficiencies, name only what the table then gives a value for.
    could_be_workings = all(_is_given_below(body, named) for named in found.values())
    first_member = next(iter(found[min(found)].values()))
    subject = f"{counted(len(found), 'row')} of data, starting with {quoted(first_member)},"
    fix = rename_advice(body.grid, expected, before=body.layout.header_row) or "Keep one table, with its header on top."
    message = f"{_not_read(body, subject)} {fix} Workings of your own belong on a sheet whose name starts with _."
    cells = [_first_cell(body, row) for row in found]
    yield (warning if could_be_workings else error)(_CODE, cells[0], message, cells[1:])


def _members_with_number(body: Body, row: int, expected: Expected) -> dict[str, object]:
    """By index, the members that stand to the left of a number."""
    cells = [(column, cell) for column, cell in enumerate(body.grid.rows[row]) if cell is not None]
    numbers = [(column, cell) for column, cell in cells if is_numeric(cell)]
    if all(expected.has("year", number) for _, number in numbers) and not _fills_index_columns(body, row, expected):
        return {}  # A line of years is a heading.
    named: dict[str, object] = {}
    for column, cell in cells:
        for index in expected.wide:
            in_its_column = body.layout.columns.get(index) == column
            # Elsewhere, any small number could pass for an hour, and a price year for a year.
            could_name = in_its_column or not is_numeric(cell) or column == cells[0][0]
            is_member = expected.has(index, cell) or (in_its_column and cell == EVERY)
            if numbers and column < numbers[-1][0] and could_name and is_member:
                named.setdefault(index, names.member(cell, index))
    return named


def _fills_index_columns(body: Body, row: int, expected: Expected) -> bool:
    columns = {index: column for index, column in body.layout.columns.items() if index in expected.wide}
    return bool(columns) and all(expected.has(index, body.grid.get(row, at)) for index, at in columns.items())


def _is_given_below(body: Body, named: dict[str, object]) -> bool:
    layout = body.layout
    across = {names.key(member) for member in layout.members_across.values()}
    if layout.across in named and across.isdisjoint((names.key(named[layout.across]), EVERY)):
        return False
    lines = set(range(len(body.rows)))
    for index in named.keys() & layout.columns.keys():
        cells = body.column(layout.columns[index])
        wanted = (names.key(named[index]), EVERY)
        fitting = {cell for cell in set(cells) if names.key(names.member(cell, index)) in wanted}
        lines = {line for line in lines if cells[line] in fitting}
    return bool(lines)


def settings_above_header(body: Body) -> Iterator[Problem]:
    rows = body.grid.rows
    found = [
        _first_cell(body, row)
        for row in _rows_above(body)
        if any(names.fold(cell) in _SETTING_NAMES for cell in rows[row][:-1])
    ]
    if found:
        yield grouped(warning, _CODE, found, f"{_not_read(body, 'This setting')} Move the header to the top.")


def members_above_header(body: Body, index: str) -> Iterator[Problem]:
    """On a set's sheet: a list that was sorted along with its header, or years or stamps above it."""
    grid, header_row, column = body.grid, body.layout.header_row, body.layout.columns[index]
    first = header_row
    while grid.get(first - 1, column) is not None:
        first -= 1
    above = [grid.get(row, column) for row in range(first, header_row)]
    order = [names.key(cell) for cell in (*above, index, *body.column(column)) if cell is not None]
    is_sorted = order in (sorted(order), sorted(order, reverse=True))
    are_names = not any(_is_title(cell, body) for cell in above)
    are_times = index in ("year", "hour") and all(is_numeric(cell) or is_stamp(cell) for cell in above)
    if above and (are_times or (is_sorted and are_names and index not in ("year", "hour"))):
        cells = [Cell(grid.name, address(row, column)) for row in range(first, header_row)]
        subject = quoted(names.member(above[0], index))
        message = f"{_not_read(body, subject)} If it is a {index}, move the header to the top."
        yield grouped(warning, _CODE, cells, message)


def _is_title(cell: object, body: Body) -> bool:
    text = str(cell).casefold()
    about_the_sheet = names.fold(body.grid.name)[:-3] in text
    return about_the_sheet or ":" in text or len(text.split()) > _WORDS_IN_A_NAME


def _rows_above(body: Body) -> list[int]:
    return [row for row in sorted(body.grid.rows) if row < body.layout.header_row]


def _cells_above(body: Body) -> dict[Cell, object]:
    """Those in the columns of values."""
    places = ((row, column) for row in _rows_above(body) for column in body.layout.value_columns)
    return {Cell(body.grid.name, address(*place)): body.grid.get(*place) for place in places}


def _first_cell(body: Body, row: int) -> Cell:
    column = next(column for column, cell in enumerate(body.grid.rows[row]) if cell is not None)
    return Cell(body.grid.name, address(row, column))


def _not_read(body: Body, subject: str) -> str:
    return f"{subject} cannot be read, as row {body.layout.header_row + 1} is taken for the header and stands below."
