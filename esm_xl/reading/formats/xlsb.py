""".xlsb. Record numbers and layouts are those of Microsoft's [MS-XLSB]."""

import struct
import zipfile
from collections.abc import Iterator

from xlrd import error_text_from_code

from esm_xl.reading.formats import packed
from esm_xl.reading.grid import Grid, error_cell

WORKBOOK_PART = "xl/workbook.bin"

_ROW, _COLUMN_INFO, _SHEET, _MERGE = 0, 60, 156, 176
_FILLED_CELLS = range(2, 12)
_ERROR_CELLS = (3, 11)


def read(content: bytes, archive: zipfile.ZipFile) -> list[Grid]:
    parts = packed.worksheet_parts(archive, WORKBOOK_PART)
    surveys = []
    for kind, body in _records(archive.read(WORKBOOK_PART)):
        if kind == _SHEET:
            relationship, end = _wide_text(body, 8)
            if relationship in parts:
                surveys.append(_survey(_wide_text(body, end)[0], archive.read(parts[relationship])))
    return packed.read_values(content, surveys)


def _survey(name: str, sheet: bytes) -> packed.Survey:
    survey = packed.Survey(Grid(name))
    row = 0
    for kind, body in _records(sheet):
        if kind in _FILLED_CELLS:
            (column,) = struct.unpack_from("<I", body)
            survey.count(row, column)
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
