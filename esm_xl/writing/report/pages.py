"""Lays chapters out on printed pages: no table or chart is split, and charts grow into the room that is left."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from esm_xl.writing.book import MUTED, Sheet
from esm_xl.writing.charts import ChartMaker, Figure
from esm_xl.writing.report.year_table import YearTable
from esm_xl.writing.report.years import YearColumns

_ROW_POINTS, _TITLE_POINTS, _NOTE_PADDING = 15, 30, 8
_PAGE_SHAPE = 1.49
"""The height of a page over the width of its columns on screen. A4 gives 1.44, and columns print 6% wider."""
_CHART_ROWS, _MOST_CHART_ROWS = 15, 30


class Title(NamedTuple):
    text: str


class Note(NamedTuple):
    text: str


class Charts(NamedTuple):
    """Side by side."""

    figures: Sequence[Figure]


Part = Title | Note | Charts | YearTable


class Pages:
    def __init__(self, sheet: Sheet, maker: ChartMaker, columns: YearColumns | None = None) -> None:
        self._sheet, self._maker, self._columns = sheet, maker, columns
        self._page_points = 0.75 * sheet.pixels * _PAGE_SHAPE

    def write(self, parts: Iterable[Part], row: int, one_page: bool = False) -> None:
        """Under the rows that are there already. With `one_page`, what is too long is printed smaller."""
        room, breaks = self._page_points - self._sheet.points_above(row), []
        shown = [part for part in parts if _has_content(part)]
        for page in [shown] if one_page else self._paged(shown, room):
            filled = self._filled(page, room)
            growth = max(0, self._spare_rows(filled, room)) // (sum(isinstance(part, Charts) for part in filled) or 1)
            for part in filled:
                row = self._write(part, row, min(_MOST_CHART_ROWS, _CHART_ROWS + growth))
            breaks.append(row)
            room = self._page_points
        self._sheet.worksheet.set_h_pagebreaks(breaks[:-1])
        self._sheet.worksheet.print_area(0, 0, row - 1, self._sheet.last_column)
        self._sheet.worksheet.fit_to_pages(1, int(one_page))
        self._sheet.worksheet.center_horizontally()

    def _paged(self, parts: list[Part], room: float) -> list[list[Part]]:
        pages: list[list[Part]] = [[]]
        for together in self._kept_together(parts):
            points = sum(map(self._points, together))
            if points > room and pages[-1]:
                pages.append([])
                room = self._page_points
            pages[-1] += together
            room -= points
        return pages

    def _spare_rows(self, page: list[Part], room: float) -> int:
        return int((room - sum(map(self._points, page))) // _ROW_POINTS)

    def _filled(self, page: list[Part], room: float) -> list[Part]:
        """Where a pair of charts cannot grow enough, they stand one above the other, over the whole width."""
        charts = [part for part in page if isinstance(part, Charts)]
        if len(charts) != 1 or self._spare_rows(page, room) < _CHART_ROWS + 4:
            return page
        if all(figure.values.shape[1] == 1 for figure in charts[0].figures):  # One column needs no more width.
            return page
        at = next(place for place, part in enumerate(page) if part is charts[0])
        return [*page[:at], *(Charts([figure]) for figure in charts[0].figures if not figure.empty), *page[at + 1 :]]

    def _kept_together(self, parts: list[Part]) -> Iterator[list[Part]]:
        """A chapter with charts stays whole if a page can hold it."""
        for chapter in _chapters(parts):
            has_charts = any(isinstance(part, Charts) for part in chapter)
            fits = sum(map(self._points, chapter)) <= self._page_points
            yield from [chapter] if has_charts and fits else _pieces(chapter)

    def _points(self, part: Part) -> float:
        match part:
            case Title():
                return _TITLE_POINTS
            case Note():
                return self._sheet.points_for(part.text) + _NOTE_PADDING
            case Charts():
                return _ROW_POINTS * _CHART_ROWS
        return _ROW_POINTS * (2 + len(part.lines))

    def _write(self, part: Part, row: int, chart_rows: int) -> int:
        """Returns the row after it."""
        match part:
            case Title():
                self._sheet.section(row, part.text, {"font_size": 14}, _TITLE_POINTS)
            case Note():
                self._sheet.paragraph(row, part.text, MUTED, {"valign": "vcenter"}, padding=_NOTE_PADDING)
            case Charts():
                return self._maker.abreast(self._sheet, row, part.figures, chart_rows)
            case YearTable():
                assert self._columns
                part.write(self._sheet, row + 1, self._columns)
                return row + 2 + len(part.lines)
        return row + 1


def _has_content(part: Part) -> bool:
    if isinstance(part, Charts):
        return not all(figure.empty for figure in part.figures)
    return bool(part.lines if isinstance(part, YearTable) else part.text)


def _chapters(parts: list[Part]) -> list[list[Part]]:
    starts = [place for place, part in enumerate(parts) if place == 0 or isinstance(part, Title)]
    return [parts[start:end] for start, end in pairwise([*starts, len(parts)])]


def _pieces(chapter: list[Part]) -> list[list[Part]]:
    """Each ends with a table and the notes under it."""
    pieces: list[list[Part]] = [[]]
    for part in chapter:
        if not isinstance(part, Note) and any(isinstance(earlier, YearTable) for earlier in pieces[-1]):
            pieces.append([])
        pieces[-1].append(part)
    return pieces
