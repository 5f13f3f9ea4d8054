""".xlsb. Record numbers and layouts are those of Microsoft's [MS-XLSB]."""

import struct
import zipfile
from collections.abc import Iterator

from xlrd import error_text_from_code

from esm_xl.reading.formats import packed
from esm_xl.reading.grid import Grid, error_cell

WORKBOOK_PART = "xl/workbook.bin"

_STYLES_PART = "xl/styles.bin"

_ROW, _FONT, _FORMAT, _COLUMN_INFO, _SHEET, _CALCULATION, _MERGE, _CELL_FORMATS = 0, 43, 47, 60, 156, 157, 176, 617
_FILLED_CELLS = range(2, 12)
_FORMULA_CELLS = range(8, 12)
_ERROR_CELLS = (3, 11)
_MANUAL = bytes(4)
_STRUCK_FLAG = 0x08


def read(content: bytes, archive: zipfile.ZipFile) -> list[Grid]:
    parts = packed.worksheet_parts(archive, WORKBOOK_PART)
    book = list(_records(archive.read(WORKBOOK_PART)))
    manual = any(kind == _CALCULATION and body[4:8] == _MANUAL for kind, body in book)
    struck_styles = _struck_styles(archive.read(_STYLES_PART)) if _STYLES_PART in archive.namelist() else set()
    surveys = []
    for kind, body in book:
        if kind == _SHEET:
            relationship, end = _wide_text(body, 8)
            if relationship in parts:
                name, _ = _wide_text(body, end)
                surveys.append(_survey(name, archive.read(parts[relationship]), manual, struck_styles))
    return packed.read_values(content, surveys)


def _struck_styles(styles: bytes) -> set[int]:
    font_is_struck: list[bool] = []
    style_fonts: list[int] = []
    for kind, body in _records(styles):
        if kind == _FONT:
            font_is_struck.append(bool(body[2] & _STRUCK_FLAG))
        elif kind == _CELL_FORMATS:
            style_fonts = []  # The formats before were those of named styles.
        elif kind == _FORMAT:
            style_fonts.append(struct.unpack_from("<H", body, 4)[0])
    struck_fonts = {font for font, struck in enumerate(font_is_struck) if struck}
    return {style for style, font in enumerate(style_fonts) if font in struck_fonts}


def _survey(name: str, sheet: bytes, manual: bool, struck_styles: set[int]) -> packed.Survey:
    survey = packed.Survey(Grid(name))
    row = 0
    for kind, body in _records(sheet):
        if kind in _FILLED_CELLS:
            (column,) = struct.unpack_from("<I", body)
            survey.count(row, column)
            survey.grid.may_be_stale |= manual and kind in _FORMULA_CELLS
            if int.from_bytes(body[4:7], "little") in struck_styles:
                survey.grid.struck.append((row, column))
            if kind in _ERROR_CELLS:
                survey.unreadable[row, column] = error_cell(error_text_from_code.get(body[8], "an error"))
        elif kind == _ROW:
            packed.enforce_cells(survey.cells)
            (row,) = struct.unpack_from("<I", body)
            if body[11] & 0x10:
                survey.grid.hidden_rows.append(range(row, row + 1))
        elif kind == _COLUMN_INFO and body[16] & 0x01:
            first, last = struct.unpack_from("<II", body)
            survey.grid.hidden_columns.append(range(first, last + 1))
        elif kind == _MERGE:
            top, bottom, left, right = struct.unpack_from("<IIII", body)
            survey.grid.merged.append((top, left, bottom, right))
    return survey


def _records(data: bytes) -> Iterator[tuple[int, bytes]]:
    offset = 0
    while offset < len(data):
        kind, offset = _varying_number(data, offset)
        size, offset = _varying_number(data, offset)
        yield kind, data[offset : offset + size]
        offset += size


def _varying_number(data: bytes, offset: int) -> tuple[int, int]:
    number = 0
    for shift in (0, 7, 14, 21):
        byte = data[offset]
        offset += 1
        number |= (byte & 0x7F) << shift
        if byte < 0x80:
            break
    return number, offset


def _wide_text(body: bytes, offset: int) -> tuple[str, int]:
    (length,) = struct.unpack_from("<i", body, offset)
    end = offset + 4 + 2 * max(length, 0)
    return body[offset + 4 : end].decode("utf-16-le"), end
