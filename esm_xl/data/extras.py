"""What a workbook holds beside its model. Only copying and converting it need these."""

from dataclasses import dataclass
from typing import NamedTuple


class Extra(NamedTuple):
    """Something that is no cell's value."""

    kind: str
    """In the plural, as the user calls it: charts."""
    sheet: str | None = None
    detail: str = ""
    """What tells it from others of its kind, such as a defined name."""


FORMATTING = ("cell colours", "conditional formats", "dropdowns and validation rules")
"""The kinds that nobody expects of a CSV file."""


@dataclass(frozen=True)
class PlainSheet:
    """Rows and columns count from 0."""

    name: str
    cells: dict[tuple[int, int], object]
    merged: list[tuple[int, int, int, int]]
