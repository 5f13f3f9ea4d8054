"""A comparison's charts."""

from dataclasses import replace

import pandas as pd

from esm_xl.results import Study
from esm_xl.writing.charts import Figure
from esm_xl.writing.colors import palette_color
from esm_xl.writing.studies import common
from esm_xl.writing.studies.headlines import emissions_of


def cost_figures(study: Study, reference: str) -> list[Figure]:
    parts = study.beside(lambda plan: plan.cost_parts)
    colors = {part: palette_color(number) for number, part in enumerate(parts.index)}
    cost = Figure("Discounted cost", study.inputs.settings["Currency"], parts, colors=colors)
    annual_costs = study.beside(lambda plan: plan.annual_costs.sum())
    annual = _by_year(study, "Annual system cost", "{currency} per year", annual_costs)
    return [annual, cost, _difference(cost, reference)]


def emission_figures(study: Study) -> list[Figure]:
    figures = []
    for place, emitted in emissions_of(study).items():
        amounts = {name: plan.emitted[place].net for name, plan in study.plans.items()}
        by_year = pd.DataFrame(amounts, study.inputs.members["year"])
        figures.append(
            replace(_by_year(study, emitted.label("Emissions"), "", by_year), unit=f"{emitted.unit} per year")
        )
    return figures


def fuel_figures(study: Study, fuel: str, reference: str) -> list[Figure]:
    capacity, production, storage = common.mix_figures(study, fuel, {name: name for name in study.plans})
    price = _by_year(study, f"Average {fuel} price", "{currency} per {energy}", common.average_prices(study, fuel))
    return [capacity, production, _difference(capacity, reference), _difference(production, reference), price, storage]


def _by_year(study: Study, title: str, unit: str, table: pd.DataFrame) -> Figure:
    colors = {name: palette_color(number) for number, name in enumerate(study.outcome.runs)}
    return Figure(
        title, study.inputs.unit(unit), table.T.dropna(how="all"), "lines" if len(table) > 1 else "columns", colors
    )


def _difference(whole: Figure, reference: str) -> Figure:
    base, others = whole.values[[reference]].to_numpy(), whole.values.drop(columns=reference)
    change = pd.DataFrame(common.without_dust(others.to_numpy() - base, base), others.index, others.columns)
    return replace(whole, title=f"{whole.title}, difference from {reference}", values=change[change.any(axis=1)])
