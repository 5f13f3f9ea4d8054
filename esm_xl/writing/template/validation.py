"""What Excel checks while the user types."""

import math
import re
from typing import Any

from esm_xl.schema import SET_OF_INDEX
from esm_xl.schema.declarations import Range
from esm_xl.writing.book import MOST_ROWS

Rule = dict[str, Any]

_ROOM_FOR_NAMES, _ROOM_FOR_HOURS = 5_000, 110_000
"""Rows that a dropdown's list may grow by."""
_LIKE_A_VALUE = re.compile(r"[=+\-@]|[\d.,:/%()$eE\s+-]*\d[\d.,:/%()$eE\s+-]*$")
_PLAIN_WHOLE_NUMBER = re.compile(r"0|[1-9]\d{0,10}")


def list_name(index: str) -> str:
    return f"{SET_OF_INDEX[index].name if index in SET_OF_INDEX else 'Scenarios'}_list"


def growing_list(sheet: str, header_row: int, members: int) -> str:
    """Column A from below the header, whose row counts from 1, to its last filled cell.

    MATCH with a text that sorts last would be quicker, but no text does in every script.
    """
    column, header = f"{sheet}!$A:$A", f"ROW({sheet}!$A${header_row})"
    room = _ROOM_FOR_HOURS if sheet == SET_OF_INDEX["hour"].name else _ROOM_FOR_NAMES
    searched = f"{sheet}!$A$1:$A${min(members + room, MOST_ROWS)}"
    last_filled = f'SUMPRODUCT(MAX(({searched}<>"")*ROW({searched})))'
    return f"=INDEX({column},{header}+1):INDEX({column},MAX({header}+1,{last_filled}))"


def changes_when_typed(name: object) -> bool:
    """Whether Excel might take this name for a number, a date or a formula, as it does 01 and 1-2."""
    text = str(name)
    return bool(_LIKE_A_VALUE.match(text)) and not _PLAIN_WHOLE_NUMBER.fullmatch(text)


def member_rule(index: str) -> Rule:
    """A dropdown that refuses nothing, since * and years between planning years are allowed too."""
    return {"validate": "list", "source": f"={list_name(index)}", "show_error": False}


def unknown_member(index: str, corner: str) -> str:
    """Compares texts, since COUNTIF would take ~PV and <5 MW for patterns, and 1 for 01."""
    matches = f'SUMPRODUCT(--({list_name(index)}&""={corner}&""))'
    return f'=IF(OR({corner}="",{corner}="*"),FALSE,{matches}=0)'


def choice_rule(choices: tuple[str, ...]) -> Rule:
    return {"validate": "list", "source": list(choices), "error_message": f"Pick one of: {', '.join(choices)}."}


def range_rule(allowed: Range, corner: str) -> Rule:
    """`corner` is the first cell that the rule applies to."""
    if allowed.tag:
        return {**choice_rule(("yes", "no")), "error_type": "warning"}
    tests = [f"ISNUMBER({corner})"]
    if math.isfinite(allowed.low):
        tests.append(f"{corner}{'>' if allowed.low_open else '>='}{allowed.low:g}")
    if math.isfinite(allowed.high):
        tests.append(f"{corner}{'<' if allowed.high_open else '<='}{allowed.high:g}")
    if allowed.whole:
        tests.append(f"{corner}=INT({corner})")
    test = f"AND({','.join(tests)})"
    if allowed.unlimited:
        test = f'OR({test},{corner}="unlimited",{corner}="inf")'
    percent = " For per cent, type the % sign." if allowed.fraction else ""
    message = f"The value must be {allowed}.{percent}"
    return {"validate": "custom", "value": f"={test}", "error_title": "Out of range", "error_message": message}
