"""The Calendar sheet: the order in which the periods of Hours make up a year."""

from collections.abc import Iterator

import numpy as np

from esm_xl.checks.findings import Findings, keys_of
from esm_xl.checks.records import record_rules, valid_records
from esm_xl.checks.schemas import TableRules
from esm_xl.checks.sets import Sets
from esm_xl.data import names
from esm_xl.data.document import Document, Table
from esm_xl.data.problems import Problem, error, grouped
from esm_xl.data.records import Calendar
from esm_xl.schema.records import CALENDAR
from esm_xl.text.wording import figure, listing, quoted

_TOLERANCE = 1e-4
"""Repeats may be typed with a few digits. Within this share they are scaled to their period's weight."""


def calendar_rules(table: Table, sets: Sets) -> TableRules:
    return record_rules(table, CALENDAR, {}, sets)


def check_calendar(document: Document, sets: Sets, findings: Findings) -> Calendar:
    """Adds the indices period and calendar to the sets. With no sheet, each period has one row."""
    first_hours = np.unique(sets.run, return_index=True)[1]
    times_a_year = (sets.weight / sets.duration)[first_hours]
    sets.members["period"] = [sets.period_labels[hour] for hour in first_hours.tolist()]
    sets.cells["period"] = [sets.cells["hour"][hour] for hour in first_hours.tolist()]

    calendar, cells = Calendar(np.arange(len(first_hours)), times_a_year), sets.cells["period"]
    table = document.tables.get(CALENDAR.name)
    if table is not None and findings.damaged.isdisjoint((CALENDAR.name, "Hours")):
        rows = valid_records(table, CALENDAR, calendar_rules(table, sets), findings)
        rows = rows[~np.isin(keys_of(rows["period"]), list(sets.periods_switched_off))]
        places = {names.key(label): place for place, label in enumerate(sets.members["period"])}
        periods = np.array([places.get(key, -1) for key in keys_of(rows["period"])], dtype=int)
        typed = Calendar(periods, rows["repeats"].astype(float).fillna(1.0).to_numpy())
        if len(rows) and table.name not in findings.damaged:
            findings.add(table.name, *_problems(table, rows.index.to_numpy(), typed, times_a_year, sets))
        if len(rows) and table.name not in findings.damaged:
            # Otherwise a store would gain or lose energy by the rounding.
            exact = typed.repeats * (times_a_year / np.bincount(periods, typed.repeats))[periods]
            calendar, cells = Calendar(periods, exact), table.cells(rows.index)
    sets.members["calendar"] = list(range(1, len(cells) + 1))
    sets.cells["calendar"] = cells
    return calendar


def _problems(
    table: Table, labels: np.ndarray, calendar: Calendar, times_a_year: np.ndarray, sets: Sets
) -> Iterator[Problem]:
    periods = sets.members["period"]
    keys = [names.key(period) for period in periods]
    if twice := [place for place, key in enumerate(keys) if key in keys[:place]]:
        message = (
            f"The period {quoted(periods[twice[0]])} starts again here, so the Calendar cannot tell which is meant. "
            "Keep each period's hours together, under a label of its own."
        )
        yield error("bad-calendar", sets.cells["period"][twice[0]], message)
    elif (unknown := calendar.periods < 0).any():
        known = f"Its periods are {listing(periods)}." if any(periods) else "It has no period column yet."
        message = f"{quoted(table.rows['period'][labels[unknown][0]])} is no period of the Hours sheet. {known}"
        yield grouped(error, "unknown-name", table.cells(labels[unknown]), message)
    else:
        totals = np.bincount(calendar.periods, calendar.repeats, len(periods))
        for place in np.flatnonzero(np.abs(totals / times_a_year - 1) > _TOLERANCE).tolist()[:5]:
            own = table.cells(labels[calendar.periods == place], "repeats" if "repeats" in table.columns else None)
            message = (
                f"The repeats of {quoted(periods[place])} add up to {figure(totals[place])}, but on Hours its weight / "
                f"duration is {figure(times_a_year[place])}. Change one of them, so that they agree."
            )
            yield error("bad-calendar", own[0] if own else table.sheet, message, own[1:])
