"""Takes an earlier annotation's marks off a workbook, and puts on those of the problems that it has now."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from esm_xl.data.problems import Cell, Problem
from esm_xl.text.addresses import position
from esm_xl.writing.annotated.cells import Position, clear_tab, color_cells, color_tab
from esm_xl.writing.annotated.notes import add_notes, remove_notes
from esm_xl.writing.annotated.package import Package
from esm_xl.writing.annotated.problem_list import write_list
from esm_xl.writing.annotated.styles import FIRST_RELEASE_COLORS, MARK_COLORS, Styles
from esm_xl.writing.annotated.workbook import Workbook
from esm_xl.writing.book import sheet_name

_MOST_NOTES, _MOST_COLORED = 20, 20_000
"""Of the cells of one problem."""
_ADDRESS = re.compile(r"[A-Z]{1,3}[0-9]+")


@dataclass
class _Marks:
    """Of one sheet. An error's colour wins over a warning's."""

    tab: str
    colors: dict[Position, str] = field(default_factory=dict)
    notes: dict[Position, list[Problem]] = field(default_factory=lambda: defaultdict(list))


def write_annotated(
    path: Path, workbook: bytes, problems: Sequence[Problem], earlier_lists: Sequence[str], with_macros: bool
) -> None:
    """`workbook` is an .xlsx or .xlsm file's content. The copy is of the latter kind if it is `with_macros`."""
    book = Workbook(Package(workbook))
    book.allow_macros(with_macros)
    styles = Styles(book.styles())
    _remove_marks(book, styles, earlier_lists)

    parts = book.worksheets()
    named = {cell.sheet for problem in problems for cell in _cells(problem)} | {problem.sheet for problem in problems}
    # A CSV file's name may have been mended to suit a sheet.
    mended = {name: name if name in parts else sheet_name(name) for name in named if name}
    sheets: dict[str | None, str] = {name: in_copy for name, in_copy in mended.items() if in_copy in parts}
    for name, marks in _marks_by_sheet(problems).items():
        if name in sheets:
            part = parts[sheets[name]]
            color_tab(book.package.edit(part), marks.tab)
            color_cells(book.package.edit(part), marks.colors, styles)
            if marks.notes:
                add_notes(book, part, marks.notes)
    write_list(book, styles, problems, sheets)
    book.package.save(path)


def _remove_marks(book: Workbook, styles: Styles, earlier_lists: Sequence[str]) -> None:
    for name in earlier_lists:
        book.remove_sheet(name)
    parts = list(book.worksheets().values())
    had_notes = [remove_notes(book, part) for part in parts]
    colors = list(MARK_COLORS.values())
    # The first release's colours are common ones, so they count as marks only in a copy that it annotated.
    if (earlier_lists or any(had_notes)) and not styles.has_marks():
        colors += FIRST_RELEASE_COLORS
    styles.remove_marks(colors)
    for part in parts:
        if any(color.encode() in book.package.parts[part] for color in colors):
            clear_tab(book.package.edit(part), colors)


def _marks_by_sheet(problems: Sequence[Problem]) -> dict[str, _Marks]:
    marks: dict[str, _Marks] = {}
    for problem in sorted(problems, key=lambda problem: problem.severity != "error"):
        if problem.sheet:
            marks.setdefault(problem.sheet, _Marks(problem.severity))
        for number, cell in enumerate(list(_cells(problem))[:_MOST_COLORED]):
            of_sheet = marks.setdefault(cell.sheet, _Marks(problem.severity))
            of_sheet.colors.setdefault(position(cell.address), problem.severity)
            if number < _MOST_NOTES:
                of_sheet.notes[position(cell.address)].append(problem)
    return marks


def _cells(problem: Problem) -> Iterator[Cell]:
    first = [Cell(problem.sheet, problem.cell)] if problem.sheet and problem.cell else []
    return (cell for cell in dict.fromkeys([*first, *problem.related]) if _ADDRESS.fullmatch(cell.address))
