"""The table of a comparison's Summary: each scenario's cost, emissions and supply."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from esm_xl.results import Study, of_fuel
from esm_xl.writing.book import BOLD, HEADER, RIGHT, TOTAL, Sheet
from esm_xl.writing.report.lines import CHANGE_IN_PERCENT, Line, write_block
from esm_xl.writing.studies import common

_FUELS_SHOWN = 3
_DIGITS = 4
_LETTERS_PER_LINE = 18


def write_headlines(sheet: Sheet, row: int, study: Study, reference: str) -> int:
    years, names = study.inputs.members["year"], list(study.plans)
    sheet.section(row, "Results")
    sheet.put_row(row + 1, 0, [None, "Unit"], HEADER)
    sheet.put_row(row + 1, 2, names, HEADER, RIGHT, {"text_wrap": True})
    header_lines = 1 + max(map(len, names)) // _LETTERS_PER_LINE
    sheet.worksheet.set_row(row + 1, 15 * header_lines + 2)
    blocks = {f"Cost, discounted to {years[0]}": _costs(study, reference), "Emissions": _emissions(study)}
    for fuel in study.fuels[:_FUELS_SHOWN]:
        blocks[f"{fuel} in {years[-1]}: capacity, production, price"] = _supply(study, fuel)
    if "Projects" in study.outcome.tables:
        blocks["Projects built"] = _projects(study)
    row += 2
    for title, lines in blocks.items():
        row = write_block(sheet, row, title, lines, len(names), _DIGITS)
    return row


def _costs(study: Study, reference: str) -> Iterator[Line]:
    money, runs = study.inputs.settings["Currency"], study.outcome.runs
    for label, amounts in study.beside(lambda plan: plan.cost_parts).iterrows():
        yield Line(label, money, amounts)
    total = pd.Series({name: runs[name].objective for name in study.plans})
    yield Line("Total discounted cost", money, total, TOTAL)
    bounds = pd.Series({name: runs[name].lower_bound for name in study.plans}, dtype=float)
    if bounds.notna().any():
        yield Line("Proven lower bound", money, bounds)
    change = pd.Series(common.without_dust((total - total[reference]).to_numpy(), total.to_numpy()), total.index)
    change[reference] = np.nan
    yield Line(f"Difference from {reference}", money, change, BOLD)
    yield Line("In per cent", "", change / (abs(total[reference]) or np.nan), CHANGE_IN_PERCENT, scale="none")


def _emissions(study: Study) -> Iterator[Line]:
    last_year = study.inputs.members["year"][-1]
    for place, emitted in enumerate(next(iter(study.plans.values())).emitted):
        prefix = f"{emitted.name} " if emitted.name else ""
        by_year = pd.DataFrame({name: plan.emitted[place].amounts.sum() for name, plan in study.plans.items()})
        in_all = pd.Series({name: common.emitted(study, name, place) for name in study.plans})
        for words, amounts in ((f"In {last_year}", by_year.loc[last_year]), ("Over all years", in_all)):
            yield Line(prefix + words.lower() if prefix else words, emitted.unit, amounts, family=emitted.name)


def _projects(study: Study) -> Iterator[Line]:
    """The year in which each is built."""
    built = study.outcome.tables["Projects"]
    for name, rows in built.groupby("plant", sort=False):
        years = rows.set_index("scenario")["year"].reindex(list(study.plans)).astype(float)
        yield Line(str(name), "year", years, {"num_format": "0"}, scale="none")


def _supply(study: Study, fuel: str) -> Iterator[Line]:
    unit, last_year = study.inputs.unit, study.inputs.members["year"][-1]
    for technology, capacities in common.in_last_year(study, fuel, "capacity").iterrows():
        yield Line(technology, unit("{power}"), capacities)
    for storage, capacities in common.in_last_year(study, fuel, "storage").iterrows():
        yield Line(storage, unit("{energy}"), capacities)
    production = study.beside(lambda plan: of_fuel(plan.production, fuel).sum())
    yield Line("Production", unit("{energy} per year"), production.loc[last_year], BOLD)
    prices = common.average_prices(study, fuel)
    yield Line("Average price", unit("{currency} per {energy}"), prices.loc[last_year], BOLD, scale="none")
