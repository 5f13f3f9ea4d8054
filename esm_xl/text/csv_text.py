"""Text in CSV files that a spreadsheet would run as a formula is guarded by an apostrophe, which reading removes."""

import re

_RISKY = re.compile(r"'*[\s]*[=+\-@]|'*[\t\r]")


def guard(text: str) -> str:
    return f"'{text}" if _RISKY.match(text) else text


def unguard(text: str) -> str:
    return text[1:] if text.startswith("'") and _RISKY.match(text) else text
