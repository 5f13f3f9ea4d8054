"""The audit must notice a plan that breaks a rule."""

import pytest

import esm_xl
from esm_xl.results import audit
from esm_xl.schema.assets import ASSET_KINDS
from tests.helpers import ACROSS_A_LINK, SOLAR_AND_BATTERY, TWO_FUELS, inputs_of, save, settings, tables
from tests.test_derived_cases import CASES

CAPACITIES = [name for kind in ASSET_KINDS for name in (kind.new, kind.accumulated, kind.total_cost, kind.salvage)]
FLOWS = ["FuelProductionByTechnology", "AnnualProduction", "DemandRate", "StorageCharge", "StorageDischarge"]


def failed(inputs, found, objective):
    checks, problems = audit(inputs, found, objective)
    assert len(problems) == (checks["result"] == "FAILED").sum()
    return set(checks["rule"][checks["result"] == "FAILED"])


@pytest.mark.parametrize("table", [*CAPACITIES, *FLOWS, "StorageLevel", "Export", "Import"])
def test_a_changed_table_fails(plan, table):
    model = tables(SOLAR_AND_BATTERY, ACROSS_A_LINK)
    outcome, inputs = plan(model), inputs_of(model)
    assert not failed(inputs, outcome.tables, outcome.objective)
    changed = outcome.tables | {table: outcome.tables[table].assign(value=lambda rows: rows["value"] * 1.001)}
    assert failed(inputs, changed, outcome.objective)


def test_a_wrong_objective_fails(plan):
    outcome = plan(tables())
    assert failed(inputs_of(tables()), outcome.tables, 4000.1) == {"Objective", "Costs add up to the objective"}


@pytest.mark.parametrize(
    ("case", "rule"),
    [
        ("capacity limit", "MaxCapacity"),
        ("annual limit", "AnnualEmissionLimit"),
        ("regional limit", "RegionalAnnualEmissionLimit"),
        ("fixed ratio", "TagFixedOutputRatio"),
        ("lumpy link", "MinTransmissionBuild"),
        ("capacity floor", "MinCapacity"),
        ("build floor", "MinNewCapacity"),
        ("build limit", "MaxNewCapacity"),
        ("production floor", "MinAnnualProduction"),
        ("production limit", "MaxAnnualProduction"),
        ("reserve", "ReserveMargin"),
        ("renewable share", "MinRenewableShare"),
        ("regional share", "RegionalMinRenewableShare"),
        ("ramping", "RampRate"),
        ("minimum load", "MinLoad"),
    ],
)
def test_a_plan_made_without_a_rule_fails_that_rule(plan, case, rule):
    unruly = plan(tables(CASES[case][0], **{rule: None}))
    assert failed(inputs_of(tables(CASES[case][0])), unruly.tables, unruly.objective) == {rule}


def test_the_period_limit_and_unmet_demand_are_audited(plan):
    unruly = plan(tables(TWO_FUELS))
    limited = inputs_of(tables(TWO_FUELS, Settings=settings(ModelPeriodEmissionLimit=20)))
    assert failed(limited, unruly.tables, unruly.objective) == {"ModelPeriodEmissionLimit"}
    short = plan(tables(CASES["unmet demand"][0]))
    assert "UnmetDemandPenalty" in failed(inputs_of(tables()), short.tables, short.objective)


def test_a_failed_audit_is_a_failed_run(tmp_path, monkeypatch):
    monkeypatch.setattr("esm_xl.model.money.operating_years", lambda inputs: inputs["YearlyDifferenceMultiplier"] * 2)
    outcome = esm_xl.solve(save(tmp_path / "plan.xlsx"), tmp_path / "out.xlsx")
    assert (outcome.status, outcome.objective, outcome.problems[0].code) == ("stopped", None, "audit-failed")
    assert not (tmp_path / "out.xlsx").exists()
