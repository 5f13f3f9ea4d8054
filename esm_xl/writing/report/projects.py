"""The Summary's list of named projects: which are built, and when."""

import pandas as pd

from esm_xl.data.inputs import Inputs
from esm_xl.text.wording import listing
from esm_xl.writing.book import HEADER, LINE, MUTED, RIGHT, Sheet

_MOST_SHOWN = 15


def write_projects(sheet: Sheet, row: int, inputs: Inputs, built: pd.DataFrame | None) -> int:
    new = [plant.name for plant in inputs.plants if plant.status != "existing"]
    if built is None or not new:
        return row
    sheet.section(row, "Projects")
    row += 1
    if len(built):
        sheet.put_row(row, 0, ["Project", "Technology"], HEADER)
        sheet.put_row(row, 2, ["Built in", inputs.settings["PowerUnit"], "Region", "Status"], HEADER, RIGHT)
        row += 1
    largest = built.nlargest(_MOST_SHOWN, "value").sort_index()
    for project in largest.itertuples():
        status = "chosen" if project.status == "candidate" else project.status
        sheet.put_row(row, 0, [project.plant, project.technology], LINE)
        sheet.put(row, 2, project.year, LINE, {"num_format": "0"})
        sheet.put(row, 3, project.value, LINE, {"num_format": "#,##0" if project.value >= 100 else "General"})
        sheet.put_row(row, 4, [project.region, status], LINE, RIGHT, {"shrink": True})
        row += 1
    if len(built) > len(largest):
        sheet.link(row, 0, "Projects", f"All {len(built):,} projects")
        row += 1
    if left := [name for name in new if name not in set(built["plant"])]:
        sheet.paragraph(row, f"Not built: {listing(left, _MOST_SHOWN)}.", MUTED)
        row += 1
    return row
