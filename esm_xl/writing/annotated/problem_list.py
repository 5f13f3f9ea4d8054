"""The sheet in front of an annotated copy: every problem, with a link to its cell."""

from collections.abc import Mapping, Sequence
from itertools import count

from esm_xl.data.document import Document
from esm_xl.data.problems import Problem
from esm_xl.text.addresses import address
from esm_xl.writing.annotated.markup import Element, add, add_text
from esm_xl.writing.annotated.styles import MARK_COLORS, Styles
from esm_xl.writing.annotated.workbook import Workbook
from esm_xl.writing.book import LINK, NAVY, lines_for
from esm_xl.writing.ownership import PROBLEM_LIST

_WIDTHS = {"Severity": 10, "Where": 34, "What to do": 100, "Code": 20}
_WHERE = 1


def earlier_lists(document: Document) -> list[str]:
    """The sheets that an earlier annotation left. One that the user has written beside is theirs."""
    return [
        name
        for name, cells in document.own_sheets.items()
        if name.startswith(PROBLEM_LIST)
        and [cells.get((0, column)) for column in range(len(_WIDTHS))] == list(_WIDTHS)
        and all(column < len(_WIDTHS) for _, column in cells)
    ]


def write_list(book: Workbook, styles: Styles, problems: Sequence[Problem], sheets: Mapping[str | None, str]) -> None:
    """`sheets` gives the name in the copy of each problem's sheet, where it has one."""
    sheet = book.add_first_sheet(_free_name(book))
    _lay_out(sheet)
    header = styles.add_format("FFFFFF", NAVY.removeprefix("#"), emphasis="b")
    link = styles.add_format(LINK["font_color"].removeprefix("#"), emphasis="u")
    colored = {severity: styles.add_format(fill=color) for severity, color in MARK_COLORS.items()}
    plain = styles.add_format()

    data, links = add(sheet, "sheetData"), {}
    _add_row(data, list(_WIDTHS), [header] * len(_WIDTHS))
    if not problems:
        _add_row(data, ["", "", "No problems were found.", ""], [plain] * len(_WIDTHS))
    for row, problem in enumerate(problems, 1):
        where = "!".join(filter(None, (problem.sheet, problem.cell)))
        formats = [colored[problem.severity], link if problem.sheet in sheets else plain, plain, plain]
        _add_row(data, [problem.severity, where, problem.message, problem.code], formats)
        if problem.sheet in sheets:
            name = sheets[problem.sheet].replace("'", "''")
            links[address(row, _WHERE)] = f"'{name}'!{problem.cell or 'A1'}"
    if links:
        hyperlinks = add(sheet, "hyperlinks")
        for cell, location in links.items():
            add(hyperlinks, "hyperlink", ref=cell, location=location)
    add(sheet, "pageSetup", orientation="landscape", fitToHeight=0)


def _free_name(book: Workbook) -> str:
    taken = {name.lower() for name in book.names}
    candidates = (PROBLEM_LIST if number == 1 else f"{PROBLEM_LIST} ({number})" for number in count(1))
    return next(name for name in candidates if name.lower() not in taken)


def _lay_out(sheet: Element) -> None:
    add(add(sheet, "sheetPr"), "pageSetUpPr", fitToPage=1)
    view = add(add(sheet, "sheetViews"), "sheetView", tabSelected=1, workbookViewId=0)
    add(view, "pane", ySplit=1, topLeftCell="A2", activePane="bottomLeft", state="frozen")
    columns = add(sheet, "cols")
    for number, width in enumerate(_WIDTHS.values(), 1):
        add(columns, "col", min=number, max=number, width=width, customWidth=1)


def _add_row(data: Element, texts: Sequence[str], formats: Sequence[int]) -> None:
    number = len(data)
    lines = max(map(lines_for, texts, _WIDTHS.values()))
    row = add(data, "row", r=number + 1, ht=min(409, 15 * lines + 3), customHeight=1)
    for column, (text, cell_format) in enumerate(zip(texts, formats, strict=True)):
        cell = add(row, "c", r=address(number, column), s=cell_format, t="inlineStr")
        add_text(add(cell, "is"), text)
