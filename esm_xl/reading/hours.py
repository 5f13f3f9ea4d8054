"""Matches the stamps of each series with those on the Hours sheet, whatever their spellings.

Hours keep the spelling that they have on the Hours sheet, and each series takes it over. The later stages, and every
file written from the tables, then match them by name.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime
from functools import cached_property

import pandas as pd

from esm_xl.data import names
from esm_xl.data.document import EVERY, Table
from esm_xl.data.problems import Problem, error, grouped, warning
from esm_xl.reading.clock_change import mark_second_rows, repeated_rows, second_rows
from esm_xl.text.stamp_columns import Stamps, column_readings, has_swapped_dates
from esm_xl.text.stamps import Stamp, is_change_night
from esm_xl.text.wording import quoted

Matches = dict[object, object]
"""For labels of a series, the member of Hours that each means."""


def match_hours(tables: dict[str, Table]) -> Iterator[tuple[str, Problem]]:
    """Changes `tables`, and yields each problem with its table's name."""
    if "Hours" not in tables:
        return
    tables["Hours"], problems = mark_second_rows(tables["Hours"])
    yield from (("Hours", problem) for problem in problems)
    matcher = _Matcher(tables["Hours"].rows["hour"].dropna().tolist())
    for name, table in tables.items():
        if "hour" in table.rows:
            yield from ((name, problem) for problem in _swapped_dates(table))
        if name != "Hours" and "hour" in table.rows:
            tables[name], problems = matcher.respell(table)
            yield from ((name, problem) for problem in problems)


class _Matcher:
    def __init__(self, members: list[object]) -> None:
        self._members = members
        self._keys = {EVERY, *map(names.key, members)}
        self._instants: dict[object, tuple[datetime, str]] = {}
        """For hours with no offset of their own: the instant that a series took each for, and that series' sheet."""

    @cached_property
    def _readings(self) -> list[Stamps]:
        return column_readings(self._members)

    @cached_property
    def _second_of(self) -> Matches:
        """For the first of two hours that show the same on the clock, the second."""
        by_clock = defaultdict(list)
        for member, stamp in zip(self._members, self._readings[0], strict=True):
            if stamp:
                by_clock[stamp.clock].append(member)
        pairs = (same for same in by_clock.values() if len(same) == 2)
        return {first: second for first, second in pairs if names.key(first) != names.key(second)}

    @cached_property
    def _listed_once(self) -> list[object]:
        """The hours that might have come twice in a year where none does."""
        pairs = zip(self._members, self._readings[0], strict=True)
        nights = (member for member, stamp in pairs if stamp and is_change_night(stamp.clock))
        return [] if self._second_of else list(nights)

    def respell(self, table: Table) -> tuple[Table, list[Problem]]:
        if not any(self._readings[0]):
            return table, []
        labels = table.rows["hour"].dropna().unique().tolist()
        matches: Matches = {}
        problems: list[Problem] = []
        if any(names.key(label) not in self._keys for label in labels):
            matches, problems = self._best_matches(table, labels)
        hours = pd.Series([matches.get(label, label) for label in table.rows["hour"]], table.rows.index, dtype=object)
        if unlisted := repeated_rows(table, hours, self._listed_once):
            message = (
                f"{quoted(hours[unlisted[0]])} comes twice, as when the clocks go back, but Hours lists it once. "
                "Paste the stamps of this series on Hours, or bring the series to standard time."
            )
            problems.append(grouped(warning, "clock-change", table.cells(unlisted, "hour"), message))
        for label in second_rows(table, hours, self._second_of):
            hours[label] = self._second_of[hours[label]]
        return replace(table, rows=table.rows.assign(hour=hours)), problems

    def _best_matches(self, table: Table, labels: list[object]) -> tuple[Matches, list[Problem]]:
        """By the reading that matches the most labels."""
        readings = column_readings(labels)
        best: Matches = {}
        problems: list[Problem] = []
        chosen = readings[0]
        for hours in self._readings:
            options = [self._matches(labels, stamps, hours) for stamps in readings]
            most = max(options, key=len)
            if len(most) > len(best):
                best, chosen = most, readings[options.index(most)]
                tied = len(options) == 2 and len(options[0]) == len(options[1]) and len(self._readings) == 1
                problems = list(_either_order(table, *options)) if tied else []
        unmatched_by_name = {label: member for label, member in best.items() if names.key(label) not in self._keys}
        stamps = dict(zip(labels, chosen, strict=True))
        return unmatched_by_name, [*problems, *self._other_time_zone(table, best, stamps)]

    def _matches(self, labels: Sequence[object], stamps: Stamps, hours: Stamps) -> Matches:
        """Where only one side has offsets, the other shows the same clock; or else UTC, if more labels match so."""
        listed = [(stamp, member) for stamp, member in zip(hours, self._members, strict=True) if stamp]
        given = [(stamp, label) for stamp, label in zip(stamps, labels, strict=True) if stamp]
        at_instant = {stamp.instant: member for stamp, member in reversed(listed)}
        by_instant = {label: at_instant[stamp.instant] for stamp, label in given if stamp.instant in at_instant}
        if all(any(stamp.offset is not None for stamp, _ in side) for side in (listed, given)):
            return by_instant
        at_clock = {stamp.clock: member for stamp, member in reversed(listed)}
        by_clock = {}
        for stamp, label in given:
            if (first := at_clock.get(stamp.clock)) is not None and (first in self._second_of or not stamp.second):
                by_clock[label] = self._second_of[first] if stamp.second else first
        has_offsets = any(stamp.offset for stamp, _ in (*listed, *given))
        return by_instant if has_offsets and len(by_instant) == len(given) > len(by_clock) else by_clock

    def _other_time_zone(self, table: Table, matches: Matches, stamps: dict[object, Stamp | None]) -> Iterator[Problem]:
        for label, member in matches.items():
            stamp = stamps[label]
            if stamp is None or stamp.offset is None or member in self._second_of:
                continue
            instant, sheet = self._instants.setdefault(member, (stamp.instant, table.sheet))
            if instant != stamp.instant:
                message = (
                    f"{quoted(label)} is read as the hour {quoted(member)}, but on {sheet} that hour is another "
                    f"instant, {instant:%H:%M} UTC. Hours does not say its time zone, so the series are shifted "
                    "against each other. Give the stamps on Hours their offset, such as +01:00."
                )
                yield warning("time-zone", table.cell(_first_row(table, label), "hour"), message)
                return


def _swapped_dates(table: Table) -> Iterator[Problem]:
    labels = table.rows["hour"].dropna().unique().tolist()
    dates = [label for label in labels if isinstance(label, datetime) and label.day != label.month]
    is_mixed = dates and any(isinstance(label, str) and label != EVERY for label in labels)
    if is_mixed and has_swapped_dates(labels, column_readings(labels)[0]):
        message = (
            f"This date is {dates[0].day} {dates[0]:%B}, but its place among the others suggests that Excel swapped "
            "day and month when the stamps were pasted. Format the column as Text, and paste them again."
        )
        yield warning("swapped-dates", table.cell(_first_row(table, dates[0]), "hour"), message)


def _either_order(table: Table, one: Matches, other: Matches) -> Iterator[Problem]:
    if doubtful := [label for label in one if label in other and one[label] != other[label]]:
        label = doubtful[0]
        message = (
            f"{quoted(label)} could be {quoted(one[label])} or {quoted(other[label])}, and Hours has both. "
            "Write the year first, as in 2030-06-01 00:00."
        )
        rows = table.rows.index[table.rows["hour"].isin(doubtful)]
        yield grouped(error, "ambiguous-date", table.cells(rows, "hour"), message)


def _first_row(table: Table, hour: object) -> str:
    return next(str(label) for label, found in table.rows["hour"].items() if found == hour)
