"""What the comparison and the sweep workbook share."""

from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from esm_xl.data.outcome import EXIT_STATUS
from esm_xl.results import Study, of_fuel
from esm_xl.text.wording import counted, listing
from esm_xl.writing.book import AMBER, GREEN, GREY, MOST_ROWS, NAVY, RED, Book, Sheet, banner
from esm_xl.writing.charts import Figure
from esm_xl.writing.files import write_whole
from esm_xl.writing.report.figures import colors_of
from esm_xl.writing.report.remarks import write_accepted, write_biases
from esm_xl.writing.report.run_sheet import provenance, settings_of, write_facts
from esm_xl.writing.tables import table_sheet, write_table_csv

TABLE_TAB = "#2CB5A5"
_PROBLEMS_SHOWN = 6


def banners(sheet: Sheet, row: int, study: Study, noun: str) -> int:
    """`noun` is what a run is called. Returns the row after them."""
    verdict, color = _verdict(study, noun)
    sheet.paragraph(row, verdict, banner(color), padding=8)
    row += 1
    short = [name for name, plan in study.plans.items() if "Unmet demand" in plan.flows.index.get_level_values("flow")]
    if short:
        sheet.paragraph(row, f"UNMET DEMAND in {listing(short, 4)}.", banner(RED), padding=8)
        row += 1
    return row


def write_findings(sheet: Sheet, row: int, findings: Sequence[str]) -> int:
    sheet.section(row, "Findings")
    for offset, finding in enumerate(findings, 1):
        sheet.paragraph(row + offset, finding, {"valign": "vcenter"}, padding=5)
    return row + 1 + len(findings)


def _verdict(study: Study, noun: str) -> tuple[str, str]:
    """With its colour."""
    runs = counted(len(study.outcome.runs), noun)
    if failed := [name for name, run in study.outcome.runs.items() if EXIT_STATUS[run.status]]:
        return f"{len(failed)} of {runs} did not solve: {listing(failed, 3)}. See below.", RED
    if study.outcome.status == "optimal":
        return f"{runs}, each optimal: proven and audited.", GREEN
    if short := [name for name, run in study.outcome.runs.items() if run.foresight]:
        return (
            f"{runs}, each audited. Short-sighted, and so not proven to be of least cost: {listing(short, 3)}. "
            "Their lower bound is the cost with all years seen."
        ), NAVY
    return f"{runs}, each within its gap. Differences smaller than the gaps prove nothing.", NAVY


def closing(sheet: Sheet, row: int, study: Study, notes: Sequence[str]) -> int:
    """Default settings that matter, problems and notes. Returns the row after them."""
    problems = study.outcome.problems
    row = write_biases(sheet, row, study.biases)
    if problems or study.outcome.accepted or notes:
        sheet.section(row, "Problems and warnings")
        row += 1
    for problem in problems[:_PROBLEMS_SHOWN]:
        sheet.paragraph(row, str(problem), {"font_color": RED if problem.severity == "error" else AMBER})
        row += 1
    if len(problems) > _PROBLEMS_SHOWN:
        sheet.link(row, 0, "Problems", f"All {len(problems):,} problems")
        row += 1
    row = write_accepted(sheet, row, study.outcome.accepted, "Problems")
    for offset, note in enumerate(notes):
        sheet.paragraph(row + offset, note)
    return row + len(notes)


def average_prices(study: Study, fuel: str) -> pd.DataFrame:
    """A row for each year, and a column for each plan. It is empty where the fuel is not consumed."""
    return study.beside(lambda plan: plan.prices.reindex([fuel]).loc[fuel])


def in_last_year(study: Study, fuel: str, table: str) -> pd.DataFrame:
    """One of the overview's tables by fuel, for one fuel: a row for each of its members, a column for each plan."""
    found = study.beside(lambda plan: of_fuel(getattr(plan, table), fuel).iloc[:, -1])
    members = study.inputs.members["storage" if table == "storage" else "technology"]
    return found.loc[[member for member in members if member in found.index and found.loc[member].any()]]


def mix_figures(study: Study, fuel: str, runs: Mapping[str, object], x_title: str = "") -> list[Figure]:
    """`runs` gives the plans to show, each with its label."""
    inputs, year = study.inputs, study.inputs.members["year"][-1]
    shown = (
        ("capacity", "capacity", "{power}", "technology"),
        ("production", "production", "{energy} per year", "technology"),
        ("storage", "storage capacity", "{energy}", "storage"),
    )
    return [
        Figure(
            f"{fuel} {words} in {year}", inputs.unit(unit),
            in_last_year(study, fuel, table)[list(runs)].set_axis(list(runs.values()), axis=1),
            colors=colors_of(inputs, index), x_title=x_title,
        )
        for table, words, unit, index in shown
    ]  # fmt: skip


def emitted(study: Study, run: str, emission: int = 0) -> float:
    """Over all the years that the planning years stand for."""
    spans = study.run_inputs[run]["YearlyDifferenceMultiplier"].to_numpy("year")
    return float(study.plans[run].emitted[emission].amounts.sum().to_numpy() @ spans)


def without_dust(difference: np.ndarray, size: np.ndarray) -> np.ndarray:
    """A difference that is only the solver's rounding becomes 0."""
    return np.where(np.abs(difference) <= 1e-8 * np.abs(size), 0.0, difference)


def long_table(book: Book, beside: Path, name: str, table: pd.DataFrame, units: Mapping[str, str | None]) -> list[str]:
    """A sheet; or, if it is too long, a CSV file and a note that says so."""
    if len(table) < MOST_ROWS:
        table_sheet(book, name, table, units, TABLE_TAB)
        return []
    file, warnings = write_whole(beside.with_name(f"{beside.stem}_{name}.csv"), partial(write_table_csv, table=table))
    note = f"{name} is too long for Excel, and is in {file.name} beside this workbook."
    return [note, *(warning.message for warning in warnings)]


def run_sheet(book: Book, study: Study) -> None:
    runs = study.outcome.runs
    solvers = listing(list(dict.fromkeys(run.solver for run in runs.values() if run.solver)))
    bases = " ".join(dict.fromkeys(run.price_basis for run in runs.values() if run.price_basis))
    write_facts(
        book.sheet("Run", GREY, page=True),
        {
            "Run": provenance(study.document) | {"Solver": solvers, "Runs": len(runs), "Prices": bases},
            f"Settings of {study.inputs.scenario}": settings_of(study.inputs),
            "Seconds": {stage: round(seconds, 2) for stage, seconds in study.outcome.seconds.items()},
        },
    )
