"""Writes a model, or nothing, into the current template."""

from collections.abc import Callable, Collection, Mapping
from pathlib import Path

from esm_xl.data.document import START_SHEET, Document, Remarks
from esm_xl.data.problems import Cell
from esm_xl.schema import FORMAT_VERSION
from esm_xl.schema.presets import NEW_MODEL_SETTINGS
from esm_xl.schema.topics import Topic
from esm_xl.writing.book import BOLD, NAVY, Book, Sheet, Style, new_book
from esm_xl.writing.template.contents import Contents
from esm_xl.writing.template.guidance import Guidance
from esm_xl.writing.template.lists import define_lists, write_sums_lists
from esm_xl.writing.template.notes import users_notes
from esm_xl.writing.template.pages import Page, all_pages
from esm_xl.writing.template.selection import chosen_sheets
from esm_xl.writing.template.sheet import InputSheet
from esm_xl.writing.template.start import TAB_COLORS, write_start
from esm_xl.writing.template.validation import changes_when_typed


def write_template(
    path: Path,
    document: Document | None = None,
    lay_out: bool = False,
    remarks: Remarks | None = None,
    hidden: Mapping[str, bool] | None = None,
    add_sheets: Callable[[Book], None] | None = None,
    asked: Collection[Topic | str] = (),
) -> None:
    """It has the sheets of a simple plan, those of the document, and the topics and single sheets that are `asked`.

    With `lay_out`, members that still have no value get a line to fill in.
    `hidden` has the source's hidden sheets, and for each whether it is "very hidden".
    `add_sheets` writes further sheets, after all the others.
    """
    # A model that exists keeps its meaning, so it gets no preset but the format that it is in.
    version = document.format_version if document else FORMAT_VERSION
    presets = {"FormatVersion": version} if document else NEW_MODEL_SETTINGS
    document, remarks = document or Document("", {}), remarks or Remarks()
    contents = Contents(document, version, chosen_sheets(document, version, asked, lay_out))
    pages = all_pages(contents, presets, lay_out)
    comments = dict(remarks.comments)
    with new_book(path, str(contents.settings["ModelName"] or "esm-xl model")) as book:
        start = book.sheet(START_SHEET, NAVY, page=True)
        write_start(start, contents, [page.entry for page in pages])
        write_sums_lists(start, contents, {index for page in pages for index in page.sums})
        sheets = _write_pages(book, contents, pages, comments)
        for name, cells in document.own_sheets.items():
            sheets[name] = _write_cells(book.sheet(name), cells)
        for name, cells in Remarks(comments, remarks.formulas).as_sheets(document).items():
            _write_cells(book.sheet(name), cells, first_row=BOLD)
        for name, very in (hidden or {}).items():
            if name in sheets:
                sheets[name].hide(very)
        if add_sheets:
            add_sheets(book)


def _write_pages(book: Book, contents: Contents, pages: list[Page], comments: dict[Cell, str]) -> dict[str, Sheet]:
    """Returns the sheets by the names that they had in the source."""
    as_text = [
        index
        for index, members in contents.members.items()
        if index not in ("year", "hour") and any(map(changes_when_typed, members))
    ]
    if "region" in as_text:
        as_text.append("home_region")
    sheets = {}
    for page in pages:
        name, table = page.entry.sheet, contents.table(page.entry.sheet)
        sheet = book.sheet(name, TAB_COLORS[page.entry.topic], landscape=True)
        written = InputSheet(sheet, page, comments, as_text)
        written.write(users_notes(table))
        Guidance(sheet, page, written, contents.sheets).add()
        define_lists(book, name, written.header_row + 1, len(page.arrangement.lines), written.named_columns)
        sheets[table.sheet if table else name] = sheet
    return sheets


def _write_cells(sheet: Sheet, cells: Mapping[tuple[int, int], object], first_row: Style | None = None) -> Sheet:
    sheet.worksheet.set_column(0, max(column for _, column in cells), 18)
    for (row, column), value in cells.items():
        sheet.put(row, column, value, first_row if first_row and row == 0 else {})
    return sheet
