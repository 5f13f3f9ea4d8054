"""The result workbook."""

import time
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from esm_xl.data.document import Document
from esm_xl.data.inputs import Inputs
from esm_xl.data.outcome import Outcome
from esm_xl.results import Briefing, brief
from esm_xl.schema.results import RESULT_TABLES
from esm_xl.writing.book import GREY, LINE, MUTED, NAVY, WRAP, Sheet, new_book
from esm_xl.writing.charts import ChartMaker, Figure, chart_page
from esm_xl.writing.diagram import write_diagram
from esm_xl.writing.report.analyst import write_analyst
from esm_xl.writing.report.chapters import mix
from esm_xl.writing.report.chapters.building import building
from esm_xl.writing.report.chapters.drawing import Drawing
from esm_xl.writing.report.chapters.emissions import emissions
from esm_xl.writing.report.chapters.money import fuel_and_imports, investment_and_cost
from esm_xl.writing.report.chapters.reserve import reserve_margin
from esm_xl.writing.report.dispatch import Dispatch
from esm_xl.writing.report.figures import plan_figures, season_figures
from esm_xl.writing.report.pages import Pages, Part
from esm_xl.writing.report.remarks import problems_sheet
from esm_xl.writing.report.run_sheet import write_run
from esm_xl.writing.report.summary import title_of, write_summary
from esm_xl.writing.report.years import YearColumns
from esm_xl.writing.tables import table_sheet

_ANNUAL_TAB, _HOURLY_TAB = "#2CB5A5", "#6FB1E4"
_MOST_REGIONS_PRINTED = 15
_FEW_ROWS = 100_000
_ALWAYS = ("Costs", "Prices", "EmissionPrices", "NewCapacity", "AccumulatedCapacity", "Checks")


def write_results(path: Path, document: Document, inputs: Inputs, outcome: Outcome, moved: Mapping[str, Path]) -> None:
    """`moved` has the tables that are too long for Excel, with the CSV file that each went to."""
    started, report, title = time.perf_counter(), brief(inputs, outcome), title_of(inputs)
    drawing = Drawing(report)
    dispatch = Dispatch(inputs, outcome.tables, report.main_fuel, drawing.asset_colors)
    with new_book(path, title, is_small=sum(map(len, outcome.tables.values())) < _FEW_ROWS) as book:
        summary, chapters = (book.sheet(name, NAVY, page=True) for name in ("Summary", "Report"))
        has_regions = report.main_fuel is not None and len(inputs.members["region"]) > 1
        regions = book.sheet("Regions", NAVY, page=True) if has_regions else None
        write_diagram(book, inputs, outcome.tables, drawing.asset_colors)
        analyst = book.sheet("Analyst", NAVY, page=True)
        printed = len(book.sheets)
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

        maker = ChartMaker(book.sheet("ChartData", GREY))
        mixes = {fuel: mix.mix_figures(report, drawing, fuel) for fuel in report.supplies}
        write_summary(summary, maker, report, outcome, next(iter(mixes.values()), []))
        _write_chapters(chapters, maker, report, title, _chapters(report, drawing, mixes))
        if regions:
            _write_chapters(regions, maker, report, f"{title}: by region", mix.regions(report, drawing))
            if len(inputs.members["region"]) > _MOST_REGIONS_PRINTED:
                regions.leave_out_of_print()
        notes = [
            f"{name} is too long for Excel, and is in {file.name} beside this workbook." for name, file in moved.items()
        ]
        write_analyst(analyst, inputs, outcome, report.plan, notes)
        sections = plan_figures(inputs, report.plan, drawing.asset_colors)
        sections |= season_figures(inputs, outcome.tables.get("StoresByWeek"), drawing.asset_colors)
        maker.lay_out(charts, sections, row=2)
        if view:
            workings = book.sheet("DispatchChoice", GREY)
            dispatch.write(view, book.sheet("DispatchData", GREY), workings)
        _write_contents(contents, outcome, moved)
        seconds = outcome.seconds | {"write, before saving": time.perf_counter() - started}
        write_run(run, document, inputs, replace(outcome, seconds=seconds))
        for sheet in book.sheets[printed:]:
            sheet.leave_out_of_print()


def _chapters(report: Briefing, drawing: Drawing, mixes: dict[str, list[Figure]]) -> Iterator[Part]:
    for chapter in (building, investment_and_cost, reserve_margin, fuel_and_imports, emissions):
        yield from chapter(report, drawing)
    yield from mix.whole_system(report, mixes)


def _write_chapters(sheet: Sheet, maker: ChartMaker, report: Briefing, title: str, parts: Iterable[Part]) -> None:
    columns = YearColumns(report.years)
    sheet.set_widths(columns.widths)
    selected = " Tables show selected years, and add up what is built, closed or invested by period."
    sheet.heading(title, f"Figures are rounded, and a dash means none.{'' if columns.are_all else selected}")
    Pages(sheet, maker, columns).write(parts, row=2)


def _write_contents(sheet: Sheet, outcome: Outcome, moved: Mapping[str, Path]) -> None:
    sheet.set_widths([34, 105])
    sheet.heading(
        "Contents",
        "Printing the entire workbook gives the report: the sheets up to Analyst. To print another sheet, choose "
        "Ignore Print Area. A series that is 0 throughout has no rows, and a table with no rows has no sheet.",
    )
    present = {other.name for other in sheet.book.sheets}
    entries = {
        "Summary": "Page one: the main findings, the mix and the key figures.",
        "Report": "What is built and closed, money, the reserve margin, fuel and imports, emissions, and the mix.",
        "Regions": f"Capacity and production in each region. Of more than {_MOST_REGIONS_PRINTED}, it is not printed.",
        "EnergySystem": "A year's flows, from supplies through technologies to demands.",
        "Analyst": "Warnings, what was read, the exact cost, and the limits that bind, with their cells.",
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
