"""An invented full year of load, wind and sun, with a known peak and a known dark, calm day."""

import numpy as np
import pandas as pd

from tests.helpers import tables

PEAK_DAY, DARK_DAY = 200, 40
"""Counting from 0."""


def weather(steps_per_day=4, days=365):
    rng = np.random.default_rng(7)
    day = np.repeat(np.arange(days), steps_per_day)
    hour = np.tile((np.arange(steps_per_day) + 0.5) * 24 / steps_per_day, days)
    winter, daylight = np.cos(2 * np.pi * day / days), np.sin(2 * np.pi * (hour - 6) / 24)
    spells = np.convolve(rng.normal(0, 0.11, days + 3), np.ones(4), "valid")[day]
    wind = np.clip(0.4 + 0.1 * winter + spells + rng.normal(0, 0.05, len(day)), 0.05, 0.95)
    solar = np.maximum(daylight, 0) * (0.65 - 0.2 * winter) * rng.uniform(0.5, 1, days)[day]
    load = 100 + 10 * winter + 15 * daylight + rng.uniform(-4, 4, len(day))
    load[day == PEAK_DAY] *= 1.4
    wind[day == DARK_DAY], solar[day == DARK_DAY] = 0.01, 0
    return pd.DataFrame({"hour": np.arange(1, len(day) + 1), "load": load, "Wind": wind, "Solar": solar})


def rows_of(frame):
    return [list(frame.columns), *frame.astype(object).to_numpy().tolist()]


def full_year(steps_per_day=4, days=365, labels=None):
    """Sheets to lay over ONE_PLANT."""
    series, length = weather(steps_per_day, days), 24 / steps_per_day
    if labels is not None:
        series["hour"] = pd.Series(labels, dtype=object)
    return {
        "Settings": "setting,value; DiscountRate,0.05; FormatVersion,2",
        "Technologies": "technology; Gas; Wind; Solar",
        "Hours": rows_of(series[["hour"]].assign(weight=length, duration=length)),
        "Demand": "value; 900000",
        "DemandProfile": rows_of(series[["hour"]].assign(value=series["load"] / series["load"].sum())),
        "CapacityFactor": rows_of(series[["hour", "Wind", "Solar"]]),
        "TagDispatchableTechnology": "Wind,Solar; no,no",
        "InvestmentCost": "Gas,Wind,Solar; 800000,1400000,600000",
        "VariableCost": "Gas; 90",
    }


def year_tables(*layers, **changes):
    return tables(full_year(), *layers, **changes)


STORAGES = {
    "Storages": "storage; Battery; Lake",
    "E2PRatio": "Battery,Lake; 4,100",
    "StorageDischargeEfficiency": "value; 0.9",
    "InvestmentCostStorage": "Battery,Lake; 150000,20000",
    "StorageOperationalLife": "value; 20",
}
