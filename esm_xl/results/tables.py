"""Every result table."""

import numpy as np
import pandas as pd

from esm_xl.results.binding import binding_limits
from esm_xl.results.costs import cost_tables
from esm_xl.results.economics import price_tables, technology_economics
from esm_xl.results.energy import annual_trade, energy_balance
from esm_xl.results.plan import Plan
from esm_xl.results.seasons import seasonal_levels, stores_by_week
from esm_xl.results.tidy import Columns, series_columns, tidy
from esm_xl.schema.results import RESULT_TABLES
from esm_xl.solving.shadow_prices import ShadowPrices


def result_tables(plan: Plan, prices: ShadowPrices) -> dict[str, pd.DataFrame]:
    """All but Checks, in the declared order and with the declared columns."""
    inputs = plan.inputs
    declared = [table for table in RESULT_TABLES.values() if table.since <= inputs.settings["FormatVersion"]]
    tables = {table.name: _quantity(plan, table.name) for table in declared if table.name in plan.quantities}
    tables |= cost_tables(plan)
    tables |= price_tables(plan, prices.fuel, prices.emission)
    tables["BindingLimits"] = binding_limits(prices)
    tables["EnergyBalance"] = energy_balance(plan)
    tables["AnnualTrade"] = annual_trade(plan)
    tables["TechnologyEconomics"] = technology_economics(plan, prices.fuel)
    if inputs.has("Inflow") or inputs.has("TagSeasonalStorage"):
        tables["StoresByWeek"] = stores_by_week(plan)
    shown = {table.name: [*table.indices_shown(inputs.lists), *table.values] for table in declared}
    del shown["Checks"]
    return {name: _with_columns(tables.get(name), titles) for name, titles in shown.items()}


def _with_columns(table: pd.DataFrame | Columns | None, titles: list[str]) -> pd.DataFrame:
    if table is None:
        return pd.DataFrame(np.empty((0, len(titles)), dtype=object), columns=titles)
    return pd.DataFrame({title: table[title] for title in titles}, copy=False)


def _quantity(plan: Plan, name: str) -> pd.DataFrame | Columns:
    inputs, values = plan.inputs, plan[name]
    if "calendar" in values.indices:
        return seasonal_levels(plan, name)
    if "plant" in values.indices:
        table = tidy(inputs, values != 0, value=values)
        return table.assign(status=table["plant"].map({plant.name: plant.status for plant in inputs.plants}))
    return series_columns(inputs, values)
