"""The lines that `template --from` lays out to be filled in."""

import math
from collections.abc import Mapping, Sequence
from itertools import islice, product

from esm_xl.data import names
from esm_xl.data.document import EVERY, Document
from esm_xl.data.vocabulary import OPTIONAL_INDICES
from esm_xl.schema.declarations import Parameter, Topic
from esm_xl.writing.template.arrangement import Arrangement, Line, Members, as_left_out

_MOST_BLANK_LINES = 50_000


def blank_lines(declared: Parameter, document: Document, members: Members, arrangement: Arrangement) -> list[Line]:
    """A line for each combination of members that no line covers yet."""
    leading = arrangement.leading
    if declared.name == "MaxTradeCapacity":
        combinations = _linked_routes(document, leading)
    else:
        combinations = _usual_combinations(declared, members, leading)
    base = [line for line in arrangement.lines if line.named.get("scenario") is None]
    # In a wide hourly table, a row for all hours of one technology says nothing about the others.
    if "hour" in leading:
        base = [line for line in base if line.named["hour"] != EVERY]
    spelt_out = [index for index in leading if any(named[index] not in (EVERY, None) for named in combinations)]
    present = {tuple(names.key(line.named[index]) for index in spelt_out) for line in base}

    def is_covered(named: Mapping[str, object]) -> bool:
        itself_or_all = [(names.key(named[index]), EVERY) for index in spelt_out]
        return not present.isdisjoint(product(*itself_or_all))

    return [Line(named) for named in combinations if not is_covered(named)]


def _linked_routes(document: Document, leading: Sequence[str]) -> list[dict[str, object]]:
    """Both directions of every link."""
    links = document.tables.get("Links")
    routes = []
    for start, end, fuel in links.rows[list(leading)].dropna().to_numpy().tolist() if links else []:
        routes += [(start, end, fuel), (end, start, fuel)]
    return [dict(zip(leading, route, strict=True)) for route in dict.fromkeys(routes)]


def _usual_combinations(declared: Parameter, members: Members, leading: Sequence[str]) -> list[dict[str, object]]:
    choices = [members[index] if _is_spelt_out(declared, index, leading) else [as_left_out(index)] for index in leading]
    if math.prod(map(len, choices)) > _MOST_BLANK_LINES:
        choices = [members[index] if index == "hour" else [as_left_out(index)] for index in leading]
    combinations = islice(product(*choices), _MOST_BLANK_LINES)
    return [dict(zip(leading, combination, strict=True)) for combination in combinations]


def _is_spelt_out(declared: Parameter, index: str, leading: Sequence[str]) -> bool:
    """Whether people usually give this index member by member, and not as *."""
    if index in OPTIONAL_INDICES or (index == "hour" and declared.topic == Topic.MARKETS):
        return False
    if index == "year":
        return len(leading) == 1
    if index == "fuel":
        return "storage" not in leading
    if index == "region" and {"technology", "storage"} & set(leading):
        return declared.topic != Topic.RULES and "{currency}" not in declared.unit
    return True
