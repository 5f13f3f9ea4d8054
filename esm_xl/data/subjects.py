"""What `alternatives` is asked about: a technology, a group, a storage, a link or a project, in one year."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from esm_xl.data import names, plants
from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array
from esm_xl.data.problems import InputError, error
from esm_xl.schema.assets import ASSET_KINDS
from esm_xl.schema.fields import TOTAL
from esm_xl.text.wording import listing, quoted

_KINDS = {kind.index: kind for kind in ASSET_KINDS}


@dataclass(frozen=True)
class Subject:
    name: str
    index: str
    """technology, storage, link or plant."""
    members: tuple[str, ...]
    year: int

    @property
    def kind(self) -> str:
        if self.index == "plant":
            return "project"
        return self.index if self.members == (self.name,) else "group"

    @property
    def table(self) -> str:
        """The result table that has its capacity."""
        return "Projects" if self.index == "plant" else _KINDS[self.index].accumulated

    def unit(self, inputs: Inputs) -> str:
        return inputs.unit("{energy}" if self.index == "storage" else "{power}")

    def counted(self, inputs: Inputs) -> Array:
        """Which of that table's values add up to it. A project stands only in the year in which it is built."""
        in_year = inputs.years <= self.year if self.index == "plant" else inputs.years == self.year
        is_member = np.array([member in self.members for member in inputs.members[self.index]])
        return in_year & Array(inputs.axes(self.index), is_member)

    def existing(self, inputs: Inputs) -> float:
        """The capacity that is there without building."""
        if self.index == "plant":
            return 0.0
        if self.index == "technology":
            capacity = plants.existing_capacity(inputs)
        else:
            capacity = inputs.on(_KINDS[self.index].residual, inputs.holdings)
        return float((capacity * self.counted(inputs)).sum())


def choose_subjects(inputs: Inputs, named: Sequence[str], year: int | None) -> list[Subject]:
    """Raises InputError. With none named: the technologies whose capacity has a cost, and the groups of such."""
    years = [int(str(member)) for member in inputs.members["year"]]
    if year is not None and year not in years:
        message = f"{year} is not a planning year. Choose {listing(years, 12, last='or')}."
        raise InputError([error("unknown-name", None, message)])
    everything = list(_all_subjects(inputs, year or years[-1]))
    if named:
        return list(dict.fromkeys(_find(name, everything) for name in named))
    technologies = [subject for subject in everything if subject.index == "technology" and subject.members]
    listed = [subject for subject in technologies if (subject.kind, subject.name) != ("group", TOTAL)]
    free = set(free_technologies(inputs))
    return [subject for subject in listed if free.isdisjoint(subject.members)] or listed


def free_technologies(inputs: Inputs) -> list[str]:
    """Such as a fuel supplier. Its capacity costs nothing, so its most says nothing about the plan."""
    has_cost = (inputs["InvestmentCost"] + inputs["FixedCost"] > 0).any("year", "region")
    return list(map(str, inputs.members_where("technology", ~has_cost)))


def _all_subjects(inputs: Inputs, year: int) -> Iterator[Subject]:
    """Of two with one name, the first is meant."""
    for name in map(str, inputs.members["technology"]):
        yield Subject(name, "technology", (name,), year)
    for place, group in enumerate(inputs.members["technology_group"]):
        members = inputs.members_where("technology", inputs.groups["technology"].at({"technology_group": place}))
        yield Subject(str(group), "technology", tuple(map(str, members)), year)
    for index in ("storage", "link"):
        for name in map(str, inputs.members[index]):
            yield Subject(name, index, (name,), year)
    for plant in inputs.plants:
        if plant.status != "existing":
            yield Subject(plant.name, "plant", (plant.name,), year)


def _find(name: str, subjects: Sequence[Subject]) -> Subject:
    for subject in subjects:
        if names.key(subject.name) == names.key(name):
            return subject
    known = [subject.name for subject in subjects]
    meant = names.nearest(name, known)
    fix = f"Did you mean '{meant}'?" if meant else f"Choose {listing(known, 12, last='or')}."
    message = f"{quoted(name)} is no technology, group of technologies, storage, link or project of the model. {fix}"
    raise InputError([error("unknown-name", None, message)])
