"""How large an input may be. Past these, it is refused before memory is spent on it."""

from esm_xl.data.problems import InputError, Place, error

UNPACKED_BYTES = 300_000_000
CELLS = 5_000_000
"""Filled cells, in all sheets together."""
SHEET_AREA = 10_000_000
"""Rows times columns, up to a sheet's furthest filled cell."""
PARAMETER_VALUES = 2_000_000
"""Values of one parameter that has no hour index, with every `*` expanded."""
HOURLY_FLOWS = 20_000_000
"""Years times hours times the outputs, inputs, balances, storage flows and routes of all regions."""


def enforce(found: int, limit: int, what: str, fix: str, place: Place = None) -> None:
    if found > limit:
        raise InputError([error("too-large", place, f"{what}: {found:,}, and the limit is {limit:,}. {fix}")])
