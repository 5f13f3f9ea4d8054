"""The search for whole numbers, at the level of matrices, against SciPy's optimum."""

import sys
from dataclasses import replace

import numpy as np
import pytest

from esm_xl.solving import engines, search
from esm_xl.solving.method import search_program
from esm_xl.solving.rounding import improving_rounds, relaxation, rounds
from tests.solving.programs import ENGINES, optimum_by_scipy, program, random_program


def projects(seed, offset=0.0):
    """Eight projects of two kinds, their two capacities, and in each of four hours two outputs and a dear import."""
    rng = np.random.default_rng(seed)
    sizes, column = rng.integers(10, 40, 8), np.eye(22)
    rows = [(*(column[8 + kind] - sizes[kind::2] @ column[kind:8:2]), "=", 0) for kind in (0, 1)]
    for first in range(10, 22, 3):
        rows.append((*column[first : first + 3].sum(axis=0), ">=", rng.uniform(40, 130)))
        rows += [(*(rng.uniform(0.4, 1) * column[8 + kind] - column[first + kind]), ">=", 0) for kind in (0, 1)]
    cost = [0] * 8 + [60, 35] + [2, 12, 50] * 4
    given = program(cost, *rows, high=[1] * 8 + [np.inf] * 14, integer=range(8), investment=range(10))
    return replace(given, offset=offset)


def searched(engine, given, gap):
    reports = []
    return search_program(engine, given, gap, lambda news: None, reports.append), reports


def assert_honest(given, found, optimum):
    rounding = 1e-6 * abs(optimum) + 1e-9
    assert found.bound <= optimum + rounding
    if found.verdict == "optimal":
        assert given.objective(found.x) >= optimum - rounding
        assert (given.matrix @ found.x >= given.row_low - 1e-6).all()
        assert found.x[given.integer] == pytest.approx(np.round(found.x[given.integer]))


@pytest.fixture
def as_if_large(monkeypatch):
    monkeypatch.setattr(rounds, "ESTIMATE_FROM_ROWS", 0)


@pytest.mark.parametrize("seed", range(6))
def test_rounds_alone_raise_the_bound_and_prove_a_fine_gap(as_if_large, monkeypatch, seed):
    monkeypatch.setattr(relaxation, "_AFRESH_FROM_ROWS", 0 if seed % 2 else 10**9)
    given = projects(seed)
    optimum = optimum_by_scipy(given)
    steps = list(improving_rounds(ENGINES["highs"], given, 1e-4, lambda news: None))
    for step in steps:
        assert_honest(given, step, optimum)
    relaxed = optimum_by_scipy(replace(given, integer=np.zeros(22, dtype=bool)))
    assert steps[0].bound == pytest.approx(relaxed)
    assert steps[-1].bound >= (1 - 1e-4) * given.objective(steps[-1].x)


@pytest.mark.parametrize("offset", [0, -8000, -30_000], ids=["a cost", "near zero", "a profit"])
@pytest.mark.parametrize("most_rounds", [0, 3], ids=["by the solver", "by rounding"])
def test_the_gap_is_kept(engine, monkeypatch, offset, most_rounds):
    monkeypatch.setattr(rounds, "_ROUNDS_IF_SMALL", most_rounds)
    given = projects(1, offset)
    found, reports = searched(engine, given, 0.05)
    for each in (*reports, found):
        assert_honest(given, each, optimum_by_scipy(given))
    cost = given.objective(found.x)
    assert cost - found.bound <= (0.05 if found.within_gap else 1e-5) * abs(cost)


def test_a_gap_that_rounding_proves_needs_no_branching(engine, monkeypatch):
    monkeypatch.delattr(search, "solve_with_integers")
    found, _ = searched(engine, projects(1), 0.2)
    assert found.within_gap


@pytest.mark.parametrize("seed", range(25))
def test_without_a_gap_any_program_ends_at_its_optimum(as_if_large, seed):
    given = replace(random_program(seed), integer=np.arange(10) < 4, investment=np.arange(10) < 6, offset=5.0)
    given = replace(given, row_low=given.row_low - 0.5 * ~given.equalities)
    optimum = optimum_by_scipy(given)
    found, reports = searched(ENGINES["highs"], given, 0)
    for report in reports:
        assert_honest(given, report, optimum)
    assert not found.within_gap
    assert (given.objective(found.x), found.bound) == pytest.approx((optimum, optimum), abs=1e-5)


@pytest.mark.parametrize("row", [(2, 0, "=", 1), (1, 0, ">=", 2)], ids=["in whole numbers", "at all"])
def test_no_solution(engine, row):
    given = program([1, 1], row, (1, 1, ">=", 3), high=[1, np.inf], integer=[0])
    assert searched(engine, given, 0.01)[0].verdict == "no_solution"


def test_a_plan_that_breaks_a_far_limit_is_never_reported(engine):
    rows = (1, 1, 0, ">=", 1), (1, 0, 0, "<=", 1e6), (0, 1e-9, 0, ">=", 0), (1, -2e6, 0, "<=", 0), (0, 1, 2, ">=", 2)
    given = program([-1, 1, 1], *rows, high=[np.inf, 1, 1], integer=[2])
    found, reports = searched(engine, given, 0.01)
    for each in (*reports, found):
        assert_honest(given, each, optimum_by_scipy(given))


def test_where_highs_cannot_load(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delattr(engines, "highs")
    monkeypatch.setitem(sys.modules, "esm_xl.solving.engines.highs", None)
    given = projects(2)
    found, _ = searched(ENGINES["cbc"], given, 0)
    assert given.objective(found.x) == pytest.approx(optimum_by_scipy(given))
