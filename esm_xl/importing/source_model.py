"""An OSeMOSYS model as it was given, whatever kind of file it came from.

Real models are sparse, so a parameter holds only the series over the years that differ from its default.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import product

import numpy as np

from esm_xl.data import limits
from esm_xl.data.numpy_types import Floats, Ints
from esm_xl.data.problems import Problem
from esm_xl.importing.places import Where

Key = tuple[str, ...]
"""A member of each index but the year."""

NOT_GIVEN = -1


@dataclass
class Values:
    """One parameter. One that has no year index has the same value in every year."""

    name: str
    indices: tuple[str, ...]
    """Without YEAR."""
    default: float
    year_count: int
    stated: bool = False
    """Whether the source has it at all, if only with a default."""
    where: Where = None
    series: dict[Key, Floats] = field(default_factory=dict)
    origins: dict[Key, Ints] = field(default_factory=dict)
    """For each value, what `locate` turns into its line or cell."""
    locate: Callable[[int], Where] = lambda origin: None

    def over_years(self, *key: str) -> Floats:
        return self.series.get(key, self._defaults)

    def single(self, *key: str) -> float:
        return float(self.over_years(*key)[0])

    def where_is(self, key: Key, year: int = 0) -> Where:
        """Of a value, with the year as a place in the horizon; for a default, of the parameter."""
        origin = int(self.origins[key][year]) if key in self.origins else NOT_GIVEN
        return self.where if origin == NOT_GIVEN else self.locate(origin)

    @cached_property
    def _defaults(self) -> Floats:
        return np.full(self.year_count, float(self.default))


@dataclass
class SourceModel:
    name: str
    description: str
    """What was read, in words."""
    sets: dict[str, list[str]]
    years: Ints
    """In ascending order."""
    parameters: dict[str, Values]
    """Every known one."""
    from_muio: bool = False
    lists_modes: bool = False
    """It was made for equations in which a technology has only the modes that its ratios name."""
    not_used: dict[str, str] = field(default_factory=dict)
    """What else the source holds, each with the reason why it has no effect."""
    renamed: dict[str, str] = field(default_factory=dict)
    warnings: list[Problem] = field(default_factory=list)

    def __getitem__(self, name: str) -> Values:
        return self.parameters[name]

    def all_series(self, name: str) -> Iterator[tuple[Key, Floats]]:
        """For every combination of members, given or not."""
        values = self[name]
        members = [self.sets[index] for index in values.indices]
        count = math.prod(map(len, members)) * len(self.years)
        fix = "Give it a default of 0, and list the values that are not."
        limits.enforce(count, limits.PARAMETER_VALUES, f"Values of {name} with its default filled in", fix)
        return ((key, values.over_years(*key)) for key in product(*members))

    def nonzero(self, name: str) -> dict[Key, Floats]:
        """The series that are not 0 throughout."""
        candidates = self.all_series(name) if self[name].default else self[name].series.items()
        return {key: series for key, series in candidates if series.any()}
