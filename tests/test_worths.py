"""What a limit is said to be worth is what a small change of its cell saves, at a kink too."""

import copy

import numpy as np
import pandas as pd
import pytest

from esm_xl.solving.solver import Solver
from tests.helpers import TWO_FUELS, column, settings, tables
from tests.random_models import as_tables, random_model
from tests.reference import Reference

DECADES = {"Years": "year; 2030; 2040; 2050", "Settings": settings(DiscountRate=0, InterpolateYears="yes")}


def worths(outcome):
    return dict(zip(column(outcome, "BindingLimits", "cell"), column(outcome, "BindingLimits", "worth"), strict=True))


@pytest.mark.parametrize("limit", ["AnnualEmissionLimit", "ModelPeriodEmissionLimit", "both"])
def test_at_net_zero_the_emission_price_is_what_a_tonne_saves(plan, solver, limit):
    # A tonne allows 2 MWh of gas, at 10 in place of 30. Each MW of it costs 0.5 net, and runs for both hours.
    limits = {}
    if limit != "AnnualEmissionLimit":
        limits["Settings"] = settings(ModelPeriodEmissionLimit=0)
    if limit != "ModelPeriodEmissionLimit":
        limits["AnnualEmissionLimit"] = "value; 0"
    outcome = plan(tables(TWO_FUELS, limits, InvestmentCost="technology,value; Gas,10"), solver)
    assert column(outcome, "EmissionPrices") == pytest.approx([2 * 20 - 0.5])
    assert list(worths(outcome).values()) == pytest.approx([] if limit == "both" else [39.5])


def test_a_limit_that_is_just_met_is_worth_nothing(plan, solver):
    outcome = plan(tables(TWO_FUELS, AnnualEmissionLimit="value; 50", MaxCapacity="technology,value; Gas,60"), solver)
    assert (worths(outcome), column(outcome, "EmissionPrices")) == ({}, [0])


def test_a_cell_for_all_years_has_one_row(plan, solver):
    # A MW more of gas saves 20 in the peak hour of each of the 10 + 10 + 1 years.
    outcome = plan(tables(TWO_FUELS, DECADES, MaxCapacity="technology,value; Gas,50"), solver)
    (row,) = outcome.tables["BindingLimits"].to_dict("records")
    assert pd.isna(row["year"])
    assert (row["cell"], row["name"], row["limit"], row["basis"]) == ("MaxCapacity!B2", "Gas", 50, "exact")
    assert row["worth"] == pytest.approx(20 * 21)


def test_an_anchor_is_worth_its_share_of_the_years_between(plan, solver):
    # A tonne a year saves 40. 2040 stands for 10 years, and moves by a half with each anchor.
    outcome = plan(tables(TWO_FUELS, DECADES, AnnualEmissionLimit="year,value; 2030,40; 2050,0"), solver)
    assert worths(outcome) == pytest.approx({"AnnualEmissionLimit!B2": 40 * 15, "AnnualEmissionLimit!B3": 40 * 6})
    assert column(outcome, "BindingLimits", "year") == [2050, 2030]


def test_a_worth_that_is_not_settled_is_called_an_upper_bound(plan, monkeypatch):
    monkeypatch.setattr(Solver, "savings", lambda self, program, solution, ways: np.full(ways.shape[0], np.nan))
    outcome = plan(tables(TWO_FUELS, AnnualEmissionLimit="value; 20"))
    assert column(outcome, "BindingLimits", "basis") == ["at most"]


def with_kinks(seed):
    """With a first year in which nothing may be emitted."""
    model = random_model(seed, lumpy=False)
    model["values"]["AnnualEmissionLimit"] = {(model["sets"]["year"][0],): 0}
    return model


@pytest.mark.parametrize("seed", range(4))
def test_worths_are_finite_differences_of_the_reference(plan, seed):
    model = with_kinks(seed)
    optimum = Reference(model).solve()
    by_cbc, by_highs = (plan(as_tables(model), solver) for solver in ("cbc", "highs"))
    assert worths(by_cbc) == pytest.approx(worths(by_highs), rel=1e-5)
    limits = by_cbc.tables["BindingLimits"].query("parameter != 'ModelPeriodEmissionLimit'")
    assert len(limits)
    for row in limits.drop_duplicates("parameter").itertuples():
        changed = copy.deepcopy(model)
        given = changed["values"][row.parameter]
        step = 1e-5 * abs(row.limit) or 0.1
        given[list(given)[int(row.cell.partition("!")[2][1:]) - 2]] += step if row.relax_by == "raising" else -step
        saved = optimum - Reference(changed).solve()
        assert saved == pytest.approx(row.worth * step, rel=1e-3, abs=1e-11 * optimum), row
