"""The Dispatch sheet: hourly supply against demand, for a year, region and fuel that the reader picks.

Formulas fetch the chosen series from DispatchData. Each also holds its result, so that previews show the charts.
"""

from collections.abc import Mapping
from datetime import datetime
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from xlsxwriter.utility import xl_col_to_name, xl_range_abs, xl_rowcol_to_cell

from esm_xl.data.inputs import Inputs
from esm_xl.writing.book import HEADER, LEFT, MOST_ROWS, MUTED, RIGHT, RULE, TEXT, TIMESTAMP, Sheet, Style
from esm_xl.writing.bulk import serial_date
from esm_xl.writing.charts import styled_chart
from esm_xl.writing.colors import Asset
from esm_xl.writing.report.dispatch_data import Market, hourly_series
from esm_xl.writing.tables import decimals_for, rounded

WINDOW = 168

_PICKS = ("year", "region", "fuel")
_PICK_ROW, _CHART_ROW = 3, 5
_FIRST_SERIES = 4
"""DispatchData's columns: year, region, fuel, hour, then the series."""
_LEGEND_COLUMN = 9
_PICKER: Style = {"bold": True, "bg_color": "#FFF8DC", "border": 1, "border_color": RULE, "align": "center"}


def _absolute(row: int, column: int) -> str:
    return str(xl_rowcol_to_cell(row, column, True, True))


class Dispatch:
    def __init__(
        self, inputs: Inputs, tables: Mapping[str, pd.DataFrame], main_fuel: str | None, colors: Mapping[Asset, str]
    ) -> None:
        self._inputs, self._hours = inputs, len(inputs.members["hour"])
        self._series, markets = hourly_series(inputs, tables, colors)

        def prominence(market: Market) -> tuple[bool, int, float]:
            year, _, fuel = market
            turnover = sum(np.abs(flow).sum() for flow in markets[market].values())
            return inputs.members["fuel"][fuel] == main_fuel, year, turnover

        # The main fuel's largest market in the last year is the one shown, and the one kept if not all fit.
        ranked = sorted(markets, key=prominence, reverse=True)
        kept = ranked[: (MOST_ROWS - 1) // self._hours]
        self._markets = {market: markets[market] for market in sorted(kept)}
        self._shown = kept[0] if kept else None
        self._complete = len(kept) == len(markets)
        self._window = min(self._hours, WINDOW)
        self._flows = [place for place, series in enumerate(self._series) if series.role != "level"]
        self._levels = [place for place, series in enumerate(self._series) if series.role == "level"]

    @property
    def empty(self) -> bool:
        return self._shown is None

    def write(self, view: Sheet, data: Sheet, workings: Sheet) -> None:
        self._write_data(data)
        self._write_pickers(view, workings)
        self._write_choice(view, workings)
        self._write_chosen_hours(data, workings)
        self._write_legend(view, workings)
        self._write_charts(view, workings)

    def _names(self, market: Market) -> list[object]:
        return [self._inputs.members[index][at] for index, at in zip(_PICKS, market, strict=True)]

    def _write_data(self, data: Sheet) -> None:
        data.put_row(0, 0, [*_PICKS, "hour", *(series.label for series in self._series)], HEADER)
        data.worksheet.freeze_panes(1, _FIRST_SERIES)
        data.worksheet.set_column(0, _FIRST_SERIES + len(self._series), 16)
        hours = np.array(self._inputs.members["hour"], dtype=object)
        for number, (market, flows) in enumerate(self._markets.items()):
            names = [np.full(self._hours, name, dtype=object) for name in self._names(market)]
            columns = dict(enumerate([*names, hours])) | {_FIRST_SERIES + place: flow for place, flow in flows.items()}
            block = {column: (values, None) for column, values in columns.items()}
            data.worksheet.append_block(1 + number * self._hours, block, data.book.format(TIMESTAMP))

    def _write_pickers(self, view: Sheet, workings: Sheet) -> None:
        assert self._shown
        view.set_widths([16] * _LEGEND_COLUMN + [2.5, 26])
        caveat = "" if self._complete else " Not every choice fits in this workbook; the hourly tables have them all."
        view.heading(
            "Hourly dispatch", f"Pick from the yellow cells. Supply is above the line, other uses below it.{caveat}"
        )
        for place, index in enumerate(_PICKS):
            members, column = list(self._inputs.members[index]), self._lists + place
            as_typed = {} if index == "year" else TEXT
            workings.put(0, column, index, HEADER)
            for row, member in enumerate(members, 1):
                workings.put(row, column, member, LEFT, as_typed)
            view.put(_PICK_ROW - 1, place, index.capitalize(), MUTED, {"align": "center"})
            view.put(_PICK_ROW, place, members[self._shown[place]], _PICKER, as_typed)
            source = f"={workings.name}!{xl_range_abs(1, column, len(members), column)}"
            view.worksheet.data_validation(_PICK_ROW, place, _PICK_ROW, place, {"validate": "list", "source": source})
        if self._hours > self._window:
            view.put(_PICK_ROW - 1, 3, "From hour number", MUTED, {"align": "center"})
            view.put(_PICK_ROW, 3, 1, _PICKER)
            last = self._hours - self._window + 1
            allowed = {"validate": "integer", "criteria": "between", "minimum": 1, "maximum": last}
            view.worksheet.data_validation(_PICK_ROW, 3, _PICK_ROW, 3, allowed | {"input_message": f"1 to {last}"})

    @property
    def _lists(self) -> int:
        """The workings' first column after the chosen series: the dropdowns' lists, then the markets."""
        return len(self._series) + 2

    def _write_choice(self, view: Sheet, workings: Sheet) -> None:
        """Row 1: labels. Row 2: each series' place in the legend. Row 3: where the choice starts."""
        assert self._shown
        book, sheet = workings.book, workings.worksheet
        first = self._lists + len(_PICKS)
        workings.put_row(0, first, [*_PICKS, "starts after row"], HEADER)
        for row, market in enumerate(self._markets, 1):
            workings.put_row(row, first, [*self._names(market), 1 + (row - 1) * self._hours], LEFT)
        *pickable, starts = (xl_range_abs(1, column, len(self._markets), column) for column in range(first, first + 4))
        picked = [f"{view.name}!{_absolute(_PICK_ROW, place)}" for place in range(len(_PICKS))]
        # Compared with =, since MATCH would take * and ? in a name for wildcards.
        chosen = "*".join(f'({names}&""={pick}&"")' for names, pick in zip(pickable, picked, strict=True))
        start = 1 + list(self._markets).index(self._shown) * self._hours
        workings.put_row(0, 0, ["hour", *(series.label for series in self._series)], HEADER, RIGHT)
        workings.put(1, 0, "place in legend", MUTED)
        sheet.write_formula(2, 0, f"=SUMPRODUCT({chosen}*{starts})", book.format(MUTED), start)
        sheet.write_formula(2, 1, f"=MAX(0,N({view.name}!{_absolute(_PICK_ROW, 3)})-1)", book.format(MUTED), 0)
        sheet.set_column(0, first + 3, 16)

    def _write_chosen_hours(self, data: Sheet, workings: Sheet) -> None:
        assert self._shown
        book, sheet, shown = workings.book, workings.worksheet, self._markets[self._shown]
        stamps = isinstance(self._inputs.members["hour"][0], datetime)
        numbers = book.format(decimals_for(np.concatenate(list(shown.values()))))
        style, before = book.format({"num_format": "d mmm hh:mm"} if stamps else RIGHT), "MAX($A$3,1)+$B$3"
        for hour, label in enumerate(self._inputs.members["hour"][: self._window]):
            stored = serial_date(label) if isinstance(label, datetime) else label
            sheet.write_formula(3 + hour, 0, f"=INDEX({data.name}!$D:$D,{before}+{hour + 1})", style, stored)
        for place in range(len(self._series)):
            letters = xl_col_to_name(_FIRST_SERIES + place)
            first, last = (f"INDEX({data.name}!{letters}:{letters},{before}+{hour})" for hour in (1, self._window))
            values = [rounded(value) for value in shown[place][: self._window].tolist()] if place in shown else [0]
            formula = f"{{=($A$3>0)*({first}:{last})}}"
            sheet.write_array_formula(3, 1 + place, 2 + self._window, 1 + place, formula, numbers, values[0])
            for row, value in enumerate(values[1:], 4):
                sheet.write_number(row, 1 + place, value, numbers)

    def _write_legend(self, view: Sheet, workings: Sheet) -> None:
        """In cells, because a chart's own legend would list every fuel's series whichever fuel is picked."""
        assert self._shown
        shown, book = self._markets[self._shown], view.book
        active = [place for place in self._flows if place in shown and shown[place][: self._window].any()]
        for place in self._flows:
            column = xl_col_to_name(1 + place)
            formula = f"=IF(SUMSQ({column}4:{column}{3 + self._window})>0,MAX($A2:{xl_col_to_name(place)}2)+1,0)"
            rank = active.index(place) + 1 if place in active else 0
            workings.worksheet.write_formula(1, 1 + place, formula, book.format(MUTED), rank)
        last = xl_col_to_name(len(self._series))
        longest = max(len(set(flows) & set(self._flows)) for flows in self._markets.values())
        for rank in range(longest):
            row, entry = _CHART_ROW + 1 + rank, active[rank] if rank < len(active) else None
            number = f"=IFERROR(MATCH({rank + 1},{workings.name}!$B$2:${last}$2,0),0)"
            view.worksheet.write_formula(
                row, _LEGEND_COLUMN, number, book.format({"num_format": ";;;"}), 0 if entry is None else entry + 1
            )
            swatch = _absolute(row, _LEGEND_COLUMN)
            label = f'=IF({swatch}=0," ",INDEX({workings.name}!$B$1:${last}$1,{swatch}))'
            text = " " if entry is None else self._series[entry].label
            view.worksheet.write_formula(
                row, _LEGEND_COLUMN + 1, label, book.format({"indent": 1, "font_size": 9}), text
            )
        for place in self._flows:
            fill = book.format({"bg_color": self._series[place].color})
            rule = {"type": "cell", "criteria": "==", "value": place + 1, "format": fill}
            view.worksheet.conditional_format(
                _CHART_ROW + 1, _LEGEND_COLUMN, _CHART_ROW + longest, _LEGEND_COLUMN, rule
            )

    def _write_charts(self, view: Sheet, workings: Sheet) -> None:
        book, unit, last = view.book, self._inputs.unit, 2 + self._window

        def cells(place: int, of_chart: Any) -> dict[str, Any]:
            """A chart takes its hours from its first series."""
            name, column = workings.name, 1 + place
            hours = {} if of_chart.series else {"categories": [name, 3, 0, last, 0]}
            return {"name": [name, 0, column], "values": [name, 3, column, last, column], **hours}

        def insert(chart: Any, row: int, height: int) -> None:
            chart.set_size({"width": 117 * _LEGEND_COLUMN - 12, "height": height})
            view.worksheet.insert_chart(row, 0, chart)

        hourly_chart = partial(styled_chart, book, x_title="Hour", label_every=max(1, self._window // 12))
        chart = hourly_chart({"type": "column", "subtype": "stacked"}, "Supply and demand", unit("{rate}"))
        line = book.workbook.add_chart({"type": "line"})
        for place in self._flows:
            color = self._series[place].color
            if self._series[place].role == "demand":
                line.add_series(cells(place, line) | {"line": {"color": color, "width": 2}})
            else:
                chart.add_series(cells(place, chart) | {"fill": {"color": color}, "border": {"none": True}, "gap": 0})
        if any(series.role == "demand" for series in self._series):
            chart.combine(line)
        chart.set_legend({"none": True})
        insert(chart, _CHART_ROW, 410)
        if self._levels:
            levels = hourly_chart({"type": "line"}, "Storage level", unit("{energy}"), ends={"min": 0})
            for place in self._levels:
                levels.add_series(cells(place, levels) | {"line": {"color": self._series[place].color, "width": 2}})
            insert(levels, _CHART_ROW + 21, 270)
        view.worksheet.fit_to_pages(1, 1)
