"""Numbers stored as text, in any common locale."""

import re
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from esm_xl.data.names import trim

_PLAIN_CHARACTERS = str.maketrans(
    {"−": "-", "–": "-", "‑": "-", "－": "-", "％": "%", "٪": "%", "．": ".", "，": ",", "٫": ".", "’": "'", "ʼ": "'"}
    | dict.fromkeys("\u00a0\u2007\u2009\u202f", " ")
    | {chr(zero + digit): str(digit) for zero in (0x660, 0x6F0, 0x966, 0xFF10) for digit in range(10)}
)
_CURRENCY = "[$€£¥₹]"
_NUMBER = re.compile(
    rf"(?P<sign>[+-]?) ?(?:{_CURRENCY} ?(?P<inner>-?))?(?P<digits>[0-9.,](?:[0-9., ']*[0-9.,])?)"
    rf"(?:[eE](?P<exponent>[+-]?[0-9]{{1,3}}))? ?(?:(?P<percent>%)|{_CURRENCY})?"
)


def _digits_pattern(mark: str, other: str) -> re.Pattern[str]:
    group = f"[{other} ']"
    western = rf"[1-9][0-9]{{0,2}}(?P<group>{group})[0-9]{{3}}(?:(?P=group)[0-9]{{3}})*"
    indian = r"|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}" if mark == "." else ""
    return re.compile(rf"(?P<whole>{western}{indian}|[0-9]*)(?:[{mark}](?P<fraction>[0-9]*))?")


_DIGITS = {".": _digits_pattern(".", ","), ",": _digits_pattern(",", ".")}


class Readings(NamedTuple):
    """What a text means with a decimal point and with a decimal comma; None where it is no number."""

    point: float | None
    comma: float | None


def readings(text: str) -> Readings:
    text = trim(text.translate(_PLAIN_CHARACTERS)).removeprefix("'")
    if text.startswith("(") and text.endswith(")"):
        text = f"-{text[1:-1].strip()}"
    elif text.startswith("%"):
        text = f"{text[1:].strip()}%"
    match = _NUMBER.fullmatch(text)
    if not match or (match["sign"] and match["inner"]):
        return Readings(None, None)
    return Readings(_read(match, "."), _read(match, ","))


def _read(number: re.Match[str], mark: str) -> float | None:
    digits = _DIGITS[mark].fullmatch(number["digits"])
    # Nobody groups the thousands of a mantissa.
    if not digits or not (digits["whole"] or digits["fraction"]) or (number["exponent"] and digits["group"]):
        return None
    whole = re.sub("[^0-9]", "", digits["whole"])
    exponent = int(number["exponent"] or 0) - (2 if number["percent"] else 0)
    sign = number["sign"] or number["inner"] or ""
    return float(Decimal(f"{sign}{whole or 0}.{digits['fraction'] or 0}e{exponent}"))


class AmbiguousNumber(ValueError):
    """Such as 1,234, where nothing says whether that is a thousand or one."""

    def __init__(self, found: Readings) -> None:
        super().__init__(found)
        self.found = found


class NumberStyle:
    """Reads text as numbers. What 1,234 and 1.234 mean is decided by the texts that can be read only one way."""

    def __init__(self, texts: Iterable[str]) -> None:
        self._readings = {text: readings(text) for text in texts}
        found = self._readings.items()
        self.point_example = next((text for text, (point, comma) in found if comma is None and point is not None), None)
        self.comma_example = next((text for text, (point, comma) in found if point is None and comma is not None), None)

    @property
    def has_evidence(self) -> bool:
        return self.point_example is not None or self.comma_example is not None

    def could_be_thousands(self, text: str) -> bool:
        """Whether a text that can be read is read with a decimal mark that could also group thousands."""
        point, comma = self._readings.get(text) or readings(text)
        return point is not None and comma is not None and point != comma and self.read(text) == min(point, comma)

    def read(self, text: str) -> float | None:
        """None for what is no number."""
        point, comma = found = self._readings.get(text) or readings(text)
        if point is None or comma is None or point == comma:
            return comma if point is None else point
        if self.comma_example is None and (self.point_example is not None or abs(point) < abs(comma)):
            return point
        if self.comma_example is not None and self.point_example is None:
            return comma
        raise AmbiguousNumber(found)
