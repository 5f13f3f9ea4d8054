"""Sorts the reasons why a model is infeasible into independent causes."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from esm_xl.data.named import Array
from esm_xl.data.numpy_types import Bools, Floats, Ints
from esm_xl.data.program import Solution
from esm_xl.solving.no_solution.elastic import Elastic
from esm_xl.solving.no_solution.limits import Limit

_ROUNDING = 1e-9
_MOST_ALIKE = 2
"""More causes than this with the same parameters, such as one in each year, are told as one."""


@dataclass(frozen=True)
class Cause:
    """Rows of the LP that cannot hold together."""

    elastic: Elastic
    duals: Floats
    """Of the elastic LP; 0 outside these rows. They are the proof."""
    loosened: Bools
    """The limits that the elastic LP loosened to end it."""

    @cached_property
    def rows(self) -> Bools:
        return self.duals != 0

    @cached_property
    def easing(self) -> Floats:
        """For each limit, how much loosening it would help, for its price. It is infinite for those loosened."""
        elastic = self.elastic
        by_slack = elastic.matrix.T @ self.duals
        size_of_terms = abs(elastic.matrix).T @ np.abs(self.duals)
        by_slack[by_slack <= _ROUNDING * size_of_terms] = 0
        by_limit = np.bincount(elastic.owner, by_slack / elastic.price, len(elastic.limits))
        return np.where(self.loosened, np.inf, by_limit)

    @cached_property
    def involved(self) -> list[Limit]:
        """Every limit that would ease it, those that ease it most first."""
        order = np.argsort(-self.easing, kind="stable")
        return [self.elastic.limits[number] for number in order[: np.count_nonzero(self.easing)]]

    @cached_property
    def balances(self) -> Array:
        """By year, region and fuel, whether its balance is among the rows."""
        return self.elastic.model.system.balance.rows.pick(self.rows).any("hour")

    @cached_property
    def limits_a_total(self) -> bool:
        """Whether it rests on a limit on a year's flows, under which the hours that go short are arbitrary."""
        model = self.elastic.model
        has_flows = model.program.touching(model.program.movable & ~model.program.investment)
        return any((self.rows & has_flows)[block.listed].any() for block in model.rows if not block.hourly)

    def is_about(self, index: str) -> Array:
        """For each member of an index, whether one of the rows is for it."""
        model = self.elastic.model
        found = Array.of(False).on(model.inputs.axes(index))
        for block in model.rows:
            if index in block.numbers.indices and self.rows[block.listed].any():
                found = found | (block.pick(self.rows).total_by(index) > 0)
        return found


def find_causes(elastic: Elastic, solution: Solution) -> list[Cause]:
    """From the elastic LP's optimum. There are none if the model is feasible."""
    loosened = elastic.loosened(elastic.slack(solution.x))
    if not loosened.any():
        return []
    part_of_row, part_of_limit = _independent_parts(elastic, solution.duals != 0, loosened)
    causes = [
        Cause(elastic, solution.duals * (part_of_row == part), loosened & (part_of_limit == part))
        for part in dict.fromkeys(part_of_limit[loosened].tolist())
    ]
    return _alike_joined([cause for cause in causes if elastic.changes(solution.x, cause.loosened)])


def _independent_parts(elastic: Elastic, in_proof: Bools, loosened: Bools) -> tuple[Ints, Ints]:
    """A number for each row and each limit. Rows that share a variable or a loosened limit get the same."""
    program, slacks = elastic.model.program, np.arange(len(elastic.owner))
    slacks_by_limit = sparse.csr_array((elastic.by_slack(loosened) * 1.0, (slacks, elastic.owner)))
    limits_in_rows = abs(elastic.matrix) @ slacks_by_limit
    variables_in_rows = abs(program.matrix[:, program.movable])
    edges = sparse.diags_array(in_proof * 1.0) @ sparse.hstack([limits_in_rows, variables_in_rows])
    edges.eliminate_zeros()
    _, part = connected_components(sparse.block_array([[None, edges], [edges.T, None]]), directed=False)
    part_of_row, part_of_column = np.split(part, [len(in_proof)])
    return part_of_row, part_of_column[: len(loosened)]


def _alike_joined(causes: list[Cause]) -> list[Cause]:
    by_parameters: dict[frozenset[str], list[Cause]] = defaultdict(list)
    for cause in causes:
        parameters = (cause.elastic.limits[number].parameter for number in np.flatnonzero(cause.loosened))
        by_parameters[frozenset(parameters)].append(cause)
    found = []
    for alike in by_parameters.values():
        found += [_joined(alike)] if len(alike) > _MOST_ALIKE else alike
    return found


def _joined(causes: list[Cause]) -> Cause:
    duals = np.sum([cause.duals for cause in causes], axis=0)
    loosened = np.any([cause.loosened for cause in causes], axis=0)
    return Cause(causes[0].elastic, duals, loosened)
