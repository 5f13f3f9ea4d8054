"""Numbers and lists as they read in messages."""

import math
from collections.abc import Sequence


def figure(value: float, digits: int = 6) -> str:
    """1,234,567 or 0.0125: grouped, without dust, and with no exponent at everyday sizes."""
    if math.isinf(value):
        return "unlimited"
    if value == 0:
        return "0"
    if math.isnan(value) or not 1e-6 <= abs(value) < 1e18:
        return f"{value:.{digits}g}"
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(value))))
    text = f"{value:,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def per_cent(share: float) -> str:
    """In whole numbers, unless that would turn a part into none or all."""
    near_an_end = 1e-6 < min(abs(share), abs(1 - share)) < 0.005
    if near_an_end and share > 0.5:
        return "just over 100%" if share > 1 else "over 99%"
    return f"{figure(100 * share, 1)}%" if near_an_end else f"{round(100 * share):,}%"


def listing(items: Sequence[object], most: int = 5, last: str = "and") -> str:
    """A, B and C; or A, B and 7 more."""
    words = [str(item) for item in items[:most]]
    if len(items) > most:
        words.append(f"{len(items) - most:,} more")
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else "".join(words)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def quoted(value: object) -> str:
    text = " ".join(str(value).splitlines())
    return f"'{text[:57]}...'" if len(text) > 60 else f"'{text}'"
