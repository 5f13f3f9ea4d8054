"""The sheet names and headers that mean something, by their folded spelling."""

from esm_xl.data.names import fold
from esm_xl.schema import PARAMETERS, SET_OF_INDEX, SETS
from esm_xl.schema.sets import ACCEPTED_WARNINGS, SCENARIOS

LISTS = {**SETS, SCENARIOS.name: SCENARIOS, ACCEPTED_WARNINGS.name: ACCEPTED_WARNINGS}

SHEET_NAMES = {fold(name): name for name in ("Settings", *LISTS, *PARAMETERS)}

INDEX_NAMES = {fold(index): index for index in SET_OF_INDEX}

OWN_COLUMNS = frozenset({"unit", "note", "notes", "comment", "source", "description"})

TOTALS = frozenset({"total", "totals", "subtotal", "sum", "average", "mean", "gesamt", "insgesamt", "summe", "totale"})

COLUMN_NAMES = frozenset(
    {"setting", "value", "scenario", *INDEX_NAMES, *OWN_COLUMNS}
    | {fold(column.name) for declared in LISTS.values() for column in declared.columns}
)

LOST_READING = " For a lost reading, type an estimate from the hours around it: an empty cell would count as 0."
"""Ends each message about a bad cell of an hourly series."""
