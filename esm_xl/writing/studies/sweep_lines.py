"""What a sweep's workbook shows of each input on its own: the tornado chart, the response curves and their table."""

import math
from collections.abc import Iterator, Mapping
from functools import cached_property

import numpy as np
import pandas as pd

from esm_xl.data.outcome import EXIT_STATUS
from esm_xl.data.sweep_design import SweptInput, Value
from esm_xl.data.verdicts import status_in_words
from esm_xl.results.sweeps import Measure, Sweep, effects_on
from esm_xl.text.units import scale_for
from esm_xl.writing.book import BOLD, HEADER, LINE, MUTED, NAVY, PALE, RED, RIGHT, Sheet
from esm_xl.writing.charts import Figure
from esm_xl.writing.report.lines import CHANGE_IN_PERCENT
from esm_xl.writing.studies import common
from esm_xl.writing.tables import decimals_for

_BAR_COLORS = {"At the lowest value": "#6FB1E4", "At the highest value": NAVY}
_MOST_BARS = 12


class LinePages:
    widths = (42, 20, 14, 18, 11, 18)
    about_charts = "Each input on its own, with the others as in the reference run."

    def __init__(self, sweep: Sweep) -> None:
        self._sweep, self._design, self._study = sweep, sweep.design, sweep.study
        self._lines = [(swept, sweep.design.line(place)) for place, swept in enumerate(sweep.design.inputs)]

    @property
    def subtitle(self) -> str:
        if self._design.method == "grid":
            return f"The reference run is the one nearest to the workbook: {self._design.reference}."
        return "The reference run is the workbook as it is. Each other run changes one input."

    @cached_property
    def sections(self) -> dict[str, list[Figure]]:
        tornadoes = [
            self._tornado(measure, f"Change in {_lowered(measure.name)}") for measure in self._sweep.totals[1:]
        ]
        return {"Emissions, one input at a time": tornadoes} | self._responses

    def summary_charts(self) -> Iterator[list[Figure]]:
        """With only one input, there is room for its curves too."""
        yield [self._tornado(self._sweep.cost, "Change in total cost, one input at a time")]
        if len(self._lines) == 1:
            yield from (figures[:2] for figures in self._responses.values())

    def write_tables(self, sheet: Sheet, row: int) -> int:
        cost, emissions, reference = self._sweep.cost, self._sweep.emissions[0], self._design.reference
        money, mass = scale_for(cost.values, cost.unit), scale_for(emissions.values, emissions.unit)
        costs, emitted = cost.values / money.divisor, emissions.values / mass.divisor
        start = costs.get(reference) or np.nan
        changes = ((costs - start) / abs(start)).round(9)
        columns = (
            (costs, decimals_for(costs.to_numpy())),
            (changes, CHANGE_IN_PERCENT),
            (emitted, decimals_for(emitted.to_numpy())),
        )
        emission = self._study.inputs.members["emission"][0] or "Emissions"
        sheet.section(row, "One input at a time")
        sheet.put_row(row + 1, 0, ["Input", "Value", "Status"], HEADER)
        sheet.put_row(row + 1, 3, [f"Cost, {money.unit}", "Change", f"{emission}, {mass.unit}"], HEADER, RIGHT)
        row += 2
        for words, value, run in self._table_rows():
            style = LINE | (BOLD | {"bg_color": PALE} if run == reference else {})
            outcome = self._study.outcome.runs[run]
            tone = {"font_color": RED} if EXIT_STATUS[outcome.status] else MUTED
            sheet.put_row(row, 0, [words, value], style, {"shrink": True})
            sheet.put(row, 2, status_in_words(outcome).replace("_", " "), style, tone)
            for column, (figures, number_format) in enumerate(columns, 3):
                sheet.put(row, column, figures.get(run), style, number_format)
            row += 1
        return row

    def _table_rows(self) -> Iterator[tuple[str, str, str]]:
        """The input, its value and the run. The workbook's own run is listed once."""
        centre = self._design.reference if self._design.method == "one at a time" else None
        if centre:
            yield centre, "", centre
        for swept, line in self._lines:
            yield from ((swept.words, swept.shown(value), run) for run, value in line.items() if run != centre)

    def _tornado(self, measure: Measure, title: str) -> Figure:
        effects = effects_on(measure, self._design)
        bars = {
            f"{effect.swept.words}: {effect.range_in_words}": [effect.changes[0], effect.changes[-1]]
            for effect in effects[:_MOST_BARS]
        }
        if len(effects) > _MOST_BARS:
            title += f" (the largest {_MOST_BARS} of {len(effects)})"
        return Figure(title, measure.unit, pd.DataFrame(bars, list(_BAR_COLORS), dtype=float), "bars", _BAR_COLORS)

    @cached_property
    def _responses(self) -> dict[str, list[Figure]]:
        """By input: the cost, the emissions, and the mix of each fuel."""
        study, sections = self._study, {}
        for swept, line in self._lines:
            if solved := {run: swept.shown(value) for run, value in line.items() if run in study.plans}:
                curves = [_curve(measure, swept, line) for measure in (self._sweep.cost, self._sweep.emissions[0])]
                mixes = [common.mix_figures(study, fuel, solved, swept.words)[:2] for fuel in study.fuels]
                sections[swept.words] = curves + [figure for mix in mixes for figure in mix]
        return sections


def _lowered(name: str) -> str:
    """CO2 keeps its capitals."""
    return name.replace("Emissions", "emissions")


def _curve(measure: Measure, swept: SweptInput, line: Mapping[str, Value]) -> Figure:
    heights = [measure.values.reindex(list(line)).tolist()]
    if not swept.is_continuous or math.inf in line.values():
        table = pd.DataFrame(heights, [measure.name], list(map(swept.shown, line.values())))
        return Figure(measure.name, measure.unit, table, "columns", x_title=swept.words)
    table = pd.DataFrame(heights, [measure.name], [swept.number(float(value)) for value in line.values()])
    axis = f"{swept.words} ({swept.unit_of_number})" if swept.unit_of_number else swept.words
    return Figure(measure.name, measure.unit, table, "curves", x_title=axis)
