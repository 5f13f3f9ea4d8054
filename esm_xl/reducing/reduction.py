"""A document on typical days."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from esm_xl.data.document import Document
from esm_xl.data.inputs import Inputs
from esm_xl.data.problems import Cell, InputError, Problem, error
from esm_xl.reducing.critical_days import critical_days
from esm_xl.reducing.grouping import choose_days
from esm_xl.reducing.hourly_sheets import CheckedScenario, on_typical_days
from esm_xl.reducing.long_storage import storage_tables
from esm_xl.reducing.series import HOURLY, Series, distinct_series
from esm_xl.reducing.time_sheets import calendar_table, hours_table
from esm_xl.reducing.typical_days import TypicalDays
from esm_xl.reducing.year import full_year
from esm_xl.schema.records import CALENDAR


@dataclass(frozen=True)
class Reduction:
    document: Document
    typical: TypicalDays
    full: Inputs
    """Base, on the full year."""
    series: Sequence[Series]
    """Those of the full year, from which the days were chosen."""
    changes: Sequence[Problem]
    """What was changed beside the hours, as warnings."""
    notes_left_out: dict[Cell, str]
    """The user's notes that stood only in rows for other days, each text once."""


def reduce_document(document: Document, scenarios: Sequence[CheckedScenario], days: int) -> Reduction:
    """`document` is in format 2, and Base is the first scenario. Raises InputError unless it has a full year."""
    all_inputs = [scenario.inputs for scenario in scenarios]
    base = all_inputs[0]
    year = full_year(base)
    if days > year.days:
        message = f"The year has {year.days} days, so it cannot have {days:,} typical ones. Ask for fewer, such as 16."
        raise InputError([error("too-many-days", None, message)])
    series = distinct_series(all_inputs)
    most_critical = min(max(2, math.ceil(days / 3)), days - 1)
    typical = choose_days(series, year, critical_days(all_inputs, year, most_critical), days)

    tables = dict(document.tables)
    tables["Hours"] = hours_table(tables["Hours"], base, typical)
    tables[CALENDAR.name] = calendar_table(tables.get(CALENDAR.name), typical)
    tables |= {name: on_typical_days(tables[name], scenarios, typical) for name in HOURLY if name in tables}
    for_storage, changes = storage_tables(tables, all_inputs)
    reduced = replace(document, tables=tables | for_storage)
    return Reduction(reduced, typical, base, series, changes, _notes_left_out(document, reduced))


def _notes_left_out(full: Document, reduced: Document) -> dict[Cell, str]:
    notes = {}
    for name, table in full.tables.items():
        for column in table.own_columns:
            written = table.rows[column].dropna()
            kept = reduced.tables[name].rows.get(column, [])
            for label, note in written[~written.isin(kept)].drop_duplicates().items():
                notes[table.cell(str(label), column)] = str(note)
    return notes
