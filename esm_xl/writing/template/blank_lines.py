"""The lines that `template --from` lays out to be filled in."""

import math
from collections.abc import Mapping, Sequence
from itertools import islice, product

from esm_xl.data import names
from esm_xl.data.document import EVERY
from esm_xl.schema.declarations import Parameter
from esm_xl.schema.topics import Topic
from esm_xl.writing.template.arrangement import Arrangement, Line, as_left_out
from esm_xl.writing.template.contents import Contents

_MOST_BLANK_LINES = 50_000

Named = dict[str, object]


def blank_lines(declared: Parameter, contents: Contents, arrangement: Arrangement) -> list[Line]:
    """A line for each combination of members that no line covers yet."""
    leading = arrangement.leading
    if declared.name == "MaxTradeCapacity":
        combinations = _linked_routes(contents, leading)
    else:
        combinations = _at_home(_usual_combinations(declared, contents, leading), contents)
    base = [line for line in arrangement.lines if line.named.get("scenario") is None]
    spelt_out = [index for index in leading if any(named[index] not in (EVERY, None) for named in combinations)]
    # In a wide hourly table, a row for all hours of one technology says nothing about the others.
    if "hour" in spelt_out:
        base = [line for line in base if line.named["hour"] != EVERY]
    first_emission = next(iter(contents.members["emission"]), None)
    sums = {(index, names.key(name)) for index in contents.sums(declared) for name in contents.sum_names(index)}

    def key(named: Mapping[str, object], index: str) -> str:
        return names.key(first_emission if index == "emission" and named[index] is None else named[index])

    def covering(index: str, member: str) -> tuple[str, ...]:
        return (member,) if (index, member) in sums else (member, EVERY)

    present = {tuple(key(line.named, index) for index in spelt_out) for line in base}
    return [
        Line(named)
        for named in combinations
        if present.isdisjoint(product(*(covering(index, key(named, index)) for index in spelt_out)))
    ]


def _linked_routes(contents: Contents, leading: Sequence[str]) -> list[Named]:
    """Both directions of every link."""
    links = contents.table("Links")
    ends = links.rows[["from_region", "to_region", "fuel"]].dropna().to_numpy().tolist() if links else []
    routes = dict.fromkeys(route for start, end, fuel in ends for route in ((start, end, fuel), (end, start, fuel)))
    for_all: Named = dict.fromkeys(leading, EVERY)
    return [for_all | {"from_region": start, "to_region": end, "fuel": fuel} for start, end, fuel in routes]


def _usual_combinations(declared: Parameter, contents: Contents, leading: Sequence[str]) -> list[Named]:
    choices = [_usual_entries(declared, index, contents, leading) for index in leading]
    if math.prod(map(len, choices)) > _MOST_BLANK_LINES:
        choices = [contents.members[index] if index == "hour" else [as_left_out(index)] for index in leading]
    combinations = islice(product(*choices), _MOST_BLANK_LINES)
    return [dict(zip(leading, combination, strict=True)) for combination in combinations]


def _usual_entries(declared: Parameter, index: str, contents: Contents, leading: Sequence[str]) -> list[object]:
    members = contents.members[index]
    spelt_out = _is_spelt_out(declared, index, leading) and (index != "emission" or bool(members))
    entries: list[object] = members if spelt_out else [as_left_out(index)]
    if index == "region" and index in contents.sums(declared) and len(members) > 1:
        return [*contents.sum_names(index), *entries]
    if index == "technology" and index in contents.sums(declared):
        return [*entries, *contents.groups(index)]
    return entries


def _is_spelt_out(declared: Parameter, index: str, leading: Sequence[str]) -> bool:
    """Whether people usually give this index member by member, and not as *."""
    if index == "mode":
        return False
    if index == "hour":
        return declared.topic != Topic.MARKETS
    if index == "year":
        return set(leading) <= {"year", "emission"}
    if index == "fuel":
        return "storage" not in leading
    if index == "region" and {"technology", "storage"} & set(leading):
        return not (declared.rule or "{currency}" in declared.unit or index in declared.indices_since_2)
    return True


def _at_home(combinations: list[Named], contents: Contents) -> list[Named]:
    """Without those of a technology or storage in a region where it cannot be."""
    regions = set(map(names.key, contents.members["region"]))
    homes = {index: contents.homes(index) for index in ("technology", "storage")}

    def is_away(named: Named, index: str) -> bool:
        region, home = names.key(named.get("region")), homes[index].get(names.key(named.get(index)))
        return "region" in named and region in regions and home in regions and home != region

    return [named for named in combinations if not any(homes[index] and is_away(named, index) for index in homes)]
