"""One setting or parameter that a sweep varies, and its values."""

import contextlib
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from esm_xl.checks.overrides import Override
from esm_xl.data.inputs import Inputs, indices_of
from esm_xl.data.problems import InputError
from esm_xl.schema import PARAMETERS
from esm_xl.schema.fields import GROUP_INDEX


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
        """Of the first field that the filter fits and that has values, such as that of a national limit."""
        planning = [int(str(year)) for year in inputs.members["year"]]
        typed = inputs[self.name].values
        for name in inputs.scopes(self.name):
            indices = indices_of(name)
            where = {index if index in indices else GROUP_INDEX[index]: member for index, member in self.where.items()}
            if self.override(0).year not in planning:
                where.pop("year", None)
            with contextlib.suppress(InputError):
                typed = inputs[name].at(Override(name, where, 0, False).position(inputs, planning)).values
                break
        if self.name in PARAMETERS and PARAMETERS[self.name].connects:
            typed = typed[typed > 0]
        return float(np.nan_to_num(np.mean(typed) if typed.size else 0, posinf=1e15))
