"""A value set or scaled from outside the workbook, as a sweep does. It is checked like one that was typed."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from esm_xl.checks.schemas import range_advice
from esm_xl.data import names
from esm_xl.data.inputs import Bools, Field, Inputs
from esm_xl.data.problems import Cell, InputError, Problem, error
from esm_xl.schema import PARAMETERS, SET_OF_INDEX, SETTINGS, declaration
from esm_xl.text.wording import quoted

SWEPT = "(swept)"
"""Stands where a cell's address would."""


@dataclass(frozen=True)
class Override:
    name: str
    where: Mapping[str, str]
    """A member for some of the parameter's indices."""
    value: float | str
    scales: bool

    def change_settings(self, settings: dict[str, Any], cells: dict[str, Cell]) -> list[Problem]:
        if self.name not in SETTINGS or (self.scales and settings[self.name] is None):
            return []
        if self.scales and not np.isfinite(settings[self.name]):
            self._refuse_nothing_to_scale()
        settings[self.name] = settings[self.name] * self.value if self.scales else self.value
        cells[self.name] = Cell("Settings", SWEPT)
        return self._out_of_range(np.array([settings[self.name]]))

    def change_fields(self, inputs: Inputs, fields: dict[str, Field]) -> list[Problem]:
        """Before defaults are filled in, so that only typed values are scaled."""
        if self.name not in PARAMETERS:
            return []
        field, chosen = fields[self.name], self.chosen(inputs)
        if self.scales:
            chosen = chosen & np.isfinite(field.values)
            if not chosen.any():
                self._refuse_nothing_to_scale()
        values = np.where(
            chosen, np.where(chosen, field.values, 0) * float(self.value) if self.scales else self.value, field.values
        )
        if self.scales:
            fields[self.name] = replace(field, values=values)
        else:
            origins = np.where(chosen, len(field.addresses), field.origins)
            derived = None if field.interpolated is None else field.interpolated & ~chosen
            fields[self.name] = Field(field.sheet, values, origins, [*field.addresses, SWEPT], derived)
        return self._out_of_range(values[np.broadcast_to(chosen, values.shape)])

    def chosen(self, inputs: Inputs) -> Bools:
        indices = PARAMETERS[self.name].indices
        chosen = np.ones((1,) * len(indices), dtype=bool)
        for index, typed in self.where.items():
            members = inputs.labels(index)
            matches = np.array([names.key(m) == names.key(names.member(typed, index)) for m in members], dtype=bool)
            if not matches.any():
                meant = names.nearest(typed, members)
                hint = f"Did you mean {quoted(meant)}?" if meant else "Correct the filter."
                message = f"The sweep of {self.name} names {quoted(typed)}, which is not on this sheet. {hint}"
                raise InputError([error("unknown-name", SET_OF_INDEX[index].name, message)])
            chosen = chosen & matches.reshape([-1 if other == index else 1 for other in indices])
        return chosen

    def _out_of_range(self, values: np.ndarray) -> list[Problem]:
        allowed = declaration(self.name).range
        if allowed is None or (good := allowed.admits(values)).all():
            return []
        place = Cell(self.name if self.name in PARAMETERS else "Settings", SWEPT)
        found = range_advice(self.name, float(values[~good][0]), allowed).partition(". ")[0]
        return [error("out-of-range", place, f"{found}. Sweep over a narrower range.")]

    def _refuse_nothing_to_scale(self) -> None:
        message = f"{self.name} has no value to scale where the sweep asks. Give it one in the workbook, or use --set."
        raise InputError([error("nothing-to-scale", self.name if self.name in PARAMETERS else "Settings", message)])
