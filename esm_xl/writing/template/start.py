"""The Start sheet: how to fill in the template, which topic answers which need, and the index of sheets."""

from collections.abc import Sequence
from itertools import chain, cycle, groupby

from esm_xl.schema import FORMAT_VERSION
from esm_xl.schema.topics import OPTIONAL_TOPICS, TOPICS, Topic
from esm_xl.writing.book import BOLD, GREEN, LINE, MUTED, NAVY, RED, WRAP, Sheet, banner
from esm_xl.writing.template.contents import Contents
from esm_xl.writing.template.pages import Entry
from esm_xl.writing.template.selection import sheets_of

_IN_TURN = ("#B26A00", "#2B6CB0", "#A23B72", "#7A838C", "#2E7D4F", "#7456B5", "#1C8C9E")
TAB_COLORS = dict(zip(Topic, chain([NAVY], cycle(_IN_TURN)), strict=False))

_STEPS = (
    ("1  Name things", "Type a DiscountRate on Settings. List your Years, Regions, Technologies, Fuels and Hours."),
    ("2  Give the demand", "On Demand, the energy needed each year. On DemandProfile, how it spreads over the hours."),
    ("3  Describe the supply", "On OutputRatio, what each technology makes. Then its costs and its OperationalLife."),
    ("4  Check", "Save, and type:  esm-xl check yourfile.xlsx     What it finds is named with its sheet and cell."),
    ("5  Solve", "Type:  esm-xl solve yourfile.xlsx     The results arrive beside it, as yourfile_results.xlsx."),
)
_TIPS = (
    ("Empty means the default", "So does a sheet that is empty or not there. 0 always means 0."),
    ("* means each", "A value under * or in a row with * holds for every member. A more specific one overrides it."),
    ("Let it lay out the rows", "After step 1, type:  esm-xl template new.xlsx --from yourfile.xlsx"),
    ("Your own notes", "Use the note column, or a sheet whose name starts with _."),
    ("Formulas", "You can use them anywhere. But --from turns them into values in the new workbook."),
    ("Scenarios", "Name one in a row's scenario column, and that row overrides the others. Type:  esm-xl compare"),
    ("A warning that is meant", "Type its code and its sheet on AcceptedWarnings, which needs FormatVersion 2."),
)
_TO_ADD = (
    "To add a topic's sheets to your model, type:  esm-xl template new.xlsx --from yourfile.xlsx --with hydro\n"
    "Repeat --with for more. It also takes the name of a single sheet, and --all adds everything."
)
_OLD_FORMAT = " This workbook is in format 1, and the command moves it to format 2 without changing what it means."


def write_start(sheet: Sheet, contents: Contents, entries: Sequence[Entry]) -> None:
    sheet.set_widths([31, 10, 9, 96])
    name = contents.settings["ModelName"]
    sheet.heading(
        f"{name}: an esm-xl model" if name else "esm-xl model template",
        "Describe an energy system, and esm-xl finds the least-cost plan of what to build and how to operate it.",
    )
    row = _write_advice(sheet, 2, "How to fill it in", _STEPS)
    row = _write_topics(sheet, row, contents)
    row = _write_advice(sheet, row, "Good to know", _TIPS)
    row = _write_index(sheet, row, entries)
    sheet.worksheet.print_area(0, 0, row - 1, 3)


def _write_advice(sheet: Sheet, top: int, heading: str, lines: Sequence[tuple[str, str]]) -> int:
    """Returns the next free row, as do the other sections."""
    sheet.section(top, heading)
    for row, (label, text) in enumerate(lines, top + 1):
        sheet.put(row, 0, label, BOLD, WRAP)
        sheet.paragraph(row, text, first=1, padding=3)
    return top + len(lines) + 1


def _write_topics(sheet: Sheet, top: int, contents: Contents) -> int:
    sheet.section(top, "What else does your plan need?")
    sheet.paragraph(top + 1, _TO_ADD + (_OLD_FORMAT if contents.version < FORMAT_VERSION else ""), padding=5)
    for row, topic in enumerate(OPTIONAL_TOPICS, top + 2):
        sheet.put(row, 0, f"--with {topic.value}", LINE, WRAP, BOLD, {"font_color": TAB_COLORS[topic]})
        sheet.put(row, 1, _how_much_is_here(topic, contents), LINE, WRAP, {"font_color": GREEN})
        sheet.paragraph(row, TOPICS[topic].need, LINE, first=2)
    return top + len(OPTIONAL_TOPICS) + 2


def _how_much_is_here(topic: Topic, contents: Contents) -> str | None:
    sheets = sheets_of(topic, contents.sheets)
    base = TOPICS[topic].builds_on
    if sheets | (sheets_of(base, contents.sheets) if base else set()) <= contents.sheets:
        return "added"
    own = sheets - set(TOPICS[topic].borrows)
    return "in part" if own & contents.sheets else None


def _write_index(sheet: Sheet, row: int, entries: Sequence[Entry]) -> int:
    sheet.section(row, "Sheets")
    for topic, of_topic in groupby(entries, lambda entry: entry.topic):
        row += 1
        sheet.paragraph(row, TOPICS[topic].title, banner(TAB_COLORS[topic]), padding=3)
        for entry in of_topic:
            row += 1
            sheet.link(row, 0, entry.sheet, entry.sheet, LINE, WRAP, {"indent": 1})
            if entry.required:
                sheet.put(row, 1, "required", LINE, WRAP, BOLD, {"font_color": RED})
            else:
                sheet.put(row, 1, "optional", LINE, WRAP, MUTED)
            sheet.put(row, 2, "in use" if entry.filled else None, LINE, WRAP, {"font_color": GREEN})
            sheet.paragraph(row, entry.meaning, LINE, first=3)
    return row + 1
