"""python scripts/run.py python -m benchmarks.typical_days --help"""

from pathlib import Path

import click
import highspy
import numpy as np
import pandas as pd

import esm_xl
from esm_xl.checks import Checker
from esm_xl.data.numpy_types import Floats
from esm_xl.model import Model, build_model
from esm_xl.reading import Source, read_document
from esm_xl.solving.solver import Solver


@click.command()
@click.argument("workbook", type=click.Path(exists=True, path_type=Path))
@click.option("--optimum", type=float, required=True, help="The objective on the full year.")
@click.option("--days", "counts", type=int, multiple=True, default=[8, 16, 32], show_default=True)
@click.option("--penalty", default=10_000.0, show_default=True, help="On each unit of unmet demand.")
@click.option("--shedding", metavar="TECHNOLOGY", help="One that stands for unmet demand: its output counts as such.")
def main(workbook: Path, optimum: float, counts: tuple[int, ...], penalty: float, shedding: str | None) -> None:
    """Plan on typical days, and run that plan through the full year of WORKBOOK with its capacities fixed."""
    tables = esm_xl.read(workbook)
    full_year = FullYear(model_of(tables | {"UnmetDemandPenalty": pd.DataFrame({"value": [penalty]})}))
    print("days | objective on typical days | cost in the full year | unmet demand")
    with Solver("highs") as solver:
        for days in counts:
            outcome = esm_xl.reduce(tables, days=days)
            if outcome.status != "valid":
                raise SystemExit("\n".join(map(str, outcome.problems)))
            reduced = model_of(outcome.tables)
            plan = solver.solve(reduced.program).x
            run = full_year.run(reduced, plan)
            promised = reduced.program.objective(plan) / optimum - 1
            real = full_year.model.program.objective(run) / optimum - 1
            print(
                f"{days} | {promised:+.2%} | {real:+.2%} | {unmet_share(full_year.model, run, shedding):.3%}",
                flush=True,
            )


def model_of(source: Source) -> Model:
    checker = Checker(read_document(source))
    checked = checker.check_for_solving(checker.scenario(None))
    if checked.inputs is None or not checked.usable:
        raise SystemExit("The model has errors. Run esm-xl check.")
    return build_model(checked.inputs)


class FullYear:
    """One HiGHS for all plans, so that each run starts from the one before."""

    def __init__(self, model: Model) -> None:
        self.model, self._highs = model, highspy.Highs()
        program, matrix = model.program, model.program.matrix
        columns = len(program.cost)
        self._highs.setOptionValue("output_flag", False)
        self._highs.addVars(columns, program.low, program.high)
        self._highs.changeColsCost(columns, np.arange(columns), program.cost)
        rows = len(program.row_low)
        self._highs.addRows(
            rows, program.row_low, program.row_high, matrix.nnz, matrix.indptr[:-1], matrix.indices, matrix.data
        )

    def run(self, reduced: Model, plan: Floats) -> Floats:
        """What costs nothing to build, such as a fuel's supply, is no part of a plan and stays free."""
        planned = {block.name: block for block in reduced.columns}
        for block in self.model.columns:
            if block.name.startswith("New") and len(block.listed):
                costs_something = self.model.program.cost[block.listed] > 0
                built = np.maximum(planned[block.name].pick(plan).select(block.exists), 0)[costs_something]
                columns = block.listed[costs_something].astype(np.int32)
                self._highs.changeColsBounds(len(built), columns, built, built)
        self._highs.run()
        if self._highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            raise SystemExit("The plan breaks a rule in the full year, even with demand left unmet.")
        return np.array(self._highs.getSolution().col_value)


def unmet_share(model: Model, x: Floats, shedding: str | None) -> float:
    """Of all demand, over all fuels."""
    inputs = model.inputs
    unmet = (model.quantities["UnmetDemand"].value(x) * inputs.weight).sum()
    if shedding:
        place = list(inputs.members["technology"]).index(shedding)
        unmet = unmet + model.quantities["AnnualProduction"].value(x).at({"technology": place}).sum()
    return float(unmet / inputs["Demand"].sum())


if __name__ == "__main__":
    main()
