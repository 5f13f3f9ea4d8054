"""python scripts/run.py python -m benchmarks.typical_days --help"""

from pathlib import Path

import click
import pandas as pd

import esm_xl


@click.command()
@click.argument("workbook", type=click.Path(exists=True, path_type=Path))
@click.option("--optimum", type=float, required=True, help="The objective on the full year.")
@click.option("--days", "counts", type=int, multiple=True, default=[8, 16, 32], show_default=True)
@click.option("--penalty", default=10_000.0, show_default=True, help="On each unit of unmet demand.")
@click.option("--shedding", metavar="TECHNOLOGY", help="One that stands for unmet demand: its output counts as such.")
def main(workbook: Path, optimum: float, counts: tuple[int, ...], penalty: float, shedding: str | None) -> None:
    """Plan on typical days, and test that plan on the full year of WORKBOOK."""
    tables = esm_xl.read(workbook)
    full_year = tables | {"UnmetDemandPenalty": pd.DataFrame({"value": [penalty]})}
    print("days | objective on typical days | cost in the full year | unmet demand")
    for days in counts:
        plan = succeeded(esm_xl.solve(succeeded(esm_xl.reduce(tables, days=days)).tables, solver="highs"))
        test = esm_xl.stress(full_year, plan=plan, scenarios=["Base"], regret=False, solver="highs")
        real = succeeded(test).runs["Base"]
        if len(real.tables["BrokenLimits"]):
            raise SystemExit("The plan breaks a limit in the full year, even with demand left unmet.")
        assert plan.objective is not None and real.objective is not None
        costs = " | ".join(f"{cost / optimum - 1:+.2%}" for cost in (plan.objective, real.objective))
        print(f"{days} | {costs} | {unmet_share(real, shedding):.3%}", flush=True)


def succeeded(outcome: esm_xl.Outcome) -> esm_xl.Outcome:
    if outcome.status not in ("valid", "optimal"):
        raise SystemExit("\n".join(map(str, outcome.problems)))
    return outcome


def unmet_share(run: esm_xl.Outcome, shedding: str | None) -> float:
    """Of all demand, over all fuels."""
    balance, production = run.tables["EnergyBalance"], run.tables["AnnualProduction"]
    shed = production.loc[production["technology"] == shedding, "value"].sum()
    demand = -balance.loc[balance["flow"] == "Demand", "value"].sum()
    return float((run.tables["Shortage"]["unmet"].sum() + shed) / demand)


if __name__ == "__main__":
    main()
