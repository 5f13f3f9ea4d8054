"""Saves sheets (rows of cells, by name) in each format that is read."""

import csv
import struct
import zipfile
from datetime import datetime
from xml.sax.saxutils import escape

import openpyxl
import xlwt
from openpyxl.styles import Font

ERROR, FORMULA = "#DIV/0!", "=5+5"
"""These become an error cell, and a formula that was never calculated."""


def xlsx(path, sheets, hide=None, strike=None, manual=False):
    """The second row of the sheet `hide` is hidden, and that of `strike` struck through."""
    book = openpyxl.Workbook()
    book.calculation.calcMode = "manual" if manual else "auto"
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        sheet.row_dimensions[2].hidden = name == hide
        for cell in sheet[2] if name == strike else ():
            cell.font = Font(strike=True)
    book.save(path)
    return path


def xls(path, sheets, hide=None, strike=None, manual=False):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        sheet.calc_mode = 0 if manual else 1
        sheet.row(1).hidden = name == hide
        for r, row in enumerate(rows):
            for c, cell in enumerate(row):
                if cell == ERROR:
                    sheet.row(r).set_cell_error(c, ERROR)
                elif isinstance(cell, datetime):
                    sheet.write(r, c, cell, xlwt.easyxf(num_format_str="yyyy-mm-dd hh:mm"))
                elif (name, r) == (strike, 1):
                    sheet.write(r, c, cell, xlwt.easyxf("font: struck_out on"))
                else:
                    sheet.write(r, c, xlwt.Formula(FORMULA[1:]) if cell == FORMULA else cell)
    book.save(path)
    return path


def ods(path, sheets, hide=None, strike=None, manual=False):
    def cell_xml(cell):
        if cell is None:
            return "<table:table-cell/>"
        if cell == FORMULA:
            return f'<table:table-cell table:formula="of:{FORMULA}"/>'
        if cell == ERROR:
            kind = 'table:formula="of:=1/0" office:value-type="string" office:string-value=""'
        elif isinstance(cell, datetime):
            kind = f'office:value-type="date" office:date-value="{cell.isoformat()}"'
        elif isinstance(cell, str):
            kind = 'office:value-type="string"'
        else:
            kind = f'office:value-type="float" office:value="{cell}"'
        return f"<table:table-cell {kind}><text:p>{escape(str(cell))}</text:p></table:table-cell>"

    body = ""
    for name, rows in sheets.items():
        body += f'<table:table table:name="{name}">'
        for r, row in enumerate(rows):
            hidden = ' table:visibility="collapse"' if (name, r) == (hide, 1) else ""
            cells = "".join(map(cell_xml, row))
            if (name, r) == (strike, 1):
                cells = cells.replace("<table:table-cell", '<table:table-cell table:style-name="ce1"')
            body += f"<table:table-row{hidden}>{cells}</table:table-row>"
        body += "</table:table>"
    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text"))
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        automatic = str(not manual).lower()
        setting = (
            f'<config:config-item config:name="AutoCalculate" config:type="boolean">{automatic}</config:config-item>'
        )
        archive.writestr("settings.xml", setting)
        struck = (
            '<style:style style:name="ce1"><style:text-properties style:text-line-through-style="solid"/></style:style>'
        )
        content = f"{struck}<office:body><office:spreadsheet>{body}</office:spreadsheet></office:body>"
        archive.writestr("content.xml", f"<office:document-content {spaces}>{content}</office:document-content>")
    return path


def _record(kind, body=b""):
    def varying(number):
        return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + varying(number >> 7)

    return varying(kind) + varying(len(body)) + body


def _wide(text):
    return struct.pack("<I", len(text)) + text.encode("utf-16-le")


def _binary_cell(column, cell, struck):
    head = struct.pack("<II", column, 2 if struck else isinstance(cell, datetime))
    if isinstance(cell, datetime):
        cell = (cell - datetime(1899, 12, 30)).total_seconds() / 86400
    if cell == FORMULA:
        return _record(9, head + struct.pack("<d", 10) + bytes(10))
    if cell == ERROR:
        return _record(3, head + b"\x07")
    return _record(6, head + _wide(cell)) if isinstance(cell, str) else _record(5, head + struct.pack("<d", cell))


def xlsb(path, sheets, hide=None, strike=None, manual=False):
    """By [MS-XLSB]. Its formula records always hold a result."""
    listed, links = b"", ""
    with zipfile.ZipFile(path, "w") as archive:
        for number, (name, rows) in enumerate(sheets.items(), 1):
            listed += _record(156, struct.pack("<II", 0, number) + _wide(f"rId{number}") + _wide(name))
            links += f'<Relationship Id="rId{number}" Type="x/worksheet" Target="worksheets/sheet{number}.bin"/>'
            data = _record(129) + _record(148, struct.pack("<IIII", 0, len(rows), 0, 9)) + _record(145)
            for r, row in enumerate(rows):
                data += _record(0, struct.pack("<IIHBBBI", r, 0, 300, 0, 16 * ((name, r) == (hide, 1)), 0, 0))
                struck = (name, r) == (strike, 1)
                data += b"".join(_binary_cell(c, cell, struck) for c, cell in enumerate(row) if cell is not None)
            archive.writestr(f"xl/worksheets/sheet{number}.bin", data + _record(146) + _record(130))
        calculation = _record(157, struct.pack("<II", 0, not manual) + bytes(18))
        book = _record(131) + _record(143) + listed + _record(144) + calculation + _record(132)
        archive.writestr("xl/workbook.bin", book)
        archive.writestr("xl/_rels/workbook.bin.rels", f"<Relationships>{links}</Relationships>")
        fonts = b"".join(_record(43, struct.pack("<HH", 220, flags) + bytes(17) + _wide("Arial")) for flags in (0, 8))
        general_date_struck = ((0, 0), (22, 0), (0, 1))
        styles = b"".join(_record(47, struct.pack("<HHH", 0, *style) + bytes(10)) for style in general_date_struck)
        archive.writestr("xl/styles.bin", fonts + _record(617, struct.pack("<I", 3)) + styles + _record(618))
    return path


def csv_folder(path, sheets, separator=",", encoding="utf-8", decimal="."):
    path.mkdir()
    for name, rows in sheets.items():
        with (path / f"{name}.csv").open("w", encoding=encoding, newline="") as stream:
            csv.writer(stream, delimiter=separator).writerows(
                [str(cell).replace(".", decimal) if isinstance(cell, float) else cell for cell in row] for row in rows
            )
    return path


WRITERS = {"xlsx": xlsx, "xlsm": xlsx, "xls": xls, "xlsb": xlsb, "ods": ods}


def rewrite_parts(path, change):
    """`change` takes a part's name and text, and gives its new text."""
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in parts.items():
            archive.writestr(name, change(name, text))
    return path
