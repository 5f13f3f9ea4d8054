"""Where a plan falls short in one scenario: the demand that goes unserved, and the limits that are broken."""

from collections.abc import Iterator, Mapping, Sequence

import pandas as pd

from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array
from esm_xl.data.problems import Cell, Problem, warning
from esm_xl.results.plan import Plan
from esm_xl.results.tidy import tidy
from esm_xl.schema import declaration
from esm_xl.solving.futures import Breach, Operation
from esm_xl.text.units import scale_for
from esm_xl.text.wording import figure, listing

SHORTAGES = ("Shortage", "ShortageByRegion", "ShortageByHour")
BROKEN_LIMITS = "BrokenLimits"
SIZE_RULES = {
    "UnitSize": "UnitSize",
    "MinTransmissionBuild": "MinTransmissionBuild",
    "New capacity holds the projects": "Plants",
    "AccumulatedStoragePower": "E2PRatio",
}
"""The audits that a given size may fail, each with the sheet that has its rule."""

_SHARE = "share"
_LIMIT_COLUMNS = ["parameter", "year", "about", "limit", "reached", "off_by", "unit", "cell"]


def shortfall_tables(plan: Plan, checks: pd.DataFrame, operation: Operation | None = None) -> dict[str, pd.DataFrame]:
    """Without `operation`, the plan keeps to the scenario's own rules."""
    inputs, unmet = plan.inputs, plan["UnmetDemand"]
    nothing = Array.of(0.0).on(inputs.axes("year", "region", "fuel"))
    unpriced = nothing + (operation.unpriced if operation else 0)
    at_any_time = nothing + (operation.unmet_at_any_time if operation else 0)

    def by(*indices: str) -> pd.DataFrame:
        hourly = unmet.total_by(*indices, "hour")
        energy = (plan.annual(unmet) + at_any_time).total_by(*indices)
        demand = (plan.annual(plan["DemandRate"]) + inputs["AnnualDemand"]).total_by(*indices)
        share = energy / demand.where(demand > 0, float("nan"))
        columns = {"unmet": energy, "share": share, "hours": plan.annual(hourly > 0), "depth": hourly.max("hour")}
        return tidy(inputs, energy > 0, **columns, unpriced=unpriced.total_by(*indices))

    by_hour = tidy(inputs, unmet > 0, depth=unmet)
    by_hour["hour"] = [hour if isinstance(hour, int | float) else str(hour) for hour in by_hour["hour"].tolist()]
    broken = [_breach_row(inputs, breach) for breach in (operation.breaches if operation else ())]
    broken += _wrong_sizes(inputs, checks)
    limits = pd.DataFrame(broken, columns=_LIMIT_COLUMNS)
    limits = limits.astype({"year": "Int64", **dict.fromkeys(("limit", "reached", "off_by"), float)})
    shortages = (by("year", "fuel"), by("year", "region", "fuel"), by_hour)
    return {**dict(zip(SHORTAGES, shortages, strict=True)), BROKEN_LIMITS: limits}


def shortfall_problems(inputs: Inputs, tables: Mapping[str, pd.DataFrame]) -> Iterator[Problem]:
    """One for unmet demand, and one for each parameter that is broken."""
    shortage, sheet = tables["Shortage"], inputs.fields["UnmetDemandPenalty"].sheet
    if len(shortage):
        cost = "The cost includes its penalty."
        if shortage["unpriced"].any():
            cost = "It has no UnmetDemandPenalty, so the cost leaves it out. Give one to put a price on it."
        yield warning(
            "unmet-demand", sheet, f"Demand for {listing(shortage['fuel'].unique().tolist())} goes unserved. {cost}"
        )
    for parameter, rows in tables[BROKEN_LIMITS].groupby("parameter", sort=False):
        sheet, _, address = rows["cell"].iloc[0].rpartition("!")
        message = f"The plan cannot keep to {parameter}. Its cost leaves out what keeping to it would take."
        yield warning("limit-broken", Cell(sheet, address) if address else str(parameter), message)


def breach_in_words(row: Mapping[str, object]) -> str:
    """Of a row of BrokenLimits, such as: AnnualEmissionLimit (2030): 12 Mt against a limit of 10 Mt"""
    place = ", ".join(str(part) for part in (row["about"], row["year"]) if not pd.isna(part) and part != "")
    limit, reached, off_by = (float(str(row[column])) for column in ("limit", "reached", "off_by"))
    scale = scale_for([limit, reached, off_by], str(row["unit"]))
    digits = 3 if not off_by < 0.01 * abs(limit) else 7

    def words(value: float) -> str:
        if row["unit"] == _SHARE:
            return f"{figure(100 * value, digits)}%"
        return f"{figure(value / scale.divisor, digits)} {scale.unit}".strip()

    how_far = f"off by {words(off_by)}" if pd.isna(limit) else f"{words(reached)} against a limit of {words(limit)}"
    return f"{row['parameter']}{f' ({place})' if place else ''}: {how_far}"


def _breach_row(inputs: Inputs, breach: Breach) -> Sequence[object]:
    declared = declaration(breach.parameter)
    members = {index: member for index, member in inputs.named(breach.position).items() if inputs.lists(index)}
    year = members.pop("year", None)
    if "horizon" in members:
        members["horizon"] = "all years together"
    if "limit" in members and inputs.limits_every[breach.position["limit"]] == "horizon":
        year = None
    unit = inputs.unit(declared.unit, breach.position.get("emission", 0)) if "{" in declared.unit else ""
    unit = _SHARE if declared.range and declared.range.fraction else unit
    cell, about = inputs.cell(breach.parameter, breach.position), ", ".join(map(str, members.values()))
    return (
        declared.sheet,
        year,
        about,
        breach.limit,
        breach.reached,
        abs(breach.reached - breach.limit),
        unit,
        str(cell),
    )


def _wrong_sizes(inputs: Inputs, checks: pd.DataFrame) -> list[Sequence[object]]:
    """The audit gives the worst case of each."""
    failed = checks[(checks["result"] != "passed") & checks["rule"].isin(list(SIZE_RULES))]
    return [
        (SIZE_RULES[rule], None, where, None, None, violation, inputs.unit("{power}"), "")
        for rule, where, violation in failed[["rule", "where", "violation"]].itertuples(index=False)
    ]
