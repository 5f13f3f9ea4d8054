"""One setting or parameter that a sweep varies, and its values."""

from collections.abc import Mapping
from dataclasses import dataclass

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
        typed = inputs[self.name]
        if self.name in PARAMETERS:
            typed = typed[np.broadcast_to(self.override(0).chosen(inputs), typed.shape)]
        usual = 1.0 if self.scales else float(np.nan_to_num(np.mean(typed) if typed.size else 0, posinf=1e15))
        return min(self.values, key=lambda value: abs(min(float(value), 1e15) - usual))
