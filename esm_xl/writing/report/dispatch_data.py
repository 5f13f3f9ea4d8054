"""The hourly series behind the Dispatch sheet, by year, region and fuel."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
import pandas as pd

from esm_xl.data.inputs import Floats, Inputs
from esm_xl.writing.book import GREY
from esm_xl.writing.colors import OTHERS_COLOR, PALETTE, UNMET_COLOR, Asset
from esm_xl.writing.figure import MOST_SERIES
from esm_xl.writing.small_series import small_rows

Market = tuple[int, int, int]
"""The positions of a year, a region and a fuel."""
Markets = dict[Market, dict[int, Floats]]
"""Each market's series, by their place in the list of all series."""

_OTHERS = {"supply": "Other supply", "sink": "Other uses", "level": "Other storage"}
_ROLES_BY_CHART = (("supply", "sink", "demand"), ("level",))
_MOST_NAMED, _LEAST_SHARE = 9, 0.005


class Series(NamedTuple):
    role: str
    """supply, sink, demand or level"""
    label: str
    color: str = ""
    """Empty until one is found that the others of its chart leave free."""
    asset: str = ""
    """What goes into a storage has the colour of what comes out."""


def hourly_series(
    inputs: Inputs, tables: Mapping[str, pd.DataFrame], colors: Mapping[Asset, str]
) -> tuple[list[Series], Markets]:
    """Every series in stacking order, no more than a chart can hold, and each market's own. Sinks are negative."""
    hours = len(inputs.members["hour"])

    def each(role: str, index: str, suffix: str = "") -> list[Series]:
        return [Series(role, f"{name}{suffix}", colors[index, str(name)], str(name)) for name in inputs.members[index]]

    sources = (
        ("FuelProductionByTechnology", "region", "technology", each("supply", "technology")),
        ("StorageDischarge", "region", "storage", each("supply", "storage", " out")),
        ("Import", "to_region", None, [Series("supply", "Imports")]),
        ("Purchase", "region", None, [Series("supply", "Purchases")]),
        ("UnmetDemand", "region", None, [Series("supply", "Unmet demand", UNMET_COLOR)]),
        ("FuelUseByTechnology", "region", None, [Series("sink", "Used by technologies")]),
        ("StorageCharge", "region", "storage", each("sink", "storage", " in")),
        ("Export", "from_region", None, [Series("sink", "Exports")]),
        ("Sale", "region", None, [Series("sink", "Sales")]),
        ("AnnualDemandRate", "region", None, [Series("sink", "Demand at any time")]),
        ("Curtailment", "region", None, [Series("sink", "Curtailed")]),
        ("DemandRate", "region", None, [Series("demand", "Demand", "#1A1A1A")]),
        ("StorageLevel", "region", "storage", each("level", "storage")),
        ("ReservoirLevel", "region", "technology", each("level", "technology")),
    )
    found: list[Series] = []
    markets: Markets = defaultdict(lambda: defaultdict(lambda: np.zeros(hours)))
    for name, region, index, candidates in sources:
        if name not in tables or tables[name].empty:
            continue
        table = tables[name]
        flows = table["value"].to_numpy().reshape(-1, hours)
        years, regions = (_positions(inputs, table, column) for column in ("year", region))
        members = _positions(inputs, table, index) if index else [0] * len(flows)
        fuels = (
            _positions(inputs, table, "fuel") if "fuel" in table else list(map(_products(inputs).__getitem__, members))
        )
        place_of = {member: place for place, member in enumerate(sorted(set(members)), len(found))}
        for year, at, fuel, member, flow in zip(years, regions, fuels, members, flows, strict=True):
            markets[year, at, fuel][place_of[member]] += -flow if candidates[member].role == "sink" else flow
        found += [candidates[member] for member in place_of]
    shown, markets = _with_small_ones_added_up(found, markets)
    return _coloured(shown, markets), markets


def _coloured(series: list[Series], markets: Markets) -> list[Series]:
    """Technologies and storages keep their colours where they can. Other flows take what their markets leave free."""
    names = [one.asset or one.label for one in series]
    neighbours: dict[str, set[str]] = defaultdict(set)
    for places in set(map(frozenset, markets.values())):
        for place in places:
            neighbours[names[place]] |= {names[other] for other in places}
    colors: dict[str, str] = {}
    for name, one in sorted(zip(names, series, strict=True), key=lambda pair: not pair[1].color):
        taken = {colors.get(other) for other in neighbours[name]}.intersection(PALETTE)
        free = (color for color in (one.color, *PALETTE) if color and color not in taken)
        colors.setdefault(name, next(free, one.color or GREY))
    return [one._replace(color=colors[name]) for name, one in zip(names, series, strict=True)]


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
    """Judged market by market, so that a small market keeps its main suppliers. Unmet demand always shows."""
    shares, small = np.zeros(len(series)), {place for place, one in enumerate(series) if one.asset}
    for flows in markets.values():
        for role in _OTHERS:
            places = [place for place in flows if series[place].role == role]
            sizes = np.array([np.abs(flows[place]).sum() for place in places])
            shares[places] = np.maximum(shares[places], sizes / (sizes.sum() or 1))
            is_small = small_rows(sizes[:, None], _MOST_NAMED, _LEAST_SHARE)
            small -= {place for place, hidden in zip(places, is_small, strict=True) if not hidden}
    for roles in _ROLES_BY_CHART:
        charted = [place for place, one in enumerate(series) if one.role in roles and place not in small]
        candidates = [place for place in charted if series[place].asset]
        excess = len(charted) + len(_OTHERS) - MOST_SERIES
        if excess > 0:
            small |= set(sorted(candidates, key=shares.__getitem__)[:excess])
    return small


def _products(inputs: Inputs) -> dict[int, int]:
    """By technology, a fuel that it makes. A dam has only one."""
    pairs = zip(inputs.outputs["technology"].tolist(), inputs.outputs["fuel"].tolist(), strict=True)
    return dict.fromkeys(range(len(inputs.members["technology"])), 0) | dict(pairs)


def _positions(inputs: Inputs, table: pd.DataFrame, index: str) -> list[int]:
    """For each series. A table lists each whole, hour after hour."""
    place_of = {member: place for place, member in enumerate(inputs.labels(index))}
    return [place_of[name] for name in table[index].array[:: len(inputs.members["hour"])].tolist()]
