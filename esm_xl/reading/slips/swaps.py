"""Two headers typed over each other's columns: one cause that would otherwise fault every row."""

from collections import Counter
from functools import cache
from itertools import combinations

from esm_xl.data import names
from esm_xl.data.document import EVERY
from esm_xl.data.problems import Cell, Problem, error
from esm_xl.reading.body import Body
from esm_xl.reading.layout import Members, is_numeric
from esm_xl.text.addresses import address


def swapped_headers(body: Body, members: Members) -> list[Problem]:
    columns = {name: column for name, column in body.layout.columns.items() if name in members or name == "value"}
    samples = {
        name: [cell for cell in body.column(column)[:200] if cell is not None and cell != EVERY]
        for name, column in columns.items()
    }

    @cache
    def share(header: str, name: str) -> float:
        """Of the entries under `header`, those that would fit under `name`."""
        cells = samples[header]
        if name == "value":
            return sum(map(is_numeric, cells)) / len(cells)
        known = [
            count for cell, count in Counter(cells).items() if names.key(names.member(cell, name)) in members[name]
        ]
        return sum(known) / len(cells)

    for one, other in combinations([name for name in columns if samples[name]], 2):
        if min(share(one, one), share(other, other)) > 0.2:
            continue
        if min(share(one, other), share(other, one)) > 0.8:
            first, second = (Cell(body.grid.name, address(body.layout.header_row, columns[n])) for n in (one, other))
            message = (
                f"These two headers look swapped: '{one}' ({first.address}) stands over {other} entries, and "
                f"'{other}' ({second.address}) over {one} entries. Exchange them."
            )
            return [error("swapped-headers", first, message, [second])]
    return []
