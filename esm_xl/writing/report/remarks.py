"""The words around the figures, for the analyst of a plan or a study. Each function returns the row after it."""

from collections.abc import Sequence

from esm_xl.data.inputs import Inputs
from esm_xl.data.problems import Problem
from esm_xl.results import what_was_read
from esm_xl.text.wording import counted, listing
from esm_xl.writing.book import AMBER, HEADER, LINE, MUTED, WRAP, Book, Sheet, lines_for

_MESSAGE_WIDTH = 110


def write_what_was_read(sheet: Sheet, row: int, inputs: Inputs, title: str = "What was read") -> int:
    sheet.section(row, title)
    facts = what_was_read(inputs)
    for offset, (label, text) in enumerate(facts.items(), 1):
        sheet.put(row + offset, 0, label, LINE, MUTED, {"valign": "top", "shrink": True})
        sheet.paragraph(row + offset, text, LINE, first=1)
    return row + 1 + len(facts)


def write_biases(sheet: Sheet, row: int, notes: Sequence[str]) -> int:
    if not notes:
        return row
    sheet.section(row, "Default settings that shape this result")
    for offset, note in enumerate(notes, 1):
        sheet.paragraph(row + offset, note)
    return row + 1 + len(notes)


def write_accepted(sheet: Sheet, row: int, accepted: Sequence[Problem], listed_on: str) -> int:
    if not accepted:
        return row
    kinds = [f"{problem.code} on {problem.sheet}" if problem.sheet else problem.code for problem in accepted]
    named = listing(list(dict.fromkeys(kinds)))
    text = f"{counted(len(accepted), 'warning')} accepted in the input: {named}. See {listed_on}."
    sheet.paragraph(row, text, MUTED)
    return row + 1


def problems_sheet(book: Book, name: str, problems: Sequence[Problem], accepted: Sequence[Problem] = ()) -> None:
    """None if there is nothing to list. Accepted warnings come last, with the severity "accepted"."""
    listed = [(problem.as_json(), LINE) for problem in problems]
    listed += [(problem.as_json() | {"severity": "accepted"}, LINE | MUTED) for problem in accepted]
    if not listed:
        return
    sheet = book.sheet(name, AMBER, landscape=True)
    sheet.set_widths([10, 20, 28, 8, _MESSAGE_WIDTH])
    for row, (fields, style) in enumerate(listed, 1):
        if row == 1:
            sheet.put_row(0, 0, list(fields), HEADER)
        sheet.put_row(row, 0, list(fields.values()), WRAP, style)
        sheet.worksheet.set_row(row, 15 * lines_for(fields["message"] or "", _MESSAGE_WIDTH) + 2)
    sheet.worksheet.freeze_panes(1, 0)
