"""One setting or parameter that a sweep varies, and its values."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from esm_xl.checks.overrides import Override
from esm_xl.data.inputs import Inputs
from esm_xl.schema import PARAMETERS


@dataclass(frozen=True)
class Variation:
    name: str
    where: Mapping[str, str]
    values: tuple[float | str, ...]
    scales: bool

    @property
    def label(self) -> str:
        chosen = ",".join(f"{index}={member}" for index, member in self.where.items())
        return f"{self.name}[{chosen}]" if chosen else self.name

    def shown(self, value: float | str) -> str:
        return ("x" if self.scales else "") + (value if isinstance(value, str) else f"{value:.10g}")

    def override(self, value: float | str) -> Override:
        return Override(self.name, self.where, value, self.scales)

    def reference(self, inputs: Inputs) -> float | str:
        """The swept value nearest to what the workbook has."""
        if isinstance(self.values[0], str):
            return inputs.settings[self.name] if inputs.settings[self.name] in self.values else self.values[0]
        usual = 1.0 if self.scales else self._mean_in(inputs)
        return min(self.values, key=lambda value: abs(min(float(value), 1e15) - usual))

    def _mean_in(self, inputs: Inputs) -> float:
        override = self.override(0)
        planning = [int(str(year)) for year in inputs.members["year"]]
        if override.year not in planning:
            override = replace(override, where={i: member for i, member in self.where.items() if i != "year"})
        typed = inputs[self.name].at(override.position(inputs, planning)).values
        if self.name in PARAMETERS and PARAMETERS[self.name].connects:
            typed = typed[typed > 0]
        return float(np.nan_to_num(np.mean(typed) if typed.size else 0, posinf=1e15))
