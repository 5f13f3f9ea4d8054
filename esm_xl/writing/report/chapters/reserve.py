"""Peak demand, firm capacity and the reserve margin."""

from collections.abc import Iterator

import numpy as np

from esm_xl.results import Adequacy, Briefing
from esm_xl.writing.book import BOLD
from esm_xl.writing.report.chapters.drawing import Drawing
from esm_xl.writing.report.lines import PERCENT, Line
from esm_xl.writing.report.pages import Charts, Note, Part, Title
from esm_xl.writing.report.year_table import YearTable

_BASES = {
    "credits": "Firm capacity is each plant's and storage's capacity, times the share that the model counts as firm.",
    "imported rule": "Firm capacity is what the model's own rule for the reserve margin counts.",
    "availability": "The model does not say what is firm. Here it is the capacity of the plants that can be "
    "dispatched, at their lowest availability of the year. Storage counts only if the model gives it a credit.",
}


def margin_lines(reserve: Adequacy, power: str) -> list[Line]:
    lines = [Line("Peak demand", power, reserve.peak)]
    if not np.allclose(reserve.peak, reserve.peak_with_use, atol=0):
        lines.append(Line("Peak with use by technologies", power, reserve.peak_with_use))
    lines.append(Line("Firm capacity", power, reserve.firm_total))
    lines.append(Line("Reserve margin achieved", "of peak demand", reserve.margin, PERCENT | BOLD, "none"))
    if np.isfinite(reserve.required).any():
        lines.append(Line("Reserve margin required", "of peak demand", reserve.required, PERCENT, "none"))
    return lines


def reserve_margin(report: Briefing, drawing: Drawing) -> Iterator[Part]:
    power = report.inputs.unit("{power}")
    reserves = {fuel: supply.whole.adequacy for fuel, supply in report.supplies.items() if supply.whole.adequacy}
    if reserves:
        yield Title("Peak demand, firm capacity and reserve margin")
    for fuel, reserve in reserves.items():
        required = {"Required": 100 * reserve.required} if np.isfinite(reserve.required).any() else {}
        achieved = {"Achieved": 100 * reserve.margin}
        yield Charts(
            [
                drawing.figure(f"Firm {fuel} capacity", power, reserve.firm, {"Peak demand": reserve.peak}),
                drawing.figure(f"{fuel} reserve margin", "% of peak demand", achieved, required, kind="columns"),
            ]
        )
        yield YearTable(f"{fuel} at the peak", margin_lines(reserve, power))
        notes = [_BASES[reserve.basis]]
        if reserve.counts_use:
            notes.append("The peak includes what technologies use.")
        if len(report.inputs.members["region"]) > 1:
            notes.append("It is set against the peak of all regions together, whatever the links can carry.")
        if (reserve.margin < 0).any():
            notes.append("Below zero, firm capacity alone does not cover the peak: other supply is needed then.")
        yield Note(" ".join(notes))
