"""One sheet's cells, whatever file they came from."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from esm_xl.data.names import trim


@dataclass(frozen=True)
class Unreadable:
    """An error cell or a formula that was never calculated. It must never pass for empty, or for 0."""

    code: str
    text: str

    def __str__(self) -> str:
        return self.text


def error_cell(text: str) -> Unreadable:
    return Unreadable("error-cell", text)


UNCALCULATED = Unreadable("not-calculated", "a formula with no stored result")

Span = tuple[int, int, int, int]
"""First row, first column, last row, last column."""


@dataclass
class Grid:
    """Rows and columns count from 0. An empty cell is None, and an empty row is absent."""

    name: str
    rows: dict[int, list[object]] = field(default_factory=dict)
    merged: list[Span] = field(default_factory=list)
    hidden_rows: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)
    hidden: bool = False
    struck: list[tuple[int, int]] = field(default_factory=list)
    """The rows and columns of cells whose text is struck through."""
    may_be_stale: bool = False
    """It has formulas, and the workbook's calculation is set to manual."""
    from_text: bool = False
    """From a CSV file, where a cell beyond the header means that a line was split wrongly."""

    def add_rows(self, rows: Iterable[Iterable[object]]) -> None:
        for number, row in enumerate(rows):
            cells = [None if type(cell) is str and not trim(cell) else cell for cell in row]
            while cells and cells[-1] is None:
                cells.pop()
            if cells:
                self.rows[number] = cells

    def get(self, row: int, column: int) -> object:
        cells = self.rows.get(row, ())
        return cells[column] if column < len(cells) else None

    def put(self, row: int, column: int, value: object) -> None:
        cells = self.rows.setdefault(row, [])
        cells.extend([None] * (column + 1 - len(cells)))
        cells[column] = value

    def filled(self) -> dict[tuple[int, int], object]:
        return {
            (row, column): value
            for row in sorted(self.rows)
            for column, value in enumerate(self.rows[row])
            if value is not None
        }
