"""The page for the analyst: warnings, what was read, the exact cost, and the limits that bind."""

from collections.abc import Sequence

import numpy as np

from esm_xl.data.inputs import Inputs
from esm_xl.data.outcome import Outcome
from esm_xl.results import Overview, default_biases
from esm_xl.writing.book import AMBER, BOLD, LINE, MUTED, PALE, TOTAL, Sheet, Style
from esm_xl.writing.report.limits import write_limits
from esm_xl.writing.report.remarks import write_accepted, write_biases, write_what_was_read
from esm_xl.writing.report.summary import subtitle_of, write_status
from esm_xl.writing.tables import decimals_for

_WARNINGS_SHOWN = 8


def write_analyst(sheet: Sheet, inputs: Inputs, outcome: Outcome, plan: Overview, notes: Sequence[str]) -> None:
    sheet.set_widths([32, 20] + [12] * 6)
    sheet.heading("For the analyst", subtitle_of(inputs, outcome))
    write_status(sheet, 2, outcome)
    row = _write_warnings(sheet, 3, outcome, notes)
    row = write_what_was_read(sheet, row, inputs)
    row = _write_costs(sheet, row, inputs, outcome, plan)
    row = write_limits(sheet, row, sheet.last_column, inputs, outcome.tables["BindingLimits"])
    sheet.paragraph(row, f"{outcome.price_basis} They are in each year's money.", MUTED)
    row = write_biases(sheet, row + 1, list(default_biases(inputs, outcome.tables).values()))
    sheet.worksheet.print_area(0, 0, row - 1, sheet.last_column)
    sheet.worksheet.fit_to_pages(1, 1)
    sheet.worksheet.center_horizontally()


def _write_warnings(sheet: Sheet, row: int, outcome: Outcome, notes: Sequence[str]) -> int:
    """This and the next return the row after them."""
    warnings = outcome.problems
    sheet.section(row, "Warnings and notes")
    for problem in warnings[:_WARNINGS_SHOWN]:
        row += 1
        sheet.paragraph(row, str(problem), {"font_color": AMBER})
    if len(warnings) > _WARNINGS_SHOWN:
        row += 1
        sheet.link(row, 0, "Warnings", f"All {len(warnings):,} warnings")
    if not warnings and not outcome.accepted:
        row += 1
        sheet.paragraph(row, "No warnings.", MUTED)
    row = write_accepted(sheet, row + 1, outcome.accepted, "Warnings")
    for offset, note in enumerate(notes):
        sheet.paragraph(row + offset, note, BOLD)
    return row + len(notes)


def _write_costs(sheet: Sheet, row: int, inputs: Inputs, outcome: Outcome, plan: Overview) -> int:
    assert outcome.objective is not None
    sheet.section(row, f"Total cost, discounted to {inputs.members['year'][0]}")
    decimals = decimals_for(np.array([outcome.objective]), 5)
    lines: list[tuple[str, float, Style]] = [(label, amount, LINE) for label, amount in plan.cost_parts.items()]
    lines.append(("Total discounted cost", outcome.objective, TOTAL | {"bg_color": PALE}))
    if outcome.lower_bound is not None:
        lines.append(("Proven lower bound", outcome.lower_bound, LINE))
    for label, amount, style in lines:
        row += 1
        sheet.put(row, 0, label, style)
        sheet.put(row, 1, inputs.settings["Currency"], style, MUTED, {"bold": False})
        sheet.worksheet.merge_range(row, 2, row, 3, "", sheet.book.format(style))
        sheet.put(row, 2, amount, style, decimals)
    return row + 1
