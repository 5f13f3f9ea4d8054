"""--gap, --time-limit and progress, on models with whole numbers."""

import pytest

from esm_xl.solving.gap import closing
from esm_xl.solving.solver import Solver
from esm_xl.workflows.planner import Planner
from esm_xl.workflows.progress import Progress
from tests.helpers import checked, column, settings, tables
from tests.random_models import weather_model

FORMAT_2 = {"Settings": settings(FormatVersion=2)}
CANDIDATES = FORMAT_2 | {
    "Plants": "plant,technology,capacity,status; A,Gas,25,candidate; B,Gas,45,candidate; C,Gas,80,candidate"
}
UNITS = FORMAT_2 | {"UnitSize": "value; 35"}
# The peak of 60 MW takes 25 + 45, or two units of 35. A MW costs 50, and the fuel 1000.
OPTIMUM, IN_FRACTIONS = 70 * 50 + 1000, 60 * 50 + 1000


class Lines(Progress):
    def __init__(self, on_line=lambda line: None):
        super().__init__()
        self.lines, self._on_line = [], on_line

    def say(self, line):
        self.lines.append(line)
        self._on_line(line)


def out_of_time_at(words, solver):
    with Solver(solver) as started:
        progress = Lines(lambda line: words in line and started.limit_time(1e-9))
        return Planner(started, progress).plan(checked(tables(CANDIDATES)))


@pytest.mark.parametrize("model", [CANDIDATES, UNITS], ids=["candidates", "units"])
def test_a_gap_gives_a_plan_and_its_bound_even_with_two_hours(plan, solver, model):
    outcome = plan(tables(model), solver, gap=20)
    assert outcome.status == "within_gap"
    assert (outcome.objective, outcome.lower_bound) == pytest.approx((OPTIMUM, IN_FRACTIONS))
    assert "optimal" not in outcome.price_basis


@pytest.mark.parametrize("gap", [None, 0, 1e-9, 2])
def test_optimal_is_said_only_where_the_bound_meets_the_plan(plan, solver, gap):
    outcome = plan(tables(CANDIDATES), solver, gap)
    allowed = 0.02 if outcome.status == "within_gap" and gap == 2 else 1e-6
    assert outcome.objective == pytest.approx(OPTIMUM)
    assert (1 - allowed) * OPTIMUM <= outcome.lower_bound <= outcome.objective
    assert outcome.status == "optimal" or gap == 2


def test_progress_shows_the_bound_and_then_the_gap(solvers, solver):
    progress = Lines()
    solvers[solver].revive()
    Planner(solvers[solver], progress).plan(checked(tables(CANDIDATES)))
    assert progress.lines[:2] == [
        "Choosing what to build: lower bound 4,000",
        "Choosing what to build: lower bound 4,000, upper bound 4,500, gap 11%",
    ]


def test_a_time_limit_gives_the_best_plan_so_far_audited_and_with_its_gap(solver):
    outcome = out_of_time_at("gap", solver)
    assert (outcome.status, outcome.problems[0].code) == ("stopped", "time-limit")
    assert "gap of 11%" in outcome.problems[0].message
    assert (outcome.objective, outcome.lower_bound) == pytest.approx((OPTIMUM, IN_FRACTIONS))
    assert column(outcome, "Projects", "plant") == ["A", "B"]
    assert "FAILED" not in column(outcome, "Checks", "result")


def test_a_time_limit_before_any_plan_says_so():
    outcome = out_of_time_at("lower bound", "cbc")
    assert (outcome.status, outcome.objective, outcome.problems[0].code) == ("stopped", None, "time-limit")
    assert "No plan was found by then, only that none costs less than 4,000" in outcome.problems[0].message


@pytest.mark.parametrize("merged_from_hours", [0, 10**6], ids=["merged", "not merged"])
def test_the_same_input_gives_the_same_plan_and_the_optimum_lies_between(plan, monkeypatch, merged_from_hours):
    monkeypatch.setattr(closing, "_MERGED_WITH_CHOICES_FROM_HOURS", merged_from_hours)
    farms = [[f"Farm{size}", "Wind", size, "candidate"] for size in (37, 52, 53, 81, 110)]
    weather = weather_model(24)
    source = tables(
        weather,
        Settings=weather["Settings"] + "; FormatVersion,2",
        Plants=[["plant", "technology", "capacity", "status"], *farms],
    )
    first, again = (plan(source, gap=3) for _ in range(2))
    assert first.tables["Projects"].equals(again.tables["Projects"]) and first.objective == again.objective
    optimum = plan(source, "highs").objective
    assert 0.97 * first.objective <= first.lower_bound <= optimum * (1 + 1e-9) <= first.objective * (1 + 1e-6)
