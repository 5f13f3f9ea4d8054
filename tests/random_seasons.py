"""Seeded random models with dams, seasonal storage, storage power and a calendar, laid over those of format 2."""

import copy

import pandas as pd

from tests import random_format_2
from tests.random_format_2 import Draw


def random_seasons(seed, hours=(1, 3), lumpy=False):
    while not (model := random_format_2.random_format_2(seed, hours, lumpy))["sets"]["storage"]:
        seed += 1_000_003
    # A new Draw clears what its model has of format 2, so it starts on a copy.
    draw = Draw(f"seasons, {seed}", copy.deepcopy(model))
    draw.model = model
    draw.sets, draw.values, draw.settings = (draw.model[part] for part in ("sets", "values", "settings"))
    calendar(draw)
    for feature in (dams, seasonal_storage, storage_power):
        if draw.sometimes(0.85):
            feature(draw)
    for name in draw.values:
        draw.remove(name, lambda key: is_away_from_home(draw.model, key))
    return draw.model


def is_away_from_home(model, key):
    home = model["homes"].get(key.get("storage"))
    return home is not None and key.get("region", home) != home


def calendar(draw):
    """Each period's repeats are cut into rows, some of under one repeat, and all rows are shuffled."""
    periods = {period: weight / duration for weight, duration, period in draw.model["hours"].values()}
    rows = []
    for period, repeats in periods.items():
        short = [draw.one_of(0.4, 1, 1.5, 2, 7) for _ in range(draw.rng.randint(0, 3))]
        rows += [(period, count) for count in (*short, repeats - sum(short))]
    draw.rng.shuffle(rows)
    if draw.sometimes(0.8):
        draw.model["calendar"] = rows


def dams(draw):
    draw.sets["technology"] = [*draw.sets["technology"], "Dam", "Weir"]
    both = {"technology": ["Dam", "Weir"]}
    draw.fill("OutputRatio", 0.8, 1, fuel=["Power"], **both)
    draw.fill("InvestmentCost", 1e5, 4e5, **both)
    draw.fill("OperationalLife", 30, 60, **both)
    draw.fill("MaxCapacity", 4, 9, **both)
    draw.fill("VariableCost", 0, 4, **both)
    draw.fill("CapacityFactor", 0.7, 1, 0.3, **both)
    draw.fill("TagRenewable", 1, 1, **both)
    if draw.settings.get("RatioBasis") == "activity":
        draw.fill("CapacityToActivityUnit", 6000, 16000, **both)
    wet, *dry = dict.fromkeys(period for _, _, period in draw.model["hours"].values())
    for periods, low, high in (([wet], 0.2, 1.8), (dry, 0, 0.3)):
        steps = [hour for hour, (_, _, period) in draw.model["hours"].items() if period in periods]
        draw.fill("Inflow", low, high, hour=steps, **both)
    draw.fill("ReservoirHours", *draw.one_of((0.1, 2), (50, 600)), technology=["Dam"])


def seasonal_storage(draw):
    for storage in draw.sets["storage"]:
        if draw.sometimes(0.7):
            draw.fill("TagSeasonalStorage", 1, 1, storage=[storage])
            draw.fill("InvestmentCostStorage", 10, 300, storage=[storage])
            draw.fill("FixedCostStorage", 0, 3, storage=[storage])
            draw.fill("MaxStorageCapacity", 500, 9000, storage=[storage])
            draw.fill("StorageLosses", *draw.one_of((1, 1), (0.999, 0.99999), (0.9, 0.99)), storage=[storage])


def storage_power(draw):
    for storage in draw.sets["storage"]:
        if draw.sometimes(0.7):
            draw.fill("InvestmentCostStoragePower", 2e3, 6e4, storage=[storage])
            if draw.sometimes():
                draw.remove("E2PRatio", lambda key, storage=storage: key["storage"] == storage)
            else:
                draw.fill("ResidualStorageCapacity", 3, 5, storage=[storage])
            draw.fill("ResidualStoragePower", 0, 0.5, 0.5, storage=[storage])


def as_tables(model):
    calendar = pd.DataFrame(model.get("calendar", []), columns=["period", "repeats"], dtype=object)
    return random_format_2.as_tables(model) | {"Calendar": calendar}
