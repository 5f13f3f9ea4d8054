"""The hourly series behind the Dispatch sheet, by year, region and fuel."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from esm_xl.data.inputs import Floats, Inputs
from esm_xl.writing.colors import asset_colors

Market = tuple[int, int, int]
"""The positions of a year, a region and a fuel."""


class Series(NamedTuple):
    role: str
    """supply, sink, demand or level"""
    label: str
    color: str


def hourly_series(
    inputs: Inputs, tables: Mapping[str, pd.DataFrame]
) -> tuple[list[Series], dict[Market, dict[int, Floats]]]:
    """Every series in stacking order; and for each market, its own by their place in that list. Sinks are negative."""
    colors, hours = asset_colors(inputs), len(inputs.members["hour"])

    def each(role: str, index: str, suffix: str = "") -> list[Series]:
        return [Series(role, f"{name}{suffix}", colors[index, str(name)]) for name in inputs.members[index]]

    sources = (
        ("FuelProductionByTechnology", "region", "technology", each("supply", "technology")),
        ("StorageDischarge", "region", "storage", each("supply", "storage", " out")),
        ("Import", "to_region", None, [Series("supply", "Imports", "#9AA5B1")]),
        ("UnmetDemand", "region", None, [Series("supply", "Unmet demand", "#D00000")]),
        ("FuelUseByTechnology", "region", None, [Series("sink", "Used by technologies", "#5C6B7A")]),
        ("StorageCharge", "region", "storage", each("sink", "storage", " in")),
        ("Export", "from_region", None, [Series("sink", "Exports", "#BCC5CE")]),
        ("Curtailment", "region", None, [Series("sink", "Curtailed", "#E8D9B0")]),
        ("DemandRate", "region", None, [Series("demand", "Demand", "#1A1A1A")]),
        ("StorageLevel", "region", "storage", each("level", "storage")),
    )
    found: list[Series] = []
    markets: dict[Market, dict[int, Floats]] = defaultdict(lambda: defaultdict(lambda: np.zeros(hours)))
    for name, region, index, candidates in sources:
        # A table lists each of its series whole, hour after hour.
        heads, values = tables[name].iloc[::hours], tables[name]["value"].to_numpy().reshape(-1, hours)
        years, regions, fuels = (_positions(inputs, heads, column) for column in ("year", region, "fuel"))
        used, places = np.unique(_positions(inputs, heads, index) if index else [0] * len(heads), return_inverse=True)
        for market, place, flow in zip(zip(years, regions, fuels, strict=True), places.tolist(), values, strict=True):
            markets[market][len(found) + place] += -flow if candidates[0].role == "sink" else flow
        found += [candidates[member] for member in used.tolist()]
    return found, {market: dict(markets[market]) for market in sorted(markets)}


def _positions(inputs: Inputs, rows: pd.DataFrame, index: str) -> list[int]:
    return list(pd.Index(inputs.labels(index), dtype=object).get_indexer(rows[index].astype(object)).tolist())
