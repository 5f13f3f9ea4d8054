"""The figures that are followed from run to run."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import pandas as pd

from esm_xl.data.inputs import Inputs
from esm_xl.data.subjects import free_technologies
from esm_xl.results.roles import suppliers
from esm_xl.results.study import Study

ROUNDING = 1e-8
"""Of a figure's size. A smaller difference is the solver's."""

_PERCENTILES = (5, 10, 25, 50, 75, 90, 95)
_CAPACITIES = (
    ("Capacity", "technology", "{power}"),
    ("Storage", "storage", "{energy}"),
    ("Transmission", "link", "{power}"),
)


@dataclass(frozen=True)
class Measure:
    name: str
    unit: str
    values: pd.Series
    """By run, for those that have a plan."""

    @property
    def rounding(self) -> float:
        return ROUNDING * float(self.values.abs().max())

    @property
    def varies(self) -> bool:
        return bool(self.values.max() - self.values.min() > self.rounding)


def total_cost(study: Study) -> Measure:
    costs = {run: study.outcome.runs[run].objective for run in study.plans}
    return Measure("Total discounted cost", study.inputs.settings["Currency"], pd.Series(costs, dtype=float))


def total_emissions(study: Study) -> list[Measure]:
    """Of each emission, over all the years that the planning years stand for."""
    spans = {run: study.run_inputs[run]["YearlyDifferenceMultiplier"].to_numpy("year") for run in study.plans}
    measures = []
    for place, emission in enumerate(study.inputs.members["emission"]):
        totals = {run: plan.emitted[place].amounts.sum().to_numpy() @ spans[run] for run, plan in study.plans.items()}
        name = f"{emission} emissions over all years" if emission else "Emissions over all years"
        measures.append(Measure(name, study.inputs.unit("{emission}", place), pd.Series(totals, dtype=float)))
    return measures


def costless_technologies(inputs: Inputs) -> list[str]:
    """Such as fuel suppliers, some of which have a token cost. Their capacity says nothing about a plan."""
    return free_technologies(inputs) + list(map(str, inputs.members_where("technology", suppliers(inputs))))


def last_capacities(study: Study) -> Iterator[Measure]:
    """Over all regions."""
    year, free = study.inputs.members["year"][-1], costless_technologies(study.inputs)
    for table, index, unit in _CAPACITIES if study.plans else ():
        rows = study.outcome.tables[table]
        by_member = dict(list(rows[rows["year"] == year].groupby(index)))
        for member in study.inputs.members[index]:
            if member in by_member and not (index == "technology" and member in free):
                by_run = by_member[member].groupby("run")["value"].sum().reindex(list(study.plans), fill_value=0.0)
                yield Measure(f"{member} capacity in {year}", study.inputs.unit(unit), by_run)


def percentiles(measures: Sequence[Measure]) -> pd.DataFrame:
    """p10 is the value that a tenth of the runs stay below. Between two runs, it is interpolated."""
    rows = [
        {"measure": measure.name, "unit": measure.unit, "lowest": measure.values.min()}
        | {f"p{percent}": measure.values.quantile(percent / 100) for percent in _PERCENTILES}
        | {"highest": measure.values.max(), "mean": measure.values.mean()}
        for measure in measures
    ]
    return pd.DataFrame(rows)
