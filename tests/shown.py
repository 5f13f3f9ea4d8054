"""Reading back what a written workbook shows."""

from functools import cache
from itertools import dropwhile, takewhile

import pytest

from tests.helpers import sheet_values


def rows_of(path, sheet):
    return _rows(path, path.stat().st_mtime_ns, sheet)


@cache
def _rows(path, written_at, sheet):
    return sheet_values(path, sheet)


def lines_under(path, title, sheet="Summary"):
    """The lines after the one with this title: by label, the unit and then the values. The first wins."""
    rows = rows_of(path, sheet)
    start = next(number for number, row in enumerate(rows) if row[0] == title)
    found = {}
    for label, *cells in rows[start + 1 :]:
        found.setdefault(label, [cell for cell in cells if cell is not None])
    return found


def table(path, title, sheet="Report"):
    """The first table of the report with this title: by label, each line's cells."""
    rows = dropwhile(lambda row: row[0] != title or row[2] is None, rows_of(path, sheet))
    _, *lines = takewhile(lambda row: any(cell is not None for cell in row[1:]), rows)
    return {label.strip(): [cell for cell in cells if cell is not None] for label, *cells in lines}


def lines(found):
    return {label: pytest.approx(list(cells)) for label, cells in found.items()}


def line(unit, values):
    return pytest.approx([unit, *values])


def chart_data(path):
    """By title, each chart's unit, its categories, and its series by name. Of one title, the first."""
    charts, rows = {}, iter(rows_of(path, "ChartData"))
    for title, *_ in rows:
        unit, *categories = (cell for cell in next(rows) if cell is not None)
        series = {}
        while (row := next(rows, [None]))[0] is not None:
            series[row[0]] = row[1 : 1 + len(categories)]
        charts.setdefault(title, (unit, categories, series))
    return charts


def chart(unit, categories, series):
    return unit, list(categories), {name: pytest.approx(list(values)) for name, values in series.items()}
