"""The Start sheet: how to fill in the template, and its index of sheets."""

from collections.abc import Sequence
from dataclasses import dataclass

from esm_xl.schema.declarations import Topic
from esm_xl.writing.book import BOLD, GREEN, LINE, MUTED, NAVY, RED, WRAP, Sheet, banner

TAB_COLORS = {
    Topic.SETS: NAVY,
    Topic.DEMAND: "#B26A00",
    Topic.TECHNOLOGIES: "#2B6CB0",
    Topic.EMISSIONS: "#2E7D4F",
    Topic.STORAGE: "#7456B5",
    Topic.TRADE: "#1C8C9E",
    Topic.RULES: "#7A838C",
    Topic.PLANTS: "#A23B72",
    Topic.MARKETS: "#8C6D1F",
    Topic.LIMITS: "#55606B",
    Topic.SEASONS: "#1B6F8A",
    Topic.MODES: "#8A4B2D",
}

_STEPS = (
    ("1  Name things", "Type a DiscountRate on Settings. List your Years, Regions, Technologies, Fuels and Hours."),
    ("2  Give the demand", "On Demand, the energy needed each year. On DemandProfile, how it spreads over the hours."),
    ("3  Describe the supply", "On OutputRatio, what each technology makes. Then its costs and its OperationalLife."),
    ("4  Check", "Save, and run:  esm-xl check yourfile.xlsx     What it finds is named with its sheet and cell."),
    ("5  Solve", "Run:  esm-xl solve yourfile.xlsx     The results arrive beside it, as yourfile_results.xlsx."),
)
_TIPS = (
    ("Most sheets stay empty", "An empty sheet or cell means its default. 0 always means 0."),
    ("* means all", "A value under * or in a row with * holds for every member. A more specific one overrides it."),
    ("Let it lay out the rows", "After step 1, run:  esm-xl template new.xlsx --from yourfile.xlsx"),
    ("Your own notes", "Use the note column, or a sheet whose name starts with _. Formulas are welcome."),
    ("Scenarios", "Name one in a row's scenario column, and that row overrides the others. Run:  esm-xl compare"),
    ("A warning that is meant", "Type its code and its sheet on AcceptedWarnings, which needs FormatVersion 2."),
)


@dataclass(frozen=True)
class Entry:
    sheet: str
    topic: Topic
    meaning: str
    required: bool
    filled: bool


def write_start(sheet: Sheet, model_name: str, entries: Sequence[Entry]) -> None:
    sheet.set_widths([31, 10, 9, 96])
    title = f"{model_name}: an esm-xl model" if model_name else "esm-xl model template"
    sheet.heading(
        title, "Describe an energy system, and esm-xl finds the least-cost plan of what to build and how to run it."
    )
    row = 2
    for heading, lines in (("How to fill it in", _STEPS), ("Good to know", _TIPS)):
        sheet.section(row, heading)
        for offset, (label, text) in enumerate(lines, 1):
            sheet.put(row + offset, 0, label, BOLD, WRAP)
            sheet.paragraph(row + offset, text, first=1, padding=3)
        row += len(lines) + 1
    sheet.section(row, "Sheets")
    for topic in Topic:
        members = [entry for entry in entries if entry.topic == topic]
        if not members:
            continue
        row += 1
        optional = "" if any(entry.required for entry in members) else " (optional)"
        sheet.paragraph(row, topic.value + optional, banner(TAB_COLORS[topic]), padding=3)
        for entry in members:
            row += 1
            sheet.link(row, 0, entry.sheet, entry.sheet, LINE, WRAP, {"indent": 1})
            if entry.required:
                sheet.put(row, 1, "required", LINE, WRAP, BOLD, {"font_color": RED})
            else:
                sheet.put(row, 1, "optional", LINE, WRAP, MUTED)
            sheet.put(row, 2, "in use" if entry.filled else None, LINE, WRAP, {"font_color": GREEN})
            sheet.paragraph(row, entry.meaning, LINE, first=3)
