"""What a plan builds, by name, so that it can be carried to another scenario or to other hours."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from esm_xl.data import names
from esm_xl.schema.assets import LINK, STORAGE, STORAGE_POWER, TECHNOLOGY

BUILT_KINDS = (TECHNOLOGY, STORAGE, STORAGE_POWER, LINK)
PROJECTS, CLOSURES = "Projects", "RetiredCapacity"
PLAN_TABLES = (*(kind.new for kind in BUILT_KINDS), PROJECTS)


class Decision(NamedTuple):
    """One row of a result table, such as NewCapacity."""

    table: str
    year: int
    members: tuple[str, ...]
    """Of the table's other indices, in their order."""

    def __str__(self) -> str:
        return f"{', '.join(self.members)} in {self.year}"


@dataclass(frozen=True)
class Builds:
    capacity: Mapping[Decision, float]
    """Above 0. A technology's is what is built beside its projects."""
    projects: Mapping[str, int]
    """The year in which each plant is built."""
    closures: Mapping[Decision, float]

    def year_of(self, plant: str) -> int | None:
        return next((year for name, year in self.projects.items() if names.key(name) == names.key(plant)), None)
