"""The result workbook."""

import time
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from esm_xl.data.document import Document
from esm_xl.data.inputs import Inputs
from esm_xl.data.outcome import Outcome
from esm_xl.results import overview
from esm_xl.schema.results import RESULT_TABLES
from esm_xl.writing.book import GREY, LINE, MUTED, NAVY, WRAP, Sheet, new_book
from esm_xl.writing.charts import ChartMaker, chart_page
from esm_xl.writing.report.dispatch import Dispatch
from esm_xl.writing.report.figures import plan_figures, season_figures
from esm_xl.writing.report.remarks import problems_sheet
from esm_xl.writing.report.run_sheet import write_run
from esm_xl.writing.report.summary import Summary, title_of
from esm_xl.writing.tables import table_sheet

_ANNUAL_TAB, _HOURLY_TAB = "#2CB5A5", "#6FB1E4"
_ALWAYS = ("Costs", "Prices", "EmissionPrices", "NewCapacity", "AccumulatedCapacity", "Checks")


def write_results(path: Path, document: Document, inputs: Inputs, outcome: Outcome, moved: Mapping[str, Path]) -> None:
    """`moved` has the tables that are too long for Excel, with the CSV file that each went to."""
    started, plan, title = time.perf_counter(), overview(inputs, outcome.tables), title_of(inputs)
    dispatch = Dispatch(inputs, outcome.tables, plan.fuels[0] if plan.fuels else None)
    with new_book(path, title) as book:
        summary = book.sheet("Summary", NAVY, page=True)
        charts = chart_page(book, "Charts", title, "All regions together. Capacity is that of the fuel's output.")
        view = None if dispatch.empty else book.sheet("Dispatch", NAVY, page=True, landscape=True)
        contents = book.sheet("Contents", NAVY, page=True)
        problems_sheet(book, "Warnings", outcome.problems, outcome.accepted)
        for name, table in outcome.tables.items():
            if name not in moved and (len(table) or name in _ALWAYS):
                declared = RESULT_TABLES[name]
                units = {column: unit and inputs.unit_for_all(unit) for column, unit in declared.values.items()}
                tab = GREY if name == "Checks" else _HOURLY_TAB if "hour" in declared.indices else _ANNUAL_TAB
                table_sheet(book, declared.sheet, table, units, tab)
        run = book.sheet("Run", GREY, page=True)

        maker, sections = ChartMaker(book.sheet("ChartData", GREY)), plan_figures(inputs, plan)
        sections |= season_figures(inputs, outcome.tables.get("StoresByWeek"))
        maker.lay_out(charts, sections, row=2)
        notes = [
            f"{name} is too long for Excel, and is in {file.name} beside this workbook." for name, file in moved.items()
        ]
        Summary(summary, inputs, outcome, plan).write(maker, next(iter(sections.values())), notes)
        if view:
            workings = book.sheet("DispatchChoice", GREY)
            dispatch.write(view, book.sheet("DispatchData", GREY), workings)
        _write_contents(contents, outcome, moved)
        seconds = outcome.seconds | {"write, before saving": time.perf_counter() - started}
        write_run(run, document, inputs, replace(outcome, seconds=seconds))


def _write_contents(sheet: Sheet, outcome: Outcome, moved: Mapping[str, Path]) -> None:
    sheet.set_widths([34, 105])
    sheet.heading("Contents", "A series that is 0 throughout has no rows, and a table with no rows has no sheet.")
    present = {worksheet.name for worksheet in sheet.book.workbook.worksheets()}
    entries = {
        "Summary": "What was read, and the plan, on one page.",
        "Charts": "Capacity, production, new builds, costs, emissions, prices and trade, by year.",
        "Dispatch": "Hourly supply, demand and storage level, for the year, region and fuel that you pick.",
        "Warnings": "Everything that was noticed in the input or the plan, with the warnings that you accepted.",
        **{RESULT_TABLES[name].sheet: RESULT_TABLES[name].help for name in outcome.tables},
        "Run": "The input, version, solver, settings, size and timings.",
        "ChartData": "The cells behind the charts. DispatchChoice and DispatchData are those behind Dispatch.",
    }
    listed = [(name, text) for name, text in entries.items() if name in present or name in moved]
    for row, (name, text) in enumerate(listed, 2):
        if name in moved:
            sheet.put(row, 0, name, LINE, WRAP, MUTED)
            text += f" It is in {moved[name].name}."
        else:
            sheet.link(row, 0, name, name, LINE, WRAP)
        sheet.paragraph(row, text, LINE, first=1, padding=3)
