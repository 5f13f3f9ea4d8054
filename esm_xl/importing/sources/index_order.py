"""Which set each place of a parameter's entries belongs to. MathProg data do not say, and versions differ."""

from collections import defaultdict
from itertools import permutations

from esm_xl.importing.places import refuse
from esm_xl.importing.sources.given import GivenParameter
from esm_xl.importing.sources.members import Members
from esm_xl.importing.vocabulary import PARAMETERS
from esm_xl.text.wording import listing

Indices = tuple[str, ...]


def stated_order(given: GivenParameter, configured: Indices | None) -> Indices:
    """By the table's header, or else the configuration, or else the official equations."""
    declared = PARAMETERS[given.name]
    forms = (declared.indices, *declared.other_indices)
    first = next(given.entries(), None)
    if first is None:
        return declared.indices
    members, _, origin = first
    for order in (given.indices,) if given.indices is not None else (configured, *forms):
        if order is not None and len(order) == len(members) and sorted(order) in map(sorted, forms):
            return order
    found = listing(given.indices or members, 9) or "none"
    message = (
        f"{given.name} has the indices {listing(declared.indices)}, but here it has {found}. Correct that; or, if your "
        "equations differ from the official ones, give it in their form."
    )
    refuse(given.locate(origin) if given.indices is None else given.where, "osemosys-data", message)


def only_fitting_order(given: GivenParameter, stated: Indices, members: Members) -> Indices | None:
    """The one other order in which every name is a member of its set, if there is just one."""
    names_by_place: dict[int, set[str]] = defaultdict(set)
    for typed, _, _ in given.entries():
        for place, name in enumerate(typed):
            names_by_place[place].add(name)
    fitting = {
        order
        for order in permutations(stated)
        if all(members.find(index, name) for place, index in enumerate(order) for name in names_by_place[place])
    }
    return fitting.pop() if len(fitting) == 1 else None
