"""What a sweep varies: the meaning of --set and --scale."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from esm_xl.checks import Variation, choice_fault, range_advice
from esm_xl.data import names
from esm_xl.data.inputs import indices_of
from esm_xl.reading import readings
from esm_xl.schema import PARAMETERS, SETTINGS, declaration
from esm_xl.schema.fields import PLANT_CAPACITY
from esm_xl.text.wording import listing, quoted

MOST_RUNS = 2000

Values = str | float | Iterable[str | float]

_OPTION = re.compile(r"\s*(?P<name>[^\[=]+?)\s*(?:\[(?P<filter>.*)\])?\s*=(?P<values>[^=\]]+)", re.DOTALL)
_FIXED = ("FormatVersion", "UnknownNames")
_WORDS = {"inf": math.inf, "unlimited": math.inf, "yes": 1.0, "no": 0.0}


class BadVariation(ValueError):
    pass


def parse_variations(sets: Sequence[str], scales: Sequence[str]) -> list[Variation]:
    variations = [_parse(text, False) for text in sets] + [_parse(text, True) for text in scales]
    if len(set(map(_subject, variations))) < len(variations):
        raise BadVariation("The same thing is varied twice. Put all its values in one option.")
    return variations


def as_options(values_by_name: Mapping[str, Values] | None) -> list[str]:
    """Python's arguments, as they would be typed after --set or --scale."""
    return [f"{name}={_as_text(values)}" for name, values in (values_by_name or {}).items()]


def _as_text(values: Values) -> str:
    if isinstance(values, bool):
        return "yes" if values else "no"
    return ",".join(map(_as_text, values)) if np.iterable(values) and not isinstance(values, str) else str(values)


def _subject(variation: Variation) -> object:
    members = frozenset((index, names.key(member)) for index, member in variation.where.items())
    return variation.name, members, variation.scales


def _parse(text: str, scales: bool) -> Variation:
    match = _OPTION.fullmatch(text)
    if not match:
        raise BadVariation(f"{quoted(text)} is not of the form NAME=VALUES or NAME[index=member]=VALUES.")
    variable = [name for name, setting in SETTINGS.items() if (setting.range or setting.choices) and name not in _FIXED]
    known = {names.fold(name): name for name in (*variable, *PARAMETERS, PLANT_CAPACITY.name)}
    if (name := known.get(names.fold(match["name"]))) is None:
        meant = names.nearest(match["name"], known.values())
        hint = f" Did you mean {meant}?" if meant else ""
        raise BadVariation(f"{quoted(match['name'])} is no setting or parameter that can be swept.{hint}")
    values = (
        _choices(name, match["values"], scales)
        if declaration(name).range is None
        else _numbers(name, match["values"], scales)
    )
    return Variation(name, _filter(name, match["filter"] or ""), tuple(dict.fromkeys(values)), scales)


def _filter(name: str, text: str) -> dict[str, str]:
    indices, where = {names.fold(index): index for index in indices_of(name)}, {}
    for part in filter(str.strip, re.split(r",(?=\s*\w+\s*=)", text)):
        typed, equals, member = part.partition("=")
        index = indices.get(names.fold(typed))
        if not equals or index is None or index in where:
            has = f"Its indices are {listing(list(indices.values()))}" if indices else "It has no indices"
            raise BadVariation(
                f"{quoted(part)} is no filter for {name}. {has}; name each at most once, as index=member."
            )
        where[index] = member.strip()
    return where


def _choices(name: str, text: str, scales: bool) -> list[float | str]:
    if scales:
        raise BadVariation(f"{name} is not a number, and cannot be scaled. Use --set.")
    spellings = {names.fold(choice): choice for choice in SETTINGS[name].choices}
    values: list[float | str] = [spellings.get(names.fold(part), part) for part in text.split(",")]
    if fault := next(filter(None, (choice_fault(SETTINGS[name], value) for value in values)), None):
        raise BadVariation(fault)
    return values


def _numbers(name: str, text: str, scales: bool) -> list[float | str]:
    values: list[float] = []
    for part in text.split(","):
        numbers = [_WORDS.get(names.key(piece), readings(piece).point) for piece in part.split(":")]
        match numbers:
            case [float(value)]:
                values.append(value)
            case [float(first), float(last), float(count)] if (
                count.is_integer() and 2 <= count <= MOST_RUNS and math.isfinite(first + last)
            ):
                values += [float(f"{value:.10g}") for value in np.linspace(first, last, int(count))]
            case _:
                raise BadVariation(
                    f"{quoted(part)} is no number. Type a list such as 0.8,1.2, or a range such as 0.5:1.5:5 "
                    "(from, to, how many)."
                )
    allowed = declaration(name).range
    assert allowed
    for value in values:
        if scales and not math.isfinite(value):
            raise BadVariation("A factor must be a finite number.")
        if not scales and not allowed.admits(np.array(value)):
            raise BadVariation(range_advice(name, value, allowed).partition(" Correct it")[0])
    return list(values)
