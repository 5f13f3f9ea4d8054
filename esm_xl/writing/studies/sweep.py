"""The workbook of a sweep: its findings and charts, and then every run."""

from pathlib import Path

from esm_xl.results.sweeps import Sweep
from esm_xl.writing.book import GREY, NAVY, Book, new_book
from esm_xl.writing.charts import ChartMaker, chart_page
from esm_xl.writing.report.remarks import problems_sheet, write_what_was_read
from esm_xl.writing.studies import common
from esm_xl.writing.studies.sweep_lines import LinePages
from esm_xl.writing.studies.sweep_samples import SamplePages


def write_sweep(path: Path, sweep: Sweep, output: Path) -> None:
    """`output` is the name that the workbook will have."""
    study, inputs, outcome = sweep.study, sweep.study.inputs, sweep.study.outcome
    pages = SamplePages(sweep) if sweep.design.method == "samples" else LinePages(sweep)
    title = f"{inputs.settings['ModelName']}: sweep"
    with new_book(path, title) as book:
        summary = book.sheet("Summary", NAVY, page=True)
        charts = chart_page(book, "Charts", title, pages.about_charts)
        problems_sheet(book, "Problems", outcome.problems, outcome.accepted)
        notes = _write_tables(book, output, sweep)
        common.run_sheet(book, study)

        maker = ChartMaker(book.sheet("ChartData", GREY))
        maker.lay_out(charts, pages.sections, row=2)
        summary.set_widths(pages.widths)
        summary.heading(title, pages.subtitle)
        row = common.banners(summary, 2, study, "run")
        row = common.write_findings(summary, row, outcome.findings)
        for figures in pages.summary_charts():
            row = maker.abreast(summary, row, figures)
        row = pages.write_tables(summary, row)
        summary.link(row, 0, "Runs", f"All {len(outcome.runs):,} runs")
        row = write_what_was_read(summary, row + 1, inputs, f"What was read, for {inputs.scenario}")
        row = common.closing(summary, row, study, notes)
        summary.worksheet.print_area(0, 0, row, len(pages.widths) - 1)


def _write_tables(book: Book, output: Path, sweep: Sweep) -> list[str]:
    """Returns a note for each table that was too long for a sheet."""
    money = sweep.cost.unit
    units = {"objective": money, "lower_bound": money, "emissions": sweep.emissions[0].unit, "share": "share"}
    notes = []
    for name, table in sweep.tables.items():
        if len(table):
            of_table = {"value": sweep.study.unit(name)} if name in sweep.stacked else units
            notes += common.long_table(book, output, name, table, of_table)
    return notes
