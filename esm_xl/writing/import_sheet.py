"""The sheet _Import of an imported workbook."""

from esm_xl.data.import_notes import ImportNotes
from esm_xl.writing.book import AMBER, LEFT, LINE, WRAP, Book, lines_for

IMPORT_SHEET = "_Import"

_SUBJECT_WIDTH, _TEXT_WIDTH = 46, 110
_LINE_HEIGHT, _TALLEST_ROW = 15, 409


def write_import_sheet(book: Book, notes: ImportNotes) -> None:
    """The workbook opens on it."""
    sheet = book.sheet(IMPORT_SHEET, AMBER, page=True, landscape=True)
    sheet.set_widths([_SUBJECT_WIDTH, _TEXT_WIDTH])
    sheet.heading("Imported from OSeMOSYS", f"From {notes.source}. This sheet is a record: it is never read.")
    row = 2
    for heading, lines in notes.sections.items():
        if not lines:
            continue
        sheet.section(row, heading)
        for place, (subject, text) in enumerate(lines, start=row + 1):
            sheet.put(place, 0, subject, WRAP, LINE)
            sheet.put(place, 1, text, WRAP, LINE, LEFT, {} if isinstance(text, str) else {"num_format": "#,##0.0000"})
            height = max(lines_for(subject, _SUBJECT_WIDTH), lines_for(str(text), _TEXT_WIDTH))
            sheet.worksheet.set_row(place, min(_TALLEST_ROW, _LINE_HEIGHT * height + 2))
        row += len(lines) + 2
    sheet.worksheet.activate()
