"""Every result table."""

import pandas as pd

from esm_xl.results.binding import binding_limits
from esm_xl.results.costs import cost_tables
from esm_xl.results.economics import price_tables, technology_economics
from esm_xl.results.energy import annual_trade, energy_balance
from esm_xl.results.plan import Plan
from esm_xl.results.tidy import series_table
from esm_xl.schema.results import RESULT_TABLES
from esm_xl.solving.shadow_prices import ShadowPrices


def result_tables(plan: Plan, prices: ShadowPrices) -> dict[str, pd.DataFrame]:
    """All but Checks, in the declared order and with the declared columns."""
    tables = {name: series_table(plan.inputs, quantity) for name, quantity in plan.quantities.items()}
    tables |= cost_tables(plan)
    tables |= price_tables(plan, prices.fuel, prices.emission)
    tables["BindingLimits"] = binding_limits(prices)
    tables["EnergyBalance"] = energy_balance(plan)
    tables["AnnualTrade"] = annual_trade(plan)
    tables["TechnologyEconomics"] = technology_economics(plan, prices.fuel)
    declared = (table for table in RESULT_TABLES.values() if table.name != "Checks")
    return {table.name: tables[table.name][[*table.indices, *table.values]] for table in declared}
