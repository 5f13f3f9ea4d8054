"""The workbook of a sweep: every run, the response curves and the tornado chart."""

import math
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from esm_xl.checks import Variation
from esm_xl.data.outcome import EXIT_STATUS
from esm_xl.results import Study
from esm_xl.text.units import scale_for
from esm_xl.writing.book import BOLD, GREY, HEADER, LEFT, LINE, MUTED, NAVY, PALE, RED, RIGHT, Sheet, new_book
from esm_xl.writing.charts import ChartMaker, Figure, chart_page
from esm_xl.writing.report.lines import CHANGE_IN_PERCENT
from esm_xl.writing.report.remarks import problems_sheet
from esm_xl.writing.report.summary import title_of
from esm_xl.writing.studies import common
from esm_xl.writing.tables import decimals_for

_CURVES_ON_SUMMARY = 4

Point = tuple[float | str, ...]


def write_sweep(
    path: Path, study: Study, variations: Sequence[Variation], points: Mapping[str, Point], output: Path
) -> None:
    """`output` is the name that the workbook will have."""
    sweep, title = _Sweep(study, variations, points), f"{title_of(study.inputs)}: sweep"
    with new_book(path, title) as book:
        summary = book.sheet("Summary", NAVY, page=True)
        charts = chart_page(book, "Charts", title, "Each input on its own, with the others as in the reference run.")
        problems_sheet(book, "Problems", study.outcome.problems, study.outcome.accepted)
        runs = sweep.runs_table()
        money, emission = study.inputs.settings["Currency"], study.inputs.unit("{emission}")
        notes = common.long_table(
            book, output, "Runs", runs, {"objective": money, "lower_bound": money, "emissions": emission}
        )
        for name, table in study.outcome.tables.items():
            if len(table):
                swept = runs.iloc[:, : 1 + len(variations)].merge(table, on="run")
                notes += common.long_table(book, output, name, swept, {"value": study.unit(name)})
        common.run_sheet(book, study)

        maker, sections = ChartMaker(book.sheet("ChartData", GREY)), sweep.figures()
        maker.lay_out(charts, sections, row=2)
        summary.set_widths([44, 14, 14, 18, 14, 18])
        summary.heading(title, f"The reference run is the one nearest to the workbook: {sweep.reference}.")
        row = common.opening(summary, 2, study, "run")
        row = maker.abreast(summary, row, [sweep.tornado()])
        curves = _curves_for_summary(list(sections.values()))
        for first in range(0, len(curves), 2):
            row = maker.abreast(summary, row, curves[first : first + 2])
        row = sweep.write_one_at_a_time(summary, row)
        row = common.closing(summary, row, study, notes)
        summary.worksheet.print_area(0, 0, row, 5)
        summary.worksheet.fit_to_pages(1, 1 if row < 90 else 0)


def _curves_for_summary(sections: Sequence[Sequence[Figure]]) -> list[Figure]:
    """The cost against each input. With only one input, there is room for the emissions too."""
    if len(sections) == 1:
        cost, emissions, *_ = sections[0]
        return [cost, emissions]
    return [cost for cost, *_ in sections[:_CURVES_ON_SUMMARY]]


def _words(variation: Variation) -> str:
    return f"{variation.name} ({', '.join(variation.where.values())})" if variation.where else variation.name


class _Sweep:
    def __init__(self, study: Study, variations: Sequence[Variation], points: Mapping[str, Point]) -> None:
        self._study, self._variations, self._points = study, variations, points
        centre = tuple(variation.reference(study.inputs) for variation in variations)
        run_at = {point: name for name, point in points.items()}
        self.reference = run_at[centre]
        self._lines = [
            {run_at[(*centre[:place], value, *centre[place + 1 :])]: value for value in sorted(variation.values)}
            for place, variation in enumerate(variations)
        ]
        """For each variation, its one-at-a-time runs with their values."""

    def _cost(self, run: str) -> float:
        objective = self._study.outcome.runs[run].objective
        return math.nan if objective is None else objective

    def _emitted(self, run: str) -> float:
        return common.emitted(self._study, run) if run in self._study.plans else math.nan

    def runs_table(self) -> pd.DataFrame:
        runs = self._study.outcome.runs
        table = pd.DataFrame({"run": list(runs)})
        for place, variation in enumerate(self._variations):
            title = f"{variation.label} factor" if variation.scales else variation.label
            table[title] = pd.Series([self._points[name][place] for name in runs], dtype=object)
        table["status"], table["objective"] = [run.status for run in runs.values()], list(map(self._cost, runs))
        if any(run.lower_bound is not None for run in runs.values()):
            table["lower_bound"] = pd.Series([run.lower_bound for run in runs.values()], dtype=float)
        return table.assign(emissions=list(map(self._emitted, runs)))

    def tornado(self) -> Figure:
        """The widest bar comes first."""
        bars = {}
        for variation, line in zip(self._variations, self._lines, strict=True):
            if solved := [run for run in line if run in self._study.plans]:
                low, high = solved[0], solved[-1]
                label = f"{_words(variation)}: {variation.shown(line[low])} to {variation.shown(line[high])}"
                bars[label] = [self._cost(run) - self._cost(self.reference) for run in (low, high)]
        table = pd.DataFrame(bars, index=["At the lowest value", "At the highest value"], dtype=float).dropna(axis=1)
        widths = table.max().clip(lower=0) - table.min().clip(upper=0)
        table = table[widths.sort_values(ascending=False).index]
        colors = dict(zip(table.index, ("#6FB1E4", NAVY), strict=True))
        return Figure(
            "Change in total cost, one input at a time", self._study.inputs.settings["Currency"], table, "bars", colors
        )

    def figures(self) -> dict[str, list[Figure]]:
        study, sections = self._study, {}
        for variation, line in zip(self._variations, self._lines, strict=True):
            axis = f"{_words(variation)}{', factor' if variation.scales else ''}"
            solved = {run: variation.shown(value) for run, value in line.items() if run in study.plans}
            if solved:
                sections[axis] = [
                    _curve("Total discounted cost", study.inputs.settings["Currency"], line, self._cost, axis),
                    _curve(
                        "Emissions over all years",
                        study.inputs.unit("{emission}"),
                        line,
                        self._emitted,
                        axis,
                    ),
                    *(figure for fuel in study.fuels for figure in common.mix_figures(study, fuel, solved, axis)[:2]),
                ]
        return sections

    def write_one_at_a_time(self, sheet: Sheet, row: int) -> int:
        runs, settings = self._study.outcome.runs, self._study.inputs.settings
        costs, emissions = (np.array(list(map(measure, runs))) for measure in (self._cost, self._emitted))
        money, mass = scale_for(costs, settings["Currency"]), scale_for(emissions, settings["EmissionUnit"])
        sheet.section(row, "One input at a time")
        sheet.put_row(row + 1, 0, ["Input", "Value", "Status"], HEADER)
        sheet.put_row(row + 1, 3, [money.unit, "Change", mass.unit], HEADER, RIGHT)
        row += 2
        for variation, line in zip(self._variations, self._lines, strict=True):
            for run, value in line.items():
                style = LINE | (BOLD | {"bg_color": PALE} if run == self.reference else {})
                status, base = runs[run].status, self._cost(self.reference)
                sheet.put(row, 0, _words(variation), style)
                sheet.put(row, 1, variation.shown(value) if variation.scales else value, style, LEFT)
                sheet.put(
                    row, 2, status.replace("_", " "), style, {"font_color": RED} if EXIT_STATUS[status] else MUTED
                )
                sheet.put(row, 3, self._cost(run) / money.divisor, style, decimals_for(costs / money.divisor))
                change = (self._cost(run) - base) / abs(base) if base else None
                sheet.put(row, 4, change and round(change, 9), style, CHANGE_IN_PERCENT)
                sheet.put(row, 5, self._emitted(run) / mass.divisor, style, decimals_for(emissions / mass.divisor))
                row += 1
        sheet.link(row, 0, "Runs", f"All {len(runs):,} runs")
        return row + 1


def _curve(
    title: str, unit: str, line: Mapping[str, float | str], measure: Callable[[str], float], axis: str
) -> Figure:
    numeric = all(isinstance(value, float) and math.isfinite(value) for value in line.values())
    table = pd.DataFrame([list(map(measure, line))], [title], list(line.values()))
    return Figure(title, unit, table, "curves" if numeric else "columns", x_title=axis)
