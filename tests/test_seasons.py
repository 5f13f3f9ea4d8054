"""Seasonal levels against the term-by-term LP and against the hourly year, and the size of their LP."""

import math
import random

import numpy as np
import pytest

from esm_xl.model import Steps, build_model
from tests.helpers import inputs_of, tables
from tests.random_models import weather_model
from tests.random_seasons import as_tables, random_seasons
from tests.reference_seasons import SeasonsReference
from tests.test_derived_cases import OF_SEASONS
from tests.test_derived_seasons import CASES

SOLVERS = ("cbc", "highs")


def solvable(seed, **options):
    """The first model from this seed on that has an optimum, and that optimum."""
    while (optimum := SeasonsReference(model := random_seasons(seed, **options)).solve()) is None:
        seed += 1000
    return model, optimum


@pytest.mark.parametrize("seed", range(8))
def test_same_optimum(plan, seed):
    model, optimum = solvable(seed)
    outcome = plan(as_tables(model), SOLVERS[seed % 2])
    assert outcome.status == "optimal", outcome.problems
    assert outcome.objective == pytest.approx(optimum, rel=1e-7)


def test_every_parameter_of_seasons_has_a_derived_case_and_is_drawn_at_random():
    assert {name for changes, _ in CASES.values() for name in changes} >= OF_SEASONS
    assert {name for seed in range(8) for name in random_seasons(seed)["values"]} >= OF_SEASONS


@pytest.mark.parametrize("seed", range(3, 7))
def test_any_merging_gives_a_lower_bound(solvers, seed):
    model, optimum = solvable(seed, hours=(3, 6))
    inputs, rng = inputs_of(as_tables(model)), random.Random(seed)
    starts = Steps.hourly(inputs).opens_run.values | [rng.random() < 0.5 for _ in inputs.members["hour"]]
    program = build_model(inputs, Steps(inputs, np.flatnonzero(starts))).program
    assert program.objective(solvers["highs"].solve(program).x) <= optimum + 1e-7 * abs(optimum)


@pytest.mark.parametrize(("seed", "name"), [(1, "cbc"), (4, "highs")])
def test_the_optimum_lies_between_the_bounds_of_a_gap(small_models_are_merged, plan, seed, name):
    model, optimum = solvable(seed, hours=(6, 9))
    outcome, slack = plan(as_tables(model), name, gap=20), 1e-7 * abs(optimum)
    assert outcome.status in ("optimal", "within_gap"), outcome.problems
    assert outcome.lower_bound - slack <= optimum <= outcome.objective + slack


def hydro_and_wind(days, steps_per_day, by_day, calendar=None):
    """Invented. With `by_day`, each day is a period and the battery is seasonal. Else all is one cyclic run."""
    hours = range(1, days * steps_per_day + 1)
    model = weather_model(len(hours)) | {
        "Settings": "setting,value; DiscountRate,0.05; NormalizeDemandProfile,yes; StorageBoundary,cyclic; "
        "FormatVersion,2",
        "Years": "year; 2040",
        "Demand": "value; 1000000",
        "Technologies": "technology; Gas; Wind; Solar; Dam",
        "ResidualCapacity": "Dam; 40",
        "MaxCapacity": "Dam; 40",
        "ReservoirHours": "Dam; 300",
        "Inflow": [["hour", "Dam"], *([h, 0.5 + 0.5 * math.sin(2 * math.pi * h / len(hours))] for h in hours)],
        "InvestmentCostStorage": "value; 5000",
    }
    periods = [(hour - 1) // steps_per_day if by_day else 0 for hour in hours]
    length, repeats = 24 / steps_per_day, 365 / days
    model["Hours"] = [["hour", "weight", "duration", "period"]]
    model["Hours"] += [[h, length * repeats, length, f"Day {p}"] for h, p in zip(hours, periods, strict=True)]
    if by_day:
        rows = ([f"Day {day}", 1] for day in calendar or range(days))
        model |= {"TagSeasonalStorage": "value; yes", "Calendar": [["period", "repeats"], *rows]}
    return tables(model)


def test_a_period_for_each_day_gives_the_optimum_of_the_cyclic_year(plan, solver):
    whole, by_day = (plan(hydro_and_wind(365, 2, by_day), solver) for by_day in (False, True))
    assert by_day.objective == pytest.approx(whole.objective, rel=1e-7)
    # The storage matters across days: it holds more than a day's demand.
    assert whole.tables["AccumulatedStorageEnergyCapacity"]["value"].max() > 1_000_000 / 365


def test_a_calendar_of_365_rows_does_not_make_the_lp_as_large_as_the_hourly_one():
    hourly = build_model(inputs_of(hydro_and_wind(365, 24, by_day=False))).program.matrix
    shuffled = random.Random(1).sample(list(range(5)) * 73, 365)
    typical = build_model(inputs_of(hydro_and_wind(5, 24, by_day=True, calendar=shuffled))).program.matrix
    for size, hourly_size in zip((*typical.shape, typical.nnz), (*hourly.shape, hourly.nnz), strict=True):
        assert size < hourly_size / 10
