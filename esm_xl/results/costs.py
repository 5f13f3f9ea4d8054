"""The cost tables, from the objective's own terms."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array
from esm_xl.model import money
from esm_xl.results.plan import Cost, Plan
from esm_xl.results.tidy import Columns, filled_with, series_columns, table_of, tidy_columns
from esm_xl.schema.assets import ASSET_KINDS, AssetKind
from esm_xl.schema.results import RESULT_TABLES


def cost_tables(plan: Plan) -> dict[str, pd.DataFrame | Columns]:
    amounts = {"TradeCost": _paid_by(plan, "trade"), "UnmetDemandCost": _paid_by(plan, "demand")}
    for kind in ASSET_KINDS:
        salvage = [cost for cost in plan.costs if (cost.kind, cost.component) == (kind.index, "Salvage")]
        amounts[kind.salvage] = [-cost.undiscounted for cost in salvage]
        amounts[kind.total_cost] = _paid_by(plan, kind.index)
    tables = {name: series_columns(plan.inputs, _total(plan.inputs, name, parts)) for name, parts in amounts.items()}
    return {**tables, "Costs": _costs(plan), "AnnualCosts": _annual_costs(plan)}


def capital_cost(plan: Plan, kind: AssetKind, *components: str) -> Array:
    """One year's annuities, for what the plan has built and is still within its life.

    `components` are Investment, Financing or both.
    """
    inputs = plan.inputs
    paid_at_once = [cost for cost in plan.costs if cost.kind == kind.index and not cost.at_end_of_horizon]
    investments = [cost.amount for cost in paid_at_once if cost.component in components]
    life = inputs[kind.life]
    annuity = _total(inputs, kind.total_cost, investments) * money.annuity(inputs, life)
    return (annuity.renamed(year="built") * money.alive(inputs, life)).sum("built")


def running_cost(plan: Plan, kind: AssetKind) -> Array:
    """Of one year."""
    amounts = [cost.amount for cost in plan.costs if cost.kind == kind.index and cost.running]
    return _total(plan.inputs, kind.total_cost, amounts)


def _paid_by(plan: Plan, kind: str) -> list[Array]:
    return [cost.undiscounted for cost in plan.costs if cost.kind == kind and cost.component != "Salvage"]


def _total(inputs: Inputs, table: str, amounts: Iterable[Array]) -> Array:
    """Over the indices of a result table."""
    indices = RESULT_TABLES[table].indices
    axes = inputs.axes(*indices)
    return sum((amount.total_by(*indices).on(axes) for amount in amounts), Array.of(0.0).on(axes))


def _annual_costs(plan: Plan) -> pd.DataFrame:
    """Capital, and each running cost that the plan has."""

    def annuities(component: str) -> Array:
        return sum((capital_cost(plan, kind, component).total_by("year") for kind in ASSET_KINDS), Array.of(0.0))

    components = {"Capital": annuities("Investment")}
    if any(cost.component == "Financing" and (cost.amount != 0).any() for cost in plan.costs):
        components["Financing"] = annuities("Financing")
    arising = [cost for cost in plan.costs if cost.running and (cost.amount != 0).any()]
    for cost in arising:
        components[cost.component] = components.get(cost.component, 0) + cost.amount.total_by("year")
    by_year = {name: tidy_columns(plan.inputs, Array.of(True), value=value) for name, value in components.items()}
    parts = [rows | {"component": filled_with(rows, name)} for name, rows in by_year.items()]
    return table_of(parts).sort_values("year", kind="stable", ignore_index=True)


def _costs(plan: Plan) -> pd.DataFrame:
    rows = table_of([_cost_rows(plan.inputs, cost) for cost in plan.costs])
    # A storage that holds several fuels has one row.
    merged = rows.groupby(list(RESULT_TABLES["Costs"].indices), sort=False, as_index=False).sum()
    return merged.sort_values("year", kind="stable", ignore_index=True)


def _cost_rows(inputs: Inputs, cost: Cost) -> Columns:
    rows = tidy_columns(inputs, cost.amount != 0, value=cost.undiscounted, discounted=cost.discounted)
    if cost.kind == "trade":
        region = rows["from_region"]
        routes = zip(rows["fuel"], rows["to_region"], strict=True)
        name = np.array([f"{fuel} to {importer}" for fuel, importer in routes], dtype=object)
    else:
        region = rows.get("region", filled_with(rows, ""))
        name = rows["fuel" if cost.kind in ("demand", "market") else cost.kind]
    kind, component = filled_with(rows, cost.kind), filled_with(rows, cost.component)
    labels = {"year": rows["year"], "region": region, "kind": kind, "name": name, "component": component}
    return labels | {"value": rows["value"], "discounted": rows["discounted"]}
