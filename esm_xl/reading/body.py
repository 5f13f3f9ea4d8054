"""The cells under a header, column by column, and what stands around them."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from esm_xl.data import names
from esm_xl.data.problems import Cell, Problem, error, grouped, warning
from esm_xl.reading.grid import Grid
from esm_xl.reading.layout import Layout, is_numeric
from esm_xl.text.addresses import address, letters
from esm_xl.text.wording import counted, quoted

_OFF = ("no", "n", "false", "0", "0.0")


class Body:
    def __init__(self, grid: Grid, layout: Layout) -> None:
        self.grid = grid
        self.layout = layout
        self._used = sorted({*layout.columns.values(), *layout.own.values(), *layout.members_across})
        self.rows = sorted(row for row in grid.rows if row > layout.header_row)
        self._fill_merged()
        self._columns: dict[int, list[object]] = {}
        self._strays = self._find_strays()

    def column(self, column: int) -> Sequence[object]:
        if column not in self._columns:
            lines = map(self.grid.rows.__getitem__, self.rows)
            self._columns[column] = [cells[column] if column < len(cells) else None for cells in lines]
        return self._columns[column]

    def addresses(self, column: int) -> list[str]:
        name = letters(column)
        return [name + number for number in self._row_numbers]

    @cached_property
    def _row_numbers(self) -> list[str]:
        return [str(row + 1) for row in self.rows]

    @cached_property
    def rows_without_value(self) -> list[int]:
        lines = zip(*map(self.column, self.layout.value_columns), strict=True)
        return [row for row, values in zip(self.rows, lines, strict=False) if values.count(None) == len(values)]

    def texts(self, columns: Iterable[int]) -> Iterator[str]:
        return (cell for column in columns for cell in self.column(column) if type(cell) is str)

    def notes(self) -> tuple[str, ...]:
        above = sorted(row for row in self.grid.rows if row < self.layout.header_row)
        titles = ["  ".join(_plain(cell) for cell in self.grid.rows[row] if cell is not None) for row in above]
        return (*titles, *(f"{cell.address}: {_plain(value)}" for cell, value in self._strays.items()))

    def problems(self) -> list[Problem]:
        return [*self._stray_problems(), *self._hidden_problems(), *self._struck_problems()]

    def _fill_merged(self) -> None:
        read = [*self.layout.columns.values(), *self.layout.members_across]
        for top, left, bottom, right in self.grid.merged:
            value = self.grid.get(top, left)
            spans_table = len(read) > 1 and left <= min(read) and max(read) <= right
            banner = spans_table and not (is_numeric(value) and left in self.layout.members_across)
            if value is None or top <= self.layout.header_row or banner:
                continue
            for row in _between(self.rows, top, bottom):
                for column in _between(self._used, left, right):
                    self.grid.put(row, column, value)

    def _find_strays(self) -> dict[Cell, object]:
        used = set(self._used)
        gapless = len(used) if used == set(range(len(used))) else 0
        return {
            Cell(self.grid.name, address(row, column)): value
            for row in self.rows
            if len(self.grid.rows[row]) > gapless
            for column, value in enumerate(self.grid.rows[row])
            if value is not None and column not in used
        }

    def _stray_problems(self) -> Iterator[Problem]:
        if not self._strays:
            return
        cells = list(self._strays)
        found = f"{quoted(self._strays[cells[0]])} stands in a column with no header"
        if self.grid.from_text:
            fix = "If a number or name holds the separator, put it in quotation marks; else add a header."
            yield grouped(error, "no-header", cells, f"{found}, so the line may be split wrongly. {fix}")
        elif self.layout.across:
            fix = f"Type the {self.layout.across} above it, or note if the column is your own."
            numbers = [cell for cell in cells if isinstance(self._strays[cell], int | float)]
            if numbers:
                found = f"{quoted(self._strays[numbers[0]])} stands in a column with no header"
            yield grouped(error if numbers else warning, "no-header", numbers or cells, f"{found}. {fix}")
        else:
            yield grouped(warning, "no-header", cells, f"{found}, and is not read. If it is your own, head it note.")

    def _hidden_problems(self) -> Iterator[Problem]:
        name, fix = self.grid.name, "Hidden cells count like any other: unhide them, or delete what should not count."
        rows = [row for span in self.grid.hidden_rows for row in _between(self.rows, span.start, span.stop - 1)]
        read = sorted({*self.layout.columns.values(), *self.layout.members_across})
        columns = [column for span in self.grid.hidden_columns for column in _between(read, span.start, span.stop - 1)]
        if rows:
            cells = [Cell(name, address(row, self._used[0])) for row in rows]
            message = f"{counted(len(rows), 'row')} hidden or filtered out. {fix}"
            yield warning("hidden-cells", cells[0], message, cells[1:])
        if columns:
            place = Cell(name, address(self.layout.header_row, columns[0]))
            yield warning("hidden-cells", place, f"{counted(len(columns), 'column')} hidden. {fix}")
        if self.grid.hidden and self.rows:
            yield warning("hidden-cells", name, f"The sheet is hidden. {fix}")

    def _struck_problems(self) -> Iterator[Problem]:
        read = {*self.layout.columns.values(), *self.layout.members_across}
        skipped = set(self.rows_without_value)
        include = self.layout.columns.get("include")
        first_in_row: dict[int, Cell] = {}
        for row, column in sorted(self.grid.struck):
            switched_off = include is not None and names.key(self.grid.get(row, include)) in _OFF
            counts = row >= self.layout.header_row and column in read and row not in skipped and not switched_off
            if counts and self.grid.get(row, column) is not None:
                first_in_row.setdefault(row, Cell(self.grid.name, address(row, column)))
        if first_in_row:
            message = (
                "This is struck through, but counts like any other entry. Delete it, or remove the line through it."
            )
            yield grouped(warning, "struck-through", list(first_in_row.values()), message)


def _plain(cell: object) -> str:
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell)


def _between(ordered: Sequence[int], first: int, last: int) -> Sequence[int]:
    return ordered[bisect_left(ordered, first) : bisect_right(ordered, last)]
