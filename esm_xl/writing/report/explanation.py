"""The workbook for a model with no solution. It has no Summary and no figures of a plan."""

import math
from collections.abc import Sequence
from pathlib import Path

from esm_xl.data.document import Document
from esm_xl.data.inputs import Inputs
from esm_xl.data.outcome import Change, Conflict, Outcome
from esm_xl.data.verdicts import verdict
from esm_xl.schema import declaration
from esm_xl.text.wording import listing
from esm_xl.writing.book import BOLD, GREY, HEADER, LINE, MUTED, RED, RIGHT, Sheet, banner, new_book
from esm_xl.writing.report.remarks import problems_sheet
from esm_xl.writing.report.run_sheet import write_run
from esm_xl.writing.report.summary import title_of

_CELLS_NAMED = 12
_FROM, _TO, _UNIT = 4, 5, 6


def write_explanation(path: Path, document: Document, inputs: Inputs, outcome: Outcome) -> None:
    title = f"NO SOLUTION: {title_of(inputs)}"
    with new_book(path, title) as book:
        sheet = book.sheet("No solution", RED, page=True)
        sheet.set_widths([8, 31, 28, 14, 14, 14, 16])
        sheet.heading(title, "This workbook holds no results. Correct each cause, and solve again.")
        sheet.paragraph(2, verdict(outcome), banner(RED), padding=8)
        row = 3
        for number, conflict in enumerate(outcome.conflicts, 1):
            sheet.section(row, f"Cause {number} of {len(outcome.conflicts)}")
            row = _write_conflict(sheet, row + 1, inputs, conflict) + 1
        if not outcome.conflicts:
            errors = [problem.message for problem in outcome.problems if problem.severity == "error"]
            _write_lines(sheet, row, errors)
        warnings = [problem for problem in outcome.problems if problem.severity == "warning"]
        problems_sheet(book, "Warnings", warnings, outcome.accepted)
        write_run(book.sheet("Run", GREY, page=True), document, inputs, outcome)


def _write_conflict(sheet: Sheet, row: int, inputs: Inputs, conflict: Conflict) -> int:
    """This and the others return the next free row."""
    shortage, *findings = conflict.headline.splitlines()
    sheet.paragraph(row, shortage, BOLD, padding=6)
    row = _write_lines(sheet, row + 1, findings)
    if not conflict.remedies:
        return _write_lines(sheet, row, conflict.advice.splitlines())

    hint = "Any one of these options ends it. The values are the least change that will do, so give some room."
    sheet.paragraph(row, hint, MUTED, padding=9)
    sheet.put_row(row + 1, 0, ["Option", "Cell", "About", "Change"], HEADER)
    sheet.put_row(row + 1, _FROM, ["From", "To"], HEADER, RIGHT)
    sheet.put(row + 1, _UNIT, "Unit", HEADER, {"indent": 1})
    row += 2
    for number, remedy in enumerate(conflict.remedies, 1):
        label = f"or {number}" if number > 1 else "1"
        for change in remedy:
            _write_change(sheet, row, inputs, label, change)
            label = "   and"
            row += 1

    changed = {change.cell for remedy in conflict.remedies for change in remedy}
    if others := [cell for cell in conflict.cells if cell not in changed]:
        sheet.paragraph(row, f"Also involved: {listing(others, _CELLS_NAMED)}.", MUTED)
        row += 1
    return row


def _write_lines(sheet: Sheet, first: int, lines: Sequence[str]) -> int:
    for row, line in enumerate(lines, first):
        sheet.paragraph(row, line, padding=3)
    return first + len(lines)


def _write_change(sheet: Sheet, row: int, inputs: Inputs, label: str, change: Change) -> None:
    sheet.put_row(row, 0, [label, str(change.cell), change.subject, _action(change)], LINE)
    sheet.put(row, _FROM, change.old, LINE, _number_format(change.old))
    sheet.put(row, _TO, change.new, LINE, BOLD, _number_format(change.new))
    sheet.put(row, _UNIT, change.unit or declaration(change.parameter).unit, LINE, {"indent": 1})


def _action(change: Change) -> str:
    if math.isnan(change.new):
        return "clear"
    if change.added_row is not None:
        return f"add year {change.added_row['year']}"
    return "raise" if change.new > change.old else "lower"


def _number_format(value: float) -> dict[str, str]:
    """A decimal is shown in full, since a rounded one may not be enough."""
    return {"num_format": "#,##0" if float(value).is_integer() else "#,##0.0#########"}
