"""A program as a PuLP problem."""

from collections.abc import Sequence
from itertools import islice

import numpy as np
import pulp

from esm_xl.data.program import Program


def to_pulp(
    program: Program, column_names: Sequence[str] | None = None, row_names: Sequence[str] | None = None
) -> tuple[pulp.LpProblem, list[pulp.LpVariable]]:
    """Without the offset. PuLP sorts variables by name, so the default names sort in the program's order."""
    height, width = program.matrix.shape
    problem = pulp.LpProblem("esm_xl", pulp.LpMinimize)
    lows = [None if low == -np.inf else low for low in program.low.tolist()]
    highs = [None if high == np.inf else high for high in program.high.tolist()]
    kinds = np.where(program.integer, pulp.LpInteger, pulp.LpContinuous).tolist()
    names = column_names or [f"C{column:07x}" for column in range(width)]
    variables = list(map(problem.add_variable, names, lows, highs, kinds))
    # Every variable is in the objective, if only with 0, or one that stands in no row would be lost.
    problem.setObjective(pulp.LpAffineExpression(zip(variables, program.cost.tolist(), strict=True)))

    matrix = program.matrix
    terms = zip(map(variables.__getitem__, matrix.indices.tolist()), matrix.data.tolist(), strict=True)
    senses = np.where(np.isinf(program.row_high), pulp.LpConstraintGE, pulp.LpConstraintEQ).tolist()
    lengths = np.diff(matrix.indptr).tolist()
    bounds = program.row_low.tolist()
    constraints = {}
    for row, name in enumerate(row_names or [f"R{row:07x}" for row in range(height)]):
        body = pulp.LpAffineExpression(islice(terms, lengths[row]))
        constraint = pulp.LpConstraint(body, senses[row], name, bounds[row])
        constraints[constraint.name] = constraint
    assert len(constraints) == height, "Two rows have the same name."
    # Adding them one by one would look up every variable of every row again.
    problem.extend(constraints)
    return problem, variables
