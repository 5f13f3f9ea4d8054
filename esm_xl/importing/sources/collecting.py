"""Gathers one parameter's entries into series over the years."""

from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np

from esm_xl.data import limits, names
from esm_xl.data.problems import InputError, Problem
from esm_xl.importing.places import Where, refuse, warning_at
from esm_xl.importing.source_model import NOT_GIVEN, Key, Values
from esm_xl.importing.sources.given import GivenParameter, as_number
from esm_xl.importing.sources.index_order import Indices, only_fitting_order, stated_order
from esm_xl.importing.sources.members import Members
from esm_xl.importing.vocabulary import PARAMETERS
from esm_xl.text.wording import figure, listing, quoted

_as_number = lru_cache(maxsize=4096)(as_number)
"""A model repeats the same few numbers, year after year."""


@dataclass
class Collector:
    members: Members
    warnings: list[Problem]
    values_held: int = 0
    """Of all parameters so far."""

    def collect(self, given: GivenParameter, default: float, configured: Indices | None) -> Values:
        order = stated_order(given, configured)
        try:
            values = self._in_order(given, default, order)
        except InputError:
            other = only_fitting_order(given, order, self.members) if given.indices is None else None
            if other is None or other == order:
                raise
            values = self._in_order(given, default, other)
        for key in [key for key, series in values.series.items() if (series == default).all()]:
            del values.series[key], values.origins[key]
        self.values_held += len(values.series) * values.year_count
        return values

    def _in_order(self, given: GivenParameter, default: float, order: Indices) -> Values:
        official = PARAMETERS[given.name].indices
        is_official = sorted(order) == sorted(official)
        key_places = [place for place, index in enumerate(order) if index != "YEAR"]
        key_places.sort(key=lambda place: official.index(order[place]) if is_official else place)
        indices = tuple(order[place] for place in key_places)
        values = Values(given.name, indices, default, len(self.members.years), True, given.where, locate=given.locate)
        year_places = {year: place for place, year in enumerate(self.members.sets["YEAR"])}
        year_index = order.index("YEAR") if "YEAR" in order else None

        @cache
        def key_of(*typed: str) -> Key | None:
            found = list(map(self.members.find, indices, typed))
            return None if None in found else tuple(map(str, found))

        @cache
        def year_of(typed: str) -> int | None:
            return year_places.get(self.members.find("YEAR", typed) or "")

        other_years: dict[str, int] = {}
        for typed, typed_value, origin in given.entries():
            value = _number(given, typed_value, origin)
            if len(typed) != len(order):
                message = f"{given.name} has {len(order)} indices, and here it has {len(typed)}. Correct the slice."
                refuse(given.locate(origin), "osemosys-data", message)
            key = key_of(*[typed[place] for place in key_places])
            year = None if year_index is None else year_of(typed[year_index])
            if key is not None and (year_index is None or year is not None):
                self._put(values, key, year, value, origin)
            elif value != default:
                found = map(self.members.find, order, typed)
                unknown = [place for place, member in enumerate(found) if member is None]
                if unknown != [year_index] or not typed[unknown[0]].isdecimal():
                    self._refuse_name(given.locate(origin), order[unknown[0]], typed[unknown[0]])
                other_years.setdefault(typed[unknown[0]], origin)
        if other_years:
            message = f"{given.name} has values for {listing(list(other_years))}, which YEAR lacks. They are left out."
            self.warnings.append(warning_at(given.locate(min(other_years.values())), "import-not-used", message))
        return values

    def _put(self, values: Values, key: Key, year: int | None, value: float, origin: int) -> None:
        if key not in values.series:
            held = self.values_held + (len(values.series) + 1) * values.year_count
            limits.enforce(held, limits.CELLS, "Values in the model", "Remove what is unused, or use fewer years.")
            values.series[key] = np.full(values.year_count, float(values.default))
            values.origins[key] = np.full(values.year_count, NOT_GIVEN)
        series, origins = values.series[key], values.origins[key]
        if origins[year or 0] != NOT_GIVEN and series[year or 0] != value:
            message = (
                f"{values.name} of {listing(key)} is {figure(value, 12)} here, and {figure(series[year or 0], 12)} at "
                f"{values.where_is(key, year or 0)}. Remove one of them."
            )
            refuse(values.locate(origin), "osemosys-data", message)
        years = slice(None) if year is None else year
        series[years], origins[years] = value, origin

    def _refuse_name(self, where: Where, set_name: str, typed: str) -> None:
        meant = names.near_miss(typed, self.members.sets[set_name])
        fix = f"Did you mean {quoted(meant)}?" if meant else "Add it there, or look for a row with a value too many."
        refuse(where, "osemosys-data", f"{quoted(typed)} is not in the set {set_name}. {fix}")


def _number(given: GivenParameter, typed: object, origin: int) -> float:
    number = _as_number(typed)
    if number is None:
        message = (
            f"{given.name} needs a number here, and has {quoted(typed)}. Type one, with a point for decimals; or look "
            "for a row with a value too few."
        )
        refuse(given.locate(origin), "osemosys-data", message)
    return number
