"""The hourly series of a model, as each scenario, year and region ends up with them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array, Position
from esm_xl.data.numpy_types import Floats
from esm_xl.schema import PARAMETERS

HOURLY = {name: declared for name, declared in PARAMETERS.items() if "hour" in declared.indices}
PROFILE = "DemandProfile"


@dataclass(frozen=True)
class Series:
    parameter: str
    inputs: Inputs
    """Of its scenario."""
    position: Position
    """Its year, region, and technology or fuel."""
    values: Floats
    """As `rates` gives them. A price that is not given is NaN, and a limit inf."""

    @property
    def subject(self) -> str:
        """Its technology or fuel."""
        members = self.inputs.named(self.position)
        return str(members["technology" if "technology" in members else "fuel"])


def rates(inputs: Inputs, parameter: str) -> Array:
    """Values that do not depend on a step's weight: a profile's shares become multiples of the mean load."""
    if parameter == PROFILE:
        return inputs[PROFILE] * (inputs.weight.sum() / inputs.weight)
    if parameter == "Inflow":
        return inputs[parameter].filled(0)
    return inputs[parameter]


def series_of(inputs: Inputs, parameter: str) -> Iterator[Series]:
    """Each that has a typed value."""
    if not inputs.has(parameter):
        return
    values = rates(inputs, parameter)
    given = inputs.given(parameter).any("hour").nonzero()
    for element in range(len(given)):
        position = {index: int(places[element]) for index, places in given.members.items()}
        yield Series(parameter, inputs, position, values.at(position).to_numpy("hour"))


def distinct_series(scenarios: Sequence[Inputs]) -> list[Series]:
    """Those that vary over the year. One that several scenarios, years or regions share comes once, for the first."""
    found: dict[tuple[str, str, bytes], Series] = {}
    for inputs in scenarios:
        for parameter in HOURLY:
            for series in series_of(inputs, parameter):
                if varies(series.values):
                    found.setdefault((parameter, series.subject, series.values.tobytes()), series)
    return list(found.values())


def varies(values: Floats) -> bool:
    return not np.allclose(values, values[0], rtol=1e-12, atol=0, equal_nan=True)
