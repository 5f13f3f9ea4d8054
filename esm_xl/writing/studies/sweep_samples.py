"""What a sweep's workbook shows of random samples: the spread of results, what matters, and what is built how often."""

import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np
import pandas as pd

from esm_xl.results.sweeps import UNEXPLAINED, Measure, Sweep, influences_on, unexplained
from esm_xl.text.units import scale_for
from esm_xl.writing.book import HEADER, LINE, MUTED, RIGHT, Sheet
from esm_xl.writing.charts import Figure
from esm_xl.writing.report.lines import PERCENT, Line, write_block

_COLUMNS = {"lowest": "Lowest", "p10": "10% are below", "p50": "Median", "p90": "90% are below", "highest": "Highest"}
_MOST_SHOWN = 15
_MOST_BINS = 10


class SamplePages:
    widths = (40, 14, 13, 14, 13, 14, 13)
    about_charts = "Over the samples that have a plan."

    def __init__(self, sweep: Sweep) -> None:
        self._sweep = sweep

    @property
    def subtitle(self) -> str:
        design = self._sweep.design
        return (
            f"{len(design.points):,} random samples (Latin hypercube, seed {design.seed}). Every value in an input's "
            "range is equally likely, whatever the other inputs are. Each sample has its own least-cost plan."
        )

    @cached_property
    def sections(self) -> dict[str, list[Figure]]:
        varying = [measure for measure in self._sweep.totals if measure.varies]
        sections = {measure.name: [_spread(measure), self._importance(measure)] for measure in varying}
        return sections | {
            "What is built": [self._how_often("project", "Projects"), self._how_often("technology", "Technologies")]
        }

    def summary_charts(self) -> Iterator[list[Figure]]:
        yield self.sections.get(self._sweep.cost.name, [])

    def write_tables(self, sheet: Sheet, row: int) -> int:
        sheet.section(row, "The inputs and their ranges")
        for swept in self._sweep.design.inputs:
            row += 1
            sheet.put(row, 0, swept.words, LINE, {"shrink": True})
            sheet.paragraph(row, swept.range_in_words, LINE, {"valign": "bottom"}, first=1)
        return self._write_builds(sheet, self._write_percentiles(sheet, row + 1))

    def _write_percentiles(self, sheet: Sheet, row: int) -> int:
        table = self._sweep.answers.get("Percentiles")
        if table is None:
            return row
        sheet.section(row, "The spread of results")
        sheet.put_row(row + 1, 0, [None, "Unit"], HEADER)
        sheet.put_row(row + 1, 2, list(_COLUMNS.values()), HEADER, RIGHT)
        lines = [Line(one["measure"], one["unit"], one[list(_COLUMNS)].astype(float)) for _, one in table.iterrows()]
        totals, capacities = lines[: len(self._sweep.totals)], lines[len(self._sweep.totals) :]
        row = write_block(sheet, row + 2, "Totals", totals, len(_COLUMNS), digits=4)
        if capacities:
            largest = sorted(capacities, key=lambda line: -line.values.max())[:_MOST_SHOWN]
            title = "Capacity" if len(largest) == len(capacities) else "Largest capacities; all are on Percentiles"
            row = write_block(sheet, row, title, largest, len(_COLUMNS), digits=4)
        return row

    def _write_builds(self, sheet: Sheet, row: int) -> int:
        builds = self._sweep.builds
        if not builds:
            return row
        sheet.section(row, "How often each is built")
        sheet.put_row(row + 1, 0, ["Name", "Kind"], HEADER)
        sheet.put_row(row + 1, 2, ["Plans", "Share", "Earliest year", "Latest year", None], HEADER, RIGHT)
        row += 2
        for build in builds[:_MOST_SHOWN]:
            sheet.put(row, 0, build.name, LINE)
            sheet.put(row, 1, build.kind, LINE, MUTED)
            sheet.put(row, 2, build.count, LINE)
            sheet.put(row, 3, build.share, LINE, PERCENT)
            sheet.put_row(row, 4, [build.years.min(), build.years.max(), None], LINE, {"num_format": "0"})
            row += 1
        if len(builds) > _MOST_SHOWN:
            sheet.link(row, 0, "Builds", f"All {len(builds):,} projects and technologies")
            row += 1
        return row

    def _importance(self, measure: Measure) -> Figure:
        influences = influences_on(measure, self._sweep.design)
        shares = pd.Series({one.swept.words + " (may be chance)" * (not one.is_clear): one.share for one in influences})
        if influences:
            shares[UNEXPLAINED] = unexplained(influences)
        return _bars("What causes the differences", "% of the variation", shares)

    def _how_often(self, kind: str, title: str) -> Figure:
        shares = pd.Series({build.name: build.share for build in self._sweep.builds if build.kind == kind}, dtype=float)
        return _bars(f"{title}: how often each is built", "% of the plans", shares)


def _bars(title: str, unit: str, shares: pd.Series) -> Figure:
    if len(shares) > _MOST_SHOWN:
        title += f" (the first {_MOST_SHOWN} of {len(shares):,})"
    return Figure(title, unit, 100 * shares.iloc[:_MOST_SHOWN].to_frame(unit).T, "bars")


def _spread(measure: Measure) -> Figure:
    """A histogram."""
    scale = scale_for(measure.values, measure.unit)
    bins = min(_MOST_BINS, math.isqrt(len(measure.values)) + 1)
    counts, edges = np.histogram(measure.values / scale.divisor, bins)
    middles = (edges[:-1] + edges[1:]) / 2
    decimals = max(0, 1 - math.floor(math.log10(edges[1] - edges[0])))
    table = pd.DataFrame([counts], ["Samples"], [f"{middle:,.{decimals}f}" for middle in middles])
    return Figure(measure.name, "samples", table, "columns", x_title=scale.unit)
