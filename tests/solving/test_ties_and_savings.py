"""The plan that is chosen among equals, and what a small step saves at a kink, at the level of matrices."""

import sys
from dataclasses import replace

import numpy as np
import pytest
from scipy import sparse

from esm_xl.data.program import Solution
from esm_xl.solving import engines
from esm_xl.solving.engines import Engine, highs_cone
from esm_xl.solving.savings import savings
from esm_xl.solving.ties import preferred_optimum
from tests.solving.programs import optimum_by_scipy, program, random_program, solved, with_relaxations

INF = np.inf


@pytest.fixture
def without_highs(monkeypatch):
    for name in ("highs", "highs_cone"):
        monkeypatch.delattr(engines, name)
        monkeypatch.setitem(sys.modules, f"esm_xl.solving.engines.{name}", None)


@pytest.mark.parametrize(("tie_cost", "expected"), [([1, 2, 0.1], [30, 20, 0]), ([2, 1, 0.1], [20, 30, 0])])
@pytest.mark.parametrize("scale", [1, 1e-9])
def test_the_preference_decides_among_equal_costs_only(engine, tie_cost, expected, scale):
    given = program([10, 10, 10.001], (1, 1, 1, ">=", 50), high=30, tie_cost=np.multiply(tie_cost, scale))
    assert solved(engine, given).x.tolist() == expected


def test_a_shortage_at_a_huge_penalty_does_not_make_other_costs_look_equal(engine):
    # Two plants give 50 between them. The preference is for the dearer one.
    given = program([10, 11, 1e12], (1, 1, 1, ">=", 80), (1, 1, 0, "<=", 50), tie_cost=[9, 1, 1])
    assert solved(engine, given).x.tolist() == [50, 0, 30]


@pytest.mark.parametrize("seed", range(12))
def test_the_preferred_optimum_against_scipy(engine, seed):
    given = replace(random_program(seed), tie_cost=np.random.default_rng(seed).uniform(1, 2, 10))
    # With a ceiling, no column is taken out by presolve, which has a preference of its own.
    given = replace(given, high=np.minimum(given.high, 99))
    x = solved(engine, given).x
    least_cost = optimum_by_scipy(given)
    optima = replace(
        given,
        matrix=sparse.vstack([given.matrix, -given.cost[None]], format="csr"),
        row_low=np.r_[given.row_low, -least_cost],
        row_high=np.r_[given.row_high, INF],
        cost=given.tie_cost,
    )
    assert (given.objective(x), given.tie_cost @ x) == pytest.approx((least_cost, optimum_by_scipy(optima)))


def test_a_preferred_plan_that_costs_more_is_refused():
    given = program([10, 11], (1, 1, ">=", 64), tie_cost=[2, 1])
    optimum = Solution("optimal", np.array([64.0, 0]), np.array([10.0]))
    careless = Engine("Stand-in", lambda *_: Solution("optimal", np.array([0, 64.0])))
    assert preferred_optimum(careless, given, optimum, face=given).x.tolist() == [64, 0]


@pytest.mark.parametrize("most", [INF, 999_999])
def test_free_capacity_is_as_small_as_its_use(engine, most):
    # What is built for the first year still stands in the second.
    rows = (0, 0, 1, 0, ">=", 30), (0, 0, 0, 1, ">=", 50), (2, 0, -1, 0, ">=", 0), (2, 2, 0, -1, ">=", 0)
    assert solved(engine, program([0, 0, 1, 1], *rows, high=most)).x.tolist() == [15, 10, 30, 50]


def test_free_capacity_that_an_earlier_year_covers_is_not_built(engine):
    rows = (0, 0, 1, 0, ">=", 50), (0, 0, 0, 1, ">=", 30), (2, 0, -1, 0, ">=", 0), (2, 2, 0, -1, ">=", 0)
    assert solved(engine, program([0, 0, 1, 1], *rows)).x.tolist() == [25, 0, 50, 30]


@pytest.mark.parametrize(("import_cost", "expected"), [(20, [0, 120, 0, 0]), (1, [120, 0, 200, 1])])
def test_a_free_lumpy_link_is_built_only_if_it_is_needed(engine, import_cost, expected):
    def builds_anyway(given, start):
        return engine.solve(replace(given, low=np.where(given.integer, given.high, given.low)), start)

    given = program(
        [import_cost, 10, 0, 0],
        (1, 1, 0, 0, ">=", 120),
        (1, 0, -1, 0, "<=", 0),
        (0, 0, 1, -200, ">=", 0),
        (0, 0, 1, -900, "<=", 0),
        high=[INF, INF, INF, 1],
        integer=[3],
        tie_cost=[1, 1, 1, 1],
    )
    assert solved(Engine("Stand-in", builds_anyway), given).x.tolist() == expected


def test_the_preference_is_dropped_with_a_change_of_width():
    given = program([1, 1], (1, 1, ">=", 1), tie_cost=[1, 2])
    assert with_relaxations(given)[0].tie_cost is None
    assert given.restricted(np.array([0]), np.array([1])).tie_cost.tolist() == [2]


# Dirty power costs 10 and emits 2; clean power costs 16. Nothing may be emitted, and a tonne would save 3.
NET_ZERO, RELAXATIONS = with_relaxations(program([10, 16], (1, 1, ">=", 50), (2, 0, "<=", 0)))


@pytest.mark.parametrize("emission_price", [3, 40, 1e12])
def test_the_saving_at_a_kink_is_the_least_of_all_its_prices(engine, emission_price):
    optimum = Solution("optimal", np.array([0, 50.0, 0, 0]), np.array([16.0, emission_price]))
    assert savings(engine, NET_ZERO, optimum, RELAXATIONS) == pytest.approx([16, 3])


def test_two_limits_that_bind_together_save_only_together(solvers, solver):
    given, each = with_relaxations(program([10, 16], (1, 1, ">=", 50), (1, 0, "<=", 20), (2, 0, "<=", 40)))
    directions = sparse.vstack([each[[1]], each[[2]], each[[1]] + 2 * each[[2]]])
    solvers[solver].revive()
    found = solvers[solver].solve(given)
    assert solvers[solver].savings(given, found, directions) == pytest.approx([0, 0, 6])


def finite_difference(given, direction, step=1e-4):
    moved = replace(given, low=given.low + step * direction, high=given.high + step * direction)
    after = optimum_by_scipy(moved)
    return -INF if after is None else (optimum_by_scipy(given) - after) / step


@pytest.mark.parametrize("seed", range(12))
def test_savings_against_finite_differences(engine, seed):
    given, directions = with_relaxations(random_program(seed))
    given = replace(given, integer=np.arange(18) < seed % 3, tie_cost=np.linspace(1, 2, 18))
    found = solved(engine, given)
    fixed = given.with_integers_fixed(found.x)
    expected = [finite_difference(fixed, direction) for direction in directions.toarray()]
    assert savings(engine, given, found, directions) == pytest.approx(expected, abs=1e-6)
    assert savings(engine, given, replace(found, basis=None), directions) == pytest.approx(expected, abs=1e-6)


def test_no_step_can_loosen_one_of_two_equalities_that_say_the_same(engine):
    given, each = with_relaxations(program([3], (1, "=", 5), (2, "=", 10)))
    together = each[[0]] + 2 * each[[1]]
    directions = sparse.vstack([together, each[[0]], together, each[[1]]])
    assert savings(engine, given, solved(engine, given), directions) == pytest.approx([3, -INF, 3, -INF])


def test_savings_with_a_free_column(engine):
    given, directions = with_relaxations(program([3, 7], (2, 1, ">=", -15), low=[-INF, 0]))
    assert savings(engine, given, solved(engine, given), directions) == pytest.approx([1.5])


def test_savings_beside_a_real_shortage(engine):
    rows = (1, 1, 1, ">=", 80), (1, 1, 0, "<=", 50), (1, 0, 0, "<=", 50), (0, 1, 0, "<=", 0)
    given, directions = with_relaxations(program([11, 10, 1e12], *rows))
    assert savings(engine, given, solved(engine, given), directions) == pytest.approx([1e12, 0, 0, 1])


def test_what_the_work_allowed_does_not_cover_is_left_open(engine, monkeypatch):
    monkeypatch.setattr(highs_cone, "_WORK", 20)
    # Less demand and more demand need two bases at this kink. The first serves again at no more work.
    given, each = with_relaxations(program([10, 16], (1, 1, ">=", 50), high=[50, INF]))
    found = savings(engine, given, solved(engine, given), sparse.vstack([each, -each, 2 * each]))
    assert found == pytest.approx([10, np.nan, 20], nan_ok=True)


@pytest.mark.parametrize("solver", ["cbc"])
def test_where_highs_cannot_load(engine, without_highs):
    tied = program([10, 10], (1, 1, ">=", 50), high=30, tie_cost=[2, 1])
    assert solved(engine, tied).x.tolist() == [20, 30]
    assert savings(engine, NET_ZERO, solved(engine, NET_ZERO), RELAXATIONS) == pytest.approx([16, 3])
