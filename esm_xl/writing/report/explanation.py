"""The workbook for a model with no solution. It has no Summary and no figures of a plan."""

import math
from collections.abc import Sequence
from pathlib import Path

from esm_xl.data.document import Document
from esm_xl.data.inputs import Inputs
from esm_xl.data.outcome import Change, Conflict, Outcome
from esm_xl.data.verdicts import verdict
from esm_xl.text.wording import listing
from esm_xl.writing.book import BOLD, GREY, HEADER, LINE, MUTED, RED, RIGHT, Sheet, banner, new_book
from esm_xl.writing.report.run_sheet import write_run
from esm_xl.writing.report.summary import title_of
from esm_xl.writing.report.workbook import problems_sheet


def write_explanation(path: Path, document: Document, inputs: Inputs, outcome: Outcome) -> None:
    title = f"NO SOLUTION: {title_of(inputs)}"
    with new_book(path, title) as book:
        sheet = book.sheet("No solution", RED, page=True)
        sheet.set_widths([11, 34, 34, 12, 18, 18])
        sheet.heading(
            title, "This workbook holds no results. For each cause, make one option's changes and solve again."
        )
        sheet.paragraph(2, verdict(outcome), banner(RED), padding=8)
        row = 3
        for number, conflict in enumerate(outcome.conflicts, 1):
            sheet.section(row, f"Cause {number} of {len(outcome.conflicts)}")
            row = _write_conflict(sheet, row + 1, conflict)
        if warnings := [problem for problem in outcome.problems if problem.severity == "warning"]:
            problems_sheet(book, "Warnings", warnings)
        write_run(book.sheet("Run", GREY, page=True), document, inputs, outcome)


def _write_conflict(sheet: Sheet, row: int, conflict: Conflict) -> int:
    sheet.paragraph(row, conflict.headline, BOLD, padding=6)
    if not conflict.remedies:
        sheet.paragraph(row + 1, conflict.advice)
        return row + 3
    sheet.put_row(row + 1, 0, ["Option", "Cell", "About", "Change"], HEADER)
    sheet.put_row(row + 1, 4, ["From", "To"], HEADER, RIGHT)
    row += 2
    for number, remedy in enumerate(conflict.remedies):
        row = _write_remedy(sheet, row, f"{'or ' if number else ''}{number + 1}", remedy)
    changed = {change.cell for remedy in conflict.remedies for change in remedy}
    if others := [cell for cell in conflict.cells if cell not in changed]:
        sheet.paragraph(row, f"Also involved: {listing(others, 12)}.", MUTED)
    return row + 2


def _write_remedy(sheet: Sheet, first: int, label: str, remedy: Sequence[Change]) -> int:
    for row, change in enumerate(remedy, first):
        verb = "clear" if math.isnan(change.new) else "raise" if change.new > change.old else "lower"
        place, verb = (change.cell.sheet, "add a row") if change.added_row is not None else (str(change.cell), verb)
        sheet.put_row(row, 0, [label if row == first else "   and", place, change.subject, verb], LINE)
        for column, value, style in ((4, change.old, {}), (5, change.new, BOLD)):
            sheet.put(row, column, value, LINE, style, {"num_format": "#,##0"} if float(value).is_integer() else {})
    return first + len(remedy)
