"""What Excel checks while the user types."""

import math
from typing import Any

from esm_xl.schema import SET_OF_INDEX
from esm_xl.schema.declarations import Range

Rule = dict[str, Any]


def list_name(index: str) -> str:
    return f"{SET_OF_INDEX[index].name if index in SET_OF_INDEX else 'Scenarios'}_list"


def growing_list(sheet: str, first_row: int) -> str:
    """Column A below the header. It uses whole columns, which survive added and deleted rows."""
    column, header = f"{sheet}!$A:$A", f"ROW({sheet}!$A${first_row})"
    last = f'IFERROR(MATCH(REPT("z",50),{column}),0),IFERROR(MATCH(1E+99,{column}),0)'
    return f"=INDEX({column},{header}+1):INDEX({column},MAX({header}+1,{last}))"


def member_rule(index: str) -> Rule:
    """A dropdown that refuses nothing, since * and years between planning years are allowed too."""
    return {"validate": "list", "source": f"={list_name(index)}", "show_error": False}


def unknown_member(index: str, corner: str) -> str:
    return f'=AND({corner}<>"",{corner}<>"*",COUNTIF({list_name(index)},{corner})=0)'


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
