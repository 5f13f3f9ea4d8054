"""The interior point estimate, and the way from it to the exact optimum."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest
from scipy import sparse

from benchmarks.systems import SHAPES, Shape, system
from esm_xl.model import build_model
from esm_xl.solving import attempts, crossover
from esm_xl.solving.engines import Engine
from esm_xl.solving.interior import InteriorMethod
from esm_xl.solving.interior.corner import factor_corner
from esm_xl.solving.interior.newton import NewtonSystem, Roles
from esm_xl.solving.method import solve_program
from esm_xl.solving.presolve import Presolved
from esm_xl.solving.savings import savings
from esm_xl.solving.scaling import Scaled
from tests.helpers import inputs_of
from tests.solving.programs import estimate_at_any_size, optimum_by_scipy, program

INF = np.inf

# A capacity at 5 serves two hours of 40 and 60 at 1; else power costs 4.5. Only the first 40 pay for it.
PLANT = program(
    [5, 1, 1, 4.5, 4.5],
    (0, 1, 0, 1, 0, ">=", 40),
    (0, 0, 1, 0, 1, ">=", 60),
    (1, -1, 0, 0, 0, ">=", 0),
    (1, 0, -1, 0, 0, ">=", 0),
    investment=[0],
)


# A capacity at 6 serves 10 in each of three hours. Any split of the 6 among the hours is an optimal price.
FLAT = program(
    [6, 1, 1, 1],
    *[(0, *hour, ">=", 10) for hour in np.eye(3)],
    *[(1, *-hour, ">=", 0) for hour in np.eye(3)],
    investment=[0],
)


@pytest.fixture(autouse=True)
def small_programs_are_estimated(monkeypatch):
    estimate_at_any_size(monkeypatch)


def generated(shape):
    return build_model(inputs_of(system(shape))).program


def ways(news):
    return list(dict.fromkeys(line.partition(",")[0] for line in news))


@pytest.mark.parametrize("knows_hours", [True, False])
@pytest.mark.parametrize(
    "shape",
    [
        Shape(1, 1, 48, 6, 3),
        Shape(3, 2, 6, 14, 6, meshed=True, budget=True),
        Shape(4, 2, 48, 14, 6),
        Shape(2, 8, 4, 10, 3, stores=0, rough=True),
    ],
)
def test_the_newton_system_is_solved_exactly(shape, knows_hours):
    given = Scaled(Presolved(generated(shape)).program).program
    matrix, (height, width), rng = given.matrix, given.matrix.shape, np.random.default_rng(0)
    column_weights, row_weights = rng.uniform(0.1, 10, width), rng.uniform(0.1, 10, height)
    f, g = rng.normal(size=width), rng.normal(size=height)
    roles = Roles(matrix, given.equalities, given.investment, given.hour if knows_hours else None)
    with ThreadPoolExecutor(2) as threads:
        dx, dy = NewtonSystem(roles).factor(column_weights, row_weights, threads)(f, g)
    assert column_weights * dx - matrix.T @ dy == pytest.approx(f, abs=1e-7)
    assert matrix @ dx + row_weights * dy == pytest.approx(g, abs=1e-7)


@pytest.mark.parametrize(
    ("diagonal", "long_rows"),
    [([4, -5, -6], 1), ([-4, -5, -6], 0), ([4, 5, 6], 3), ([4, -5, 6], 1), ([-4, -5, -6], 1)],
)
def test_the_corner_is_solved_whatever_its_signs(diagonal, long_rows):
    corner = np.diag(diagonal) + np.array([[0, 1, 2], [1, 0, 0.5], [2, 0.5, 0]])
    assert factor_corner(corner.copy(), long_rows)(corner @ [1, 2, 3]) == pytest.approx([1, 2, 3])


def test_the_estimate_is_the_same_on_any_number_of_threads(monkeypatch):
    given = Scaled(Presolved(generated(Shape(3, 3, 12, 14, 6))).program).program
    on_two = InteriorMethod(given).estimate(lambda news: None)
    monkeypatch.setattr("esm_xl.solving.interior.method._THREADS", 1)
    assert InteriorMethod(given).estimate(lambda news: None).x.tolist() == on_two.x.tolist()


def test_the_estimate_is_close_and_shows_what_binds():
    # With 30 at most in each hour, 30 is built; the rest is bought at 4.5, which is then the price.
    estimate = InteriorMethod(replace(PLANT, high=np.array([INF, 30, 30, INF, INF]))).estimate(lambda news: None)
    assert estimate.x == pytest.approx([30, 30, 30, 10, 30], abs=1e-4)
    assert estimate.duals[:2] == pytest.approx([4.5, 4.5], abs=1e-4)
    assert (estimate.column_pressure[1:3] < -100).all()


@pytest.mark.parametrize(
    "shape",
    [
        Shape(3, 2, 12, 14, 6, meshed=True, budget=True, rough=True),
        Shape(3, 3, 8, 10, 3, stores=0),
        Shape(1, 1, 300, 10, 3),
    ],
)
def test_from_the_estimate_the_solver_needs_few_steps(engine, shape):
    given, news = generated(shape), []

    def solve_briefly(part, start):
        return engine.solve(part, start and replace(start, most_steps=100))

    found = solve_program(Engine(engine.name, solve_briefly), given, None, news.append)
    assert ways(news) == ["estimating the plan", "finding the exact optimum"]
    assert given.objective(found.x) == pytest.approx(optimum_by_scipy(given), rel=1e-8)


@pytest.mark.parametrize("wrong", [[1e9, 1e9, 1e9, 0, 0], [0, 0, 0, 1e9, 1e9], [0, 0, 0, 0, 0]])
def test_the_optimum_is_exact_from_a_wrong_estimate(engine, monkeypatch, wrong):
    close = InteriorMethod.estimate
    monkeypatch.setattr(
        InteriorMethod, "estimate", lambda *call: replace(close(*call), column_pressure=np.array(wrong))
    )
    assert solve_program(engine, PLANT, None, lambda news: None).x == pytest.approx([40, 40, 40, 0, 20])


@pytest.mark.parametrize("flows_per_capacity", [0.1, 400])
def test_a_cost_that_hours_share_is_spread_over_them(engine, monkeypatch, flows_per_capacity):
    monkeypatch.setattr(crossover, "_LONG_FROM_FLOWS_PER_CAPACITY", flows_per_capacity)
    found = solve_program(engine, FLAT, None, lambda news: None)
    assert found.x.tolist() == [10, 10, 10, 10]
    assert found.duals[:3] == pytest.approx([3, 3, 3], abs=1e-5)


def test_pinned_duals_do_not_overstate_a_saving(engine):
    # The last two columns are held, and would each supply an hour, or all three. Only then can capacity fall.
    relief = np.zeros((6, 2))
    relief[0, 0], relief[:3, 1] = 1, 1
    given = FLAT.with_columns(sparse.csr_array(relief), 0.0)
    given.high[4:] = 0
    found = solve_program(engine, given, None, lambda news: None)
    assert found.basis.pinned_duals.any()
    assert savings(engine, given, found, sparse.eye_array(6, format="csr")[4:]) == pytest.approx([1, 9], abs=1e-5)


@pytest.mark.parametrize(("demands", "same_costs"), [([10, 25, 10], True), ([10, 25, 10], False), ([5, 5, 5], True)])
def test_the_next_solve_starts_from_pinned_duals(engine, demands, same_costs):
    start = replace(solve_program(engine, FLAT, None, lambda news: None).basis, same_costs=same_costs)
    found = solve_program(engine, replace(FLAT, row_low=np.r_[demands, 0.0, 0, 0]), start, lambda news: None)
    assert found.from_start
    assert found.x.tolist() == [max(demands), *demands]


@pytest.mark.parametrize("can_estimate", [True, False])
def test_a_start_gets_few_steps_where_an_estimate_is_the_other_way(engine, monkeypatch, can_estimate):
    start = solve_program(engine, PLANT, None, lambda news: None).basis
    estimate_at_any_size(monkeypatch, wanted=can_estimate)
    monkeypatch.setattr(attempts, "_STEPS_BEFORE_ESTIMATE", 1)
    cheap_imports = replace(PLANT, cost=np.array([5, 1, 1, 0.5, 0.5]))
    found = solve_program(engine, cheap_imports, start, lambda news: None)
    assert found.x == pytest.approx([0, 0, 0, 40, 60])
    assert found.from_start != can_estimate


def test_a_large_infeasible_program_is_found_out_without_its_costs(engine):
    news = []
    too_small = replace(PLANT, high=np.array([INF, 10, 10, 10, 10]))
    assert solve_program(engine, too_small, None, news.append).verdict == "no_solution"
    assert ways(news) == ["estimating the plan", "looking for any solution"]


@pytest.mark.parametrize(
    ("shape", "pays"),
    [
        (SHAPES["pair"], True),
        (replace(SHAPES["decades"], years=45, hours=4, rough=False), False),  # Its factors would be dense.
        (Shape(1, 30, 4, 14, 6), False),  # Each of its many years is too little work for a batch.
    ],
)
def test_an_estimate_is_made_only_where_it_pays(monkeypatch, shape, pays):
    monkeypatch.undo()
    given = Presolved(generated(shape)).program
    assert len(given.row_low) > attempts.ESTIMATE_FROM_ROWS
    assert bool(attempts.method_that_pays(given)) == pays


def test_rows_that_a_presolve_removes_do_not_make_the_estimate_pay(monkeypatch):
    monkeypatch.undo()
    given = Presolved(generated(replace(SHAPES["decades"], hours=4))).program
    repeated = given.restricted(np.tile(np.arange(len(given.row_low)), 2), np.arange(len(given.cost)))
    monkeypatch.setattr(attempts, "_OPERATIONS_PER_UNKNOWN", 0)
    monkeypatch.setattr(InteriorMethod, "needs_at_most", lambda method, operations: operations > 4 * 10**8)
    assert attempts.method_that_pays(repeated) is None
    monkeypatch.setattr(attempts, "_rows_for_simplex", lambda program: len(program.row_low))
    assert attempts.method_that_pays(repeated)
