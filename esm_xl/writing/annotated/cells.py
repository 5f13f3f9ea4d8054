"""Colours cells and tabs. What a cell holds is not touched."""

from bisect import bisect
from collections.abc import Collection, Mapping

from esm_xl.text.addresses import address, position
from esm_xl.writing.annotated.markup import Element, add, child, first_child, remove
from esm_xl.writing.annotated.styles import MARK_COLORS, Styles, color_of

Position = tuple[int, int]
"""A row and a column, from 0."""


def color_cells(sheet: Element, severities: Mapping[Position, str], styles: Styles) -> None:
    data = child(sheet, "sheetData")
    rows = _rows_by_number(data)
    row_numbers = sorted(rows)
    for (row, column), severity in sorted(severities.items()):
        if row not in rows:
            place = bisect(row_numbers, row)
            rows[row] = add(data, "row", r=row + 1)
            data.insert(place, rows[row])
            row_numbers.insert(place, row)
        cell = _cell(sheet, rows[row], (row, column))
        cell.set("s", str(styles.marked(int(cell.get("s", 0)), severity)))


def color_tab(sheet: Element, severity: str) -> None:
    """Unless it has a colour already."""
    properties = first_child(sheet, "sheetPr")
    if properties.find("{*}tabColor") is None:
        first_child(properties, "tabColor").set("rgb", f"FF{MARK_COLORS[severity]}")


def clear_tab(sheet: Element, colors: Collection[str]) -> None:
    tab = sheet.find("{*}sheetPr/{*}tabColor")
    if color_of(tab) in colors:
        remove(tab)


def _rows_by_number(data: Element) -> dict[int, Element]:
    """A row that does not say its number follows the one before. It is given it, as rows may be put in between."""
    rows, number = {}, 0
    for row in data.iterchildren("{*}row"):
        number = int(row.get("r", number + 1))
        row.set("r", str(number))
        rows[number - 1] = row
    return rows


def _cell(sheet: Element, row: Element, wanted: Position) -> Element:
    """It is made if it is empty and has no format of its own."""
    column, cells_before = -1, 0
    for cell in row.iterchildren("{*}c"):
        column = position(cell.get("r"))[1] if cell.get("r") else column + 1
        cell.set("r", address(wanted[0], column))
        if column == wanted[1]:
            return cell
        cells_before += column < wanted[1]
    row.attrib.pop("spans", None)
    cell = add(row, "c", r=address(*wanted), s=_inherited_format(sheet, row, wanted[1]))
    row.insert(cells_before, cell)
    return cell


def _inherited_format(sheet: Element, row: Element, column: int) -> str:
    if row.get("customFormat") in ("1", "true"):
        return str(row.get("s", "0"))
    for columns in sheet.iterfind("{*}cols/{*}col"):
        if int(columns.get("min")) <= column + 1 <= int(columns.get("max")):
            return str(columns.get("style", "0"))
    return "0"
