"""Penalties, "no limit" numbers, integer columns and free columns, at the level of matrices."""

from dataclasses import replace

import numpy as np
import pytest

from esm_xl.solving.ceilings import solve_with_bounds
from esm_xl.solving.engines import Engine
from esm_xl.solving.scaling import TYPICAL, money_unit
from tests.solving.programs import ENGINES, optimum_by_scipy, program, random_program, solved

INF = np.inf


def two_hours(penalty, first_demand, money=1.0):
    """Cheap and dear plants of 60 and 40, and unmet demand, in each of two hours. The second needs 80."""
    return program(
        np.array([10, 11, penalty] * 2) * money,
        (1, 1, 1, 0, 0, 0, ">=", first_demand),
        (0, 0, 0, 1, 1, 1, ">=", 80),
        high=[60, 40, INF] * 2,
    )


@pytest.mark.parametrize("money", [1e-6, 1])
@pytest.mark.parametrize("penalty", [1e3, 99_999, 1e12])
def test_a_real_shortage_leaves_the_rest_of_the_plan_and_its_prices_right(engine, penalty, money):
    found = solved(engine, two_hours(penalty, 130, money))
    assert found.x == pytest.approx([60, 40, 30, 60, 20, 0])
    assert found.duals / money == pytest.approx([penalty, 11])


@pytest.mark.parametrize("demand", [90, 100])
def test_a_penalty_that_is_not_paid_is_in_no_price(engine, demand):
    found = solved(engine, two_hours(1e12, demand))
    assert found.x == pytest.approx([60, demand - 60, 0, 60, 20, 0])
    assert found.duals == pytest.approx([11, 11])


@pytest.mark.parametrize(("output", "expected"), [(1e-4, [1e4, 0]), (1e-6, [0, 1])])
def test_a_heavy_cost_is_weighed_truly_against_very_much_of_a_light_one(engine, output, expected):
    assert solved(engine, program([1, 1e5], (output, 1, ">=", 1))).x == pytest.approx(expected)


def test_earnings_that_only_a_heavy_cost_stops_are_not_unbounded(engine):
    given = program([-1, 1e5], (1e-3, -1, "<=", 1))
    assert solved(engine, given).x == pytest.approx([1000, 0])
    assert solved(engine, replace(given, integer=np.array([True, False]))).x == pytest.approx([1000, 0])


def test_three_tiers_of_cost(engine):
    given = program(
        [2e-6, 1e-6, 30, 20, 1e12], (1, 1, 0, 0, 0, ">=", 5), (0, 0, 1, 1, 1, ">=", 7), high=[9, 3, 9, 4, 9]
    )
    found = solved(engine, given)
    assert found.x == pytest.approx([2, 3, 3, 4, 0])
    assert found.duals == pytest.approx([2e-6, 30])


def test_penalties_do_not_set_the_unit_of_money():
    assert money_unit(np.array([0, 8, 16, 32] + [1e12] * 100)) * TYPICAL == 16


def watching(engine, seen):
    def solve(given, start):
        seen.append(given)
        return engine.solve(given, start)

    return Engine(engine.name, solve)


def test_a_far_limit_never_reaches_the_solver(engine):
    given = program([1, 2], (1, 1, ">=", 50), (1, -1, "<=", 1e12), (1, -1, "<=", 10), high=[INF, 1e12])
    seen = []
    found = solved(watching(engine, seen), given)
    assert (found.x.tolist(), found.duals[1]) == ([30, 20], 0)
    assert [(len(one.row_low), np.isinf(one.high).all()) for one in seen] == [(2, True)]


@pytest.mark.parametrize("as_row", [True, False])
def test_a_far_limit_that_binds_is_put_back(engine, as_row):
    def limited(cost, row):
        limit = [(1, 0, "<=", 1e6)] if as_row else []
        return program(cost, row, (0, 1, ">=", 1), *limit, high=INF if as_row else [1e6, INF])

    unbounded_without = limited([-1, 1], (1, 1, ">=", 1))
    assert solved(engine, unbounded_without).x == pytest.approx([1e6, 1])
    broken_without = limited([1e-3, 2000], (1e-6, 1, ">=", 4))
    assert solved(engine, broken_without).x == pytest.approx([1e6, 3])


def test_cbc_does_not_start_again_for_a_far_limit_that_is_put_back(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    given, seen = program([1e-3, 2000], (1e-6, 1, ">=", 4), (0, 1, ">=", 1), (1, 0, "<=", 1e6)), []
    assert solved(watching(ENGINES["cbc"], seen), given).x == pytest.approx([1e6, 3])
    assert [len(one.row_low) for one in seen] == [2]


@pytest.mark.parametrize("integer", [(), (0,)])
@pytest.mark.parametrize(
    ("cost", "rows"),
    [
        pytest.param([1, 1e12], [(1, 1, ">=", 5), (1, 1, "<=", 4), (1, 0, "<=", 1e12)], id="infeasible"),
        pytest.param([-1, 1e12], [(1, 1, ">=", 5), (0, 1, "<=", 1e12)], id="unbounded"),
        pytest.param([1, 1], [(1, 1, ">=", 5), (0, 0, ">=", 1)], id="a row with no entries"),
    ],
)
def test_no_solution(engine, cost, rows, integer):
    assert solved(engine, program(cost, *rows, integer=integer)).verdict == "no_solution"


@pytest.mark.parametrize("most", [500, 999_999, 1e12])
@pytest.mark.parametrize(("smallest", "expected"), [(200, [120, 0, 200, 1]), (400, [0, 120, 0, 0])])
def test_a_lumpy_link_with_any_maximum(engine, most, smallest, expected):
    # Imports cost 1 and own power 10, so a link at 3 saves 1080: enough for 200 of it, but not for 400.
    given = program(
        [1, 10, 3, 0],
        (1, 1, 0, 0, ">=", 120),
        (1, 0, -1, 0, "<=", 0),
        (0, 0, 1, -smallest, ">=", 0),
        (0, 0, 1, -most, "<=", 0),
        high=[INF, INF, INF, 1],
        integer=[3],
    )
    found = solved(engine, given)
    assert found.x == pytest.approx(expected)
    assert found.bound == pytest.approx(given.objective(found.x))


def test_a_build_that_only_the_true_penalty_pays_for(engine):
    # The build needs 1000 of something that costs 1, and saves a penalty of a million.
    given = program([0, 1, 1e6], (-1000, 1, 0, ">=", 0), (1, 0, 1, ">=", 1), high=[1, INF, INF], integer=[0])
    found = solved(engine, given)
    assert (found.x.tolist(), found.bound) == ([1, 1000, 0], pytest.approx(1000))


def lumpy_suppliers(seed, most):
    """Six suppliers of 100, each with a charge or a smallest size. The columns are their outputs, then their builds."""
    rng, each = np.random.default_rng(seed), np.eye(6)
    cost = np.r_[rng.uniform(1, 2, 6), rng.choice([0, 0, 15], 6)]
    rows = [(*np.ones(6), *np.zeros(6), ">=", 100)]
    for one in each:
        rows.append((*one, *-rng.uniform(10, 45) * one, ">=", 0))
        rows.append((*one, *-most * one, "<=", 0))
    return program(cost, *rows, high=[45] * 6 + [1] * 6, integer=range(6, 12))


@pytest.mark.parametrize("seed", range(5))
def test_many_huge_switches_against_small_ones(engine, seed):
    given, seen = lumpy_suppliers(seed, 1e12), []
    found = solved(watching(engine, seen), given)
    expected = optimum_by_scipy(lumpy_suppliers(seed, 50))
    assert (given.objective(found.x), found.bound) == pytest.approx((expected, expected))
    assert max(abs(one.matrix).max() for one in seen) < 1e6
    assert len(seen) < 2**5


@pytest.mark.parametrize(("charge", "expected"), [(5e8, [1e9, 1, 1]), (2e9, [0, 0, 1])])
def test_earnings_that_only_a_huge_switch_limits(engine, charge, expected):
    given = program([-1, charge, 1], (1, -1e9, 0, "<=", 0), (0, 0, 1, ">=", 1), high=[INF, 1, INF], integer=[1])
    assert solved(engine, given).x == pytest.approx(expected)


def test_a_branch_with_no_bound_is_explored_before_a_plan_is_accepted(engine):
    # The first build earns 2e9, and rules out the second, which earns 1e9.
    rows = (1, 0, -1e9, 0, 0, "<=", 0), (0, 1, 0, -1e9, 0, "<=", 0), (0, 0, 0, 0, 1, ">=", 1)
    either = (0, 0, 1, 1, 0, "<=", 1)
    given = program([-2, -1, 0, 0, 1], *rows, either, high=[INF, INF, 1, 1, INF], integer=[2, 3])
    assert solved(engine, given).x == pytest.approx([1e9, 0, 1, 0, 1])


@pytest.mark.parametrize("penalty", [1e3, 1e12])
@pytest.mark.parametrize(("most_units", "expected"), [(INF, [4, 100, 0]), (1e12, [4, 100, 0]), (3, [3, 90, 10])])
def test_whole_units(engine, penalty, most_units, expected):
    rows = (0, 1, 1, ">=", 100), (-30, 1, 0, "<=", 0)
    given = replace(program([50, 2, penalty], *rows, high=[most_units, INF, INF], integer=[0]), offset=700.0)
    found = solved(engine, given)
    assert found.x == pytest.approx(expected)
    assert found.bound == pytest.approx(700 + np.dot(expected, [50, 2, penalty]))


@pytest.mark.parametrize(("integer", "lowest"), [((), -7.5), ((0,), -7)])
def test_a_free_column(engine, integer, lowest):
    given = program([1, 3], (2, 1, ">=", -15), low=[-INF, 0], integer=integer)
    assert solved(engine, given).x.tolist() == [lowest, 0]
    assert engine.solve(given, None).x.tolist() == [lowest, 0]


def test_a_lower_bound_above_zero(engine):
    assert solved(engine, program([10, 11], (1, 1, ">=", 5000), low=[0, 20])).x.tolist() == [4980, 20]


@pytest.mark.parametrize("high", [-2, 5])
def test_a_column_with_only_an_upper_bound(engine, high):
    given = program([-1, 3], (2, 1, ">=", -15), low=[-INF, 0], high=[high, INF])
    assert solved(engine, given).x.tolist() == [high, 0]
    assert solved(engine, replace(given, cost=np.array([1.0, 3]))).x.tolist() == [-7.5, 0]


@pytest.mark.parametrize("seed", range(12))
def test_random_programs_against_scipy(engine, seed):
    given = random_program(seed)
    given = replace(given, integer=np.arange(10) < seed % 4, offset=5.0)
    found = solved(engine, given)
    assert given.objective(found.x) == pytest.approx(optimum_by_scipy(given))


def test_ceilings_taken_as_bounds_get_their_duals_and_their_place_in_the_basis(engine):
    # The cheapest plant may give nothing, the next gives its 30, and the third the rest.
    ceilings = (2, 0, 0, "<=", 0), (0, 1, 0, "<=", 35), (0, 2, 0, "<=", 60), (0, 0, 1, "<=", 99)
    found = solve_with_bounds(engine, program([4, 8, 10], (1, 1, 1, ">=", 50), *ceilings))
    assert (found.x.tolist(), found.duals.tolist()) == ([0, 30, 20], [10, 3, 0, 1, 0])
    assert found.basis.rows.tolist() == [False, False, True, False, True]
    assert found.basis.columns.all()
    assert not found.basis.at_high.any()
