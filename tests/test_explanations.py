"""Models with no solution, and plans to distrust."""

import math
import random

import pandas as pd
import pytest
from hypothesis import Phase, assume, given, settings
from hypothesis import strategies as st

from esm_xl.text.addresses import position
from tests import helpers
from tests.helpers import ACROSS_A_LINK, SOLAR_AND_BATTERY, TWO_FUELS, tables
from tests.random_models import as_tables, random_model
from tests.reference import Reference


def remedies(outcome, number=0):
    return [[(str(change.cell), change.new) for change in remedy] for remedy in outcome.conflicts[number].remedies]


def applied(model, changes):
    model = {name: table.copy() for name, table in model.items()}
    for change in changes:
        table = model[change.cell.sheet]
        row, place = position(change.cell.address)
        if change.added_row is not None:
            added = table.iloc[row - 1].to_dict() | change.added_row | {"value": change.new}
            model[change.cell.sheet] = pd.concat([table, pd.DataFrame([added], dtype=object)], ignore_index=True)
        else:
            table.iloc[row - 1, place] = None if math.isnan(change.new) else change.new
    return model


def test_a_shortage_is_told_with_its_hour_and_cells(plan, solver):
    outcome = plan(tables(MaxCapacity="technology,value; Gas,55"), solver)
    assert outcome.status == "infeasible"
    assert str(outcome.problems[0]) == (
        "MaxCapacity!B2: Power in North cannot be supplied in 2030: 5 MW short in hour 2.\n"
        "  Raise MaxCapacity!B2 (Gas) from 55 to at least 60 MW.\n"
        "  Or lower Demand!D2 from 100 to at most 91.66 MWh per year."
    )


def test_hours_are_merged(plan):
    outcome = plan(
        tables(
            Hours="hour; 1; 2; 3; 4; 5",
            DemandProfile="hour,value; 1,.3; 2,.25; 3,.1; 4,.1; 5,.25",
            MaxCapacity="value; 20",
        )
    )
    assert "up to 10 MW short in hours 1 to 2 and 5." in outcome.conflicts[0].headline


def test_an_emission_limit_against_a_capacity_limit(plan, solver):
    # 20 t allow 40 MWh of gas, and Clean makes at most 2 * 20 of the other 60.
    outcome = plan(tables(TWO_FUELS, AnnualEmissionLimit="value; 20", MaxCapacity="technology,value; Clean,20"), solver)
    assert len(outcome.conflicts) == 1
    assert "20 MWh short over the year" in outcome.conflicts[0].headline
    assert sorted(remedies(outcome)) == [
        [("AnnualEmissionLimit!A2", 30)],
        [("Demand!D2", 80)],
        [("MaxCapacity!B2", 30)],
    ]


def test_independent_conflicts_are_told_apart(plan, solver):
    model = tables(
        Regions="region; North; South",
        Demand="region,value; North,100; South,200",
        MaxCapacity="region,value; North,55; South,100",
    )
    outcome = plan(model, solver)
    assert [remedies(outcome, number)[0] for number in (0, 1)] == [[("MaxCapacity!B2", 60)], [("MaxCapacity!B3", 120)]]


def test_one_cell_for_many_years_is_one_change(plan):
    outcome = plan(tables(Years="year; 2030; 2035", Demand="year,value; 2030,100; 2035,200", MaxCapacity="value; 0"))
    assert remedies(outcome)[0] == [("MaxCapacity!A2", 120)]


def test_every_year_that_one_cell_starves_is_told_in_full(plan, solver):
    # The peaks are 60 and 66 MW.
    model = tables(Years="year; 2030; 2035", Demand="year,value; 2030,100; 2035,110", MaxCapacity="value; 55")
    assert [conflict.headline for conflict in plan(model, solver).conflicts] == [
        "Power in North cannot be supplied in 2035: 11 MW short in hour 2.\n"
        "Power in North cannot be supplied in 2030: 5 MW short in hour 2."
    ]


def test_a_contradiction_is_explained_without_solving_the_model(plan):
    model = tables(MaxCapacity="value; 70", ResidualCapacity="value; 80")
    assert helpers.places(model) == [("error", "contradiction", "MaxCapacity", "A2")]
    outcome = plan(model)
    assert remedies(outcome) == [[("MaxCapacity!A2", 80)], [("ResidualCapacity!A2", 70)]]


@pytest.mark.parametrize(
    ("changes", "sheet"),
    [
        ({"MaxNewCapacity": "value; 10"}, "MaxNewCapacity"),
        ({"MaxAnnualProduction": "value; 10"}, "MaxAnnualProduction"),
        ({"MinAnnualProduction": "value; 500", "MaxCapacity": "value; 100"}, "MinAnnualProduction"),
        ({"MinCapacity": "value; 500", "MaxNewCapacity": "value; 100"}, "MinCapacity"),
        (
            {"MinNewCapacity": "value; 50", "ResidualCapacity": "value; 60", "MaxCapacity": "value; 100"},
            "MinNewCapacity",
        ),
        ({"MinRenewableShare": "value; 0.5"}, "MinRenewableShare"),
        ({"RegionalMinRenewableShare": "value; 0.5"}, "RegionalMinRenewableShare"),
        ({"RegionalAnnualEmissionLimit": "value; 0", "EmissionRatio": "value; 1"}, "RegionalAnnualEmissionLimit"),
        ({"Settings": helpers.settings(ModelPeriodEmissionLimit=-5), "EmissionRatio": "value; 1"}, "Settings"),
        ({"ReserveMargin": "value; 0.5", "MaxCapacity": "value; 66"}, "ReserveMargin"),
        ({"ReserveMargin": "value; 0.5", "CapacityCredit": "value; 0"}, "ReserveMargin"),
        ({"RampRate": "value; 0.1", "MaxAnnualProduction": "value; 100", "MaxCapacity": "value; 60"}, "RampRate"),
        ({"MinLoad": "value; 0.9", "MaxAnnualProduction": "value; 100"}, "MinLoad"),
        (ACROSS_A_LINK | {"MaxTradeCapacity": "value; 0"}, "MaxTradeCapacity"),
        (
            ACROSS_A_LINK | {"MinTransmissionBuild": "value; 100", "MaxTransmissionCapacity": "value; 80"},
            "MinTransmissionBuild",
        ),
        (SOLAR_AND_BATTERY | {"MaxStorageCapacity": "value; 0"}, "MaxStorageCapacity"),
        (
            SOLAR_AND_BATTERY | {"ResidualStorageCapacity": "value; 900", "MaxStorageCapacity": "value; 800"},
            "ResidualStorageCapacity",
        ),
        (
            {"Years": "year; 2030; 2035; 2040", "Settings": helpers.settings(InterpolateYears="yes")}
            | {"MaxCapacity": "year,value; 2025,30; 2045,90"},
            "MaxCapacity",
        ),
    ],
)
def test_each_rule_takes_part_and_every_remedy_works(plan, solver, changes, sheet):
    model = tables(changes)
    outcome = plan(model, solver)
    assert outcome.status == "infeasible"
    assert sheet in {cell.sheet for conflict in outcome.conflicts for cell in conflict.cells}
    assert_advice_is_true(plan, solver, model, outcome)


def assert_advice_is_true(plan, solver, model, outcome):
    assert all(conflict.remedies for conflict in outcome.conflicts), outcome.problems
    for conflict in outcome.conflicts:
        elsewhere = [change for other in outcome.conflicts if other is not conflict for change in other.remedies[0]]
        for remedy in conflict.remedies:
            assert plan(applied(model, [*elsewhere, *remedy]), solver).status == "optimal", conflict.advice


def spoil(model, rng):
    values, sets = model["values"], model["sets"]
    y, r = rng.choice(sets["year"]), rng.choice(sets["region"])

    def cap(name, technologies, most):
        values.setdefault(name, {}).update({(y, r, t): rng.uniform(0, most) for t in technologies})

    values.pop("UnmetDemandPenalty", None)
    way = rng.randrange(6)
    if way == 0:
        cap("MaxCapacity", sets["technology"], 1)
    elif way == 1:
        values.setdefault("AnnualEmissionLimit", {})[(y,)] = -1e6
    elif way == 2:
        cap("MaxAnnualProduction", sets["technology"], 500)
    elif way == 3:
        values.setdefault("ReserveMargin", {})[y, r, "Power"] = 3
        cap("MaxCapacity", sets["technology"], 9)
    elif way == 4:
        values.setdefault("RegionalMinRenewableShare", {})[y, r, "Heat"] = 0.9
        cap("MaxCapacity", ["Backstop"], 1)
    else:
        values.setdefault("MinAnnualProduction", {})[y, r, "Capture"] = 1e6


def with_no_limit_numbers(model, huge):
    """The same model as people type it: a huge number wherever there is no ceiling, and as every penalty."""
    typed = as_tables(model)
    for name in ("MaxCapacity", "MaxNewCapacity", "MaxAnnualProduction", "RegionalAnnualEmissionLimit"):
        given = typed.get(name, pd.DataFrame(columns=["value"]))
        everywhere = pd.DataFrame([dict.fromkeys(given.columns, "*") | {"value": huge}])
        typed[name] = pd.concat([given, everywhere], ignore_index=True).astype(object)
    typed["UnmetDemandPenalty"] = pd.DataFrame({"fuel": ["Heat"], "value": [huge]})
    return typed


@settings(max_examples=6, phases=[Phase.generate])  # A smaller seed is no simpler model.
@given(
    seed=st.integers(0, 10**6),
    faults=st.integers(1, 2),
    name=st.sampled_from(["cbc", "highs"]),
    huge=st.sampled_from([None, 1e9, 1e12]),
)
def test_the_advice_is_true_for_random_models(plan, seed, faults, name, huge):
    model, rng = random_model(seed, hours=(1, 3)), random.Random(seed)
    for _ in range(faults):
        spoil(model, rng)
    if huge:
        sets = model["sets"]
        model["values"]["UnmetDemandPenalty"] = {(y, r, "Heat"): 1 for y in sets["year"] for r in sets["region"]}
    assume(Reference(model).solve() is None)
    typed = with_no_limit_numbers(model, huge) if huge else as_tables(model)
    outcome = plan(typed, name)
    assert outcome.status == "infeasible", outcome.problems
    assert_advice_is_true(plan, name, typed, outcome)
    changes = [change for conflict in outcome.conflicts for remedy in conflict.remedies for change in remedy]
    assert [change for change in changes if change.old == huge or change.new > 1e8] == []


def test_unbounded_by_a_negative_cost(plan, solver):
    outcome = plan(tables(VariableCost="technology,value; Gas,-500"), solver)
    assert outcome.status == "unbounded"
    assert str(outcome.problems[0]).startswith("VariableCost!B2: Gas grows without limit in North in 2030")


def test_unbounded_by_paid_removals(plan, solver):
    outcome = plan(tables(EmissionRatio="value; -1", CarbonPrice="value; 900"), solver)
    assert (outcome.status, [str(cell) for cell in outcome.conflicts[0].cells]) == (
        "unbounded",
        ["EmissionRatio!A2", "CarbonPrice!A2"],
    )


# Wind that must run makes far too much. Curtailing it would count against the share, and losing it does not.
HIDDEN_SURPLUS = TWO_FUELS | {
    "TagDispatchableTechnology": "technology,value; Clean,no",
    "CapacityFactor": "hour,technology,value; 1,Clean,1; 2,Clean,0",
    "TagRenewable": "technology,value; Clean,yes",
    "MinRenewableShare": "value; 0.9",
}


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        (
            HIDDEN_SURPLUS | {"Hours": "hour,period; 1,a; 2,b", "Storages": "storage; Battery", "E2PRatio": "value; 1"}
            | {"StorageDischargeEfficiency": "value; 0.5", "InvestmentCostStorage": "value; 0"},
            "simultaneous-storage",
        ),
        (HIDDEN_SURPLUS | ACROSS_A_LINK | {"MaxCapacity": None}, "both-ways"),
        ({"EmissionRatio": "value; -1", "AnnualEmissionLimit": "value; -150"}, "made-to-curtail"),
        (SOLAR_AND_BATTERY | {"Years": "year; 2030; 2040"}, "storage-outlives"),
        ({"UnmetDemandPenalty": "value; 40"}, "unmet-demand"),
    ],
)  # fmt: skip
def test_plans_to_distrust(plan, solver, changes, code):
    outcome = plan(tables(changes), solver)
    assert outcome.status == "optimal"
    assert [problem.code for problem in outcome.problems if problem.code != "hour-weights"] == [code]
