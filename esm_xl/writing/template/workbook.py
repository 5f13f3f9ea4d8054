"""Writes a model, or nothing, into the current template."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from esm_xl.data.document import START_SHEET, Document, Remarks, Table
from esm_xl.data.inputs import unit_in_words
from esm_xl.data.problems import Cell
from esm_xl.schema import PARAMETERS, SETS, SETTINGS
from esm_xl.schema.declarations import Parameter, Range, SetSheet, Topic
from esm_xl.schema.presets import NEW_MODEL_SETTINGS
from esm_xl.schema.records import RECORDS
from esm_xl.schema.sets import ACCEPTED_WARNINGS, SCENARIOS
from esm_xl.writing.book import BOLD, NAVY, Book, Sheet, Style, new_book
from esm_xl.writing.template import validation
from esm_xl.writing.template.arrangement import (
    Arrangement,
    arrange_parameter,
    arrange_set,
    arrange_settings,
    set_members,
)
from esm_xl.writing.template.blank_lines import blank_lines
from esm_xl.writing.template.sheet import BACK_LINK, SEPARATOR, InputSheet, Intro
from esm_xl.writing.template.start import TAB_COLORS, Entry, write_start

_SETTINGS_MEANING = "The discount rate, the labels and the options. An empty value means the default."


@dataclass(frozen=True)
class _Page:
    entry: Entry
    arrangement: Arrangement
    ranges: dict[str, Range]
    facts: list[str]
    optional: tuple[str, ...] = ()


def write_template(
    path: Path,
    document: Document | None = None,
    lay_out: bool = False,
    remarks: Remarks | None = None,
    hidden: Mapping[str, bool] | None = None,
    add_sheets: Callable[[Book], None] | None = None,
) -> None:
    """With `lay_out`, members that still have no value get a line to fill in.

    `hidden` has the source's hidden sheets, and for each whether it is "very hidden".
    `add_sheets` writes further sheets, after all the others.
    """
    # A model that exists keeps its meaning, so it gets no preset but the format that it is in.
    presets = {"FormatVersion": SETTINGS["FormatVersion"].default} if document else NEW_MODEL_SETTINGS
    document, remarks = document or Document("", {}), remarks or Remarks()
    version = int(str(presets["FormatVersion"])) if not document.tables else document.format_version
    settings = _base_settings(document)
    model_name = str(settings["ModelName"] or "")
    pages = list(_pages(document, settings, presets, lay_out, version))
    pages.sort(key=lambda page: list(Topic).index(page.entry.topic))
    comments = dict(remarks.comments)
    with new_book(path, model_name or "esm-xl model") as book:
        write_start(book.sheet(START_SHEET, NAVY, page=True), model_name, [page.entry for page in pages])
        sheets = _write_pages(book, document, pages, comments)
        for name, cells in document.own_sheets.items():
            sheets[name] = _write_cells(book.sheet(name), cells)
        for name, cells in Remarks(comments, remarks.formulas).as_sheets(document).items():
            _write_cells(book.sheet(name), cells, first_row=BOLD)
        for name, very in (hidden or {}).items():
            if name in sheets:
                sheets[name].hide(very)
        if add_sheets:
            add_sheets(book)


def _write_pages(book: Book, document: Document, pages: list[_Page], comments: dict[Cell, str]) -> dict[str, Sheet]:
    """Returns the sheets by the names that they had in the source."""
    as_text = [
        index
        for index, members in set_members(document).items()
        if index not in ("year", "hour") and any(map(validation.changes_when_typed, members))
    ]
    lists, sheets = {**SETS, SCENARIOS.name: SCENARIOS}, {}
    for page in pages:
        name, table = page.entry.sheet, document.tables.get(page.entry.sheet)
        sheet = book.sheet(name, TAB_COLORS[page.entry.topic], landscape=True)
        writer = InputSheet(sheet, page.arrangement, page.ranges, comments, page.optional, as_text)
        writer.write(Intro(page.entry.meaning, page.facts, users_notes(table)))
        if name in lists:
            growing = validation.growing_list(name, writer.header_row + 1, len(page.arrangement.lines))
            book.workbook.define_name(validation.list_name(lists[name].index), growing)
        sheets[table.sheet if table else name] = sheet
    return sheets


def _write_cells(sheet: Sheet, cells: Mapping[tuple[int, int], object], first_row: Style | None = None) -> Sheet:
    sheet.worksheet.set_column(0, max(column for _, column in cells), 18)
    for (row, column), value in cells.items():
        sheet.put(row, column, value, first_row if first_row and row == 0 else {})
    return sheet


def users_notes(table: Table | None) -> list[str]:
    """Without the lines that a template put above the header, which the current one writes anew."""
    notes = list(table.notes) if table else []
    ours = table and len(notes) > 2 and notes[0] == f"{table.name}  {BACK_LINK}" and SEPARATOR in notes[2]
    return notes[3:] if ours else notes


def _base_settings(document: Document) -> dict[str, object]:
    settings: dict[str, object] = {name: declared.default for name, declared in SETTINGS.items()}
    if table := document.tables.get("Settings"):
        rows = table.rows[table.rows["scenario"].isna()] if "scenario" in table.rows else table.rows
        settings |= {
            name: value for name, value in zip(rows["setting"], rows["value"], strict=True) if value is not None
        }
    return settings


def _pages(
    document: Document, settings: dict[str, object], presets: Mapping[str, object], lay_out: bool, version: int
) -> Iterator[_Page]:
    def entry(declared: SetSheet | Parameter, column: str) -> Entry:
        table = document.tables.get(declared.name)
        filled = table is not None and bool(table.rows[column].notna().any())
        return Entry(declared.name, declared.topic, declared.help, declared.required, filled)

    settings_entry = Entry("Settings", Topic.SETS, _SETTINGS_MEANING, True, settings["DiscountRate"] is not None)
    facts = ["Required: DiscountRate", "Add a row with a scenario to give it another value there"]
    yield _Page(settings_entry, arrange_settings(document.tables.get("Settings"), presets, version), {}, facts)
    for listed in (*SETS.values(), *RECORDS.values()):
        if listed.since <= version:
            yield _set_page(listed.in_format(version), entry(listed, listed.index), document)
    members = set_members(document)
    for declared in (declared.in_format(version) for declared in PARAMETERS.values() if declared.since <= version):
        arrangement = arrange_parameter(declared, document, members)
        if lay_out:
            arrangement.lines += blank_lines(declared, document, members, arrangement)
        facts = [f"Unit: {unit_in_words(declared.unit, settings)}", f"Default: {declared.default_in_words}"]
        if declared.name == "DemandProfile" and settings["NormalizeDemandProfile"] == "yes":
            facts[0] = "Unit: raw load, which NormalizeDemandProfile turns into shares"
        if arrangement.across:
            one = arrangement.across.replace("_", " ")
            facts.append(f"Each {one} may head a column; * is for all")
        yield _Page(entry(declared, "value"), arrangement, {"value": declared.range}, facts)
    yield _set_page(SCENARIOS.in_format(version), entry(SCENARIOS, SCENARIOS.index), document)
    if version >= ACCEPTED_WARNINGS.since:
        yield _set_page(ACCEPTED_WARNINGS, entry(ACCEPTED_WARNINGS, ACCEPTED_WARNINGS.index), document)


def _set_page(declared: SetSheet, entry: Entry, document: Document) -> _Page:
    ranges = {column.name: column.range for column in declared.columns if column.range}
    ranges |= {declared.index: declared.range} if declared.range else {}
    facts = [f"One row for each {declared.index}.", *(f"{column.name}: {column.help}" for column in declared.columns)]
    optional = tuple(column.name for column in declared.columns if not column.required)
    return _Page(entry, arrange_set(declared, document.tables.get(declared.name)), ranges, facts, optional)
