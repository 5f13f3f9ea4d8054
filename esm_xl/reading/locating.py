"""Finds the table on a sheet, and accounts for the filled cells that are not part of it."""

from dataclasses import replace

from esm_xl.data.problems import Cell, Problem, error, has_errors
from esm_xl.data.vocabulary import LISTS
from esm_xl.reading.body import Body
from esm_xl.reading.grid import Grid
from esm_xl.reading.layout import Expected, Layout, find_layout
from esm_xl.reading.slips import above_header, misplaced
from esm_xl.reading.slips.headings import unread_headings
from esm_xl.reading.slips.renaming import pasted_header, rename_advice
from esm_xl.reading.slips.swaps import swapped_headers
from esm_xl.reading.slips.transposed import transposed_table
from esm_xl.text.addresses import address
from esm_xl.text.wording import listing


def locate_table(name: str, grid: Grid, expected: Expected) -> tuple[Body | None, list[Problem]]:
    """No table where one would be misread."""
    may_be_empty = name in LISTS and not LISTS[name].required
    if transposed := transposed_table(grid, expected, may_be_empty):
        return None, [transposed]
    layout = find_layout(grid, expected)
    if layout is None:
        return None, [_no_header(grid, expected)]
    if has_errors(layout.problems):
        return None, _header_faults(grid, layout, expected)
    body = Body(grid, layout)
    if swapped := swapped_headers(body, expected.wide):
        return None, [*layout.problems, *swapped]

    slips = _slips(name, body, expected)
    if has_errors(slips):
        return None, [problem for problem in slips if problem.severity == "error"][:1]
    explained = {problem.cell for problem in slips}
    return body, [*(problem for problem in layout.problems if problem.cell not in explained), *slips]


def _slips(name: str, body: Body, expected: Expected) -> list[Problem]:
    if name in LISTS:
        return list(above_header.members_above_header(body, LISTS[name].index))
    if name == "Settings":
        return [*above_header.settings_above_header(body), *misplaced.numbers_in_notes(body)]
    unread_indices = list(misplaced.members_in_own_columns(body, expected))
    return [
        *above_header.values_above_header(body, expected),
        *unread_headings(body, expected),
        *(unread_indices or misplaced.numbers_in_notes(body)),
        *misplaced.values_under_indices(body, expected),
    ]


def _no_header(grid: Grid, expected: Expected) -> Problem:
    wanted = listing([*expected.wide, *expected.key], 9)
    fix = f"Put a header above the data, with {wanted}."
    row = min(grid.rows)
    if advice := rename_advice(grid, expected):
        row = pasted_header(grid, expected) or row
        fix = advice if expected.wide else f"{advice} If that row is no header, put one above it, with {wanted}."
    column = next(column for column, cell in enumerate(grid.rows[row]) if cell is not None)
    message = f"No row names this sheet's columns. {fix}"
    return error("header-not-found", Cell(grid.name, address(row, column)), message)


def _header_faults(grid: Grid, layout: Layout, expected: Expected) -> list[Problem]:
    """Where a column is missing because it has another name, one message says what to rename."""
    missing = next((problem for problem in layout.problems if problem.code == "missing-column"), None)
    advice = rename_advice(grid, expected, row=layout.header_row)
    if missing and advice:
        lacking = listing([name for name in expected.key if name not in layout.columns])
        return [replace(missing, message=f"The header has no column {lacking}. {advice}")]
    if advice and len(layout.problems) > 1:
        first = next(problem for problem in layout.problems if problem.severity == "error")
        return [replace(p, message=f"{p.message} {advice}") if p is first else p for p in layout.problems]
    return layout.problems
