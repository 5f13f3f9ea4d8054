"""How a plan copes with each scenario, in one row for each, and in sentences."""

from collections.abc import Iterator, Mapping

import numpy as np
import pandas as pd

from esm_xl.data.inputs import Inputs
from esm_xl.data.outcome import Outcome
from esm_xl.results.futures.shortfalls import BROKEN_LIMITS, breach_in_words
from esm_xl.results.overview import of_emission
from esm_xl.text.units import in_readable_unit
from esm_xl.text.wording import counted, figure, listing

COLUMN_UNITS = {
    **dict.fromkeys(("cost", "best_cost", "regret", "expected_cost", "above_hedge", "highest_cost"), "{currency}"),
    **dict.fromkeys(("regret_share", "probability", "share", "above_hedge_share"), "share"),
    **dict.fromkeys(("unmet", "unpriced"), "{energy} per year"),
    "unmet_energy": "{energy}",
    "hours": "hours per year",
    "depth": "{rate}",
    "emissions": "{emission}",
}
"""Of the columns of these studies' own tables."""

_ROUNDING = 1e-7
_SCENARIOS_TOLD = 3


def copes(run: Outcome) -> bool:
    """It keeps to the scenario's own rules, which may allow unmet demand at a penalty. Only then do costs compare."""
    if BROKEN_LIMITS not in run.tables:  # It is the scenario's own plan, or there is none.
        return bool(run.tables) and run.status != "stopped"
    return not run.tables["Shortage"]["unpriced"].any() and run.tables[BROKEN_LIMITS].empty


def more_than(cost: float, other: float) -> float:
    """A difference that is only the solver's rounding is 0."""
    return 0.0 if abs(cost - other) <= _ROUNDING * abs(other) else cost - other


def scenario_table(
    runs: Mapping[str, Outcome], best: Mapping[str, Outcome], inputs: Mapping[str, Inputs]
) -> pd.DataFrame:
    """Energy and emissions are over all years. Hours and depth are those of the worst year and fuel."""
    rows = []
    for name, run in runs.items():
        own = best[name].objective if name in best and best[name].status != "stopped" else None
        row: dict[str, object] = {"scenario": name, "cost": run.objective, "best_cost": own}
        if run.objective is not None and own is not None and copes(run):
            regret = more_than(run.objective, own)
            row |= {"regret": regret, "regret_share": regret / abs(own) if own else None}
        rows.append(row | (_operating_figures(inputs[name], run) if run.tables else {}))
    numbers = ["cost", "best_cost", "regret", "regret_share", "unmet_energy", "hours", "depth", "emissions"]
    types = dict.fromkeys(numbers, float) | {"broken_limits": "Int64"}
    return pd.DataFrame(rows, columns=["scenario", *types]).astype(types)


def figures_of(table: pd.DataFrame) -> list[dict[str, object]]:
    """Its rows, for JSON."""
    rows: list[dict[str, object]] = table.astype(object).where(table.notna(), None).to_dict("records")
    return rows


def shortfalls_in_words(runs: Mapping[str, Outcome], inputs: Inputs) -> Iterator[str]:
    """For the first few scenarios in which the plan falls short."""
    short = falling_short(runs)
    for name in short[:_SCENARIOS_TOLD]:
        shortage, broken = runs[name].tables["Shortage"], runs[name].tables[BROKEN_LIMITS]
        if len(shortage):
            yield f"In {name}, {_shortage_in_words(shortage, inputs)}"
        if len(broken):
            worst = broken.sort_values("off_by", ascending=False, kind="stable").drop_duplicates("parameter").head(2)
            others = f", and {len(broken) - len(worst):,} more on {BROKEN_LIMITS}" if len(broken) > len(worst) else ""
            yield f"In {name}, the plan breaks {'; '.join(map(breach_in_words, worst.to_dict('records')))}{others}."
    if others_short := short[_SCENARIOS_TOLD:]:
        yield f"For {listing(others_short)}, see the sheets Shortage and {BROKEN_LIMITS}."


def falling_short(runs: Mapping[str, Outcome]) -> list[str]:
    solved = {name: run.tables for name, run in runs.items() if run.tables}
    return [name for name, tables in solved.items() if len(tables["Shortage"]) or len(tables[BROKEN_LIMITS])]


def money_in_words(amount: float, inputs: Inputs, share: float = np.nan) -> str:
    """Such as: 1.2 billion USD (4.1%)"""
    words = in_readable_unit(amount, inputs.settings["Currency"])
    return words if np.isnan(share) else f"{words} ({figure(100 * share, 2)}%)"


def _operating_figures(inputs: Inputs, run: Outcome) -> dict[str, object]:
    spans = dict(zip(inputs.members["year"], inputs["YearlyDifferenceMultiplier"].to_numpy("year"), strict=True))
    shortage, emitted = run.tables["Shortage"], of_emission(inputs, run.tables["AnnualTechnologyEmissions"], 0)
    return {
        "unmet_energy": (shortage["unmet"] * shortage["year"].map(spans)).sum(),
        "hours": max(shortage["hours"], default=0),
        "depth": max(shortage["depth"], default=0),
        "emissions": (emitted["value"] * emitted["year"].map(spans)).sum(),
        "broken_limits": len(run.tables[BROKEN_LIMITS]),
    }


def _shortage_in_words(shortage: pd.DataFrame, inputs: Inputs) -> str:
    worst = shortage.loc[shortage["unmet"].idxmax()]
    fuels, years = (listing(shortage[column].unique().tolist()) for column in ("fuel", "year"))
    amount = in_readable_unit(worst["unmet"], inputs.unit("{energy}"))
    if not np.isnan(worst["share"]):
        amount += f" ({figure(100 * worst['share'], 2)}% of demand)"
    if worst["hours"]:
        hours = (
            counted(int(worst["hours"]), "hour") if worst["hours"] % 1 == 0 else f"{figure(worst['hours'], 3)} hours"
        )
        amount += f", in {hours}, and up to {in_readable_unit(worst['depth'], inputs.unit('{rate}'))} at once"
    if len(shortage) == 1:
        return f"{fuels} is short in {years} by {amount}."
    which = f" for {worst['fuel']}" if shortage["fuel"].nunique() > 1 else ""
    return f"there is a shortage of {fuels} in {years}. It is worst{which} in {worst['year']}: {amount}."
