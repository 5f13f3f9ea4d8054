"""Finds what a workbook holds beside its values, so that a copy can keep it or name its loss."""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from pathlib import Path

from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

from esm_xl.data.extras import Extra, PlainSheet
from esm_xl.data.vocabulary import LISTS
from esm_xl.reading.files import read_grids
from esm_xl.reading.formats.packed import elements
from esm_xl.reading.formats.xlsx import WORKBOOK_PART
from esm_xl.reading.grid import Unreadable

_KIND_OF_RELATIONSHIP = {
    "vbaProject": "macros",
    "connections": "Power Query and data connections",
    "externalLink": "links to other workbooks",
    "pivotTable": "pivot tables",
    "table": "Excel tables (their values are kept)",
    "slicer": "slicers",
    "threadedComment": "comment threads (their text is kept as notes)",
    "chart": "charts",
    "chartEx": "charts",
    "image": "pictures",
    "oleObject": "embedded files",
    "package": "embedded files",
    "ctrlProp": "buttons and controls",
    "control": "buttons and controls",
    "hyperlink": "hyperlinks",
}
_KIND_OF_ELEMENT = {
    b"sparkline": "sparklines",
    b"sheetProtection": "sheet protection",
    b"cfRule": "conditional formats",
    b"dataValidation": "dropdowns and validation rules",
}
_ELEMENT = re.compile(rb"<(?:\w+:)?(" + b"|".join(_KIND_OF_ELEMENT) + rb")[\s>/]")
_HIDDEN_LINE = re.compile(rb'<(?:\w+:)?(?:row|col)\s[^>]*\bhidden="(?:1|true)"')
_SHAPE = re.compile(rb"<(?:\w+:)?(?:sp|cxnSp)[\s>]")
_CONTROL = re.compile(rb'ObjectType="(?!Note")')
_GENERATED_NAME = re.compile(rf"_xl.*|(?:{'|'.join(LISTS)})(?:_sums|_period|_region|_technology)?_list")
"""Excel's own, and those behind the template's dropdowns."""


def is_xlsx(path: Path) -> bool:
    """Or .xlsm, whatever its extension says."""
    if not path.is_file() or not zipfile.is_zipfile(path):
        return False
    with zipfile.ZipFile(path) as archive:
        return WORKBOOK_PART in archive.namelist()


def plain_sheets(path: Path) -> list[PlainSheet]:
    """The values of a workbook or CSV folder, where they stand."""
    grids, _, _ = read_grids(path)
    sheets = []
    for grid in grids:
        cells = {at: str(cell) if isinstance(cell, Unreadable) else cell for at, cell in grid.filled().items()}
        sheets.append(PlainSheet(grid.name, cells, grid.merged))
    return sheets


def hidden_sheets(path: Path) -> dict[str, bool]:
    """For each, whether it is "very hidden", which Excel has no menu to undo."""
    if not path.is_file():
        return {}
    try:
        with CalamineWorkbook.from_filelike(io.BytesIO(path.read_bytes())) as book:
            states = {sheet.name: sheet.visible for sheet in book.sheets_metadata}
    except CalamineError:  # An .xls that only xlrd can read.
        return {grid.name: False for grid in read_grids(path)[0] if grid.hidden}
    return {
        name: state == SheetVisibleEnum.VeryHidden
        for name, state in states.items()
        if state != SheetVisibleEnum.Visible
    }


def extras_of(path: Path) -> list[Extra]:
    """Of an .xlsx or .xlsm file."""
    with zipfile.ZipFile(path) as archive:
        return list(dict.fromkeys(_of_workbook(archive)))


def _of_workbook(archive: zipfile.ZipFile) -> Iterator[Extra]:
    related = _related(archive, WORKBOOK_PART)
    for kind, part in related.values():
        if kind in _KIND_OF_RELATIONSHIP:
            yield Extra(_KIND_OF_RELATIONSHIP[kind])
        elif kind == "styles" and part:
            yield from (Extra("cell colours", None, color) for color in _fill_colors(archive, part))
    for tag, named in elements(archive, WORKBOOK_PART):
        if tag == "definedName" and not _GENERATED_NAME.fullmatch(named["name"]):
            yield Extra("defined names", None, named["name"])
        elif tag == "sheet" and named.get("id") in related:
            _, part = related[named["id"]]
            yield from (Extra(kind, named["name"]) for kind in (_kinds_on_sheet(archive, part) if part else ()))


def _fill_colors(archive: zipfile.ZipFile, styles: str) -> list[str]:
    """Of the fills that a format uses, as RRGGBB or a number in the theme."""
    fills: list[str | None] = []
    used = set()
    for tag, named in elements(archive, styles):
        if tag == "fill":
            fills.append(None)
        elif tag == "fgColor" and fills:
            fills[-1] = named.get("rgb", "")[-6:].upper() or named.get("theme") or named.get("indexed")
        elif tag == "xf":
            used.add(int(named.get("fillId", 0)))
    return [color for number, color in enumerate(fills) if color and number in used]


def _kinds_on_sheet(archive: zipfile.ZipFile, part: str) -> Iterator[str]:
    content = archive.read(part)
    yield from (_KIND_OF_ELEMENT[tag] for tag in _ELEMENT.findall(content))
    if _HIDDEN_LINE.search(content):
        yield "the hiding of rows and columns"
    related = list(_related(archive, part).values())
    if any(kind == "vmlDrawing" and target and _CONTROL.search(archive.read(target)) for kind, target in related):
        yield "buttons and controls"
    for drawing in [target for kind, target in related if kind == "drawing" and target]:
        related += _related(archive, drawing).values()
        if _SHAPE.search(archive.read(drawing)):
            yield "text boxes and shapes"
    yield from (_KIND_OF_RELATIONSHIP[kind] for kind, _ in related if kind in _KIND_OF_RELATIONSHIP)


def _related(archive: zipfile.ZipFile, part: str) -> dict[str, tuple[str, str | None]]:
    """By id: each relationship's kind, and its part if that is in the file."""
    folder, name = posixpath.split(part)
    stored = {path.replace("\\", "/").lower(): path for path in archive.namelist()}
    listing = stored.get(f"{folder}/_rels/{name}.rels".lower())
    related = {}
    for tag, named in elements(archive, listing) if listing else ():
        if tag == "Relationship":
            target = posixpath.normpath(posixpath.join(folder, named["Target"])).lstrip("/")
            related[named["Id"]] = (named["Type"].rpartition("/")[2], stored.get(target.lower()))
    return related
