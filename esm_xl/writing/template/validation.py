"""The rules by which Excel checks a cell while the user types."""

import math
import re
from collections.abc import Sequence
from typing import Any

from esm_xl.schema.declarations import Range

Rule = dict[str, Any]

_LIKE_A_VALUE = re.compile(r"[=+\-@]|[\d.,:/%()$eE\s+-]*\d[\d.,:/%()$eE\s+-]*$")
_PLAIN_WHOLE_NUMBER = re.compile(r"0|[1-9]\d{0,10}")


def changes_when_typed(name: object) -> bool:
    """Whether Excel might take this name for a number, a date or a formula, as it does 01 and 1-2."""
    text = str(name)
    return bool(_LIKE_A_VALUE.match(text)) and not _PLAIN_WHOLE_NUMBER.fullmatch(text)


def list_rule(list_name: str) -> Rule:
    """A dropdown that refuses nothing, since * and years between planning years are allowed too."""
    return {"validate": "list", "source": f"={list_name}", "show_error": False}


def unknown_member(corner: str, list_names: Sequence[str], also: Sequence[str]) -> str:
    """Compares texts, since COUNTIF would take ~PV and <5 MW for patterns, and 1 for 01."""
    allowed = ",".join(f'{corner}="{text}"' for text in also)
    matches = "+".join(f'SUMPRODUCT(--({name}&""={corner}&""))' for name in list_names)
    return f"=IF(OR({allowed}),FALSE,{matches}=0)"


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
