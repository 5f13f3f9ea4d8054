"""A model as a PuLP problem with readable names, for Python users and for `export`."""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pulp

from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array
from esm_xl.model import Block, Model
from esm_xl.schema.results import RESULT_TABLES
from esm_xl.solving.to_pulp import to_pulp

_LONGEST_MEMBER = 14
"""So that whole names stay within the 100 characters that every reader takes."""

Columns = list[pulp.LpVariable | None]
"""The variable of each column of a program; None for one that is held."""


@dataclass(frozen=True)
class PulpModel:
    problem: pulp.LpProblem
    """Its objective is the total discounted cost."""
    variables: Mapping[str, pd.Series]
    """By the name of a quantity's result table: a PuLP variable or expression for each of that table's rows."""


def as_pulp_model(model: Model) -> tuple[PulpModel, Columns]:
    program, inputs = model.program, model.inputs
    movable, all_rows = np.flatnonzero(program.movable), np.arange(len(program.row_low))
    column_names = _names(inputs, model.columns, len(program.cost))[movable].tolist()
    row_names = _names(inputs, model.rows, len(all_rows)).tolist()
    problem, variables = to_pulp(program.restricted(all_rows, movable), column_names, row_names)
    problem.objective += program.offset
    problem.objective.name = "DiscountedCost"

    columns: Columns = [None] * len(program.cost)
    for column, variable in zip(movable.tolist(), variables, strict=True):
        columns[column] = variable
    return PulpModel(problem, _Quantities(model, columns)), columns


class _Quantities(Mapping[str, pd.Series]):
    """Each is made when it is first asked for, since the hourly ones are large."""

    def __init__(self, model: Model, columns: Columns) -> None:
        self._model, self._columns = model, columns
        version = model.inputs.settings["FormatVersion"]
        self._names = [name for name in model.quantities if RESULT_TABLES[name].since <= version]
        self._made: dict[str, pd.Series] = {}

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __getitem__(self, name: str) -> pd.Series:
        long_names = {table.sheet: table.name for table in RESULT_TABLES.values()}
        name = long_names.get(name, name)
        if name not in self._names:
            raise KeyError(f"{name} is none of the model's quantities: {', '.join(self)}")
        if name not in self._made:
            self._made[name] = self._series(name)
        return self._made[name]

    def _series(self, name: str) -> pd.Series:
        quantity, inputs = self._model.quantities[name], self._model.inputs
        starts, columns = quantity.matrix.indptr.tolist(), quantity.matrix.indices.tolist()
        terms = list(zip(map(self._columns.__getitem__, columns), quantity.matrix.data.tolist(), strict=True))
        elements = np.empty(len(starts) - 1, dtype=object)
        for row, constant in enumerate(quantity.constant.values.ravel().tolist()):
            own = [term for term in terms[starts[row] : starts[row + 1]] if term[0] is not None]
            is_variable = len(own) == 1 and own[0][1] == 1 and constant == 0
            elements[row] = own[0][0] if is_variable else pulp.LpAffineExpression(own, constant)

        members, indices = Array.of(True).on(quantity.axes).nonzero(), RESULT_TABLES[name].indices_shown(inputs.lists)
        codes = [members[index] for index in indices]
        levels = [pd.Index(inputs.labels(index), dtype=object) for index in indices]
        in_set_order = np.lexsort(codes[::-1])
        return pd.Series(elements, pd.MultiIndex(levels, codes, names=indices), name=name).iloc[in_set_order]


def _names(inputs: Inputs, blocks: Sequence[Block], count: int) -> np.ndarray:
    """Such as NewCapacity(2030,North,Gas)."""
    names = np.empty(count, dtype=object)
    for block in blocks:
        members = block.exists.nonzero().members
        spelt = [_spellings(inputs.labels(index))[places] for index, places in members.items()]
        named = [f"{block.name}({','.join(parts)})" for parts in zip(*spelt, strict=True)]
        names[block.listed] = named if members else block.name
    return names


def _spellings(members: Sequence[object]) -> np.ndarray:
    """In ASCII, and distinct: gas-1 and gas 1 would otherwise collide."""
    plain = (unicodedata.normalize("NFKD", str(member)).encode("ascii", "ignore").decode() for member in members)
    short = [re.sub(r"\W+", "_", name)[:_LONGEST_MEMBER] for name in plain]
    _, group, counts = np.unique(short, return_inverse=True, return_counts=True)
    distinct = [name if name and counts[group[n]] == 1 else f"{name}#{n + 1}" for n, name in enumerate(short)]
    return np.array(distinct, dtype=object)


def for_export(model: Model) -> pulp.LpProblem:
    """Readers disagree on the sign of a constant in the objective, so the cost of what exists is a fixed column."""
    problem = as_pulp_model(model)[0].problem
    constant = problem.add_variable("Constant", 1, 1)
    problem.objective[constant] = problem.objective.constant
    problem.objective.constant = 0
    for row in problem.constraints():
        if not len(row.expr):
            row.expr[constant] = 0
    return problem
