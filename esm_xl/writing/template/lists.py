"""The named lists behind the dropdowns. They follow the sets as the user types."""

from collections.abc import Collection, Iterator, Mapping

from xlsxwriter.utility import xl_col_to_name, xl_rowcol_to_cell

from esm_xl.data.document import START_SHEET
from esm_xl.schema import SET_OF_INDEX, SETS
from esm_xl.schema.fields import GROUP_INDEX, TOTAL
from esm_xl.schema.records import GROUPS
from esm_xl.schema.sets import SCENARIOS
from esm_xl.writing.book import MOST_ROWS, Book, Sheet
from esm_xl.writing.template.contents import Contents

_ROOM_FOR_NAMES, _ROOM_FOR_HOURS, _ROOM_FOR_SUMS = 5_000, 110_000, 100
"""Rows that a dropdown's list may grow by."""
_HOURS = SET_OF_INDEX["hour"].name
_LISTED_ON = {index: declared.name for index, declared in SET_OF_INDEX.items()} | {
    "home_region": SET_OF_INDEX["region"].name,
    SCENARIOS.index: SCENARIOS.name,
    GROUPS.index: GROUPS.name,
    "period": _HOURS,
}
_OTHER_COLUMNS = {_HOURS: ("period",), GROUPS.name: ("region", "technology")}
_FIRST_HIDDEN_COLUMN = 10


def list_for(column: str, sheet: str, present: Collection[str]) -> str | None:
    """The list of what a column of this sheet may name. None on the sheet that lists it, and where there is none."""
    source = _LISTED_ON.get(column)
    if source == sheet or source not in present:
        return None
    return f"{source}_period_list" if column == "period" else f"{source}_list"


def sums_list(index: str) -> str:
    """Total, the members and the groups."""
    return f"{SET_OF_INDEX[index].name}_sums_list"


def define_lists(book: Book, sheet: str, header_row: int, lines: int, columns: Mapping[str, int]) -> None:
    """Each from below the header, whose row counts from 1, to the last row that is filled in column A.

    MATCH with a text that sorts last would be quicker, but no text does in every script.
    """
    if sheet not in (*SETS, SCENARIOS.name, GROUPS.name):
        return
    room = _ROOM_FOR_HOURS if sheet == _HOURS else _ROOM_FOR_NAMES
    header, searched = f"ROW({sheet}!$A${header_row})", f"{sheet}!$A$1:$A${min(lines + room, MOST_ROWS)}"
    last_filled = f'SUMPRODUCT(MAX(({searched}<>"")*ROW({searched})))'
    places = {f"{sheet}_list": 0} | {f"{sheet}_{title}_list": columns[title] for title in _OTHER_COLUMNS.get(sheet, ())}
    for name, place in places.items():
        column = f"{sheet}!${xl_col_to_name(place)}:${xl_col_to_name(place)}"
        book.workbook.define_name(name, f"=INDEX({column},{header}+1):INDEX({column},MAX({header}+1,{last_filled}))")


def write_sums_lists(start: Sheet, contents: Contents, indices: Collection[str]) -> None:
    """A dropdown takes one range, so formulas join Total, the members and the groups in hidden columns of Start."""
    for column, index in enumerate(GROUP_INDEX, _FIRST_HIDDEN_COLUMN):
        if index not in indices:
            continue
        current = [*contents.members[index], *contents.groups(index)]
        # XlsxWriter does not escape control characters in a stored result. Excel fills those in on opening.
        results = [name if str(name).isprintable() else "" for name in current] + [""] * _ROOM_FOR_SUMS
        # The first row is left to the title, by which the reader knows the sheet.
        start.put(1, column, TOTAL)
        formulas = _members_then_groups(index, column, GROUPS.name in contents.sheets and index != "year")
        for row, (result, formula) in enumerate(zip(results, formulas, strict=False), 2):
            start.worksheet.write_array_formula(row, column, row, column, formula, None, result)
        start.worksheet.set_column(column, column, None, None, {"hidden": True})
        letter = xl_col_to_name(column)
        cells = f"{START_SHEET}!${letter}$2:${letter}${len(results) + 2}"
        last_filled = f'SUMPRODUCT(MAX(({cells}<>"")*ROW({cells})))'
        whole = f"{START_SHEET}!${letter}:${letter}"
        start.book.workbook.define_name(sums_list(index), f"={START_SHEET}!${letter}$2:INDEX({whole},{last_filled})")


def _members_then_groups(index: str, column: int, has_groups: bool) -> Iterator[str]:
    """For each cell under Total: the next member, or after the last one the first group that is not yet above."""
    members, groups = f"{SET_OF_INDEX[index].name}_list", f"{GROUPS.name}_list"
    for number in range(1, MOST_ROWS):
        above = f"{xl_rowcol_to_cell(1, column, row_abs=True)}:{xl_rowcol_to_cell(number, column)}"
        is_new = f'({GROUPS.name}_{index}_list<>"")*ISNA(MATCH({groups},{above},0))'
        group = f'IFERROR(INDEX({groups},MATCH(1,{is_new},0)),"")' if has_groups else '""'
        member = f"INDEX({members},{number})"
        yield f'=IF({number}<=ROWS({members}),IF({member}="","",{member}),{group})'
