"""Small programs written as matrices, solved in this process."""

from dataclasses import replace

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from esm_xl.data.program import Program
from esm_xl.solving import attempts
from esm_xl.solving.engines.choice import choose_engine
from esm_xl.solving.interior import InteriorMethod
from esm_xl.solving.method import solve_program

ENGINES = {name: choose_engine(name) for name in ("cbc", "highs")}


def estimate_at_any_size(monkeypatch, wanted=True):
    monkeypatch.setattr(attempts, "ESTIMATE_FROM_ROWS", 0)
    monkeypatch.setattr(InteriorMethod, "needs_at_most", lambda method, operations: wanted)


def program(cost, *rows, low=0, high=np.inf, integer=(), investment=(), tie_cost=None):
    """Each row is its coefficients, then one of >=, <= and =, then its bound."""
    width = len(cost)
    signs = np.array([-1.0 if row[-2] == "<=" else 1.0 for row in rows])
    row_low = signs * [row[-1] for row in rows]
    return Program(
        matrix=sparse.csr_array(np.array([row[:-2] for row in rows], dtype=float).reshape(-1, width) * signs[:, None]),
        row_low=row_low,
        row_high=np.where([row[-2] == "=" for row in rows], row_low, np.inf),
        cost=np.array(cost, dtype=float),
        low=np.zeros(width) + low,
        high=np.zeros(width) + high,
        integer=np.isin(np.arange(width), integer),
        investment=np.isin(np.arange(width), investment),
        tie_cost=None if tie_cost is None else np.array(tie_cost, dtype=float),
    )


def solved(engine, given, start=None):
    return solve_program(engine, given, start, lambda news: None)


def optimum_by_scipy(given):
    """With none of the product's presolving, scaling or proof."""
    rows = LinearConstraint(given.matrix, given.row_low, given.row_high)
    found = milp(
        given.cost,
        constraints=rows,
        bounds=Bounds(given.low, given.high),
        integrality=given.integer,
        options={"mip_rel_gap": 1e-10},
    )
    return found.fun + given.offset if found.success else None


def random_program(seed, height=8, width=10):
    """Feasible and bounded. Its small whole numbers make ties and kinks common."""
    rng = np.random.default_rng(seed)
    matrix = rng.choice([0, 0, 0, 1, 1, 2, -1], (height, width))
    point = rng.integers(0, 3, width)
    senses = rng.choice([">=", ">=", ">=", "="], height)
    bounds = matrix @ point - rng.choice([0, 0, 1], height) * (senses == ">=")
    rows = [(*row, sense, bound) for row, sense, bound in zip(matrix, senses, bounds, strict=True)]
    cost = rng.integers(-1, 4, width)
    high = np.where((cost < 0) | (rng.random(width) < 0.2), point + rng.integers(0, 2, width), np.inf)
    return program(cost, *rows, high=high)


def with_relaxations(given):
    """With a held column for each row, that would add one to it; and those as directions."""
    height, width = given.matrix.shape
    nothing = np.zeros(height)
    widened = replace(
        given,
        matrix=sparse.hstack([given.matrix, sparse.eye_array(height)], format="csr"),
        cost=np.r_[given.cost, nothing],
        low=np.r_[given.low, nothing],
        high=np.r_[given.high, nothing],
        integer=np.r_[given.integer, nothing > 0],
        investment=np.r_[given.investment, nothing > 0],
    )
    return widened, sparse.eye_array(height, width + height, k=width, format="csr")
