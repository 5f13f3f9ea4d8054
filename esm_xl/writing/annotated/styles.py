"""Cell formats with a mark's colour, and the way back from them.

A marked cell is given a hidden named style that holds its former fill. That survives saving in a spreadsheet program,
which renumbers formats, and so lets the next annotation restore the cell.
"""

import re
from copy import deepcopy
from functools import cache
from itertools import count

from esm_xl.writing.annotated.markup import Element, add, child

MARK_COLORS = {"error": "F8B4B1", "warning": "FFE69A"}
"""In no palette, so that a user's own colour is not taken for a mark."""
FIRST_RELEASE_COLORS = ("F8B4B0", "FFE699")

_ORDER = (
    "fonts",
    "fills",
    "borders",
    "cellStyleXfs",
    "cellXfs",
    "cellStyles",
    "dxfs",
    "tableStyles",
    "colors",
    "extLst",
)
_PLAIN = {"numFmtId": 0, "fontId": 0, "fillId": 0, "borderId": 0}
_OUR_STYLE = re.compile(r"esm-xl mark \d+ on (?P<former>.*)")


def color_of(element: Element | None) -> str:
    """Of a colour element, as RRGGBB."""
    return "" if element is None else str(element.get("rgb", ""))[-6:].upper()


class Styles:
    def __init__(self, root: Element) -> None:
        lists = (child(root, tag, before=_ORDER[place + 1 :]) for place, tag in enumerate(_ORDER[:6]))
        self._fonts, self._fills, self._borders, self._style_formats, self._formats, self._named = lists
        self._add_what_excel_assumes()
        self._fill = cache(self._add_fill)
        self.marked = cache(self._add_marked)
        """The number of a format like the given one, in a severity's colour."""

    def has_marks(self) -> bool:
        return any(self._fill_color(number) in MARK_COLORS.values() for number in range(len(self._fills)))

    def remove_marks(self, colors: list[str]) -> None:
        """From the formats themselves, and so from every cell, wherever it has been moved."""
        names = self._style_names()
        numbers = {name: number for number, name in names.items()}
        for cell_format in self._formats:
            if self._fill_color(int(cell_format.get("fillId", 0))) not in colors:
                continue
            style = int(cell_format.get("xfId", 0))
            if ours := _OUR_STYLE.fullmatch(names.get(style, "")):
                cell_format.set("fillId", self._style_formats[style].get("fillId", "0"))
                cell_format.set("xfId", str(numbers.get(ours["former"], 0)))
            else:
                cell_format.set("fillId", "0")

    def add_format(self, color: str = "000000", fill: str | None = None, emphasis: str | None = None) -> int:
        """For wrapped text. `emphasis` is b for bold, or u for underlined."""
        font = add(self._fonts, "font")
        if emphasis:
            add(font, emphasis)
        add(font, "sz", val=11)
        add(font, "color", rgb=f"FF{color}")
        add(font, "name", val="Calibri")
        numbers = _PLAIN | {"fontId": _last(self._fonts), "fillId": self._fill(fill) if fill else 0}
        cell_format = add(self._formats, "xf", **numbers, xfId=0, applyFont=1, applyFill=1, applyAlignment=1)
        add(cell_format, "alignment", vertical="top", wrapText=1)
        return _last(self._formats)

    def _add_marked(self, number: int, severity: str) -> int:
        marked = deepcopy(self._formats[number if number < len(self._formats) else 0])
        marked.set("xfId", str(self._style_that_remembers(marked)))
        marked.set("fillId", str(self._fill(MARK_COLORS[severity])))
        marked.set("applyFill", "1")
        self._formats.append(marked)
        return _last(self._formats)

    def _style_that_remembers(self, cell_format: Element) -> int:
        names, fill = self._style_names(), cell_format.get("fillId", "0")
        style = int(cell_format.get("xfId", 0))
        if style not in names:
            style = 0
        former = names.get(style, "Normal")
        for number, name in names.items():
            ours = _OUR_STYLE.fullmatch(name)
            if ours and ours["former"] == former and self._style_formats[number].get("fillId", "0") == fill:
                return number
        remembering = deepcopy(self._style_formats[style])
        remembering.set("fillId", fill)
        remembering.set("applyFill", "1")
        self._style_formats.append(remembering)
        candidates = (f"esm-xl mark {serial} on {former}" for serial in count(1))
        name = next(name for name in candidates if name not in names.values())
        add(self._named, "cellStyle", name=name, xfId=_last(self._style_formats), hidden=1)
        self._named.set("count", str(len(self._named)))
        return _last(self._style_formats)

    def _style_names(self) -> dict[int, str]:
        return {int(style.get("xfId")): style.get("name", "") for style in self._named}

    def _fill_color(self, number: int) -> str:
        return color_of(self._fills[number].find("{*}patternFill/{*}fgColor")) if number < len(self._fills) else ""

    def _add_fill(self, color: str) -> int:
        pattern = add(add(self._fills, "fill"), "patternFill", patternType="solid")
        add(pattern, "fgColor", rgb=f"FF{color}")
        return _last(self._fills)

    def _add_what_excel_assumes(self) -> None:
        """Small programs write workbooks without them."""
        if not len(self._fonts):
            add(add(self._fonts, "font"), "sz", val=11)
        for pattern in ("none", "gray125")[len(self._fills) :]:
            add(add(self._fills, "fill"), "patternFill", patternType=pattern)
        if not len(self._borders):
            add(self._borders, "border")
        for formats in (self._style_formats, self._formats):
            if not len(formats):
                add(formats, "xf", **_PLAIN)
        if not len(self._named):
            add(self._named, "cellStyle", name="Normal", xfId=0, builtinId=0)


def _last(entries: Element) -> int:
    """The number of the entry just added. The list's own count is brought up to date."""
    entries.set("count", str(len(entries)))
    return len(entries) - 1
