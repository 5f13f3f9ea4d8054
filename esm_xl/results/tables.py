"""Every result table."""

import pandas as pd

from esm_xl.results.binding import binding_limits
from esm_xl.results.costs import cost_tables
from esm_xl.results.economics import price_tables, technology_economics
from esm_xl.results.energy import annual_trade, energy_balance
from esm_xl.results.plan import Margins, Plan, tidy
from esm_xl.schema.results import RESULT_TABLES


def result_tables(plan: Plan, margins: Margins) -> dict[str, pd.DataFrame]:
    """All but Checks, in the declared order and with the declared columns."""
    tables = {name: tidy(plan.model.inputs, quantity) for name, quantity in plan.quantities.items()}
    tables |= cost_tables(plan) | price_tables(plan, margins)
    tables |= {
        "BindingLimits": binding_limits(margins),
        "EnergyBalance": energy_balance(plan),
        "AnnualTrade": annual_trade(plan),
        "TechnologyEconomics": technology_economics(plan, margins),
    }
    declared = (table for table in RESULT_TABLES.values() if table.name != "Checks")
    return {table.name: tables[table.name][[*table.indices, *table.values]] for table in declared}
