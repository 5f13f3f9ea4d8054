"""What the checked inputs hold a field for: each parameter, and values that stand on another declaration's sheet.

A limit's rows for groups are fields of their own, such as "MaxCapacity by region_group", with the group's index in
place of the members'. So they are overlaid, interpolated, priced and explained like any other limit.
"""

from dataclasses import replace
from itertools import combinations

from esm_xl.schema.declarations import POSITIVE, Parameter, Topic
from esm_xl.schema.parameters import PARAMETERS

TOTAL = "Total"
"""The group of all regions, of all technologies, or of all years."""

GROUP_INDEX = {"year": "horizon", "region": "region_group", "technology": "technology_group"}
MEMBER_INDEX = {group: index for index, group in GROUP_INDEX.items()}

PLANT_CAPACITY = Parameter(
    "PlantCapacity", ("plant",), Topic.PLANTS, "{power}", POSITIVE, 0, "The capacity column of Plants.",
    since=2, part_of="Plants",
)  # fmt: skip


def scope_name(parameter: str, summed: tuple[str, ...]) -> str:
    """Of a limit's rows that name a group in these indices, given in their declared order."""
    return f"{parameter} by {' and '.join(GROUP_INDEX[index] for index in summed)}" if summed else parameter


def scopes_of(name: str) -> list[str]:
    """The limit itself, and then each way of summing it."""
    return [name, *_SCOPES.get(name, ())]


def _scope(declared: Parameter, summed: tuple[str, ...]) -> Parameter:
    return replace(
        declared,
        name=scope_name(declared.name, summed),
        indices=tuple(GROUP_INDEX[index] if index in summed else index for index in declared.indices),
        unit=declared.unit.removesuffix(" per year") if "year" in summed else declared.unit,
        sums=(),
        since=2,
        part_of=declared.name,
    )


def _all_scopes(declared: Parameter) -> dict[str, Parameter]:
    choices = (summed for count in range(len(declared.sums)) for summed in combinations(declared.sums, count + 1))
    return {scope.name: scope for scope in (_scope(declared, summed) for summed in choices)}


_SCOPES = {name: _all_scopes(declared) for name, declared in PARAMETERS.items()}

FIELDS = {
    **PARAMETERS,
    **{name: scope for scopes in _SCOPES.values() for name, scope in scopes.items()},
    PLANT_CAPACITY.name: PLANT_CAPACITY,
}
