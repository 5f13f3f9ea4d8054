"""What is built and what closes, by project where there are projects."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from esm_xl.data import plants
from esm_xl.data.named import Array, elementwise
from esm_xl.data.numpy_types import Floats
from esm_xl.model.money import alive
from esm_xl.results.briefing.ledger import ByName, Ledger
from esm_xl.schema.assets import AssetKind

_SITE = ("region", "technology", "year")
_DUST = 1e-7
"""Of the capacity that stands: a smaller change is the solver's rounding."""


@dataclass(frozen=True)
class Change:
    """Capacity that comes or goes. That of a year is there, or gone, from that planning year on."""

    technology: str
    plant: str
    """Empty for capacity that is no named plant's."""
    status: str
    """chosen, committed, existing (not paid for by the plan), early (closed before its time), or empty"""
    by_region: ByName

    @property
    def amounts(self) -> Floats:
        return np.sum(list(self.by_region.values()), axis=0)


def by_technology(changes: list[Change]) -> ByName:
    found: ByName = {}
    for change in changes:
        found[change.technology] = found.get(change.technology, 0) + change.amounts
    return found


class Fleet:
    """A year's capacity is that of the year before, plus what is opened, less what closes."""

    def __init__(self, ledger: Ledger) -> None:
        inputs, sites = ledger.inputs, ledger.sites
        self._ledger, self._inputs = ledger, inputs
        self._new, self._residual = ledger["NewCapacity"], ledger["ResidualCapacity"]
        self._projects = ledger["Projects"]
        self._standing = inputs.on("PlantCapacity", sites) * plants.standing(inputs)
        self._retired = ledger["RetiredCapacity"]
        self._size = ledger["AccumulatedCapacity"].max("year") + ledger.existing_capacity.max("year")
        lives = ledger["OperationalLife"]
        self._new_ended = _ended(self._new, alive(inputs, lives))
        self._projects_ended = _ended(self._projects, alive(inputs, lives.on((sites,))))

    def opened(self, fuel: int) -> list[Change]:
        projects, entering = self._projects, _rise(self._standing)
        return [
            *self._named(fuel, projects.where(plants.has_status(self._inputs, "candidate")), "chosen"),
            *self._named(fuel, projects.where(plants.has_status(self._inputs, "committed")), "committed"),
            *self._unnamed(fuel, self._new - self._by_technology(projects), ""),
            *self._named(fuel, entering, "existing"),
            *self._unnamed(fuel, _rise(self._residual), "existing"),
        ]

    def closed(self, fuel: int) -> list[Change]:
        """Early closure is decided by region and technology, so it is a plant's only where that stands alone."""
        ending = _rise(-self._standing)
        retired_before = _year_before(self._retired, first=0)
        early = np.maximum(self._retired - retired_before, 0)
        gone_already = np.maximum(retired_before - self._retired, 0)
        due = self._by_technology(ending) + _rise(-self._residual) - gone_already

        def at_sites(amounts: Array) -> Array:
            return amounts.on(ending.axes)

        is_alone = (self._standing > 0) & (self._standing == at_sites(self._ledger.existing_capacity))
        rest_of_plant = elementwise.minimum(at_sites(due), ending).where(_year_before(is_alone))
        named = ending.where(at_sites(retired_before) == 0, rest_of_plant) + self._projects_ended
        named_early = at_sites(early).where(is_alone)
        return [
            *self._named(fuel, named, ""),
            *self._unnamed(fuel, due + self._new_ended - self._by_technology(named), ""),
            *self._named(fuel, named_early, "early"),
            *self._unnamed(fuel, early - self._by_technology(named_early), "early"),
        ]

    def _by_technology(self, of_plants: Array) -> Array:
        return of_plants.sum("plant").on(self._new.axes)

    def _of_output(self, fuel: int) -> Array:
        return self._ledger.shown_per_capacity.at({"fuel": fuel}).on(self._new.axes)

    def _named(self, fuel: int, capacity: Array, status: str) -> list[Change]:
        if not capacity.any():
            return []
        members, capacity = self._inputs.members, capacity.where(capacity > _DUST * self._size.on(capacity.axes))
        of_output = capacity * self._of_output(fuel).on(capacity.axes)
        amounts = self._ledger.by_name(of_output, "plant")
        changes = [
            Change(
                str(members["technology"][plant.technology]),
                plant.name,
                status,
                {str(members["region"][plant.region]): amounts[plant.name]},
            )
            for plant in self._inputs.plants
            if plant.name in amounts
        ]
        return sorted(changes, key=lambda change: int(change.amounts.nonzero()[0][0]))

    def _unnamed(self, fuel: int, capacity: Array, status: str) -> Iterator[Change]:
        members = self._inputs.members
        amounts = (capacity.where(capacity > _DUST * self._size) * self._of_output(fuel)).to_numpy(*_SITE)
        by_technology: dict[int, ByName] = defaultdict(dict)
        for region, technology in np.argwhere(amounts.any(axis=-1)).tolist():
            by_technology[technology][str(members["region"][region])] = amounts[region, technology]
        for technology in sorted(by_technology):
            yield Change(str(members["technology"][technology]), "", status, by_technology[technology])


def other_changes(ledger: Ledger, kind: AssetKind) -> tuple[list[Change], list[Change]]:
    """Of storage or of links: what is built, and what closes. A link has no region, and stands under ""."""
    if ledger.tables[kind.accumulated].empty:
        return [], []
    standing, new = ledger[kind.accumulated], ledger[kind.new]
    lost = np.maximum(_year_before(standing) + new.where(new.place("year") > 0) - standing, 0)
    lost = lost.where(lost > _DUST * standing.max("year"))

    def changes(amounts: Array) -> list[Change]:
        names, found = ledger.inputs.members[kind.index], []
        for name, in_all in ledger.by_name(amounts, kind.index).items():
            own = amounts.at({kind.index: list(map(str, names)).index(name)})
            found.append(
                Change(name, "", "", ledger.by_name(own, "region") if "region" in own.indices else {"": in_all})
            )
        return found

    return changes(new), changes(lost)


def _year_before(amounts: Array, first: float | None = None) -> Array:
    """In the first year: the amounts themselves, or `first`."""
    year = amounts.place("year")
    before = amounts.take("year", np.maximum(year.values - 1, 0))
    return before if first is None else before.where(year > 0, first)


def _rise(amounts: Array) -> Array:
    return np.maximum(amounts - _year_before(amounts), 0)


def _ended(built: Array, is_alive: Array) -> Array:
    """By the first planning year in which it is gone."""
    return (built.renamed(year="built") * _rise(-1.0 * is_alive)).sum("built")
