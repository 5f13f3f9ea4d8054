"""The workbook that shows scenarios side by side."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from esm_xl.data.outcome import EXIT_STATUS
from esm_xl.results import Study, in_set_order
from esm_xl.schema import BASE_SCENARIO
from esm_xl.writing.book import BOLD, GREY, LINE, MUTED, NAVY, RED, WRAP, Book, Sheet, new_book
from esm_xl.writing.charts import ChartMaker, Figure, chart_page
from esm_xl.writing.colors import palette_color
from esm_xl.writing.report.remarks import problems_sheet
from esm_xl.writing.studies import common
from esm_xl.writing.studies.headlines import write_headlines


def write_comparison(path: Path, study: Study, descriptions: Mapping[str, str], output: Path) -> None:
    """`output` is the name that the workbook will have."""
    title = f"{study.inputs.settings['ModelName']}: scenarios compared"
    reference = BASE_SCENARIO if BASE_SCENARIO in study.plans else next(iter(study.plans), "")
    with new_book(path, title) as book:
        summary = book.sheet("Summary", NAVY, page=True)
        charts = chart_page(book, "Charts", title, "All regions together.") if study.plans else None
        problems_sheet(book, "Problems", study.outcome.problems, study.outcome.accepted)
        notes = _tables(book, output, study, reference)
        common.run_sheet(book, study)

        value_columns = max(4, len(study.outcome.runs))
        summary.set_widths([36, 22] + [17] * value_columns)
        against = f" Differences are from {reference}; InputDifferences lists the inputs behind them."
        summary.heading(title, f"Least-cost plans side by side.{against if reference else ''}")
        row = common.opening(summary, 2, study, "scenario")
        row = _scenarios(summary, row, study, descriptions)
        if charts:
            maker = ChartMaker(book.sheet("ChartData", GREY))
            overall = _overall_figures(study, reference)
            by_fuel = {fuel: _fuel_figures(study, fuel, reference) for fuel in study.fuels}
            maker.lay_out(charts, {"Costs and emissions": list(overall.values()), **by_fuel}, row=2)
            row = write_headlines(summary, row, study, reference)
            main_capacity = [capacity for capacity, *_ in by_fuel.values()][:1]
            row = maker.abreast(summary, row, [overall["emissions"], *main_capacity])
        row = common.closing(summary, row, study, notes)
        summary.worksheet.print_area(0, 0, row, 1 + value_columns)
        summary.worksheet.fit_to_pages(1, 1)


def _tables(book: Book, output: Path, study: Study, reference: str) -> list[str]:
    """Returns a note for each table that was too long for a sheet."""
    notes = []
    for name, table in study.outcome.tables.items():
        if name == "InputDifferences":
            notes += common.long_table(book, output, name, table, {})
        elif len(table):
            wide = _side_by_side(table, study, reference, absent=np.nan if name == "Prices" else 0)
            units = {column: study.unit(name) for column in wide.columns if column not in _indices(table)}
            notes += common.long_table(book, output, name, wide, units)
    return notes


def _indices(stacked: pd.DataFrame) -> list[str]:
    return list(stacked.columns.drop(["scenario", "value"]))


def _side_by_side(stacked: pd.DataFrame, study: Study, reference: str, absent: float) -> pd.DataFrame:
    """A column for each scenario, and one for each difference. `absent` stands where a scenario has no row."""
    indices, names = _indices(stacked), list(study.plans)
    labels = stacked[indices].drop_duplicates(ignore_index=True)
    lines = stacked.groupby(indices, sort=False).ngroup().to_numpy()
    values = np.full((len(labels), len(names)), absent, dtype=float)
    values[lines, pd.Index(names).get_indexer(stacked["scenario"])] = stacked["value"]
    of_scenario = dict(zip(names, values.T, strict=True))
    # A space keeps a scenario called "year" apart from the column of that name.
    columns = {f"{name} " if name in indices else name: column for name, column in of_scenario.items()}
    base = of_scenario.pop(reference)
    for name, column in of_scenario.items():
        columns[f"{name} − {reference}"] = common.without_dust(column - base, base)
    return in_set_order(study.inputs, pd.concat([labels, pd.DataFrame(columns)], axis=1), indices)


def _scenarios(sheet: Sheet, row: int, study: Study, descriptions: Mapping[str, str]) -> int:
    sheet.section(row, "Scenarios")
    for offset, (name, run) in enumerate(study.outcome.runs.items(), 1):
        alarm = BOLD | {"font_color": RED} if EXIT_STATUS[run.status] else MUTED
        sheet.put(row + offset, 0, name, LINE, WRAP, BOLD)
        sheet.put(row + offset, 1, run.status.replace("_", " "), LINE, WRAP, alarm)
        sheet.paragraph(row + offset, descriptions[name], LINE, first=2)
    return row + 1 + len(study.outcome.runs)


def _overall_figures(study: Study, reference: str) -> dict[str, Figure]:
    parts = study.beside(lambda plan: plan.cost_parts)
    colors = {part: palette_color(number) for number, part in enumerate(parts.index)}
    cost = Figure("Discounted cost", study.inputs.settings["Currency"], parts, colors=colors)
    emissions = study.beside(lambda plan: plan.emissions.sum())
    annual_costs = study.beside(lambda plan: plan.annual_costs.sum())
    return {
        "cost": cost,
        "emissions": _by_year(study, "Emissions", "{emission} per year", emissions),
        "cost difference": _difference(cost, reference),
        "annual cost": _by_year(study, "Annual system cost", "{currency} per year", annual_costs),
    }


def _fuel_figures(study: Study, fuel: str, reference: str) -> list[Figure]:
    capacity, production, storage = common.mix_figures(study, fuel, {name: name for name in study.plans})
    price = _by_year(study, f"Average {fuel} price", "{currency} per {energy}", common.average_prices(study, fuel))
    return [capacity, production, _difference(capacity, reference), _difference(production, reference), price, storage]


def _by_year(study: Study, title: str, unit: str, table: pd.DataFrame) -> Figure:
    colors = {name: palette_color(number) for number, name in enumerate(study.outcome.runs)}
    return Figure(title, study.inputs.unit(unit), table.T.dropna(how="all"), "lines", colors)


def _difference(whole: Figure, reference: str) -> Figure:
    base, others = whole.values[[reference]].to_numpy(), whole.values.drop(columns=reference)
    change = pd.DataFrame(common.without_dust(others.to_numpy() - base, base), others.index, others.columns)
    return replace(whole, title=f"{whole.title}, difference from {reference}", values=change[change.any(axis=1)])
