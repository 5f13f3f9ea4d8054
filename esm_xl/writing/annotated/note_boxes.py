"""The box in which Excel shows a note. It is a shape in the sheet's VML drawing, where buttons live too."""

import re
from collections.abc import Collection, Sequence

from esm_xl.writing.annotated.cells import Position
from esm_xl.writing.annotated.markup import Element, child, parse, remove
from esm_xl.writing.annotated.workbook import Workbook

_CONTENT_TYPE = "application/vnd.openxmlformats-officedocument.vmlDrawing"
_NAMESPACES = (
    'xmlns:v="urn:schemas-microsoft-com:vml" xmlns:o="urn:schemas-microsoft-com:office:office" '
    'xmlns:x="urn:schemas-microsoft-com:office:excel"'
)
_LAYOUT = f'<o:shapelayout {_NAMESPACES} v:ext="edit"><o:idmap v:ext="edit" data=""/></o:shapelayout>'
_BOX_TYPE = (
    f'<v:shapetype {_NAMESPACES} id="_x0000_t202" coordsize="21600,21600" o:spt="202" '
    'path="m,l,21600r21600,l21600,xe"><v:stroke joinstyle="miter"/>'
    '<v:path gradientshapeok="t" o:connecttype="rect"/></v:shapetype>'
)
_BOX = (
    f'<v:shape {_NAMESPACES} id="_x0000_s{{number}}" type="#_x0000_t202" fillcolor="#ffffe1" o:insetmode="auto" '
    'style="position:absolute;margin-left:60pt;margin-top:2pt;width:285pt;height:115pt;z-index:1;visibility:hidden">'
    '<v:fill color2="#ffffe1"/><v:shadow on="t" color="black" obscured="t"/><v:path o:connecttype="none"/>'
    '<v:textbox style="mso-direction-alt:auto"><div style="text-align:left"/></v:textbox>'
    '<x:ClientData ObjectType="Note"><x:MoveWithCells/><x:SizeWithCells/><x:AutoFill>False</x:AutoFill>'
    "<x:Row>{row}</x:Row><x:Column>{column}</x:Column></x:ClientData></v:shape>"
)
_AFTER_THE_DRAWING = (
    "legacyDrawingHF", "drawingHF", "picture", "oleObjects", "controls", "AlternateContent", "webPublishItems",
    "tableParts", "extLst",
)  # fmt: skip
_SHAPES_PER_BLOCK = 1024
"""Shapes are numbered throughout the workbook, in blocks that each drawing claims."""


def add_boxes(book: Workbook, sheet_part: str, cells: Sequence[Position]) -> None:
    if not cells:
        return
    first_block = _last_block_in_use(book) + 1
    drawing = _drawing_of(book, sheet_part)
    if drawing is None:
        drawing = _add_drawing(book, sheet_part)
    if drawing.find("{*}shapelayout/{*}idmap") is None:
        drawing.insert(0, parse(_LAYOUT.encode()))
    if drawing.find("{*}shapetype[@id='_x0000_t202']") is None:
        drawing.append(parse(_BOX_TYPE.encode()))
    claim = drawing.find("{*}shapelayout/{*}idmap")
    blocks = range(first_block, first_block + len(cells) // _SHAPES_PER_BLOCK + 1)
    claim.set("data", ",".join([*re.findall(r"\d+", claim.get("data", "")), *map(str, blocks)]))
    for number, (row, column) in enumerate(cells, first_block * _SHAPES_PER_BLOCK + 1):
        drawing.append(parse(_BOX.format(number=number, row=row, column=column).encode()))


def remove_boxes(book: Workbook, sheet_part: str, cells: Collection[Position]) -> None:
    drawing = _drawing_of(book, sheet_part)
    if drawing is None:
        return
    for note in drawing.findall("{*}shape/{*}ClientData[@ObjectType='Note']"):
        if (int(note.findtext("{*}Row", -1)), int(note.findtext("{*}Column", -1))) in cells:
            remove(note.getparent())
    if all(element.tag.endswith(("shapelayout", "shapetype")) for element in drawing.iterchildren("*")):
        reference = child(book.package.edit(sheet_part), "legacyDrawing")
        (found,) = (one for one in book.package.related(sheet_part) if one.id == reference.get(book.id_attribute))
        book.package.remove_part(sheet_part, found)
        remove(reference)


def _drawing_of(book: Workbook, sheet_part: str) -> Element | None:
    """Not that of the page header, which is of the same kind."""
    reference = book.package.edit(sheet_part).find("{*}legacyDrawing")
    for found in book.package.related(sheet_part, "vmlDrawing"):
        if reference is not None and found.id == reference.get(book.id_attribute):
            return book.package.edit(found.part)
    return None


def _add_drawing(book: Workbook, sheet_part: str) -> Element:
    kind, empty = book.kind_uri("vmlDrawing"), f"<xml {_NAMESPACES}/>"
    added = book.package.add_part(sheet_part, kind, "xl/drawings/vmlDrawing{}.vml", _CONTENT_TYPE, empty)
    reference = child(book.package.edit(sheet_part), "legacyDrawing", before=_AFTER_THE_DRAWING)
    reference.set(book.id_attribute, added.id)
    return book.package.edit(added.part)


def _last_block_in_use(book: Workbook) -> int:
    drawings = [book.package.read(part) for part in book.package.parts if part.lower().endswith(".vml")]
    claims = [claim.get("data", "") for drawing in drawings for claim in drawing.iter("{*}idmap")]
    return max(map(int, re.findall(r"\d+", " ".join(claims))), default=0)
