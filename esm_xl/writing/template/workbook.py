"""Writes a model, or nothing, into the current template."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from esm_xl.data.document import START_SHEET, Document, Remarks, Table
from esm_xl.data.inputs import unit_in_words
from esm_xl.schema import PARAMETERS, SETS, SETTINGS
from esm_xl.schema.declarations import Parameter, Range, SetSheet, Topic
from esm_xl.schema.sets import SCENARIOS
from esm_xl.writing.book import BOLD, NAVY, new_book
from esm_xl.writing.template import validation
from esm_xl.writing.template.arrangement import (
    Arrangement,
    arrange_parameter,
    arrange_set,
    arrange_settings,
    set_members,
)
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
    path: Path, document: Document | None = None, lay_out: bool = False, remarks: Remarks | None = None
) -> None:
    """With `lay_out`, members that still have no value get a line to fill in."""
    document, remarks = document or Document("", {}), remarks or Remarks()
    settings = _base_settings(document)
    pages = sorted(_pages(document, settings, lay_out), key=lambda page: list(Topic).index(page.entry.topic))
    comments = dict(remarks.comments)
    with new_book(path, str(settings["ModelName"] or "esm-xl model")) as book:
        start = book.sheet(START_SHEET, NAVY, page=True)
        for page in pages:
            entry = page.entry
            sheet = book.sheet(entry.sheet, TAB_COLORS[entry.topic], landscape=True)
            writer = InputSheet(sheet, page.arrangement, page.ranges, comments, page.optional)
            writer.write(Intro(entry.meaning, page.facts, users_notes(document.tables.get(entry.sheet))))
            if listed := {**SETS, SCENARIOS.name: SCENARIOS}.get(entry.sheet):
                growing = validation.growing_list(entry.sheet, writer.header_row + 1)
                book.workbook.define_name(validation.list_name(listed.index), growing)
        write_start(start, str(settings["ModelName"] or ""), [page.entry for page in pages])
        for name, cells in (document.own_sheets | Remarks(comments, remarks.formulas).as_sheets(document)).items():
            own = book.sheet(name)
            own.worksheet.set_column(0, max(column for _, column in cells), 18)
            for (row, column), value in cells.items():
                own.put(row, column, value, BOLD if name not in document.own_sheets and not row else {})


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


def _pages(document: Document, settings: dict[str, object], lay_out: bool) -> Iterator[_Page]:
    def entry(declared: SetSheet | Parameter, column: str) -> Entry:
        table = document.tables.get(declared.name)
        filled = table is not None and bool(table.rows[column].notna().any())
        return Entry(declared.name, declared.topic, declared.help, declared.required, filled)

    settings_entry = Entry("Settings", Topic.SETS, _SETTINGS_MEANING, True, settings["DiscountRate"] is not None)
    facts = ["Required: DiscountRate", "Add a row with a scenario to give it another value there"]
    yield _Page(settings_entry, arrange_settings(document.tables.get("Settings")), {}, facts)
    for listed in SETS.values():
        yield _set_page(listed, entry(listed, listed.index), document)
    members = set_members(document)
    for declared in PARAMETERS.values():
        arrangement = arrange_parameter(declared, document, members, lay_out)
        facts = [f"Unit: {unit_in_words(declared.unit, settings)}", f"Default: {declared.default_in_words}"]
        if declared.name == "DemandProfile" and settings["NormalizeDemandProfile"] == "yes":
            facts[0] = "Unit: raw load, which NormalizeDemandProfile turns into shares"
        if arrangement.across:
            one = arrangement.across.replace("_", " ")
            facts.append(f"Each {one} may head a column; * is for all")
        yield _Page(entry(declared, "value"), arrangement, {"value": declared.range}, facts)
    yield _set_page(SCENARIOS, entry(SCENARIOS, SCENARIOS.index), document)


def _set_page(declared: SetSheet, entry: Entry, document: Document) -> _Page:
    ranges = {column.name: column.range for column in declared.columns if column.range}
    ranges |= {declared.index: declared.range} if declared.range else {}
    facts = [f"One row for each {declared.index}.", *(f"{column.name}: {column.help}" for column in declared.columns)]
    optional = tuple(column.name for column in declared.columns if not column.required)
    return _Page(entry, arrange_set(declared, document.tables.get(declared.name)), ranges, facts, optional)
