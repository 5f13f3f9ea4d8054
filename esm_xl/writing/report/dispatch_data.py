"""The hourly series behind the Dispatch sheet, by year, region and fuel."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from esm_xl.data.inputs import Floats, Inputs, Member
from esm_xl.writing.charts import MOST_SERIES
from esm_xl.writing.colors import OTHERS_COLOR, asset_colors

Market = tuple[int, int, int]
"""The positions of a year, a region and a fuel."""
Markets = dict[Market, dict[int, Floats]]
"""Each market's series, by their place in the list of all series."""

_OTHERS = {"supply": "Other supply", "sink": "Other uses", "level": "Other storage"}
_ROLES_BY_CHART = (("supply", "sink", "demand"), ("level",))


class Series(NamedTuple):
    role: str
    """supply, sink, demand or level"""
    label: str
    color: str


def hourly_series(inputs: Inputs, tables: Mapping[str, pd.DataFrame]) -> tuple[list[Series], Markets]:
    """Every series in stacking order, no more than a chart can hold, and each market's own. Sinks are negative."""
    colors, hours = asset_colors(inputs), len(inputs.members["hour"])

    def each(role: str, index: str, suffix: str = "") -> list[Series]:
        return [Series(role, f"{name}{suffix}", colors[index, str(name)]) for name in inputs.members[index]]

    sources = (
        ("FuelProductionByTechnology", "region", "technology", each("supply", "technology")),
        ("StorageDischarge", "region", "storage", each("supply", "storage", " out")),
        ("Import", "to_region", None, [Series("supply", "Imports", "#9AA5B1")]),
        ("Purchase", "region", None, [Series("supply", "Purchases", "#B45FA8")]),
        ("UnmetDemand", "region", None, [Series("supply", "Unmet demand", "#D00000")]),
        ("FuelUseByTechnology", "region", None, [Series("sink", "Used by technologies", "#5C6B7A")]),
        ("StorageCharge", "region", "storage", each("sink", "storage", " in")),
        ("Export", "from_region", None, [Series("sink", "Exports", "#BCC5CE")]),
        ("Sale", "region", None, [Series("sink", "Sales", "#5BA35B")]),
        ("AnnualDemandRate", "region", None, [Series("sink", "Demand at any time", "#3D4852")]),
        ("Curtailment", "region", None, [Series("sink", "Curtailed", "#E8D9B0")]),
        ("DemandRate", "region", None, [Series("demand", "Demand", "#1A1A1A")]),
        ("StorageLevel", "region", "storage", each("level", "storage")),
        ("ReservoirLevel", "region", "technology", each("level", "technology")),
    )
    found: list[Series] = []
    markets: Markets = defaultdict(lambda: defaultdict(lambda: np.zeros(hours)))
    for name, region, index, candidates in sources:
        if name not in tables:
            continue
        # A table lists each of its series whole, hour after hour.
        first_hours = tables[name].iloc[::hours]
        if "fuel" not in first_hours:
            first_hours = first_hours.assign(fuel=first_hours["technology"].map(_products(inputs)))
        flows = tables[name]["value"].to_numpy().reshape(-1, hours)
        years, regions, fuels = (_positions(inputs, first_hours, column) for column in ("year", region, "fuel"))
        members = _positions(inputs, first_hours, index) if index else [0] * len(first_hours)
        place_of = {member: place for place, member in enumerate(sorted(set(members)), len(found))}
        for year, at, fuel, member, flow in zip(years, regions, fuels, members, flows, strict=True):
            markets[year, at, fuel][place_of[member]] += -flow if candidates[member].role == "sink" else flow
        found += [candidates[member] for member in place_of]
    return _with_small_ones_added_up(found, markets)


def _with_small_ones_added_up(series: list[Series], markets: Markets) -> tuple[list[Series], Markets]:
    small = _too_small_to_chart(series, markets)
    kept = [place for place in range(len(series)) if place not in small]
    shown = [series[place] for place in kept]
    new_place = {place: new for new, place in enumerate(kept)}
    for role, label in _OTHERS.items():
        if merged := [place for place in small if series[place].role == role]:
            new_place |= dict.fromkeys(merged, len(shown))
            shown.append(Series(role, label, OTHERS_COLOR))
    added_up: Markets = {market: {} for market in sorted(markets)}
    for market, flows in added_up.items():
        for place, flow in markets[market].items():
            flows[new_place[place]] = flows.get(new_place[place], 0) + flow
    return shown, added_up


def _too_small_to_chart(series: list[Series], markets: Markets) -> set[int]:
    """Judged by a series' largest share of any market, so that a small market keeps its main suppliers."""
    shares = np.zeros(len(series))
    for flows in markets.values():
        sizes = np.array([np.abs(flow).sum() for flow in flows.values()])
        np.maximum.at(shares, list(flows), sizes / (sizes.sum() or 1))
    small = set()
    for roles in _ROLES_BY_CHART:
        charted = [place for place, one in enumerate(series) if one.role in roles]
        candidates = [place for place in charted if series[place].role in _OTHERS]
        excess = len(charted) - MOST_SERIES
        if excess > 0:
            small |= set(sorted(candidates, key=shares.__getitem__)[: excess + len(_OTHERS)])
    return small


def _products(inputs: Inputs) -> dict[Member, Member]:
    """By technology, a fuel that it makes. A dam has only one."""
    technologies, fuels = inputs.members["technology"], inputs.members["fuel"]
    pairs = zip(inputs.outputs["technology"].tolist(), inputs.outputs["fuel"].tolist(), strict=True)
    return dict.fromkeys(technologies, fuels[0]) | {technologies[maker]: fuels[fuel] for maker, fuel in pairs}


def _positions(inputs: Inputs, rows: pd.DataFrame, index: str) -> list[int]:
    return list(pd.Index(inputs.labels(index), dtype=object).get_indexer(rows[index].astype(object)).tolist())
