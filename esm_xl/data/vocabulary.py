"""The sheet names and headers that mean something, by their folded spelling."""

from esm_xl.data.names import fold
from esm_xl.schema import PARAMETERS, SET_OF_INDEX, SETS
from esm_xl.schema.records import RECORDS
from esm_xl.schema.sets import ACCEPTED_WARNINGS, SCENARIOS

LISTS = {**SETS, SCENARIOS.name: SCENARIOS, **RECORDS, ACCEPTED_WARNINGS.name: ACCEPTED_WARNINGS}

SHEET_NAMES = {fold(name): name for name in ("Settings", *LISTS, *PARAMETERS)}

INDEX_NAMES = {fold(index): index for index in SET_OF_INDEX}

OPTIONAL_INDICES = ("mode", "emission")
"""Their cells may be empty: that means every mode, and the first emission."""

NEEDS_FORMAT_2 = "To use it as esm-xl's, set FormatVersion to 2 on Settings."

OWN_COLUMNS = frozenset({"unit", "note", "notes", "comment", "source", "description"})

TOTALS = frozenset({"total", "totals", "subtotal", "sum", "average", "mean", "gesamt", "insgesamt", "summe", "totale"})

COLUMN_NAMES = frozenset(
    {"setting", "value", "scenario", *INDEX_NAMES, *OWN_COLUMNS}
    | {fold(column.name) for declared in LISTS.values() for column in declared.columns}
)

LOST_READING = " For a lost reading, type an estimate from the hours around it: an empty cell would count as 0."
"""Ends each message about a bad cell of an hourly series."""


def sheets_in(version: int) -> dict[str, str]:
    """Those of SHEET_NAMES that a format has."""
    since = {name: listed.since for name, listed in LISTS.items()}
    since |= {name: parameter.since for name, parameter in PARAMETERS.items()}
    return {key: name for key, name in SHEET_NAMES.items() if since.get(name, 1) <= version}


def indices_in_format(version: int) -> dict[str, str]:
    return {key: index for key, index in INDEX_NAMES.items() if SET_OF_INDEX[index].since <= version}
