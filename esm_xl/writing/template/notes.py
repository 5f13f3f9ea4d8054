"""Tells what the user typed on a sheet from what a template put there."""

from esm_xl.data.document import Table
from esm_xl.schema import PARAMETERS

BACK_LINK = "Back to Start"
SEPARATOR = "   ·   "


def users_notes(table: Table | None) -> list[str]:
    """Without the lines that a template put above the header, which the current one writes anew."""
    notes = list(table.notes) if table else []
    ours = table and len(notes) > 2 and notes[0] == f"{table.name}  {BACK_LINK}" and SEPARATOR in notes[2]
    return notes[3:] if ours else notes


def holds_data(table: Table) -> bool:
    """Values, members or notes. The names in a line that was only laid out are none."""
    typed = table.rows[["value", *table.own_columns]] if table.name in PARAMETERS else table.rows
    return bool(typed.notna().to_numpy().any() or users_notes(table))
