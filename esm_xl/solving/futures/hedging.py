"""The LPs of all scenarios side by side, weighted by their probabilities, with rows that make them build the same."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy import sparse

from esm_xl.data import names
from esm_xl.data.builds import BUILT_KINDS, PROJECTS, Decision
from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array, Axis
from esm_xl.data.numpy_types import Floats
from esm_xl.data.program import Program, Solution
from esm_xl.model import Linear, Model, build_model
from esm_xl.solving.answer import MORE_HEADROOM
from esm_xl.solving.futures.decisions import Commitment, chosen_capacity, decisions_where
from esm_xl.solving.solver import Solver, SolverStopped


@dataclass(frozen=True)
class Hedge:
    models: list[Model]
    points: list[Floats]
    solution: Solution
    """Of all together."""
    largest_difference: float
    """Between two scenarios' shared builds, relative to the largest build."""
    stop: SolverStopped | None
    """The time limit, if this is only the best plan that was found by then."""


class Difference(NamedTuple):
    decision: Decision
    values: dict[str, float]
    """In two scenarios. A candidate's is 1 in the year in which it is built."""


@dataclass(frozen=True)
class NoCommonPlan:
    differences: list[Difference]
    """That remain between the scenarios' plans when these are as alike as they can be. The largest first."""


def solve_hedge(
    scenarios: Sequence[Inputs], probabilities: Sequence[float], commitment: Commitment, solver: Solver, gap: float
) -> Hedge | NoCommonPlan:
    """For scenarios that each have a solution of their own. `gap` is a fraction, for whole numbers."""
    models = [build_model(inputs) for inputs in scenarios]
    while True:
        shared = _Shared(models, commitment)
        program = shared.program(probabilities)
        found, stop = _search(program, solver, gap)
        if found.verdict != "optimal":
            return NoCommonPlan(shared.nearest(program, solver))
        points = np.split(found.x, np.cumsum([len(model.program.cost) for model in models])[:-1])
        if stop or not any(model.needs_more_headroom(x) for model, x in zip(models, points, strict=True)):
            return Hedge(models, points, found, shared.largest_difference(found.x), stop)
        models = [build_model(model.inputs, headroom=model.headroom * MORE_HEADROOM) for model in models]


def _search(program: Program, solver: Solver, gap: float) -> tuple[Solution, SolverStopped | None]:
    best = [Solution("stopped")]
    try:
        return solver.search(program, gap, best.append), None
    except SolverStopped as stop:
        if stop.code != "time-limit" or best[-1].verdict != "optimal":
            raise
        return best[-1], stop


class _Shared:
    """Decisions are matched by name, since scenarios differ in their columns. Each is tied to its first occurrence."""

    def __init__(self, models: list[Model], commitment: Commitment) -> None:
        self._models = models
        self._decisions: list[tuple[Decision, str]] = []
        listed = (plant for model in models for plant in model.inputs.plants)
        candidates = {names.key(plant.name): plant.name for plant in listed if plant.status == "candidate"}
        matrices, constants = [], []
        for model in models:
            rows = []
            for decisions, expression, where in _decided(model, commitment, candidates):
                self._decisions += [(decision, model.inputs.scenario) for decision in decisions]
                rows.append(expression.widened(len(model.program.cost))[np.flatnonzero(where.values)])
                constants.append(expression.constant.select(where))
            matrices.append(sparse.vstack(rows))
        self._matrix, self._constants = sparse.block_diag(matrices, format="csr"), np.concatenate(constants)

        first: dict[Decision, int] = {}
        firsts = np.array([first.setdefault(one, row) for row, (one, _) in enumerate(self._decisions)], dtype=int)
        has_columns = np.diff(self._matrix.indptr) > 0
        self._later = np.flatnonzero((firsts < np.arange(len(firsts))) & (has_columns | has_columns[firsts]))
        self._first = firsts[self._later]

    def program(self, probabilities: Sequence[float]) -> Program:
        programs = [model.program for model in self._models]

        def joined(part: Callable[[Program], np.ndarray | None]) -> np.ndarray:
            return np.concatenate([np.asarray(part(program)) for program in programs])

        apart = sparse.block_diag([program.matrix for program in programs], format="csr")
        matrix = sparse.csr_array(sparse.vstack([apart, self._matrix[self._later] - self._matrix[self._first]]))
        matrix.sort_indices()
        sides = self._constants[self._first] - self._constants[self._later]
        return Program(
            matrix=matrix,
            row_low=np.r_[joined(lambda program: program.row_low), sides],
            row_high=np.r_[joined(lambda program: program.row_high), sides],
            cost=joined(lambda program: program.cost) * np.repeat(probabilities, [len(one.cost) for one in programs]),
            low=joined(lambda program: program.low),
            high=joined(lambda program: program.high),
            integer=joined(lambda program: program.integer),
            investment=joined(lambda program: program.investment),
            offset=float(np.dot(probabilities, [program.offset for program in programs])),
            tie_cost=joined(lambda program: program.tie_cost),
            hour=joined(lambda program: program.hour),
        )

    def largest_difference(self, x: Floats) -> float:
        values = self._matrix @ x + self._constants
        size = np.abs(self._constants).max(initial=0) + np.abs(values).max(initial=0)
        return float(np.abs(values[self._later] - values[self._first]).max(initial=0) / (size or 1))

    def nearest(self, program: Program, solver: Solver) -> list[Difference]:
        height, width = program.matrix.shape
        on_shared_rows = sparse.eye_array(height, format="csc")[:, height - len(self._later) :]
        costless = replace(program, cost=np.zeros(width), offset=0.0, tie_cost=None)
        found = solver.solve(costless.with_columns(sparse.hstack([on_shared_rows, -on_shared_rows]), 1.0))
        if found.verdict != "optimal":
            return []
        values = self._matrix @ found.x[:width] + self._constants
        sizes = np.abs(values[self._later] - values[self._first])
        differences = []
        for tie in np.argsort(-sizes, kind="stable")[: (sizes > 1e-6 * sizes.max(initial=0)).sum()]:
            rows = (self._first[tie], self._later[tie])
            by_scenario = {self._decisions[row][1]: float(values[row]) for row in rows}
            differences.append(Difference(self._decisions[rows[0]][0], by_scenario))
        return differences


def _decided(
    model: Model, commitment: Commitment, candidates: Mapping[str, str]
) -> Iterator[tuple[list[Decision], Linear, Array]]:
    """A candidate that the scenario lacks, or allows only later, is not built. One that it commits is no decision."""
    inputs = model.inputs
    for kind in BUILT_KINDS:
        where = commitment.covers(model, kind)
        yield decisions_where(inputs, kind.new, where), chosen_capacity(model, kind).on(where.axes), where

    places = {names.key(plant.name): place for place, plant in enumerate(inputs.plants)}
    chosen = model.system.technologies.projects.chosen.block.numbers.values
    columns = {
        Decision(PROJECTS, year, (name,)): chosen[year_place, places[key]] if key in places else -1
        for year_place, year in enumerate(commitment.years(inputs))
        for key, name in candidates.items()
        if key not in places or inputs.plants[places[key]].status == "candidate"
    }
    numbers = Array((Axis.whole("decision", len(columns)),), np.array(list(columns.values()), dtype=int))
    yield list(columns), Linear.of_columns(numbers), Array.of(True).on(numbers.axes)
