"""Constraints that a Python user adds to the PuLP problem, taken back into the program that is solved."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pulp
from scipy import sparse

from esm_xl.data.numpy_types import Floats
from esm_xl.data.program import Program
from esm_xl.model import Model
from esm_xl.solving.pulp_model import Columns, PulpModel, as_pulp_model
from esm_xl.solving.solver import Solver

AddConstraints = Callable[[PulpModel], object]


@dataclass(frozen=True)
class OwnConstraints:
    extended: Model
    """The model, with further rows and perhaps further columns."""
    constraints: dict[str, pulp.LpConstraint]
    """The further rows, by name."""
    columns: Columns

    def take_values(self, x: Floats) -> None:
        """So that the user's own variables and expressions can be read after the solve."""
        for variable, value in zip(self.columns, x.tolist(), strict=True):
            if variable is not None:
                variable.varValue = value

    def violations(self) -> dict[str, tuple[float, float]]:
        """After `take_values`: by how much PuLP finds each constraint broken, and the size of its terms."""
        found = {}
        for name, row in self.constraints.items():
            terms = [row.constant, *(factor * variable.varValue for variable, factor in row.expr.items())]
            excess = abs(sum(terms)) if row.sense == pulp.LpConstraintEQ else max(0.0, -row.sense * sum(terms))
            found[name] = excess, sum(map(abs, terms))
        return found

    def in_the_way(self, solver: Solver) -> list[str]:
        """Those that must give way for there to be a solution; none if the model has none without them either."""
        program, count = self.extended.program, len(self.constraints)
        if not count:
            return []
        height, width = program.matrix.shape
        own_rows = np.arange(height - count, height)
        size_of_row = np.maximum(abs(program.matrix[own_rows]).max(axis=1).toarray().ravel(), 1e-12)
        upwards = sparse.csr_array((size_of_row, (own_rows, np.arange(count))), (height, count))
        costless = replace(program, cost=np.zeros(width), tie_cost=None, offset=0.0)
        found = solver.solve(costless.with_columns(sparse.hstack([upwards, -upwards]), cost=1.0))
        if found.verdict != "optimal":
            return []
        moved = found.x[width:].reshape(2, count).sum(axis=0) > 0
        return [name for name, gives_way in zip(self.constraints, moved, strict=True) if gives_way]


def with_own_constraints(model: Model, add: AddConstraints) -> OwnConstraints:
    """Raises ValueError if `add` changes what was there: the results and the audit would no longer describe it."""
    view, columns = as_pulp_model(model)
    problem, height = view.problem, len(model.program.row_low)
    before = _fingerprint(problem, columns, height)
    add(view)
    if _fingerprint(problem, columns, height) != before:
        raise ValueError(
            "The function may add constraints and variables, but not change the objective or what is there. "
            "To bound a variable, add a constraint such as `variable <= 100`."
        )

    added = problem.constraints()[height:]
    constraints = {row.name or f"constraint {number}": row for number, row in enumerate(added, 1)}
    # By identity, since == on PuLP's variables makes a constraint.
    column_of = {id(variable): column for column, variable in enumerate(columns) if variable is not None}
    fresh = list({id(v): v for row in added for v in row.expr if id(v) not in column_of}.values())
    column_of |= {id(variable): column for column, variable in enumerate(fresh, len(columns))}
    if clashing := {variable.name for variable in fresh} & {v.name for v in columns if v is not None}:
        raise ValueError(f"{min(clashing)} belongs to another problem. Use the variables handed to the function.")

    program = _with_rows(_with_variables(model.program, fresh), added, column_of)
    extended = replace(model, program=program, unmergeable=[*model.unmergeable, *constraints])
    return OwnConstraints(extended, constraints, [*columns, *fresh])


def _fingerprint(problem: pulp.LpProblem, columns: Columns, height: int) -> int:
    def terms(expression: pulp.LpAffineExpression) -> int:
        return hash(tuple((id(variable), factor) for variable, factor in expression.items()))

    rows = tuple((terms(row.expr), row.sense, row.constant) for row in problem.constraints()[:height])
    bounds = tuple((v.lowBound, v.upBound, v.cat) for v in columns if v is not None)
    # As text, since -1 and -2 have the same hash.
    return hash((repr(rows), bounds, problem.sense, terms(problem.objective), problem.objective.constant))


def _with_variables(program: Program, variables: list[pulp.LpVariable]) -> Program:
    width = len(program.cost)
    widened = program.with_columns(sparse.csr_array((len(program.row_low), len(variables))), cost=0.0)
    for column, variable in enumerate(variables, width):
        widened.low[column] = -np.inf if variable.lowBound is None else variable.lowBound
        widened.high[column] = np.inf if variable.upBound is None else variable.upBound
        widened.integer[column] = variable.cat == pulp.LpInteger
    return widened


def _with_rows(program: Program, constraints: list[pulp.LpConstraint], column_of: dict[int, int]) -> Program:
    matrix = sparse.dok_array((len(constraints), len(program.cost)))
    row_low, row_high = np.zeros(len(constraints)), np.full(len(constraints), np.inf)
    for row, constraint in enumerate(constraints):
        sign = -1 if constraint.sense == pulp.LpConstraintLE else 1
        for variable, factor in constraint.expr.items():
            matrix[row, column_of[id(variable)]] = sign * factor
        row_low[row] = -sign * constraint.constant
        if constraint.sense == pulp.LpConstraintEQ:
            row_high[row] = row_low[row]
    whole = sparse.vstack([program.matrix, matrix], format="csr")
    whole.sort_indices()
    return replace(
        program, matrix=whole, row_low=np.r_[program.row_low, row_low], row_high=np.r_[program.row_high, row_high]
    )
