"""Random models with several scenarios, and their hedged and held optima from the reference formulation."""

import contextlib
import copy
import random

import pandas as pd
import pulp
import pytest

from tests.random_format_2 import as_tables, random_format_2
from tests.reference import Reference

PROBABILITIES = {"Base": 0.7, "Hard": 0.3}
_VARIED = ("Demand", "CapacityFactor", "VariableCost", "InvestmentCost")


@pytest.fixture(scope="module")
def one_solver(solvers):
    """Studies use the session's solver, and start no process of their own. Each must have jobs=1."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("esm_xl.workflows.studies.local.Solver", lambda name: contextlib.nullcontext(solvers[name]))
        yield {"jobs": 1, "solver": "highs"}


def random_futures(seed):
    """By scenario. Hard takes away the CHP plant's hourly columns, so that the LPs differ in shape."""
    rng, base = random.Random(seed), random_format_2(seed, hours=(1, 2))
    factors = {
        "Demand": lambda key: rng.uniform(1, 1.4),
        "CapacityFactor": lambda key: 0 if "CHP" in key else rng.uniform(0.3, 1),
        "VariableCost": lambda key: 3 if "Well" in key else 1,
        "InvestmentCost": lambda key: rng.uniform(0.6, 1.2),
    }
    hard = copy.deepcopy(base)
    for name in _VARIED:
        hard["values"][name] = {key: value * factors[name](key) for key, value in base["values"][name].items()}
    return {"Base": base, "Hard": hard}


def as_one_workbook(futures):
    each = {name: as_tables(model) for name, model in futures.items()}
    varied = {sheet: pd.concat([each[name][sheet].assign(scenario=name) for name in each]) for sheet in _VARIED}
    scenarios = pd.DataFrame(PROBABILITIES.items(), columns=["scenario", "probability"])
    return (
        each["Base"] | {sheet: rows.reset_index(drop=True) for sheet, rows in varied.items()} | {"Scenarios": scenarios}
    )


class _Future(Reference):
    """Remembers its new capacity, apart from that of the Well where it costs nothing."""

    def __init__(self, model, name):
        self.name, self.builds = name, {}
        self.has_free_well = not any(plant["technology"] == "Well" for plant in model["plants"])
        super().__init__(model)

    def variable(self, low=0, **more):
        return self.lp.add_variable(f"{self.name}{next(self.numbers)}", low, **more)

    def asset(self, kind, place, life, existing, retires=True):
        new, total = super().asset(kind, place, life, existing, retires)
        if not ("Well" in place and self.has_free_well):
            self.builds |= {(year, len(self.builds)): column for year, column in new.items()}
        return new, total


def expected_cost(futures, until, planned_for=None):
    """The least, with builds shared up to a year; or with those of one scenario's own plan. None if there is none."""
    references = {name: _Future(model, name) for name, model in futures.items()}
    shared = references["Base"].builds
    if planned_for:
        references[planned_for].solve()
        shared = {key: column.value() or 0 for key, column in references[planned_for].builds.items()}
    together = pulp.LpProblem("together")
    for reference in references.values():
        for rule in reference.lp.constraints():
            together += rule.copy()
        for key, column in reference.builds.items():
            if key[0] <= until and column is not shared[key]:
                together += column == shared[key]
    together.setObjective(pulp.lpSum(PROBABILITIES[name] * one.lp.objective for name, one in references.items()))
    together.solve(pulp.HiGHS(msg=False, gapRel=1e-9))
    return together.objective.value() if together.sol_status == pulp.LpSolutionOptimal else None
