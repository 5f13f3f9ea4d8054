"""Whatever a solver claims, only a plan that is proven counts as optimal."""

from dataclasses import replace

import numpy as np
import pytest

from esm_xl.data.program import Solution
from esm_xl.solving import attempts, integers
from esm_xl.solving.certificate import is_proven
from esm_xl.solving.engines import Engine, SolverFailed
from tests.solving.programs import ENGINES, program, solved

HIGHS = ENGINES["highs"]


def proven(given, x, duals):
    return is_proven(given, Solution("optimal", np.array(x, dtype=float), np.array(duals, dtype=float)))


@pytest.fixture
def no_second_opinion(monkeypatch):
    for module in (attempts, integers):
        monkeypatch.setattr(module, "with_second_opinion", lambda engine: [engine])


def cheap_dear_or_unmet(penalty, money=1.0):
    return program(np.array([10, 11, penalty]) * money, (1, 1, 1, ">=", 64))


@pytest.mark.parametrize("money", [1e-9, 1, 1e9])
@pytest.mark.parametrize("penalty", [100, 1e12])
def test_only_the_optimum_is_proven_in_any_money_and_beside_any_penalty(money, penalty):
    given = cheap_dear_or_unmet(penalty, money)
    assert proven(given, [64, 0, 0], [10 * money])
    for price in (0, 10, 10.5, 11, penalty):
        assert not proven(given, [0, 64, 0], [price * money])
    # A millionth too dear is refused, and a hundred-millionth accepted.
    assert not proven(given, [64 - 64e-5, 64e-5, 0], [10 * money])
    assert proven(given, [64 - 64e-7, 64e-7, 0], [10 * money])


def test_huge_duals_that_cancel_hide_nothing():
    given = program([10, 11], (1, 1, ">=", 64), (1, 1, "<=", 64))
    assert proven(given, [64, 0], [1e12 + 10, 1e12])
    assert not proven(given, [0, 64], [1e12 + 11, 1e12])


@pytest.mark.parametrize(
    ("given", "x", "duals"),
    [
        pytest.param(program([1], (1, ">=", 64)), [63.99], [0], id="short of a row"),
        pytest.param(program([0], (1, ">=", 64)), [63.99], [0], id="short of a row, at no cost"),
        pytest.param(program([0], (1, "=", 64)), [64.01], [0], id="over an equality"),
        pytest.param(program([0], (1, ">=", 1), high=2), [3], [0], id="over a bound"),
        pytest.param(program([0], (1, ">=", 1), low=2), [1], [0], id="under a bound"),
        pytest.param(program([1], (1, ">=", 64)), [70], [1], id="a price on a row with room"),
        pytest.param(program([-1], (1, ">=", 64), high=99), [64], [-1], id="a price of the wrong sign"),
        pytest.param(program([-1], (1, ">=", 0), high=99), [98], [0], id="earnings left below a bound"),
        pytest.param(program([1], (1, ">=", 64)), [64], [np.nan], id="not a number"),
    ],
)
def test_what_is_not_proven(given, x, duals):
    assert not proven(given, x, duals)


def test_a_dear_column_at_a_lower_bound_above_zero_is_proven():
    given = program([10, 11], (1, 1, ">=", 64), low=[0, 20])
    assert proven(given, [44, 20], [10])
    assert not proven(given, [43, 21], [10])


def test_rounding_in_a_large_flow_is_no_breach():
    assert proven(program([1], (1, ">=", 1e6)), [1e6 - 1e-4], [1])


def test_a_plan_that_costs_nothing_is_proven_despite_rounding():
    given = program([0, 5], (1, 1, ">=", 64), (1, 0, "<=", 64))
    assert proven(given, [64 - 1e-13, 0], [5 + 1e-13, 5])
    assert not proven(given, [63.99, 0.01], [5, 5])


def worse_plans(given, start):
    """A solver that will not use the first column, and reports the duals that go with that."""
    high = given.high.copy()
    high[0] = 0
    return HIGHS.solve(replace(given, high=high), None)


@pytest.mark.parametrize(("penalty", "money"), [(100, 1), (1e12, 1), (1e11, 1e-6)])
def test_a_solver_that_returns_a_feasible_but_worse_plan_is_caught(no_second_opinion, penalty, money):
    with pytest.raises(SolverFailed, match="no answer that can be proven"):
        solved(Engine("Stand-in", worse_plans), cheap_dear_or_unmet(penalty, money))


def test_another_solver_then_finds_the_optimum_and_is_named():
    found = solved(Engine("Stand-in", worse_plans), cheap_dear_or_unmet(100))
    assert (found.x.tolist(), found.priced_by) == ([64, 0, 0], HIGHS.name)


def test_a_plan_that_fails_the_proof_is_solved_again_from_where_it_ended(no_second_opinion):
    def right_from_a_start(given, start):
        return HIGHS.solve(given, start) if start else worse_plans(given, None)

    found = solved(Engine("Stand-in", right_from_a_start), cheap_dear_or_unmet(100))
    assert (found.x.tolist(), found.duals.tolist(), found.priced_by) == ([64, 0, 0], [10], "")


# A link of 50 to 100 brings power at 1, for a charge of 100. Without it power costs 10. The optimum is 160.
LUMPY = program([1, 10, 100], (1, 1, 0, ">=", 60), (1, 0, -100, "<=", 0), high=[np.inf, np.inf, 1], integer=[2])


def with_bound_times(factor):
    def solve(given, start):
        found = HIGHS.solve(given, start)
        return found if found.bound is None else replace(found, bound=found.bound * factor)

    return Engine("Stand-in", solve)


@pytest.mark.parametrize("factor", [0.99999, 1.00001])
def test_a_bound_that_the_plan_does_not_meet_is_no_proof(no_second_opinion, factor):
    with pytest.raises(SolverFailed, match="no answer that can be proven"):
        solved(with_bound_times(factor), LUMPY)


@pytest.mark.parametrize("first_answer", [Solution("stopped"), Solution("optimal", np.array([0, 0, 0.0]), bound=0)])
def test_a_solver_whose_first_choice_fails_is_asked_again(no_second_opinion, first_answer):
    answers = [first_answer]
    unsteady = Engine("Stand-in", lambda given, start: answers.pop() if answers else HIGHS.solve(given, start))
    needs_the_link = replace(LUMPY, high=np.array([np.inf, 10, 1]))
    assert solved(unsteady, needs_the_link).x.tolist() == [60, 0, 1]


def test_a_false_bound_gets_a_second_opinion():
    found = solved(with_bound_times(2), LUMPY)
    assert (LUMPY.objective(found.x), found.bound) == pytest.approx((160, 160))


def test_a_bound_within_the_gap_is_reported_and_never_above_the_plan():
    assert solved(with_bound_times(1 - 1e-7), LUMPY).bound == pytest.approx(160 * (1 - 1e-7), rel=1e-10)
    assert solved(with_bound_times(1 + 1e-7), LUMPY).bound == 160


def test_a_start_is_used_only_where_it_fits(engine):
    given = program([0, 10, 11], (1, 1, 1, ">=", 64), (0, 1, 0, "<=", 40), high=[0, np.inf, np.inf])
    first = solved(engine, given)
    again = solved(engine, replace(given, cost=np.array([0, 12.0, 11])), first.basis)
    assert (first.from_start, again.from_start, again.x.tolist()) == (False, True, [0, 0, 64])
    assert not solved(engine, cheap_dear_or_unmet(100), first.basis).from_start
