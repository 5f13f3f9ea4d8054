"""Merged hours and --gap, with all of format 2 in play."""

import random

import numpy as np
import pytest

from esm_xl.model import Steps, build_model
from esm_xl.solving.gap import hourly_run
from tests.helpers import TWO_FUELS, column, inputs_of, settings, tables
from tests.random_format_2 import as_tables
from tests.test_reference_format_2 import SOLVERS, solvable

pytestmark = pytest.mark.usefixtures("small_models_are_merged")


@pytest.mark.parametrize("seed", range(500, 510))
def test_any_merging_gives_a_lower_bound(solvers, seed):
    (model, optimum), rng = solvable(seed, hours=(3, 5)), random.Random(seed)
    inputs = inputs_of(as_tables(model))
    starts = Steps.hourly(inputs).opens_run.values | [rng.random() < 0.5 for _ in inputs.members["hour"]]
    program = build_model(inputs, Steps(inputs, np.flatnonzero(starts))).program
    assert program.objective(solvers["highs"].solve(program).x) <= optimum + 1e-7 * abs(optimum)


@pytest.mark.parametrize("seed", range(600, 608))
def test_the_optimum_lies_between_the_bounds(plan, monkeypatch, seed):
    rng = random.Random(seed)
    monkeypatch.setattr(hourly_run, "HOURS_PER_PART", rng.choice([2, 730]))
    (model, optimum), gap = solvable(seed, hours=(5, 9)), rng.choice([5, 15, 40])
    outcome = plan(as_tables(model), SOLVERS[seed % 2], gap)
    assert outcome.status in ("within_gap", "optimal"), outcome.problems
    slack = 1e-7 * abs(optimum)
    assert outcome.lower_bound - slack <= optimum <= outcome.objective + slack
    assert outcome.objective - outcome.lower_bound <= gap / 100 * abs(outcome.objective)
    assert "FAILED" not in column(outcome, "Checks", "result")


def test_a_merged_step_buys_each_hour_at_its_own_price(solvers):
    # Of the 100 MWh, 30 can be had at 2 and 30 at 6. Gas makes the rest, at 10.
    market = {"PurchasePrice": "hour,value; 1,2; 2,6", "MaxPurchase": "value; 30"}
    inputs = inputs_of(tables(TWO_FUELS, market, Settings=settings(FormatVersion=2)))
    program = build_model(inputs, Steps(inputs, np.array([0]))).program
    assert program.objective(solvers["highs"].solve(program).x) == pytest.approx(30 * 2 + 30 * 6 + 40 * 10)
