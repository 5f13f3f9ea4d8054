"""Straight lines between the years given."""

import numpy as np

from esm_xl.data.inputs import Bools, Floats, Ints


def interpolate(
    values: Floats, origins: Ints, years: list[int], planning: int, flat_outside: bool
) -> tuple[Floats, Ints, Bools]:
    """Values at the first `planning` of `years`, the first axis. NaN is "not given", before and after."""
    shape = (planning, *values.shape[1:])
    found, sources, derived = np.empty(shape), np.empty(shape, dtype=origins.dtype), np.empty(shape, dtype=bool)
    order = np.argsort(years).tolist()
    for place, year in enumerate(years[:planning]):
        before, before_year, before_origin = _last([n for n in order if years[n] <= year], values, origins, years)
        after, after_year, after_origin = _last([n for n in order[::-1] if years[n] >= year], values, origins, years)
        with np.errstate(invalid="ignore", divide="ignore"):
            share = (year - before_year) / (after_year - before_year)
            line = np.where(np.isinf(before + after), np.inf, before + share * (after - before))
        value = np.where(before_year == year, before, line)
        if flat_outside:
            value = np.where(np.isnan(before), after, np.where(np.isnan(after), before, value))
        nearest = np.where(np.isnan(before) | (share > 0.5), after_origin, before_origin)
        found[place], sources[place] = value, np.where(np.isnan(value), -1, nearest)
        derived[place] = ~np.isnan(value) & (before_year != year)
    return found, sources, derived


def _last(places: list[int], values: Floats, origins: Ints, years: list[int]) -> tuple[Floats, Floats, Ints]:
    """The last value given among these years, with its year and origin."""
    value, year = np.full(values.shape[1:], np.nan), np.full(values.shape[1:], np.nan)
    origin = np.full(values.shape[1:], -1)
    for place in places:
        given = ~np.isnan(values[place])
        value, year = np.where(given, values[place], value), np.where(given, years[place], year)
        origin = np.where(given, origins[place], origin)
    return value, year, origin
