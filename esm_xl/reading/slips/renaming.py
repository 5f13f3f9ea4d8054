"""For a pasted table that kept its own header: which cells to rename, told from what stands under them."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import pairwise

from esm_xl.data import names
from esm_xl.data.vocabulary import OWN_COLUMNS
from esm_xl.reading.grid import Grid
from esm_xl.reading.layout import Expected, is_numeric
from esm_xl.text.addresses import address
from esm_xl.text.stamps import is_stamp, read_stamp
from esm_xl.text.wording import listing, quoted

_ROWS_SAMPLED = 200
_MOST = 0.8


def pasted_header(grid: Grid, expected: Expected, before: int | None = None) -> int | None:
    """The first row of words that is as wide as the data below it. An export's preamble is narrower."""
    rows = sorted(grid.rows)[:_ROWS_SAMPLED]
    widths = {row: sum(cell is not None for cell in grid.rows[row]) for row in rows}
    usual = Counter(widths.values()).most_common(1)[0][0]
    holds_numbers = bool(expected.wide) or expected.key[0] in ("year", "hour", "setting")
    for row, following in pairwise(rows):
        if before is not None and row >= before:
            break
        data_follows = not holds_numbers or any(map(_is_data, grid.rows[following]))
        words = [cell for cell in grid.rows[row] if not expected.has("year", cell)]
        if widths[row] >= usual and data_follows and any(words) and not any(map(_is_data, words)):
            return row
    return None


def rename_advice(grid: Grid, expected: Expected, before: int | None = None, row: int | None = None) -> str | None:
    """`row` is the header, if it is known; else it is sought. The table ends above the row `before`."""
    row = pasted_header(grid, expected, before) if row is None else row
    if row is None:
        return None
    below = [other for other in sorted(grid.rows) if row < other < (before or math.inf)][:_ROWS_SAMPLED]
    header = {column: cell for column, cell in enumerate(grid.rows[row]) if cell is not None}
    taken = {expected.by_spelling.get(names.fold(cell)) for cell in header.values()}
    across = {index for index in expected.wide for cell in header.values() if expected.has(index, cell)}
    samples = {
        column: sample
        for column, cell in header.items()
        if names.fold(cell) not in {*expected.by_spelling, *OWN_COLUMNS}
        and not any(expected.has(index, cell) for index in across)
        and (sample := [found for other in below if (found := grid.get(other, column)) is not None])
    }

    def shown(column: int) -> str:
        return f"{address(row, column)} ({quoted(header[column])})"

    renamed: dict[int, str] = {}
    for column, sample in samples.items():
        free = [name for name in (*expected.wide, *expected.key) if name not in {*taken, *across, *renamed.values()}]
        could_be_value = "value" in free and not across and column == max(samples) and _mostly(sample, is_numeric)
        if not could_be_value and (index := _index_of(sample, free, expected)):
            renamed[column] = index
    steps = [f"{shown(column)} to {name}" for column, name in renamed.items()]
    numeric = [column for column in samples if column not in renamed and _mostly(samples[column], is_numeric)]
    if "value" in expected.key and "value" not in taken and not across and numeric:
        steps.append(_value_step([shown(column) for column in numeric], expected, {*taken, *renamed.values()}))
    if not steps:
        return None
    clock = next((column for column, sample in samples.items() if _mostly(sample, _is_time_of_day)), None)
    day = next((column for column, name in renamed.items() if name == "hour" and column != clock), None)
    is_split = clock is not None and day is not None and len(set(samples[day])) < len(samples[day]) / 2
    joining = f" First add the times under {shown(clock)} to the dates." if is_split and clock is not None else ""
    return f"Rename {listing(steps, 9)}.{joining}"


def _is_time_of_day(cell: object) -> bool:
    stamp = read_stamp(names.member(cell, "hour"))
    return stamp is not None and not stamp.dated


def _value_step(columns: Sequence[str], expected: Expected, taken: set[str | None]) -> str:
    if len(columns) == 1:
        return f"{columns[0]} to value"
    index = next((index for index in expected.wide if index not in taken), None)
    each = f", or each to its {index}" if index else ""
    return f"one of {listing(columns, 4, 'or')} to value{each}"


def _index_of(sample: Sequence[object], free: Sequence[str], expected: Expected) -> str | None:
    for index in free:
        if index == "hour" and _mostly(sample, _is_time):
            return index
        if index in expected.wide and _mostly(sample, lambda cell, index=index: expected.has(index, cell)):
            return index
    # A set's sheet has no members to compare with: its first column lists them.
    listed = expected.key[0]
    fits = listed not in ("year", "hour") or _mostly(sample, _is_data)
    return listed if not expected.wide and listed in free and fits else None


def _is_data(cell: object) -> bool:
    return is_numeric(cell) or _is_time(cell)


def _is_time(cell: object) -> bool:
    return is_stamp(names.member(cell, "hour"))


def _mostly(sample: Sequence[object], test: Callable[..., bool]) -> bool:
    return sum(map(test, sample)) >= _MOST * len(sample)
