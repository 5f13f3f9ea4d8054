"""A site: one technology in one region, with the modes that it can run in."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from esm_xl.data.numpy_types import Bools, Floats
from esm_xl.importing.source_model import Key


@dataclass
class Mode:
    """Ratios over the years, by fuel or emission. None of them is 0 throughout."""

    outputs: dict[str, Floats] = field(default_factory=dict)
    inputs: dict[str, Floats] = field(default_factory=dict)
    emissions: dict[str, Floats] = field(default_factory=dict)

    def has_ratios(self, year_count: int) -> Bools:
        ratios = [*self.outputs.values(), *self.inputs.values(), *self.emissions.values()]
        return np.any([np.zeros(year_count), *ratios], axis=0)


@dataclass
class Site:
    region: str
    technology: str
    name: str
    """In the workbook. It differs where one technology had to become one for each region."""
    modes: dict[str, Mode] = field(default_factory=dict)
    banned_modes: set[str] = field(default_factory=set)

    @property
    def key(self) -> Key:
        return self.region, self.technology

    def fuels_made(self) -> Iterator[str]:
        return (fuel for mode in self.modes.values() for fuel in mode.outputs)
