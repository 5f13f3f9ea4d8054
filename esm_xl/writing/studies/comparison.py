"""The workbook that shows scenarios side by side."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from esm_xl.results import Study
from esm_xl.schema import BASE_SCENARIO
from esm_xl.writing.book import GREY, NAVY, Sheet, new_book
from esm_xl.writing.charts import ChartMaker, Figure, chart_page
from esm_xl.writing.report.pages import Charts, Pages, Part, Title
from esm_xl.writing.report.remarks import problems_sheet, write_what_was_read
from esm_xl.writing.studies import common
from esm_xl.writing.studies.comparison_figures import cost_figures, emission_figures, fuel_figures
from esm_xl.writing.studies.comparison_summary import write_summary
from esm_xl.writing.studies.comparison_tables import write_tables
from esm_xl.writing.studies.headlines import Headlines


def write_comparison(path: Path, study: Study, descriptions: Mapping[str, str], output: Path) -> None:
    """`output` is the name that the workbook will have."""
    title = f"{study.inputs.settings['ModelName']}: scenarios compared"
    reference = BASE_SCENARIO if BASE_SCENARIO in study.plans else next(iter(study.plans), "")
    with new_book(path, title) as book:
        summary = book.sheet("Summary", NAVY, page=True)
        report = book.sheet("Report", NAVY, page=True) if study.plans else None
        charts = chart_page(book, "Charts", title, "All regions together.") if study.plans else None
        analyst = book.sheet("Analyst", NAVY, page=True)
        printed = len(book.sheets)
        problems_sheet(book, "Problems", study.outcome.problems, study.outcome.accepted)
        _write_analyst(analyst, study, write_tables(book, output, study, reference))
        common.run_sheet(book, study)

        maker, headlines = ChartMaker(book.sheet("ChartData", GREY)), Headlines(study, reference)
        main_figures = []
        if report and charts:
            costs, emissions = cost_figures(study, reference), emission_figures(study)
            by_fuel = {fuel: fuel_figures(study, fuel, reference) for fuel in study.fuels}
            main_figures = [next(iter(by_fuel.values()), [])[:2], costs[:1] + emissions[:1]]
            headlines.write_report(report, title)
            Pages(charts, maker).write(_in_pairs({"Costs and emissions": costs + emissions, **by_fuel}), row=2)
        write_summary(summary, maker, title, headlines, descriptions, main_figures)
        for sheet in book.sheets[printed:]:
            sheet.leave_out_of_print()


def _in_pairs(sections: Mapping[str, Sequence[Figure]]) -> Iterator[Part]:
    for title, figures in sections.items():
        if shown := [figure for figure in figures if not figure.empty]:
            yield Title(title)
            yield from (Charts(shown[first : first + 2]) for first in range(0, len(shown), 2))


def _write_analyst(sheet: Sheet, study: Study, notes: Sequence[str]) -> None:
    sheet.set_widths([32, 96])
    sheet.heading(
        "For the analyst",
        "InputDifferences lists the inputs in which each scenario differs from Base. Printing the entire workbook "
        "gives the sheets up to this one. To print another, choose Ignore Print Area.",
    )
    row = common.closing(sheet, 2, study, notes)
    row = write_what_was_read(sheet, row, study.inputs, f"What was read, for {study.inputs.scenario}")
    sheet.worksheet.print_area(0, 0, row - 1, sheet.last_column)
    sheet.worksheet.fit_to_pages(1, 1)
