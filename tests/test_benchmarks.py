"""The benchmark's baseline solves the same problem. Nothing is timed here."""

import pytest

from benchmarks import plain_data
from benchmarks.measures import ratio, require_same_objective
from benchmarks.systems import Shape, system
from benchmarks.term_by_term import as_reference_model
from benchmarks.timing import Timing
from tests.random_models import as_tables, random_model
from tests.reference import Reference


@pytest.mark.parametrize(
    "model", [system(Shape(3, 2, 12, 9, 3)), as_tables(random_model(3))], ids=["invented", "random"]
)
def test_the_term_by_term_baseline_has_the_same_optimum(plan, tmp_path, model):
    plain_data.save(model, tmp_path / "data.npz")
    baseline = Reference(as_reference_model(plain_data.load(tmp_path / "data.npz"))).solve()
    assert plan(model).objective == pytest.approx(baseline, rel=1e-7)


def test_a_stopped_baseline_counts_as_at_least_and_objectives_must_agree():
    ours, stopped, wrong = Timing(2, printed={"objective": 100}), Timing(60), Timing(9, printed={"objective": 101})
    assert ratio(stopped, ours) == "at least 30.00"
    with pytest.raises(SystemExit, match="differ"):
        require_same_objective({"ours": ours, "stopped": stopped, "wrong": wrong})
