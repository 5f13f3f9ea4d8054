"""The days that size a system: those of peak demand, and of least wind and sun."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array
from esm_xl.data.numpy_types import Floats
from esm_xl.reducing.series import PROFILE, rates, series_of, varies
from esm_xl.reducing.year import Year


class _Candidate(NamedTuple):
    rank: int
    """Lower ones are kept first."""
    day: int
    reason: str


def critical_days(scenarios: Sequence[Inputs], year: Year, most: int) -> dict[int, str]:
    """By day, counting from 0, why it is kept. Within a rank, Base and the last planning year come first."""
    candidates = [candidate for inputs in scenarios for candidate in _candidates(inputs, year)]
    reasons: dict[int, list[str]] = {}
    for candidate in sorted(candidates, key=lambda candidate: candidate.rank):
        if candidate.day in reasons or len(reasons) < most:
            reasons.setdefault(candidate.day, []).append(candidate.reason)
    return {day: "; ".join(dict.fromkeys(found)) for day, found in reasons.items()}


def _candidates(inputs: Inputs, year: Year) -> Iterator[_Candidate]:
    loads = inputs["Demand"] * rates(inputs, PROFILE)
    availability = _availability(inputs)
    for planning_year in reversed(range(len(inputs.members["year"]))):
        load = loads.at({"year": planning_year})
        yield from _peaks(inputs, load, year)
        if planning_year in availability:
            yield from _lulls(availability[planning_year], load.total_by("hour").to_numpy("hour"), year)


def _peaks(inputs: Inputs, load: Array, year: Year) -> Iterator[_Candidate]:
    """Of each fuel, over all regions and then in each. The fuel with the largest demand comes first."""
    by_fuel = load.to_numpy("fuel", "region", "hour")
    shaped = [fuel for fuel, by_region in enumerate(by_fuel) if any(map(varies, by_region))]
    shaped.sort(key=lambda fuel: -by_fuel[fuel].sum())
    regions = inputs.members["region"]
    for fuel in shaped:
        reason = f"peak demand for {inputs.members['fuel'][fuel]}"
        yield _Candidate(0 if fuel == shaped[0] else 2, _day_of_peak(by_fuel[fuel].sum(axis=0), year), reason)
        for region, regional_load in zip(regions, by_fuel[fuel], strict=True):
            if len(regions) > 1 and varies(regional_load):
                yield _Candidate(4, _day_of_peak(regional_load, year), f"{reason} in {region}")


def _lulls(availability: Floats, load: Floats, year: Year) -> Iterator[_Candidate]:
    """The net load is what would be left if the weather supplied as much over the year as is demanded."""
    net_load = (load / load.mean() if load.any() else 1) - availability
    yield _Candidate(0, int(year.by_day(availability).mean(axis=1).argmin()), "least wind and sun")
    yield _Candidate(1, int(year.by_day(net_load).mean(axis=1).argmax()), "most demand beyond wind and sun")
    yield _Candidate(3, _day_of_peak(net_load, year), "peak of demand beyond wind and sun")


def _day_of_peak(values: Floats, year: Year) -> int:
    """Of days with the same peak, the one that is highest on the whole."""
    days = year.by_day(values)
    reaches_peak = days.max(axis=1) == values.max()
    return int(np.where(reaches_peak, days.mean(axis=1), -np.inf).argmax())


def _availability(inputs: Inputs) -> dict[int, Floats]:
    """By planning year, the mean of the capacity factors that vary, each as a multiple of its own annual mean."""
    factors = defaultdict(list)
    for series in series_of(inputs, "CapacityFactor"):
        if varies(series.values):
            factors[series.position["year"]].append(series.values / series.values.mean())
    return {planning_year: np.mean(relative, axis=0) for planning_year, relative in factors.items()}
