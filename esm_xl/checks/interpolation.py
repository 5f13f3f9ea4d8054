"""Straight lines between the years given.

A series is the entries of one layer that differ only in their year: one scenario, and one pattern of `*`.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from esm_xl.data.field import NO_CELL, Layer, entries
from esm_xl.data.named import Axis
from esm_xl.data.numpy_types import Bools, Ints


@dataclass(frozen=True)
class Timeline:
    """What the year positions of a sheet's rows count: the planning years, then the others that it names."""

    years: Sequence[int]
    planning: int
    """How many of them are planning years."""
    interpolates: bool = False
    flat_outside: bool = False
    """Outside the years given, a series stays flat; or else it has no value."""

    def sizes(self, of_sets: Mapping[str, int]) -> dict[str, int]:
        return {index: len(self.years) if index == "year" else size for index, size in of_sets.items()}

    def sampled(self, layer: Layer, places: Ints) -> Layer:
        """Each series of a layer at these year positions, wherever it has a value."""
        series, series_of = series_in(layer)
        years = np.array(self.years)
        span = years.max() + 1
        order = np.lexsort((years[layer.axis["year"]], series_of))
        anchors, anchor_series, anchor_years = layer.entries[order], series_of[order], years[layer.axis["year"]][order]

        wanted_series = np.repeat(np.arange(len(series)), len(places))
        wanted_places = np.tile(places, len(series))
        year = years[wanted_places]
        known, wanted = anchor_series * span + anchor_years, wanted_series * span + year
        first = np.searchsorted(anchor_series, wanted_series)
        last = np.searchsorted(anchor_series, wanted_series, side="right") - 1
        before = np.clip(np.searchsorted(known, wanted, side="right") - 1, first, last)
        after = np.clip(np.searchsorted(known, wanted), first, last)

        progress = (year - anchor_years[before]) / np.maximum(anchor_years[after] - anchor_years[before], 1)
        found = _between(anchors[before], anchors[after], np.where(before == after, 0, progress))
        found["derived"] |= anchor_years[before] != year
        inside = (anchor_years[first] <= year) & (year <= anchor_years[last])
        members = {"year": wanted_places, **series.only(wanted_series).members}
        return Layer(Axis(members, layer.axis.sizes), found).only(inside | self.flat_outside)

    def in_planning_years(self, layer: Layer) -> Layer:
        """On the model's own year axis."""
        if "year" not in layer.axis:
            return layer
        kept = layer.only(layer.axis["year"] < self.planning)
        return Layer(Axis(kept.axis.members, {**kept.axis.sizes, "year": self.planning}), kept.entries)


def series_in(layer: Layer, along: str = "year") -> tuple[Axis, Ints]:
    """A layer's series, and the one that each entry belongs to."""
    others = {index: places for index, places in layer.axis.members.items() if index != along}
    series = Axis.distinct(others, layer.axis.sizes)
    return series, np.broadcast_to(series.find(others), layer.entries.shape)


def held_flat(layer: Layer) -> Bools:
    """The entries that lie outside the years given."""
    return layer.entries["derived"] & (layer.entries["share"] == 1)


def with_missing_hours(layer: Layer) -> Layer:
    """Where a profile gives an hour in one year and not in another, it is 0 there, and serves as an anchor."""
    hours, _ = series_in(layer)
    typed_years = np.unique(layer.axis["year"])
    blank = Layer(hours, entries(np.zeros(len(hours)))).spread_over({"year": typed_years}, layer.axis.sizes)
    profiles, _ = series_in(layer, along="hour")
    missing = blank.only((profiles.find(blank.axis.members) >= 0) & (layer.axis.find(blank.axis.members) < 0))
    return layer.joined(missing)


def _between(before: np.ndarray, after: np.ndarray, progress: np.ndarray) -> np.ndarray:
    """On the way to or from "unlimited", a limit is unlimited."""
    unlimited = np.isinf(before["value"]) | np.isinf(after["value"])
    start, end = (np.where(unlimited, 0, anchor["value"]) for anchor in (before, after))
    after_is_nearer = (progress > 0.5) | (before["origin"] == NO_CELL)
    use_after = (progress > 0) & after_is_nearer & (after["origin"] != NO_CELL)
    found = np.where(use_after, after, before)
    found["value"] = np.where(unlimited, np.inf, start + progress * (end - start))
    found["partner"] = np.where(progress > 0, np.where(use_after, before["origin"], after["origin"]), NO_CELL)
    found["share"] = np.where(use_after, progress, 1 - progress)
    return found
