"""A study's runs once they are solved, and their results side by side."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from esm_xl.data.document import Document
from esm_xl.data.inputs import Inputs
from esm_xl.data.outcome import Outcome
from esm_xl.results.biases import default_biases
from esm_xl.results.overview import Overview, overview_of_plants
from esm_xl.results.tidy import stacked
from esm_xl.schema.results import RESULT_TABLES

# The study's table, and the result table and column that it is taken from.
_SOURCES = {
    "Costs": ("Costs", "discounted"),
    "Capacity": ("AccumulatedCapacity", "value"),
    "NewCapacity": ("NewCapacity", "value"),
    "Production": ("AnnualProduction", "value"),
    "Emissions": ("AnnualTechnologyEmissions", "value"),
    "Prices": ("AnnualPrices", "value"),
    "EmissionPrices": ("EmissionPrices", "value"),
    "Storage": ("AccumulatedStorageEnergyCapacity", "value"),
    "Transmission": ("AccumulatedTransmissionCapacity", "value"),
    "Projects": ("Projects", "value"),
}


@dataclass(frozen=True)
class Study:
    document: Document
    inputs: Inputs
    """Of the scenario that the runs start from. Sets and labels are the same in all."""
    outcome: Outcome
    run_inputs: Mapping[str, Inputs]

    @cached_property
    def plans(self) -> dict[str, Overview]:
        """Of the runs that have one."""
        return {
            name: overview_of_plants(self.run_inputs[name], run.tables)
            for name, run in self.outcome.runs.items()
            if run.tables
        }

    @property
    def fuels(self) -> list[str]:
        return list(dict.fromkeys(fuel for plan in self.plans.values() for fuel in plan.fuels))

    @property
    def biases(self) -> list[str]:
        """For each default setting that shapes some plan, what it does to the first of them."""
        notes: dict[str, str] = {}
        for name in self.plans:
            found = default_biases(self.run_inputs[name], self.outcome.runs[name].tables, already_told=notes)
            notes |= {setting: f"In {name}: {note}" for setting, note in found.items()}
        return list(notes.values())

    def beside(self, pick: Callable[[Overview], pd.Series]) -> pd.DataFrame:
        """A column for each plan. What a plan lacks is 0 in it."""
        picked = {name: pick(plan) for name, plan in self.plans.items()}
        # The longest first, since it most nearly has the order of the sets.
        longest_first = sorted(picked.values(), key=len, reverse=True)
        labels = list(dict.fromkeys(label for series in longest_first for label in series.index))
        columns = {name: series.reindex(labels, fill_value=0) for name, series in picked.items()}
        return pd.DataFrame(columns, index=labels)

    def unit(self, table: str) -> str:
        source, column = _SOURCES[table]
        return self.inputs.unit_for_all(RESULT_TABLES[source].values[column] or "")


def stacked_tables(runs: Mapping[str, Outcome], label: str) -> dict[str, pd.DataFrame]:
    """Every run's rows, under a first column that names the run."""
    solved = {name: run.tables for name, run in runs.items() if run.tables}
    if not solved:
        return {}
    found = {}
    for name, (source, column) in _SOURCES.items():
        parts = [tables[source].assign(**{label: run}) for run, tables in solved.items() if source in tables]
        if not parts or (RESULT_TABLES[source].since > 1 and not any(map(len, parts))):
            continue
        rows = stacked(parts)
        rows = rows[[label, *RESULT_TABLES[source].indices_shown(rows.columns.__contains__), column]]
        found[name] = rows.rename(columns={column: "value"})
    return found
