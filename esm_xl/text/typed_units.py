"""Units as people type them, such as USD/kW or M€ per GW, in a form that can be compared."""

import re
from collections import Counter
from dataclasses import dataclass

_PREFIXES = {"": 1.0, "k": 1e3, "m": 1e6, "g": 1e9, "t": 1e12, "p": 1e15, "e": 1e18}
_MULTIPLES = {"thousand": 1e3, "k": 1e3, "000": 1e3, "1000": 1e3, "billion": 1e9, "bn": 1e9, "b": 1e9, "mrd": 1e9}
_MULTIPLES |= dict.fromkeys(("million", "millions", "mio", "mill", "mn", "mm", "m"), 1e6)
_WATT_HOURS = {"wh": 1.0, "j": 1 / 3600, "toe": 11.63e6}
_SYMBOLS = {"€": "eur", "euro": "eur", "euros": "eur", "£": "gbp", "us$": "usd", "₹": "inr"}
_CURRENCIES = "usd eur gbp chf jpy cny inr aud cad nzd brl mxn zar sek nok dkk pln czk krw idr kes ngn vnd thb php"
_PLAIN = {
    "g": ("mass", 1e-6), "kg": ("mass", 1e-3), "lb": ("mass", 4.536e-4), "kt": ("mass", 1e3), "mt": ("mass", 1e6),
    "gt": ("mass", 1e9), "mmbtu": ("energy", 293_071.0), "btu": ("energy", 0.293_071), "km": ("length", 1.0),
    **dict.fromkeys(("t", "ton", "tons", "tonne", "tonnes"), ("mass", 1.0)),
    **dict.fromkeys(("mi", "mile", "miles"), ("length", 1.609)),
    **dict.fromkeys(("h", "hr", "hrs", "hour", "hours"), ("time", 1.0)),
    **dict.fromkeys(("min", "minute", "minutes"), ("time", 1 / 60)),
    **dict.fromkeys(("day", "days"), ("time", 24.0)),
    **dict.fromkeys(("month", "months"), ("time", 730.0)),
    **dict.fromkeys(("a", "y", "yr", "yrs", "year", "years", "annum"), ("time", 8760.0)),
}  # fmt: skip
_QUALIFIER = re.compile(
    r"_?co[2₂](-?eq?)?|(?<![0-9])(19|20)\d\d|\b(in|out|of|input|output|real|net|el|th|[lh]hv|fuel)\b"
)


@dataclass(frozen=True)
class Unit:
    size: float
    """In watts, watt-hours, tonnes, km, hours and whole units of money."""
    dimensions: frozenset[tuple[str, int]]
    currency: str | None = None
    """None if there is none, or only a $, which many currencies share."""


def parse_unit(text: str, own_currency: str = "") -> Unit | None:
    """None unless every word is understood. "Per year" is left out, as people often do."""
    spelt = _QUALIFIER.sub(" ", text.casefold().replace("p.a.", "/a"))
    size, currency = 1.0, None
    dimensions: Counter[str] = Counter()
    for place, part in enumerate(re.split(r"/|\bper\b", spelt)):
        exponent = -1 if place else 1
        for word in re.findall(r"[^\s()\[\]*·.,'_-]+", part):
            if (found := _word(word, own_currency.casefold())) is None:
                return None
            dimension, factor, code = found
            if (dimension, factor) == _PLAIN["year"] and (place or dimensions):
                continue
            size *= factor**exponent
            dimensions[dimension] += exponent
            currency = code or currency
    dimensions.pop("", None)
    if not dimensions:
        return None
    return Unit(size, frozenset((name, power) for name, power in dimensions.items() if power), currency)


def _word(word: str, own_currency: str) -> tuple[str, float, str | None] | None:
    """Its dimension, its size and its currency."""
    if word in _PLAIN:
        return (*_PLAIN[word], None)
    if word in _MULTIPLES:
        return "", _MULTIPLES[word], None
    if metric := re.fullmatch(r"([kmgtpe]?)(wh|j|toe|w)(?:e|el|th|p|ac|dc)?", word):
        prefix, base = _PREFIXES[metric[1]], metric[2]
        return ("power", prefix, None) if base == "w" else ("energy", prefix * _WATT_HOURS[base], None)
    if word in ("ct", "cent", "cents", "¢"):
        return "money", 0.01, None
    for multiple, factor in {"": 1.0, **_MULTIPLES}.items():
        for name in (word.removeprefix(multiple), word.removesuffix(multiple)):
            code = _SYMBOLS.get(name, name)
            if code == "$" or code in _CURRENCIES.split() or (code and code == own_currency):
                return "money", factor, None if code == "$" else code
    return None
