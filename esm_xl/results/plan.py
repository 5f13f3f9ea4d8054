"""A solved model, as arrays that know their axes."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from esm_xl.data.axes import Labelled, members_at
from esm_xl.data.inputs import Floats, Inputs, Ints
from esm_xl.data.program import Solution
from esm_xl.model import Model, money


@dataclass(frozen=True)
class Plan:
    """The hourly model, and a point of it."""

    model: Model
    x: Floats

    def __getitem__(self, name: str) -> Labelled:
        return self.quantities[name]

    @cached_property
    def quantities(self) -> dict[str, Labelled]:
        return {name: Labelled(q.axes, q.expression.value(self.x)) for name, q in self.model.quantities.items()}


@dataclass(frozen=True)
class Margins:
    """The duals of a model, which may be one with merged hours."""

    model: Model
    solution: Solution

    @cached_property
    def savings(self) -> Floats:
        """For each held column, what one unit of it would take off the objective."""
        program, duals = self.model.program, self.solution.duals
        found = program.matrix.T @ duals - program.cost
        return np.where(np.abs(found) <= 1e-10 * (abs(program.matrix).T @ np.abs(duals)), 0.0, found)

    @cached_property
    def prices(self) -> Floats:
        """The balance's dual / (disc(y)·Op[y]·w[h]), by year, region, fuel and original hour."""
        steps = self.model.steps
        per_step = self.savings[self.model.windfall] / (self.year_worth[:, None, None, None] * steps.weight)
        return per_step[..., steps.of_hour]

    @property
    def year_worth(self) -> Floats:
        return money.discount(self.model.inputs) * money.operating_years(self.model.inputs)

    def worth(self, parameter: str) -> Floats:
        """What relaxing a limit by one unit would take off the objective, in the parameter's shape."""
        found = np.zeros(self.model.inputs[parameter].shape)
        for knobs in self.model.knobs:
            if knobs.parameter == parameter:
                per = knobs.per.value(self.solution.x) if knobs.per else 1.0
                np.add.at(found.reshape(-1), knobs.positions, self.savings[knobs.columns] * per)
        return found


def named(inputs: Inputs, index: str, positions: Ints) -> np.ndarray:
    """Members as a column of a table."""
    labels = inputs.labels(index)
    mixed = len({type(label) for label in labels}) != 1
    return pd.Index(labels, dtype=object if mixed else None).to_numpy()[positions]


def tidy(inputs: Inputs, quantity: Labelled, keep: np.ndarray | None = None) -> pd.DataFrame:
    """One row for each value of a series that is not 0 throughout. A series runs over the hours, or else the years."""
    values = quantity.values
    if keep is None:
        keep = (values != 0).any(axis=-1 if "hour" in quantity.axes[-1] else 0, keepdims=True)
    flat = np.flatnonzero(np.broadcast_to(keep, values.shape))
    columns = {index: named(inputs, index, at) for index, at in members_at(quantity.axes, flat).items()}
    return pd.DataFrame({**columns, "value": values.reshape(-1)[flat] + 0.0})


def summed(inputs: Inputs, quantity: Labelled, *indices: str) -> Floats:
    """A dense array over these indices, with every other summed away."""
    shape = inputs.shape(indices)
    flat = np.flatnonzero(quantity.values)
    members = members_at(quantity.axes, flat)
    targets = np.ravel_multi_index([members[index] for index in indices], shape) if flat.size else flat
    return np.bincount(targets, quantity.values.reshape(-1)[flat], int(np.prod(shape))).astype(float).reshape(shape)


def annual(inputs: Inputs, flow: Labelled) -> Labelled:
    return Labelled(flow.axes[:-1], flow.values @ inputs.weight)


def in_set_order(inputs: Inputs, table: pd.DataFrame, columns: list[str]) -> pd.DataFrame:
    """Sorted by these columns. One that is no set's keeps its order of first appearance."""

    def places(column: pd.Series) -> pd.Series:
        members = inputs.members.get(column.name) or column.unique()
        return column.astype(object).map({member: place for place, member in enumerate(members)})

    return table.sort_values(columns, key=places, ignore_index=True)
