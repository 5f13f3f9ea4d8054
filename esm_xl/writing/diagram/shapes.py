"""A worksheet that holds one drawing of native shapes, which can be copied into a report and edited.

XlsxWriter can only draw text boxes. So it places one, and its private method that writes the box writes these instead.
"""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple
from xml.sax.saxutils import escape, quoteattr

from esm_xl.writing.bulk import BulkWorksheet

_EMU_PER_PIXEL = 9525
_NOT_IN_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")
_STEP_BY_POINTS = {1: "lnTo", 3: "cubicBezTo"}
_RECTANGLE = '<a:prstGeom prst="rect"><a:avLst/></a:prstGeom>'

Point = tuple[float, float]
Box = tuple[float, float, float, float]
"""Left, top, width and height, in pixels."""


class Paint(NamedTuple):
    fill: str = ""
    line: str = ""
    line_width: float = 1
    opacity: float = 1
    dashed: bool = False


class Text(NamedTuple):
    words: str
    color: str
    bold: bool = False


class Drawing:
    """Later shapes cover earlier ones. A shape's name is what Excel shows when it is selected."""

    def __init__(self, width: float, height: float) -> None:
        self.width, self.height = width, height
        self._shapes: list[str] = []
        self.rectangle("Frame", (0, 0, width, height), Paint())

    def rectangle(self, name: str, box: Box, paint: Paint) -> None:
        self._add(name, box, _RECTANGLE, paint)

    def path(self, name: str, start: Point, steps: Sequence[Sequence[Point]], paint: Paint) -> None:
        """A step of one point is a straight line, and one of three a curve. A path with a fill is closed."""
        xs, ys = zip(start, *(point for step in steps for point in step), strict=True)
        box = left, top, width, height = min(xs), min(ys), max(max(xs) - min(xs), 0.1), max(max(ys) - min(ys), 0.1)

        def element(tag: str, points: Sequence[Point]) -> str:
            listed = "".join(f'<a:pt x="{_emu(x - left)}" y="{_emu(y - top)}"/>' for x, y in points)
            return f"<a:{tag}>{listed}</a:{tag}>"

        outline = element("moveTo", [start]) + "".join(element(_STEP_BY_POINTS[len(step)], step) for step in steps)
        geometry = (
            '<a:custGeom><a:avLst/><a:gdLst/><a:ahLst/><a:cxnLst/><a:rect l="0" t="0" r="r" b="b"/><a:pathLst>'
            f'<a:path w="{_emu(width)}" h="{_emu(height)}">{outline}{"<a:close/>" if paint.fill else ""}</a:path>'
            "</a:pathLst></a:custGeom>"
        )
        self._add(name, box, geometry, paint)

    def label(self, name: str, box: Box, lines: Sequence[Text], paint: Paint) -> None:
        paragraphs = "".join(
            f'<a:p><a:pPr algn="l"/><a:r><a:rPr lang="en-GB" sz="1000" b="{line.bold:d}">{_fill(line.color)}'
            f'<a:latin typeface="Calibri"/></a:rPr><a:t>{escape(_printable(line.words))}</a:t></a:r></a:p>'
            for line in lines
        )
        frame = '<a:bodyPr wrap="square" lIns="28575" tIns="0" rIns="0" bIns="0" anchor="ctr"/><a:lstStyle/>'
        self._add(name, box, _RECTANGLE, paint, f"<xdr:txBody>{frame}{paragraphs}</xdr:txBody>")

    def as_group(self, description: str, left: int, top: int) -> str:
        """`left` and `top` are its place on the sheet, in EMU."""
        size = f'cx="{_emu(self.width)}" cy="{_emu(self.height)}"'
        place = f'<a:off x="{left}" y="{top}"/><a:ext {size}/><a:chOff x="0" y="0"/><a:chExt {size}/>'
        return (
            f'<xdr:grpSp><xdr:nvGrpSpPr><xdr:cNvPr id="2" name="Diagram" descr={quoteattr(_printable(description))}/>'
            f"<xdr:cNvGrpSpPr/></xdr:nvGrpSpPr><xdr:grpSpPr><a:xfrm>{place}</a:xfrm></xdr:grpSpPr>"
            f"{''.join(self._shapes)}</xdr:grpSp>"
        )

    def _add(self, name: str, box: Box, geometry: str, paint: Paint, text: str = "") -> None:
        left, top, width, height = map(_emu, box)
        dash = '<a:prstDash val="dash"/>' if paint.dashed else ""
        color = _fill(paint.line, paint.opacity)
        line = f'<a:ln w="{_emu(paint.line_width)}" cap="flat">{color}{dash}<a:round/></a:ln>'
        self._shapes.append(
            f'<xdr:sp macro="" textlink=""><xdr:nvSpPr><xdr:cNvPr id="{len(self._shapes) + 3}" '
            f"name={quoteattr(_printable(name)[:250])}/><xdr:cNvSpPr/></xdr:nvSpPr><xdr:spPr>"
            f'<a:xfrm><a:off x="{left}" y="{top}"/><a:ext cx="{width}" cy="{height}"/></a:xfrm>'
            f"{geometry}{_fill(paint.fill, paint.opacity)}{line}</xdr:spPr>{text}</xdr:sp>"
        )


class DrawingWorksheet(BulkWorksheet):
    def insert_drawing(self, row: int, drawing: Drawing, description: str) -> None:
        """`description` is read out to those who cannot see it."""
        self._drawn = drawing, description
        self.insert_textbox(row, 0, "", {"width": drawing.width, "height": drawing.height})

    def _prepare_shape(self, index: int, drawing_id: int) -> None:
        super()._prepare_shape(index, drawing_id)
        drawing, description = self._drawn
        part: Any = self.drawing
        part._write_sp = lambda _, left, top, __: part.fh.write(drawing.as_group(description, left, top))


def _emu(pixels: float) -> int:
    return round(pixels * _EMU_PER_PIXEL)


def _fill(color: str, opacity: float = 1) -> str:
    alpha = f'<a:alpha val="{round(100_000 * opacity)}"/>' if opacity < 1 else ""
    return f'<a:solidFill><a:srgbClr val="{color[1:]}">{alpha}</a:srgbClr></a:solidFill>' if color else "<a:noFill/>"


def _printable(text: str) -> str:
    return _NOT_IN_XML.sub(" ", text)
