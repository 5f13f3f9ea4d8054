"""The cost tables, from the objective's own terms."""

from collections.abc import Collection

import numpy as np
import pandas as pd

from esm_xl.data.axes import Labelled, axes_of
from esm_xl.data.inputs import Floats
from esm_xl.model import money
from esm_xl.results.plan import Plan, summed, tidy
from esm_xl.schema.assets import ASSET_KINDS, AssetKind
from esm_xl.schema.results import RESULT_TABLES

ONE_OFF = ("Investment", "Salvage")


def cost_tables(plan: Plan) -> dict[str, pd.DataFrame]:
    tables = {"Costs": _costs(plan)}
    tables["AnnualCosts"] = _annual_costs(plan, tables["Costs"])
    for kind in ASSET_KINDS:
        tables[kind.total_cost] = _table(
            plan, kind.total_cost, total(plan, kind.total_cost, kind.index, but=["Salvage"])
        )
        tables[kind.salvage] = _table(plan, kind.salvage, -total(plan, kind.salvage, kind.index, only="Salvage"))
    for name, payer in (("TradeCost", "trade"), ("UnmetDemandCost", "demand")):
        tables[name] = _table(plan, name, total(plan, name, payer))
    return tables


def total(plan: Plan, table: str, kind: str, only: str | None = None, but: Collection[str] = ()) -> Floats:
    """Cost terms of one kind, not discounted, over the indices of a result table."""
    terms = [t for t in plan.model.costs if t.kind == kind and t.component not in but and only in (None, t.component)]
    inputs, indices = plan.model.inputs, RESULT_TABLES[table].indices
    parts = (summed(inputs, Labelled(term.axes, term.amount.value(plan.x)), *indices) for term in terms)
    return sum(parts, np.zeros(inputs.shape(indices)))


def capital_cost(plan: Plan, kind: AssetKind) -> Floats:
    """The annuities of what the plan has built and is still within its life."""
    inputs = plan.model.inputs
    life, invested = inputs[kind.life], total(plan, kind.total_cost, kind.index, only="Investment")
    return np.einsum("ybt,b...t->y...t", money.alive(inputs, life), invested * money.annuity(inputs, life))


def _annual_costs(plan: Plan, costs: pd.DataFrame) -> pd.DataFrame:
    inputs = plan.model.inputs
    years = pd.Index(inputs.members["year"], name="year")
    running = costs[~costs["component"].isin(ONE_OFF)].groupby(["component", "year"], sort=False)["value"].sum()
    capital = [capital_cost(plan, kind) for kind in ASSET_KINDS]
    parts = {"Capital": sum(part.sum(axis=tuple(range(1, part.ndim))) for part in capital)} | {
        component: running[component].reindex(years, fill_value=0).to_numpy() / money.operating_years(inputs)
        for component in running.index.unique("component")
    }
    return pd.DataFrame(parts, years).rename_axis(columns="component").stack().rename("value").reset_index()


def _table(plan: Plan, name: str, values: Floats) -> pd.DataFrame:
    return tidy(plan.model.inputs, Labelled(axes_of(plan.model.inputs, *RESULT_TABLES[name].indices), values))


def _costs(plan: Plan) -> pd.DataFrame:
    parts = []
    for term in plan.model.costs:
        amount = term.amount.value(plan.x)
        rows = tidy(plan.model.inputs, Labelled(term.axes, amount), keep=amount != 0)
        if term.kind == "trade":
            name = [f"{fuel} to {region}" for fuel, region in zip(rows["fuel"], rows["to_region"], strict=True)]
        else:
            name = rows["fuel" if term.kind == "demand" else term.kind].tolist()
        columns = {
            "year": rows["year"],
            "region": rows.get("region", rows.get("from_region", "")),
            "kind": term.kind,
            "name": name,
            "component": term.component,
            "value": rows["value"],
            "discounted": (amount * term.discount)[amount != 0],
        }
        parts.append(pd.DataFrame(columns))
    costs = pd.concat([part for part in parts if len(part)] or parts[:1], ignore_index=True)
    # A storage that holds several fuels has one row.
    merged = costs.groupby(list(RESULT_TABLES["Costs"].indices), sort=False, as_index=False).sum()
    return merged.sort_values("year", kind="stable", ignore_index=True)
