"""Format 2 against the term-by-term LP, on seeded random models: optima, plans, worths and emission prices."""

import copy
from itertools import product

import pytest

from tests.helpers import column
from tests.random_format_2 import as_tables, random_format_2
from tests.reference import Reference
from tests.reference.given import Given

SOLVERS = ("cbc", "highs")
PLAN = ("AccumulatedCapacity", "NewCapacity", "AnnualProduction", "AnnualTechnologyEmissions", "EnergyBalance")


def solvable(seed, **options):
    """The first model from this seed on that has an optimum, and that optimum."""
    while (optimum := Reference(model := random_format_2(seed, **options)).solve()) is None:
        seed += 1_000_003
    return model, optimum


@pytest.mark.parametrize("seed", range(8))
def test_same_optimum(plan, solver, seed):
    model = random_format_2(seed)
    expected, outcome = Reference(model).solve(), plan(as_tables(model), solver)
    if expected is None:
        assert outcome.status == "infeasible"
        return
    assert outcome.status == "optimal", outcome.problems
    assert outcome.lower_bound is None or outcome.lower_bound <= expected + 1e-7 * abs(expected)
    assert outcome.objective == pytest.approx(expected, rel=1e-7)
    assert sum(column(outcome, "Costs", "discounted")) == pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize("seed", range(100, 106))
def test_both_solvers_report_the_same_plan(plan, seed):
    model, _ = solvable(seed)
    by_cbc, by_highs = (plan(as_tables(model), solver).tables for solver in SOLVERS)
    for name in PLAN:
        one, other = (by_index(tables[name]) for tables in (by_cbc, by_highs))
        difference = one.sub(other, fill_value=0).abs()
        assert (difference <= 1e-5 * one.abs().max()).all(), (name, difference.idxmax())


def by_index(table):
    return table.set_index([name for name in table if name != "value"])["value"]


def moved(model, cell, step):
    """The model with one cell of `as_tables` changed. A limit over the horizon is one value for all years."""
    sheet, address = cell.split("!")
    changed = copy.deepcopy(model)
    if sheet == "Settings":
        changed["settings"]["ModelPeriodEmissionLimit"] += step
        return changed
    given = changed["values"][sheet]
    key = list(given)[int(address[1:]) - 2]
    is_one_rule = sheet in ("MinLimit", "MaxLimit") and model["limits"][key[1]] == "horizon"
    for same in [other for other in given if other[1] == key[1]] if is_one_rule else [key]:
        given[same] += step
    return changed


@pytest.mark.parametrize("seed", range(200, 204))
def test_worths_are_finite_differences(plan, seed):
    model, optimum = solvable(seed, lumpy=False, rules=False)
    limits = plan(as_tables(model), SOLVERS[seed % 2]).tables["BindingLimits"]
    assert len(limits)
    for row in limits.drop_duplicates("parameter").itertuples():
        step = 1e-5 * abs(row.limit) or 1e-3
        saved = optimum - Reference(moved(model, row.cell, step if row.relax_by == "raising" else -step)).solve()
        assert saved == pytest.approx(row.worth * step, rel=2e-3, abs=1e-11 * abs(optimum)), row


@pytest.mark.parametrize("seed", range(300, 303))
def test_limits_that_are_not_listed_are_worth_nothing(plan, seed):
    model, optimum = solvable(seed, lumpy=False, rules=False)
    listed = set(column(plan(as_tables(model), SOLVERS[seed % 2]), "BindingLimits", "cell"))
    listed = {(sheet, int(address[1:])) for sheet, address in (cell.split("!") for cell in listed)}
    for name, given in model["values"].items():
        if name.startswith(("Min", "Max")) or name.endswith(("Limit", "Share", "Margin")):
            loosen(model, name, [key for row, key in enumerate(given, 2) if (name, row) not in listed])
    assert Reference(model).solve() == pytest.approx(optimum, rel=1e-9)


def loosen(model, name, keys):
    is_floor = name.startswith("Min") or name.endswith(("Share", "Margin"))
    for key in keys:
        model["values"][name][key] += abs(model["values"][name][key]) * (-1e-4 if is_floor else 1e-4)


def with_allowance(model, year, emission, amount):
    """With more room in one year, under every limit on what all regions together emit of one kind."""
    changed, given = copy.deepcopy(model), Given(model)
    names, over_its_years = given.names_of(emission), given.ydm(year) * amount
    for name in ("AnnualEmissionLimit", "RegionalAnnualEmissionLimit"):
        for key, _ in given.rows(name):
            y, *regions, e = key
            is_national = all(r not in given.R and given.members(r, given.R) == given.R for r in regions)
            if e in names and is_national:
                changed["values"][name][key] += {year: amount, "Total": over_its_years}.get(y, 0)
    if None in names and "ModelPeriodEmissionLimit" in model["settings"]:
        changed["settings"]["ModelPeriodEmissionLimit"] += over_its_years
    return changed


@pytest.mark.parametrize("seed", range(400, 403))
def test_an_emission_price_is_what_one_more_unit_saves(plan, seed):
    model, optimum = solvable(seed, lumpy=False, rules=False)
    outcome, given, amount = plan(as_tables(model), SOLVERS[seed % 2]), Given(model), 1e-3
    for year, emission in product(given.Y, given.pollutants):
        saved = optimum - Reference(with_allowance(model, year, emission, amount)).solve()
        price = sum(column(outcome, "EmissionPrices", year=year, **({"emission": emission} if emission else {})))
        assert price == pytest.approx(saved / amount / given.running(year), rel=1e-3, abs=1e-2)
