"""The diagram's shapes, colours and labels."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from esm_xl.text.units import Scale
from esm_xl.text.wording import figure
from esm_xl.writing.book import AMBER, GREY, NAVY, RED
from esm_xl.writing.diagram.layout import NODE_WIDTH, Layout
from esm_xl.writing.diagram.network import ASSETS, Edge, Node
from esm_xl.writing.diagram.shapes import Drawing, Paint, Point, Text

_INK, _SILVER = "#1A1A1A", "#9AA3AB"
_OPACITY = 0.42
_THINNEST = 1.2
_TAIL = 26
_PIXELS_PER_LETTER = 7
_LONGEST_UNIT = 5
_DOUBT, _ALARM = Paint("#FFF3CD", AMBER), Paint("#FFFFFF", RED)
_COLORS = {"fuel": NAVY, "demand": "#4F7CAC", "unmet": RED, "unused": AMBER, "bought": "#7D6B55", "sold": "#2E7D4F"}
_TITLES = {
    "bought": "Bought: {}",
    "unmet": "UNMET: {}",
    "demand": "Demand: {}",
    "sold": "Sold: {}",
    "unused": "Not used: {}",
    "lost": "Line losses: {}",
}

Colors = Mapping[tuple[str, str], str]
"""By a node's kind and name."""


@dataclass(frozen=True)
class Picture:
    layout: Layout
    unit: Scale
    colors: Colors
    doubtful: Container[Node]

    def drawing(self) -> Drawing:
        drawing = Drawing(self.layout.width, self.layout.height)
        for edge, line in self.layout.bands.items():
            self._band(drawing, edge, line)
        for edge, corners in self.layout.loops.items():
            self._loop(drawing, edge, corners)
        for node in self.layout.slots:
            self._loss_or_gain(drawing, node)
            self._bar(drawing, node)
        for node in self.layout.slots:
            self._label(drawing, node)
        return drawing

    def _band(self, drawing: Drawing, edge: Edge, line: list[Point]) -> None:
        name, color, thickness = self._about(edge)
        if thickness < 2 * _THINNEST:
            # A band is thinner where it is steep, and this one would vanish there.
            drawing.path(name, line[0], _smooth(line), self._stroke(edge))
            return
        upper = [(x, y - thickness / 2) for x, y in line]
        lower = [(x, y + thickness / 2) for x, y in reversed(line)]
        drawing.path(name, upper[0], [*_smooth(upper), [lower[0]], *_smooth(lower)], Paint(color, opacity=_OPACITY))

    def _loop(self, drawing: Drawing, edge: Edge, corners: list[Point]) -> None:
        name, color, thickness = self._about(edge)
        drawing.path(name, corners[0], _rounded(corners, 8 + thickness / 2), self._stroke(edge))
        if edge[1].kind != "storage":
            (x, lane), (_, arrives) = corners[-3:-1]
            y, half = (lane + arrives) / 2, max(4, min(thickness / 2, 7))
            arrow = [[(x - half, y + half)], [(x + half, y + half)]]
            drawing.path("Direction", (x, y - half), arrow, Paint(color if thickness else _SILVER))

    def _stroke(self, edge: Edge) -> Paint:
        _, color, thickness = self._about(edge)
        if not thickness:
            return Paint(line=_SILVER, dashed=True)
        return Paint(line=color, line_width=max(thickness, _THINNEST), opacity=_OPACITY if thickness > 4 else 0.7)

    def _about(self, edge: Edge) -> tuple[str, str, float]:
        """A flow's name, colour and thickness. It has the colour of the end that is no fuel."""
        source, target = edge
        name = f"{_title(source)} → {_title(target)}: {self.unit.words(self.layout.network.flows[edge])}"
        return name, self._color(target if source.kind == "fuel" else source), self.layout.thickness(edge)

    def _loss_or_gain(self, drawing: Drawing, node: Node) -> None:
        """A wedge beside the part of a bar that has no flow on that side."""
        slot, gain = self.layout.slots[node], self.layout.network.gain(node)
        if not gain or node.kind == "storage":
            return
        bottom, height = slot.top + slot.height, abs(gain) * self.layout.scale
        x, tip = (slot.x, slot.x - _TAIL) if gain > 0 else (slot.x + NODE_WIDTH, slot.x + NODE_WIDTH + _TAIL)
        name = f"{'Gained' if gain > 0 else 'Lost'} in {_title(node)}: {self.unit.words(abs(gain))}"
        steps = [[(tip, bottom - height / 2)], [(x, bottom)]]
        drawing.path(name, (x, bottom - height), steps, Paint(AMBER if gain > 0 else _SILVER, opacity=0.55))

    def _bar(self, drawing: Drawing, node: Node) -> None:
        slot = self.layout.slots[node]
        outline = Paint("#FFFFFF", AMBER if node in self.doubtful else GREY)
        paint, height = (Paint(self._color(node)), max(slot.height, 3)) if slot.amount else (outline, NODE_WIDTH)
        drawing.rectangle(_title(node), (slot.x, slot.middle - height / 2, NODE_WIDTH, height), paint)

    def _label(self, drawing: Drawing, node: Node) -> None:
        slot, amounts = self.layout.slots[node], self._amounts(node)
        left, top, width, height = self.layout.room_for_label(node)
        title = _shortened(_title(node), int(width / _PIXELS_PER_LETTER))
        color, paint = _INK if slot.amount else GREY, Paint()
        if node in self.doubtful or node.kind == "unmet":
            color, paint = (RED, _ALARM) if node.kind == "unmet" else (_INK, _DOUBT)
            width = min(width, 14 + _PIXELS_PER_LETTER * max(len(title), len(amounts)))
        lines = [Text(title, color, bold=node.kind == "fuel"), Text(amounts, color)]
        drawing.label(f"Label of {_title(node)}", (left, top, width, height), lines, paint)

    def _amounts(self, node: Node) -> str:
        network = self.layout.network
        if not network.size(node):
            return "idle" if node.kind in ASSETS else "none"
        amounts = [network.inflow[node], network.outflow[node]] if network.gain(node) else [network.size(node)]
        unit = f" {self.unit.unit}" if len(self.unit.unit) <= _LONGEST_UNIT else ""
        return " → ".join(figure(amount / self.unit.divisor, 3) for amount in amounts) + unit

    def _color(self, node: Node) -> str:
        return self.colors.get((node.kind, node.name)) or _COLORS.get(node.kind, _SILVER)


def _title(node: Node) -> str:
    other = {"technology": "Other", "storage": "Other storage", "fuel": "Other fuels"}
    name = node.name or other.get(node.kind, "other")
    return _TITLES.get(node.kind, "{}").format(f"{name} ({node.merged})" if node.merged else name)


def _shortened(text: str, letters: int) -> str:
    """Long names often differ only at their ends."""
    kept = (letters - 1) // 2
    return text if len(text) <= letters else f"{text[:kept]}…{text[-kept:]}"


def _smooth(line: Sequence[Point]) -> list[list[Point]]:
    """Curves that leave and reach each point level."""
    return [[((x0 + x1) / 2, y0), ((x0 + x1) / 2, y1), (x1, y1)] for (x0, y0), (x1, y1) in pairwise(line)]


def _rounded(corners: Sequence[Point], radius: float) -> list[list[Point]]:
    def towards(start: Point, end: Point) -> Point:
        length = abs(end[0] - start[0]) + abs(end[1] - start[1])
        share = min(0.5, radius / length) if length else 0
        return start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])

    steps = []
    for before, corner, after in zip(corners, corners[1:], corners[2:], strict=False):
        steps += [[towards(corner, before)], [corner, corner, towards(corner, after)]]
    return [*steps, [corners[-1]]]
