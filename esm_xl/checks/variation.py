"""One setting or parameter that a sweep varies, and its values."""

import contextlib
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from esm_xl.checks.overrides import Override
from esm_xl.data import names
from esm_xl.data.inputs import Inputs, indices_of
from esm_xl.data.problems import InputError
from esm_xl.data.sweep_design import SweptInput
from esm_xl.schema import PARAMETERS, SETTINGS, declaration
from esm_xl.schema.declarations import LARGEST
from esm_xl.schema.fields import GROUP_INDEX, scopes_of
from esm_xl.text.parameter_words import parameter_in_words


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

    @property
    def is_continuous(self) -> bool:
        allowed = declaration(self.name).range
        return allowed is not None and not (allowed.whole or allowed.tag)

    def described(self, inputs: Inputs) -> SweptInput:
        declared = declaration(self.name)
        swept = SweptInput(
            self.label, parameter_in_words(self.name, self.where), sorted(self.values), "plain", "", self.is_continuous
        )
        if self.scales:
            return replace(swept, column=f"{self.label} factor", form="factor")
        if declared.range and declared.range.tag:
            return replace(swept, form="tag")
        if declared.range and declared.range.fraction:
            return replace(swept, form="share")
        emissions = [names.key(emission) for emission in inputs.members["emission"]]
        emission = emissions.index(names.key(self.where["emission"])) if "emission" in self.where else 0
        has_label = not declared.unit.startswith(("share", "as its"))
        return replace(swept, unit=inputs.unit(declared.unit, emission) if has_label else "")

    def reference(self, inputs: Inputs) -> float | str:
        """The swept value nearest to what the workbook has."""
        usual = self.usual(inputs)
        if isinstance(usual, str):
            return usual if usual in self.values else self.values[0]
        return min(self.values, key=lambda value: abs(min(float(value), LARGEST) - min(usual, LARGEST)))

    def usual(self, inputs: Inputs) -> float | str:
        """What the workbook has, or the mean of that."""
        if isinstance(self.values[0], str):
            return str(inputs.settings[self.name])
        return 1.0 if self.scales else float(f"{self._mean_in(inputs):.12g}")

    def is_same_in(self, one: Inputs, other: Inputs) -> bool:
        if self.name in SETTINGS:
            return bool(one.settings[self.name] == other.settings[self.name])
        return all(
            np.allclose(one[name].values, other[name].values, rtol=1e-11, atol=0, equal_nan=True)
            and np.array_equal(one.given(name).values, other.given(name).values)
            for name in scopes_of(self.name)
        )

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
        return float(np.nan_to_num(np.mean(typed) if typed.size else 0, posinf=np.inf))
