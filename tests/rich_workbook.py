"""A model with everything that analysts add to a workbook."""

import base64
import io
import zipfile

import xlsxwriter

from tests.helpers import sheets

PIXEL = base64.b64decode(
    "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg=="
)
KINDS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
# Stand-ins for parts that only Excel writes. Nothing here looks inside them.
FROM_EXCEL = {"externalLink": "externalLinks/externalLink1.xml", "connections": "connections.xml"}


def parts(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def rich_workbook(path, **changes):
    """VariableCost!B2 is a formula, with a yellow fill and a note. That sheet has the drawings too."""
    with xlsxwriter.Workbook(path) as book:
        for name, rows in sheets({"_Workings": "Tender; 7", "_Secret": "Margin; 2"}, changes).items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
        book.get_worksheet_by_name("_Workings").hide()
        book.get_worksheet_by_name("_Secret").very_hidden()
        book.define_name("Tender", "=_Workings!$A$2")
        book.add_vba_project(io.BytesIO(b"macros"), is_stream=True)
        costs = book.get_worksheet_by_name("VariableCost")
        costs.write_formula("B2", "=Tender+3", book.add_format({"bg_color": "#FFFF00"}), 10)
        costs.write_comment("B2", "From the tender")
        costs.print_area("A1:H20")
        chart = book.add_chart({"type": "column"})
        chart.add_series({"values": "=VariableCost!$B$2:$B$2"})
        costs.insert_chart("E2", chart)
        costs.insert_image("D1", "logo.png", {"image_data": io.BytesIO(PIXEL)})
        costs.insert_textbox("E20", "Draft")
        costs.insert_button("A9", {"macro": "Refresh"})
        costs.add_sparkline("D2", {"range": "B2:B2"})
    content = parts(path)
    for kind, part in FROM_EXCEL.items():
        content[f"xl/{part}"] = b"<part/>"
        relationship = f'<Relationship Id="{kind}" Type="{KINDS}/{kind}" Target="{part}"/></Relationships>'
        listing = content["xl/_rels/workbook.xml.rels"]
        content["xl/_rels/workbook.xml.rels"] = listing.replace(b"</Relationships>", relationship.encode())
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in content.items():
            archive.writestr(name, data)
    return path
