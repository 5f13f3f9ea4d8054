"""Reading back what a written workbook shows."""

import pytest

from tests.helpers import sheet_values


def lines_under(path, title):
    """The Summary's lines after the one with this title: by label, the unit and then the values. The first wins."""
    rows = sheet_values(path, "Summary")
    start = next(number for number, row in enumerate(rows) if row[0] == title)
    found = {}
    for label, *cells in rows[start + 1 :]:
        found.setdefault(label, [cell for cell in cells if cell is not None])
    return found


def line(unit, values):
    return pytest.approx([unit, *values])


def chart_data(path):
    """By title, each chart's unit, its categories, and its series by name. Of one title, the first."""
    charts, rows = {}, iter(sheet_values(path, "ChartData"))
    for title, *_ in rows:
        unit, *categories = (cell for cell in next(rows) if cell is not None)
        series = {}
        while (row := next(rows, [None]))[0] is not None:
            series[row[0]] = row[1 : 1 + len(categories)]
        charts.setdefault(title, (unit, categories, series))
    return charts


def chart(unit, categories, series):
    return unit, list(categories), {name: pytest.approx(list(values)) for name, values in series.items()}
