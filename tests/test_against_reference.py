"""The product against the term-by-term LP, on seeded random models."""

import copy

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from esm_xl.model import build_model
from esm_xl.solving import method
from esm_xl.solving.engines.choice import choose_engine
from tests.helpers import column, inputs_of
from tests.random_models import as_tables, random_model
from tests.reference import Reference
from tests.solving.programs import estimate_at_any_size

seeds = st.integers(0, 10**6)


@settings(max_examples=20)
@given(seed=seeds, rules=st.booleans(), name=st.sampled_from(["cbc", "highs"]))
def test_same_optimum(plan, seed, rules, name):
    model = random_model(seed, rules)
    expected, outcome = Reference(model).solve(), plan(as_tables(model), name)
    if expected is None:
        assert outcome.status == "infeasible"
    else:
        assert outcome.status == "optimal", outcome.problems
        assert outcome.objective == pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize("seed", range(6))
def test_the_way_for_large_models_finds_the_same_optimum(solver, seed, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    estimate_at_any_size(monkeypatch)
    model, steps = random_model(seed, hours=(6, 10), lumpy=False), []
    program = build_model(inputs_of(as_tables(model))).program
    solution = method.solve_program(choose_engine(solver), program, None, steps.append)
    assert steps[-1] == "finding the exact optimum"
    assert program.objective(solution.x) == pytest.approx(Reference(model).solve(), rel=1e-7)


@settings(max_examples=8)
@given(seed=seeds)
def test_prices_lie_between_the_costs_of_less_and_more_demand(plan, seed):
    model = random_model(seed, rules=False)
    reference, (year, *_), (region, *_) = Reference(model), model["sets"]["year"], model["sets"]["region"]
    optimum, hour, step = reference.solve(), max(model["hours"]), 1e-3
    assume(optimum is not None)

    def slope(sign):
        changed = copy.deepcopy(model)
        changed["values"]["DemandProfile"][year, region, hour, "Power"] += sign * step
        energy = sign * step * model["values"]["Demand"][year, region, "Power"]
        return (Reference(changed).solve() - optimum) / energy / reference.running(year)

    (price,) = column(plan(as_tables(model)), "Prices", year=year, region=region, fuel="Power", hour=hour)
    assert slope(-1) - 1e-3 <= price <= slope(1) + 1e-3


@pytest.mark.parametrize(("power", "money"), [(1e-3, 1e-6), (1e6, 1), (1e3, 1e6)])
def test_units_do_not_matter(plan, solver, power, money):
    from esm_xl.schema import declaration

    model = random_model(3, lumpy=False)
    expected = Reference(model).solve() * money
    for name, given_values in model["values"].items():
        top, _, bottom = (
            declaration(name).unit.replace("{emission}", "{energy}").replace("{power}", "{energy}").partition(" per ")
        )
        factor = money ** top.count("{currency}") * power ** (top.count("{energy}") - bottom.count("{energy}"))
        model["values"][name] = {key: value * factor for key, value in given_values.items()}
    if "ModelPeriodEmissionLimit" in model["settings"]:
        model["settings"]["ModelPeriodEmissionLimit"] *= power
    assert plan(as_tables(model), solver).objective == pytest.approx(expected, rel=1e-7)
