"""Each emission."""

from collections.abc import Iterator

import numpy as np

from esm_xl.results import Briefing, Emitted
from esm_xl.text.wording import listing
from esm_xl.writing.report.chapters.drawing import Drawing
from esm_xl.writing.report.lines import Line
from esm_xl.writing.report.pages import Charts, Note, Part, Title
from esm_xl.writing.report.year_table import YearTable, with_total

_MOST_LINES = 10


def emissions(report: Briefing, drawing: Drawing) -> Iterator[Part]:
    present = report.emitted
    yield Title("Emissions")
    for first in range(0, len(present), 2):
        pair = present[first : first + 2]
        yield Charts(
            [
                drawing.figure(one.label("Emissions"), f"{one.unit} per year", _by_technology(one), _limit(one))
                for one in pair
            ]
        )
        yield from (_table(one, report.inputs.unit("{currency}")) for one in pair)
    if not present:
        yield Note("The plan has no emissions that the model counts.")
    elif absent := [emitted.name for emitted in report.plan.emitted if not len(emitted.amounts)]:
        yield Note(f"The plan emits no {listing(absent, 10, 'or')}.")


def _by_technology(emitted: Emitted) -> dict[str, np.ndarray]:
    return dict(zip(emitted.amounts.index, emitted.amounts.to_numpy(), strict=True))


def _limit(emitted: Emitted) -> dict[str, np.ndarray]:
    return {"Limit": emitted.limit.to_numpy()} if emitted.limit.notna().any() else {}


def _table(emitted: Emitted, currency: str) -> YearTable:
    yearly = f"{emitted.unit} per year"
    lines = [Line(name, yearly, values) for name, values in _by_technology(emitted).items()]
    lines = with_total(lines, most=_MOST_LINES)
    lines[-1] = Line(lines[-1].label, yearly, emitted.net, lines[-1].style)
    lines += [Line(label, yearly, values) for label, values in _limit(emitted).items()]
    if emitted.price.any():
        lines.append(Line("Price that the limits imply", f"{currency} per {emitted.unit}", emitted.price.to_numpy()))
    return YearTable(emitted.label("Emissions"), lines)
