"""The workbook that shows scenarios side by side."""

from collections.abc import Iterator, Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from esm_xl.data.outcome import EXIT_STATUS
from esm_xl.results import Study, in_set_order, of_fuel
from esm_xl.schema import BASE_SCENARIO
from esm_xl.text.units import scale_for
from esm_xl.writing.book import (
    BOLD,
    GREY,
    HEADER,
    LINE,
    MUTED,
    NAVY,
    PALE,
    RED,
    RIGHT,
    TOTAL,
    WRAP,
    Sheet,
    Style,
    new_book,
)  # fmt: skip
from esm_xl.writing.charts import ChartMaker, Figure, chart_page
from esm_xl.writing.colors import palette_color
from esm_xl.writing.report.figures import colors_of
from esm_xl.writing.report.workbook import problems_sheet
from esm_xl.writing.studies import common
from esm_xl.writing.tables import decimals_for, rounded

_FUELS_SHOWN = 3

Line = tuple[str, str, pd.Series, Style]


def write_comparison(path: Path, study: Study, descriptions: Mapping[str, str], output: Path) -> None:
    """`output` is the name that the workbook will have."""
    title = f"{study.inputs.settings['ModelName']}: scenarios compared"
    reference = BASE_SCENARIO if BASE_SCENARIO in study.plans else next(iter(study.plans), "")
    with new_book(path, title) as book:
        summary = book.sheet("Summary", NAVY, page=True)
        charts = chart_page(book, "Charts", title, "All regions together.") if study.plans else None
        if study.outcome.problems:
            problems_sheet(book, "Problems", study.outcome.problems)
        notes = []
        for name, table in study.outcome.tables.items():
            if name == "InputDifferences":
                notes += common.long_table(book, output, name, table, {})
            elif len(table):
                wide = _side_by_side(table, study, reference, absent=np.nan if name == "Prices" else 0)
                units = dict.fromkeys(wide.columns[len(table.columns) - 2 :], study.unit(name))
                notes += common.long_table(book, output, name, wide, units)
        common.run_sheet(book, study)

        summary.set_widths([36, 22] + [17] * max(4, len(study.outcome.runs)))
        against = (
            f" Differences are from {reference}; InputDifferences lists the inputs behind them." if reference else ""
        )
        summary.heading(title, f"Least-cost plans side by side.{against}")
        row = _scenarios(summary, common.status_banners(summary, 2, study, "scenario"), study, descriptions)
        if charts:
            maker, sections = ChartMaker(book.sheet("ChartData", GREY)), _figures(study, reference)
            maker.lay_out(charts, sections, row=2)
            first, second = [*sections.values(), [], []][:2]
            row = maker.abreast(summary, _headlines(summary, row, study, reference), [first[1], *second[:1]])
        row = common.problem_lines(summary, row, study, notes)
        summary.worksheet.print_area(0, 0, row, 1 + max(4, len(study.outcome.runs)))
        summary.worksheet.fit_to_pages(1, 1)


def _side_by_side(stacked: pd.DataFrame, study: Study, reference: str, absent: float) -> pd.DataFrame:
    indices, names = list(stacked.columns[1:-1]), list(study.plans)
    lines = stacked.groupby(indices, sort=False).ngroup().to_numpy()
    values = np.full((lines.max() + 1, len(names)), absent, dtype=float)
    values[lines, pd.Index(names).get_indexer(stacked["scenario"])] = stacked["value"]
    wide, base = stacked[indices].drop_duplicates(ignore_index=True), values[:, names.index(reference)]
    columns = {f"{name} " if name in indices else name: values[:, place] for place, name in enumerate(names)}
    for place, name in enumerate(names):
        if name != reference:
            columns[f"{name} − {reference}"] = common.without_dust(values[:, place] - base, base)
    return in_set_order(study.inputs, pd.concat([wide, pd.DataFrame(columns)], axis=1), indices)


def _scenarios(sheet: Sheet, row: int, study: Study, descriptions: Mapping[str, str]) -> int:
    sheet.section(row, "Scenarios")
    for offset, (name, run) in enumerate(study.outcome.runs.items(), 1):
        alarm = BOLD | {"font_color": RED} if EXIT_STATUS[run.status] else MUTED
        sheet.put(row + offset, 0, name, LINE, WRAP, BOLD)
        sheet.put(row + offset, 1, run.status.replace("_", " "), LINE, WRAP, alarm)
        sheet.paragraph(row + offset, descriptions[name], LINE, first=2)
    return row + 1 + len(study.outcome.runs)


def _headlines(sheet: Sheet, row: int, study: Study, reference: str) -> int:
    sheet.section(row, "Results")
    sheet.put_row(row + 1, 0, [None, "Unit"], HEADER)
    sheet.put_row(row + 1, 2, list(study.plans), HEADER, RIGHT, {"text_wrap": True})
    sheet.worksheet.set_row(row + 1, 15 * (1 + max(map(len, study.plans)) // 18) + 2)
    row += 2
    for title, found in _groups(study, reference).items():
        sheet.put_row(row, 0, [title] + [None] * (1 + len(study.plans)), BOLD, {"bg_color": PALE})
        lines = list(found)
        for label, unit, series, style in lines:
            row += 1
            alike = np.concatenate([other.to_numpy(float) for _, other_unit, other, _ in lines if other_unit == unit])
            is_price = unit.endswith(f"per {study.inputs.settings['EnergyUnit']}")
            scale = scale_for(0 if is_price or not unit else alike, unit)
            shown = decimals_for(np.nanmax(np.abs(alike), initial=0)[None] / scale.divisor, 4)
            sheet.put(row, 0, label, LINE, {"indent": 1}, {k: v for k, v in style.items() if k != "num_format"})
            sheet.put(row, 1, scale.unit, LINE, MUTED, {k: v for k, v in style.items() if k.startswith("top")})
            sheet.put_row(row, 2, [rounded(value, 10) for value in series / scale.divisor], LINE, shown, style)
        row += 1
    return row


def _groups(study: Study, reference: str) -> dict[str, Iterator[Line]]:
    inputs, years = study.inputs, study.inputs.members["year"]

    def costs() -> Iterator[Line]:
        money, runs = inputs.settings["Currency"], study.outcome.runs
        for label, series in study.beside(lambda plan: plan.cost_parts).iterrows():
            yield label, money, series, {}
        total = pd.Series({name: runs[name].objective for name in study.plans})
        yield "Total discounted cost", money, total, TOTAL
        if any(run.lower_bound is not None for run in runs.values()):
            yield "Proven lower bound", money, pd.Series({n: runs[n].lower_bound for n in study.plans}, dtype=float), {}
        change = pd.Series(common.without_dust((total - total[reference]).to_numpy(), total.to_numpy()), total.index)
        change[reference] = np.nan
        yield f"Difference from {reference}", money, change, BOLD
        yield "In per cent", "", change / (abs(total[reference]) or np.nan), {"num_format": "+0.0%;-0.0%;0.0%"}

    def emissions() -> Iterator[Line]:
        unit = inputs.settings["EmissionUnit"]
        yield f"In {years[-1]}", unit, study.beside(lambda plan: plan.emissions.sum()).iloc[-1], {}
        yield "Over all years", unit, pd.Series({name: common.emitted(study, name) for name in study.plans}), {}

    def supply(fuel: str) -> Iterator[Line]:
        for technology, series in common.in_last_year(study, fuel, "capacity").iterrows():
            yield technology, inputs.settings["PowerUnit"], series, {}
        for storage, series in common.in_last_year(study, fuel, "storage").iterrows():
            yield storage, inputs.settings["EnergyUnit"], series, {}
        produced = study.beside(lambda plan: of_fuel(plan.production, fuel).sum()).iloc[-1]
        yield "Production", inputs.unit("{energy} per year"), produced, BOLD
        yield "Average price", inputs.unit("{currency} per {energy}"), _prices(study, fuel).iloc[-1], BOLD

    by_fuel = {
        f"{fuel} in {years[-1]}: capacity, production, price": supply(fuel) for fuel in study.fuels[:_FUELS_SHOWN]
    }
    return {f"Cost, discounted to {years[0]}": costs(), "Emissions": emissions(), **by_fuel}


def _prices(study: Study, fuel: str) -> pd.DataFrame:
    return study.beside(lambda plan: plan.prices.reindex([fuel]).iloc[0])


def _figures(study: Study, reference: str) -> dict[str, list[Figure]]:
    inputs, year = study.inputs, study.inputs.members["year"][-1]
    colors = {name: palette_color(number) for number, name in enumerate(study.outcome.runs)}
    plants, parts = colors_of(inputs, "technology"), study.beside(lambda plan: plan.cost_parts)

    def change(table: pd.DataFrame) -> pd.DataFrame:
        base = table[[reference]].to_numpy()
        others = table.drop(columns=reference)
        found = pd.DataFrame(common.without_dust(others.to_numpy() - base, base), others.index, others.columns)
        return found[found.any(axis=1)]

    def by_year(title: str, unit: str, table: pd.DataFrame) -> Figure:
        return Figure(title, inputs.unit(unit), table.T.dropna(how="all"), "lines", colors)

    sections = {
        "Costs and emissions": [
            Figure("Discounted cost", inputs.settings["Currency"], parts),
            by_year("Emissions", "{emission} per year", study.beside(lambda plan: plan.emissions.sum())),
            Figure(
                f"Discounted cost, difference from {reference}", inputs.settings["Currency"], change(parts),
                colors={part: palette_color(number) for number, part in enumerate(parts.index)},
            ),
            by_year("Annual system cost", "{currency} per year", study.beside(lambda plan: plan.annual_costs.sum())),
        ]
    }  # fmt: skip
    for fuel in study.fuels:
        capacity, production, storage = common.mix_figures(study, fuel, {name: name for name in study.plans})
        differences = (
            Figure(
                f"{fuel} {words} in {year}, difference from {reference}",
                whole.unit,
                change(whole.values),
                colors=plants,
            )
            for words, whole in (("capacity", capacity), ("production", production))
        )
        price = by_year(f"Average {fuel} price", "{currency} per {energy}", _prices(study, fuel))
        sections[fuel] = [capacity, production, *differences, price, storage]
    return sections
