"""Prices, and what each technology costs and earns at them."""

import numpy as np
import pandas as pd

from esm_xl.data.axes import Labelled, axes_of
from esm_xl.data.inputs import Floats
from esm_xl.model import money
from esm_xl.results import costs
from esm_xl.results.plan import Margins, Plan, annual, summed, tidy
from esm_xl.schema.assets import TECHNOLOGY

_PLANT = ("year", "region", "technology")
_MARKET = ("year", "region", "fuel")


def price_tables(plan: Plan, margins: Margins) -> dict[str, pd.DataFrame]:
    inputs, prices = plan.model.inputs, margins.prices
    consumed = plan["DemandRate"].values + summed(inputs, plan["FuelUseByTechnology"], *_MARKET, "hour")
    energy = consumed @ inputs.weight
    average = Labelled(axes_of(inputs, *_MARKET), _ratio((consumed * prices) @ inputs.weight, energy))
    spans = inputs["YearlyDifferenceMultiplier"]
    limits = margins.worth("AnnualEmissionLimit") + spans * margins.worth("ModelPeriodEmissionLimit")
    every = np.array(True)
    return {
        "Prices": tidy(inputs, Labelled(axes_of(inputs, *_MARKET, "hour"), prices), keep=every),
        "AnnualPrices": tidy(inputs, average, keep=energy > 0).assign(consumption=energy[energy > 0]),
        "EmissionPrices": tidy(inputs, Labelled(axes_of(inputs, "year"), limits / margins.year_worth), keep=every),
    }


def technology_economics(plan: Plan, margins: Margins) -> pd.DataFrame:
    inputs = plan.model.inputs

    def at_prices(flow: Labelled) -> Floats:
        priced = Labelled(flow.axes, flow.values * margins.prices[:, :, flow.axes[2]["fuel"]])
        return summed(inputs, annual(inputs, priced), *_PLANT)

    capacity, production = plan["AccumulatedCapacity"].values, summed(inputs, plan["AnnualProduction"], *_PLANT)
    capital = costs.capital_cost(plan, TECHNOLOGY)
    running = (
        costs.total(plan, "TotalCost", "technology", but=costs.ONE_OFF) / money.operating_years(inputs)[:, None, None]
    )
    fuel, revenue = at_prices(plan["FuelUseByTechnology"]), at_prices(plan["FuelProductionByTechnology"])
    columns = {
        "production": production,
        "utilisation": _ratio(production, capacity * inputs["OutputRatio"].sum(axis=1) * inputs.weight.sum()),
        "capital_cost": capital,
        "running_cost": running,
        "fuel_cost": fuel,
        "levelised_cost": _ratio(capital + running + fuel, production),
        "revenue": revenue,
        "average_price": _ratio(revenue, production),
    }
    standing = capacity > 0
    table = tidy(inputs, plan["AccumulatedCapacity"], keep=standing).rename(columns={"value": "capacity"})
    return table.assign(**{name: values[standing] + 0.0 for name, values in columns.items()})


def _ratio(top: Floats, bottom: Floats) -> Floats:
    return np.divide(top, bottom, out=np.full(top.shape, np.nan), where=bottom > 0)
