"""The sheet that draws the energy system, from supplies through technologies to demands, with a year's flows."""

import math
from collections.abc import Mapping
from typing import cast

import pandas as pd

from esm_xl.data.inputs import Inputs
from esm_xl.text.units import scale_for
from esm_xl.writing.book import AMBER, BOLD, GREY, MUTED, NAVY, WRAP, Book, Sheet
from esm_xl.writing.colors import asset_colors
from esm_xl.writing.diagram.columns import columns_of, thinned
from esm_xl.writing.diagram.layout import Layout
from esm_xl.writing.diagram.network import network_of
from esm_xl.writing.diagram.notes import Review
from esm_xl.writing.diagram.picture import Colors, Picture
from esm_xl.writing.diagram.shapes import DrawingWorksheet

_KEY = (
    "Flows in {unit}, for all regions together. Fuels are in bold. 8 → 5 means that 8 go in and 5 come out: a grey "
    "triangle is a loss, and an orange one a gain. Dashed lines carry nothing. EnergyBalance has every figure."
)
_FIRST_ROW = 2
_ROW_PIXELS = 20
_COLUMN_WIDTH, _COLUMN_PIXELS = 18.5, 134
_RANGE = 10
"""The largest figure may be this much longer than in a chart, so that small flows have fewer zeros."""


def write_diagram(
    book: Book, inputs: Inputs, tables: Mapping[str, pd.DataFrame], colors: Colors | None = None
) -> Sheet | None:
    """Of the last year in which anything flows. A plan with no flows gets no sheet."""
    balance = tables["EnergyBalance"]
    if balance.empty:
        return None
    year = balance["year"].max()
    review = Review(network_of(inputs, balance[balance["year"] == year]))
    picture = _picture(inputs, review, colors or asset_colors(inputs))
    drawing = picture.drawing()

    sheet = book.sheet("EnergySystem", NAVY, page=True, landscape=True, kind=DrawingWorksheet)
    columns = math.ceil(drawing.width / _COLUMN_PIXELS)
    sheet.set_widths([_COLUMN_WIDTH] * columns)
    title = f"The energy system in {year}"
    sheet.heading(title, _KEY.format(unit=picture.unit.unit))
    cast(DrawingWorksheet, sheet.worksheet).insert_drawing(_FIRST_ROW, drawing, title)
    row = _FIRST_ROW + math.ceil(drawing.height / _ROW_PIXELS)
    for label, text, is_doubt in review.notes(set(map(str, balance["name"].unique()))):
        sheet.put(row, 0, label, BOLD, WRAP, {"font_color": AMBER if is_doubt else GREY})
        sheet.paragraph(row, text, {} if is_doubt else MUTED, first=1)
        row += 1
    sheet.worksheet.print_area(0, 0, row, columns - 1)
    sheet.worksheet.fit_to_pages(1, 1)
    return sheet


def _picture(inputs: Inputs, review: Review, colors: Colors) -> Picture:
    whole = review.to_draw()
    network, column = thinned(whole, columns_of(whole), _group_of(inputs), review.doubtful)
    unit = scale_for(max(map(network.size, network.nodes)) / _RANGE, inputs.unit("{energy}"))
    return Picture(Layout(network, column), unit, colors, review.doubtful)


def _group_of(inputs: Inputs) -> dict[str, str]:
    """The first group of each technology that has one."""
    *groups, _total = inputs.members["technology_group"]
    return {
        str(technology): str(groups[place])
        for place in reversed(range(len(groups)))
        for technology in inputs.members_where(
            "technology", inputs.groups["technology"].at({"technology_group": place})
        )
    }
