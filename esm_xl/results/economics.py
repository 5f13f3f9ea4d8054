"""Prices, and what each technology costs and earns at them."""

import numpy as np

from esm_xl.data.named import Array
from esm_xl.results.costs import capital_cost, running_cost
from esm_xl.results.plan import Plan
from esm_xl.results.tidy import Columns, tidy_columns
from esm_xl.schema.assets import TECHNOLOGY


def price_tables(plan: Plan, fuel_prices: Array, emission_prices: Array) -> dict[str, Columns]:
    demand = plan["DemandRate"]
    consumption = demand + plan["AnnualDemandRate"] + plan["FuelUseByTechnology"].total_by(*demand.indices)
    consumed = plan.annual(consumption)
    average = _ratio(plan.annual(consumption * fuel_prices), consumed)
    everywhere = Array.of(True)
    return {
        "Prices": tidy_columns(plan.inputs, everywhere, value=fuel_prices),
        "AnnualPrices": tidy_columns(plan.inputs, consumed > 0, value=average, consumption=consumed),
        "EmissionPrices": tidy_columns(plan.inputs, everywhere, value=emission_prices),
    }


def technology_economics(plan: Plan, fuel_prices: Array) -> Columns:
    inputs, capacity = plan.inputs, plan["AccumulatedCapacity"]

    def at_prices(flow: Array) -> Array:
        return plan.annual(flow * fuel_prices).total_by(*capacity.indices)

    production = plan["AnnualProduction"].total_by(*capacity.indices)
    operation = plan.model.system.technologies.running
    load = plan.annual(operation.load.value(plan.x)).total_by(*capacity.indices)
    at_full_load = (capacity * operation.load_per_capacity).total_by(*capacity.indices) * inputs.weight.sum()
    capital = capital_cost(plan, TECHNOLOGY, "Investment", "Financing")
    running = running_cost(plan, TECHNOLOGY)
    fuel = at_prices(plan["FuelUseByTechnology"])
    revenue = at_prices(plan["FuelProductionByTechnology"])
    return tidy_columns(
        inputs,
        capacity > 0,
        capacity=capacity,
        production=production,
        utilisation=_ratio(load, at_full_load),
        capital_cost=capital,
        running_cost=running,
        fuel_cost=fuel,
        levelised_cost=_ratio(capital + running + fuel, production),
        revenue=revenue,
        average_price=_ratio(revenue, production),
    )


def _ratio(top: Array, bottom: Array) -> Array:
    """NaN, an empty cell, where there is nothing to divide by."""
    return top / bottom.where(bottom > 0, np.nan)
