"""The elastic LP: the model without its costs, in which each limit may be loosened at a price."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from esm_xl.data.inputs import indices_of
from esm_xl.data.numpy_types import Bools, Floats, Ints
from esm_xl.data.outcome import Change
from esm_xl.data.program import Program
from esm_xl.model import Model
from esm_xl.schema import declaration
from esm_xl.solving.no_solution.changes import change_of, may_be_negative
from esm_xl.solving.no_solution.limits import Limit, Nature, limits_of

_RELUCTANCE = {Nature.POLICY: 1, Nature.PHYSICAL: 300, Nature.DEMAND: 100_000}
_SIZE_RANGE = 20
"""A change is priced relative to its limit, but neither 0 nor 1e12 is a measure of anything."""


class Elastic:
    """Its slack columns follow the model's. A plain limit has one, and a share one for each row that it bounds."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.limits = [limit for relaxation in model.relaxations for limit in limits_of(model.inputs, relaxation)]
        any_time = model.inputs["AnnualDemand"] / model.inputs.weight.sum()
        self.peak = float((model.system.demand.peak.constant + any_time).max()) or 1.0

        sizes = [self._sizes(limit) for limit in self.limits]
        self.owner: Ints = np.repeat(np.arange(len(sizes)), [len(own) for own in sizes])
        """For each slack, the number of its limit."""
        self.size: Floats = np.concatenate([np.zeros(0), *sizes])
        """For each slack, what counts as a change of 100%."""
        self.price: Floats = self.by_slack([_RELUCTANCE[limit.nature] for limit in self.limits]) / self.size
        self.room: Floats = self.by_slack([_room(limit) for limit in self.limits])
        """How far each slack can go."""
        self._moves = self._held_columns_by_slack()
        self.matrix = model.program.matrix @ self._moves

    def by_slack(self, by_limit: list | np.ndarray) -> np.ndarray:
        return np.asarray(by_limit)[self.owner]

    def program(self, price: Floats, room: Floats) -> Program:
        base = self.model.program
        is_only_slack = self.by_slack(np.bincount(self.owner) == 1)
        costless = replace(base, cost=np.zeros(len(base.cost)), offset=0.0, tie_cost=None)
        widened = costless.with_columns(self.matrix, price)
        return replace(widened, high=np.r_[base.high, room], investment=np.r_[base.investment, is_only_slack])

    def slack(self, x: Floats) -> Floats:
        """The slacks' part of a solution of `program`."""
        return x[len(self.model.program.cost) :]

    def loosened(self, slack: Floats) -> Bools:
        """For each limit, whether it has given way."""
        return np.bincount(self.owner, slack > 0, len(self.limits)) > 0

    def changes(self, x: Floats, among: Bools) -> list[tuple[Limit, Change]]:
        """What these limits must be set to, for a solution of `program` to be one of the model."""
        slack = self.slack(x)
        plan = x[: len(self.model.program.cost)] + self._moves @ slack
        limits = [self.limits[number] for number in np.flatnonzero(among & self.loosened(slack))]
        found = [(limit, change_of(limit, plan)) for limit in limits]
        return [(limit, change) for limit, change in found if change.new != change.old]

    def usual_size(self, parameter: str) -> float:
        """The size of this system, in a parameter's unit."""
        inputs, unit = self.model.inputs, declaration(parameter).unit
        energy = self.peak * float(inputs.weight.sum())
        if "{emission}" in unit:
            return energy * (float(abs(inputs.on("EmissionRatio", inputs.modes)).max()) or 1)
        is_energy = "{energy} per year" in unit or ("{energy}" in unit and "horizon" in indices_of(parameter))
        return energy if is_energy else self.peak

    def _sizes(self, limit: Limit) -> Floats:
        per, exists = limit.relaxation.per, limit.relaxation.columns.exists
        if per is None:
            usual = self.usual_size(limit.parameter)
            return np.clip([abs(limit.value)], usual / _SIZE_RANGE, usual * _SIZE_RANGE)
        # A share of a year's energy has the hours' weights among its coefficients.
        rows = per.on(exists.axes).matrix[np.flatnonzero(exists.values)[limit.elements]]
        return self.peak * np.maximum(abs(rows).sum(axis=1), 1)

    def _held_columns_by_slack(self) -> sparse.csr_array:
        """1 where a slack moves one of the model's held columns."""
        held, slacks = [np.zeros(0, dtype=int)], [np.zeros(0, dtype=int)]
        first_slacks = np.searchsorted(self.owner, np.arange(len(self.limits)))
        for limit, first in zip(self.limits, first_slacks, strict=True):
            count = len(limit.elements)
            held.append(limit.columns)
            slacks.append(np.full(count, first) if limit.relaxation.per is None else first + np.arange(count))
        rows, columns = np.concatenate(held), np.concatenate(slacks)
        shape = (len(self.model.program.cost), len(self.owner))
        return sparse.csr_array((np.ones(len(rows)), (rows, columns)), shape)


def _room(limit: Limit) -> float:
    is_plain_floor = limit.relaxation.direction < 0 and limit.relaxation.per is None
    return limit.value if is_plain_floor and not may_be_negative(limit.parameter) else np.inf
