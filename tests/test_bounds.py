"""A bound is never taken on trust: big-M values, merged hours and saved runs."""

from dataclasses import replace

import pytest

from esm_xl.model import build_model
from esm_xl.model.rules import RULES
from esm_xl.solving.answer import Optimum
from esm_xl.workflows.studies.run_key import code_fingerprint
from tests.helpers import ACROSS_A_LINK, column, inputs_of, tables
from tests.random_models import weather_model

LUMPY = ACROSS_A_LINK | {"MinTransmissionBuild": "value; 100", "MaxTransmissionCapacity": "value; 1e12"}


def test_a_maximum_that_stands_for_no_limit_is_no_big_m(plan, solver):
    assert abs(build_model(inputs_of(tables(LUMPY))).program.matrix).max() < 1e5
    # 75 MW of gas at 50 net, 125 MWh at 10, and the smallest link at 10 net.
    outcome = plan(tables(LUMPY), solver)
    assert (outcome.objective, outcome.lower_bound) == pytest.approx((6000, 6000))


def test_a_big_m_that_holds_the_plan_back_is_raised(plan, solver):
    # A paid use of power in North takes 1e6 MW, far more than the demand from which M is derived.
    paid_use = {
        "Technologies": "technology; Gas; Sink",
        "Fuels": "fuel; Power; Credit",
        "OutputRatio": "technology,fuel,value; Gas,Power,1; Sink,Credit,1",
        "InputRatio": "technology,fuel,value; Sink,Power,1",
        "VariableCost": "technology,value; Gas,10; Sink,-1000",
        "MaxCapacity": "region,technology,value; North,Gas,0; North,Sink,1e6; South,Sink,0",
    }
    outcome = plan(tables(LUMPY, paid_use), solver)
    assert column(outcome, "NewTransmissionCapacity") == pytest.approx([1e6 + 60])


def test_a_rule_that_is_not_declared_to_survive_merging_is_solved_exactly(plan, monkeypatch, small_models_are_merged):
    model = tables(weather_model(96))
    assert plan(model, "highs", gap=50).status == "within_gap"
    monkeypatch.setitem(RULES, "AnnualEmissionLimit", replace(RULES["AnnualEmissionLimit"], survives_merging=False))
    outcome = plan(model, "highs", gap=50)
    (said,) = (problem.message for problem in outcome.problems if problem.code == "solved-exactly")
    assert outcome.status == "optimal" and "AnnualEmissionLimit" in said


@pytest.mark.parametrize("gap", [1e-9, 50], ids=["against the exact optimum", "against a repaired plan"])
def test_a_lower_bound_above_a_plan_is_an_internal_error(plan, monkeypatch, small_models_are_merged, gap):
    doubled = property(lambda self: 2 * self.model.program.objective(self.solution.x))
    monkeypatch.setattr(Optimum, "lower_bound", doubled)
    outcome = plan(tables(weather_model(96)), "highs", gap)
    assert (outcome.status, outcome.objective, outcome.problems[0].code) == ("stopped", None, "internal-error")


def test_saved_runs_are_keyed_on_the_code(tmp_path):
    def fingerprint(name, code):
        (tmp_path / name / "rules").mkdir(parents=True)
        (tmp_path / name / "rules" / "reserve.py").write_bytes(code)
        return code_fingerprint(tmp_path / name)

    before = fingerprint("before", b"margin = 1\n")
    assert fingerprint("fixed", b"margin = 2\n") != before == fingerprint("on windows", b"margin = 1\r\n")
