"""A sweep once its runs are solved, and its tables."""

import json
import math
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from esm_xl.data.sweep_design import SweepDesign
from esm_xl.results.study import Study
from esm_xl.results.sweeps.builds import Build, builds_of, builds_table
from esm_xl.results.sweeps.effects import effects_table
from esm_xl.results.sweeps.importance import importance_table
from esm_xl.results.sweeps.measures import Measure, last_capacities, percentiles, total_cost, total_emissions


@dataclass(frozen=True)
class Sweep:
    study: Study
    """Its runs are known by their titles."""
    design: SweepDesign

    @cached_property
    def cost(self) -> Measure:
        return total_cost(self.study)

    @cached_property
    def emissions(self) -> list[Measure]:
        return total_emissions(self.study)

    @property
    def totals(self) -> list[Measure]:
        """The cost, and each emission that some plan has."""
        return [self.cost, *(measure for measure in self.emissions if measure.values.any())]

    @cached_property
    def builds(self) -> list[Build]:
        return builds_of(self.study)

    @cached_property
    def runs(self) -> pd.DataFrame:
        """By title."""
        outcomes = pd.Series(self.study.outcome.runs)
        table = pd.DataFrame({"run": self.design.names})
        for place, swept in enumerate(self.design.inputs):
            values = pd.Series({run: point[place] for run, point in self.design.points.items()}, dtype=object)
            is_finite = all(value is None or (isinstance(value, float) and math.isfinite(value)) for value in values)
            table[swept.column] = values.astype(float) if is_finite else values
        table["status"] = outcomes.map(lambda run: run.status)
        table["objective"] = outcomes.map(lambda run: run.objective).astype(float)
        if (bounds := outcomes.map(lambda run: run.lower_bound).astype(float)).notna().any():
            table["lower_bound"] = bounds
        return table.assign(emissions=self.emissions[0].values, description=table.index)

    @cached_property
    def answers(self) -> dict[str, pd.DataFrame]:
        """The tables that sum the runs up, where there is anything to say."""
        if self.design.method != "samples":
            tables = {"Effects": effects_table(self.totals, self.design)}
        else:
            measures = [*self.totals, *last_capacities(self.study)] if self.study.plans else []
            tables = {"Percentiles": percentiles(measures), "Importance": importance_table(self.totals, self.design)}
        return {name: table for name, table in (tables | {"Builds": builds_table(self.builds)}).items() if len(table)}

    @cached_property
    def stacked(self) -> dict[str, pd.DataFrame]:
        """Every run's results, after its name and its inputs."""
        swept = self.runs.iloc[:, : 1 + len(self.design.inputs)]
        return {
            name: swept.merge(table.assign(run=table["run"].map(self.design.names)), on="run")
            for name, table in self.study.outcome.tables.items()
        }

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        return {"Runs": self.runs.reset_index(drop=True), **self.answers, **self.stacked}

    @property
    def figures(self) -> dict[str, object]:
        """For JSON, which has no NaN and no infinity."""
        tables = {"Runs": self.runs.replace(math.inf, "unlimited"), **self.answers}
        rows = {name.lower(): table.to_json(orient="records", double_precision=15) for name, table in tables.items()}
        seed = {} if self.design.seed is None else {"seed": self.design.seed}
        return {name: json.loads(text) for name, text in rows.items()} | seed
