"""A table of the report: a line for each thing, and a column for each year."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from esm_xl.results import ByName
from esm_xl.writing.book import HEADER, LINE, MUTED, RIGHT, TOTAL, Sheet, Style
from esm_xl.writing.report.lines import Line, scales_of
from esm_xl.writing.report.years import YearColumns
from esm_xl.writing.small_series import OTHER, small_rows
from esm_xl.writing.tables import rounded

_DIGITS = 3
_MOST_LINES = 20
_LEAST_SHARE = 0.001
_FITTED: Style = {"shrink": True}


@dataclass(frozen=True)
class YearTable:
    title: str
    lines: Sequence[Line]
    by_period: bool = False
    """For what is built or paid once: the years between the columns are added in."""
    note_title: str = ""
    with_sum: bool = False
    """The second column adds up each line."""
    size: float | None = None
    """What its unit is chosen for, so that tables which are read together have the same."""

    def write(self, sheet: Sheet, row: int, columns: YearColumns) -> None:
        in_columns = columns.summed if self.by_period else columns.picked
        lines = [replace(line, values=in_columns(np.asarray(line.values))) for line in self.lines]
        if self.with_sum:
            lines = [replace(line, values=np.r_[np.sum(line.values), line.values]) for line in lines]
        scales = scales_of(lines, _DIGITS, self.size)
        units = {scale.unit for scale, _ in scales}
        has_one_unit = len(units) == 1
        title = f"{self.title} ({units.pop()})" if has_one_unit else self.title
        second = "All years" if self.with_sum else self.note_title if has_one_unit else "Unit"
        sheet.put(row, 0, title, HEADER, _FITTED if second else {})
        sheet.put(row, 1, second, HEADER, RIGHT if self.with_sum else {})
        sheet.put_row(row, 2, [*(columns.periods if self.by_period else columns.years)], HEADER, RIGHT, _FITTED)
        for at, (line, (scale, decimals)) in enumerate(zip(lines, scales, strict=True), row + 1):
            style = LINE | line.style
            sheet.put(at, 0, line.label, style, _FITTED, {"num_format": "General"})
            if not self.with_sum:
                plain = {"bold": False, "num_format": "General"}
                sheet.put(at, 1, line.note if has_one_unit else scale.unit, style, MUTED, _FITTED, plain)
            values = [rounded(value, 10) for value in (line.values / scale.divisor).tolist()]
            number, first = decimals["num_format"], 1 if self.with_sum else 2
            sheet.put_row(at, first, values, {"num_format": f'{number};-{number};"–"'}, RIGHT, _FITTED, style)
            for column, value in enumerate(values, first):
                if value < 0 and not round(value, len(number.partition(".")[2])):  # It would read -0.0.
                    sheet.put(at, column, value, {"num_format": f"{number};{number}"}, RIGHT, style)


def lines_of(amounts: ByName, unit: str, total: str = "Total") -> list[Line]:
    """With their sum, if there are several. Those that would read as 0 are added up."""
    lines = [Line(name, unit, values) for name, values in amounts.items()]
    return with_total(lines, total, least_share=_LEAST_SHARE)


def with_total(
    lines: Sequence[Line], total: str = "Total", most: int = _MOST_LINES, least_share: float = 0
) -> list[Line]:
    """Of a long list, the smallest are added up."""
    if len(lines) < 2:
        return list(lines)
    values = np.array([line.values for line in lines], dtype=float)
    is_small = small_rows(values, most, least_share)
    shown = [line for line, small in zip(lines, is_small, strict=True) if not small]
    if is_small.any():
        shown.append(Line(f"{OTHER} ({is_small.sum():,})", lines[0].unit, values[is_small].sum(axis=0)))
    return [*shown, Line(total, lines[0].unit, values.sum(axis=0), TOTAL)]
