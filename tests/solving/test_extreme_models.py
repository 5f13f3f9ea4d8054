"""Random models with extreme numbers, against the reference LP on a well-scaled twin."""

from functools import partial
from graphlib import TopologicalSorter

import numpy as np
import pandas as pd
import pulp
import pytest
from pulp.apis import coin_api

from esm_xl.checks import CONTRADICTION
from esm_xl.solving.method import search_program, solve_program
from esm_xl.solving.savings import savings
from esm_xl.workflows.planner import Planner
from esm_xl.workflows.progress import Progress
from tests.helpers import checked
from tests.random_models import as_tables
from tests.reference import Reference
from tests.solving.extreme_models import TWIN_PENALTY, extreme_case
from tests.solving.programs import ENGINES, estimate_at_any_size

TRACE = 1e-5
"""In MW."""
PLAN = [
    "NewCapacity", "NewStorageEnergyCapacity", "NewTransmissionCapacity", "FuelProductionByTechnology",
    "StorageCharge", "StorageDischarge", "StorageLevel", "Export", "UnmetDemand",
]  # fmt: skip


class SolverHere:
    """As Solver, but in this process, where a test can change the size at which the method changes."""

    def __init__(self, name):
        self.asked_for = name
        self.savings = partial(savings, ENGINES[name])

    def solve(self, program, start=None):
        return solve_program(ENGINES[self.asked_for], program, start, self.tell)

    def search(self, program, gap, report):
        if not program.has_choices:
            return self.solve(program)
        return search_program(ENGINES[self.asked_for], program, gap, self.tell, report)

    def identity(self):
        return ENGINES[self.asked_for].name, ""

    def tell(self, news):
        """Nobody listens."""

    def limit_time(self, seconds):
        assert seconds is None


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("seed", [*range(6), 303])
def test_both_solvers_find_the_same_sensible_optimum(seed, monkeypatch):
    case = extreme_case(seed)
    expected = optimum_of(case.twin)
    inputs = usable(case.model)
    outcomes = []
    for number, name in enumerate(ENGINES):
        # One solver takes the way for large models, and the other the way for small ones.
        estimate_at_any_size(monkeypatch, wanted=(seed + number) % 2 == 1)
        outcome = Planner(SolverHere(name), Progress()).plan(inputs)
        assert outcome.status == ("infeasible" if expected is None else "optimal"), outcome.problems[0]
        outcomes.append(outcome)
    if expected is None:
        return
    for outcome in outcomes:
        assert cost_in_the_twin(case, outcome) == pytest.approx(expected, rel=1e-7, abs=1e-3)
        assert_sensible(case.model, outcome.tables)
    for table in PLAN:
        first, second = (series(outcome.tables, table).to_dict() for outcome in outcomes)
        assert all(abs(first.get(key, 0) - second.get(key, 0)) <= 10 * TRACE for key in first | second), table
    first, second = (outcome.tables["EmissionPrices"]["value"].to_numpy() / case.money for outcome in outcomes)
    assert first == pytest.approx(second, rel=1e-5, abs=1e-5)
    first, second = (worths(outcome, case) for outcome in outcomes)
    assert first == pytest.approx(second, rel=1e-5)


@pytest.mark.parametrize("seed", range(100, 106))
def test_the_optimum_lies_within_the_gap(seed):
    case = extreme_case(seed, hours=(6, 10))
    inputs = usable(case.model)
    solver = SolverHere(list(ENGINES)[seed % 2])
    expected = optimum_of(case.twin)
    exact, bounded = (Planner(solver, Progress(), gap).plan(inputs) for gap in (None, 10))
    if expected is None:
        assert exact.status == bounded.status == "infeasible"
        return
    assert cost_in_the_twin(case, exact) == pytest.approx(expected, rel=1e-7, abs=1e-3)
    assert bounded.status in ("optimal", "within_gap"), bounded.problems
    rounding = 1e-7 * abs(exact.objective)
    assert bounded.lower_bound - rounding <= exact.objective <= bounded.objective + rounding
    assert bounded.objective - bounded.lower_bound <= 0.1 * abs(bounded.objective) + rounding


def optimum_of(twin):
    """Now and then HiGHS gives up on the reference's own penalty."""
    reference = Reference(twin)
    return reference.solve() or reference.solve(pulp.COIN_CMD(path=coin_api.pulp_cbc_path, msg=False, gapRel=1e-9))


def usable(model):
    found = checked(as_tables(model))
    assert {problem.code for problem in found.problems if problem.severity == "error"} <= {CONTRADICTION}
    return found


def cost_in_the_twin(case, outcome):
    """The same plan at the twin's penalty, so that a huge one cannot drown an error in the rest."""
    costs = outcome.tables["Costs"]
    if case.backstop_is_penalty:
        is_penalty = (costs["name"] == "Backstop") & (costs["component"] == "Variable")
    else:
        is_penalty = costs["component"].str.startswith("Unmet")
    return (costs["discounted"] * np.where(is_penalty, TWIN_PENALTY / case.penalty, 1)).sum() / case.money


def worths(outcome, case):
    """By input cell, without those that are too small a part of the cost to be listed for certain."""
    limits = outcome.tables["BindingLimits"]
    stakes = limits["worth"] * limits["limit"].abs()
    listed = limits[stakes > 1e-8 * abs(outcome.objective)]
    return dict(zip(listed["cell"], listed["worth"] / case.money, strict=True))


def series(tables, name):
    table = tables.get(name)
    if table is None or table.empty:
        return pd.Series(dtype=float)
    return table.set_index(list(table.columns[:-1]))["value"]


def above_a_trace(tables, name):
    values = series(tables, name)
    return values[values > TRACE]


def assert_sensible(model, tables):
    """Each check holds wherever no rule gives a reason to do otherwise."""
    values = model["values"]
    ramping = {technology for (technology,) in values.get("RampRate", {})}
    output = above_a_trace(tables, "FuelProductionByTechnology")
    curtailed = above_a_trace(tables, "Curtailment")
    for year, region, hour, technology, fuel in output.index:
        if technology in {"Gas-CC", "Well", "Backstop"} - ramping:
            assert (year, region, hour, fuel) not in curtailed.index, f"{technology} runs to be curtailed"

    if not any(values.get(rule) for rule in ("MinCapacity", "MinNewCapacity", "ReserveMargin")):
        for technology in {"Gas-CC", "Well", "Pump"} - ramping:
            assert_no_spare_capacity(model, tables, technology)

    # Losses on the way round use up what would be curtailed, which a renewable share can reward.
    if not any(values.get(rule) for rule in ("MinRenewableShare", "RegionalMinRenewableShare")):
        flows = TopologicalSorter()
        for year, hour, start, end, fuel in above_a_trace(tables, "Export").index:
            flows.add((year, hour, fuel, end), (year, hour, fuel, start))
        flows.prepare()  # Raises on a circle.


def assert_no_spare_capacity(model, tables, technology):
    """Whatever is built is fully used in some hour of that year or a later one."""
    (ratio,) = (ratio for (name, _), ratio in model["values"]["OutputRatio"].items() if name == technology)
    standing = series(tables, "AccumulatedCapacity")
    fully_used = [
        (year, region)
        for (year, region, _, name, _), output in above_a_trace(tables, "FuelProductionByTechnology").items()
        if name == technology and output > ratio * standing[year, region, name] - TRACE
    ]
    for year, region, name in above_a_trace(tables, "NewCapacity").index:
        if name == technology:
            assert any(place == region and used >= year for used, place in fully_used), f"spare {technology}"
