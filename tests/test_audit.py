"""The audit must notice a plan that breaks a rule, and a figure that does not follow from the plan."""

import tracemalloc
from dataclasses import replace

import pandas as pd
import pytest

import esm_xl
from esm_xl.model import money
from esm_xl.results import audit, overview
from esm_xl.results.audit import totals
from esm_xl.results.audit.evidence import AUDITS, Evidence
from esm_xl.schema import declaration
from esm_xl.schema.assets import ASSET_KINDS
from esm_xl.schema.results import RESULT_TABLES
from tests.helpers import SOLAR_AND_BATTERY, TWO_FUELS, inputs_of, save, settings, tables
from tests.two_towns import RATE, UNBIASED, two_towns

AGREES = "Summary and charts agree with the tables"
STRAY = "Rows name only what exists"
CREDITS = {"CapacityCredit": "technology,value; Solar,0.25", "StorageCapacityCredit": "value; 0.6"}

# A check, and a column of a table in which a change of 0.1% must fail it.
CHANGED_COLUMNS = [
    *((name, name, "value") for kind in ASSET_KINDS for name in (kind.accumulated, kind.total_cost, kind.salvage)),
    *((kind.accumulated, kind.new, "value") for kind in ASSET_KINDS),
    *(("Balance", name, "value") for name in ("Curtailment", "UnmetDemand", "FuelUseByTechnology", "StorageCharge")),
    ("Demand rate", "DemandRate", "value"),
    ("Fuel use", "FuelUseByTechnology", "value"),
    ("Annual production", "AnnualProduction", "value"),
    ("Emissions", "AnnualTechnologyEmissions", "value"),
    ("Storage level from hour to hour", "StorageDischarge", "value"),
    ("Storage level from hour to hour", "StorageLevel", "value"),
    ("Trade losses", "Import", "value"),
    ("TradeCost", "TradeCost", "value"),
    ("UnmetDemandCost", "UnmetDemandCost", "value"),
    ("Costs add up to the objective", "Costs", "discounted"),
    ("Costs, row by row", "Costs", "discounted"),
    ("Costs, row by row", "Costs", "value"),
    ("Annual costs", "AnnualCosts", "value"),
    ("Energy balance, flow by flow", "EnergyBalance", "value"),
    ("Annual trade", "AnnualTrade", "exported"),
    ("Annual trade", "AnnualTrade", "imported"),
    ("Annual prices", "AnnualPrices", "value"),
    ("Annual prices", "Prices", "value"),
    *(
        ("Levelised cost" if name == "levelised_cost" else "Technology economics", "TechnologyEconomics", name)
        for name in RESULT_TABLES["TechnologyEconomics"].values
    ),
]

# A check, and sheets under which the plan of two_towns.py just breaks it.
OTHER_INPUTS = [
    ("MaxCapacity", {"MaxCapacity": "technology,value; Solar,324", "MinNewCapacity": None}),
    ("MaxStorageCapacity", {"MaxStorageCapacity": "value; 39.9"}),
    ("MaxTransmissionCapacity", {"MaxTransmissionCapacity": "value; 99", "MinTransmissionBuild": None}),
    ("MinTransmissionBuild", {"MaxTransmissionCapacity": "value; 300", "MinTransmissionBuild": "value; 101"}),
    ("MinTransmissionBuild", {"MaxTransmissionCapacity": "value; 300", "MinTransmissionBuild": "value; 250"}),
    ("MaxTradeCapacity", {"MaxTradeCapacity": "fuel,value; Power,63.9"}),
    ("UnmetDemandPenalty", {"UnmetDemandPenalty": "region,value; South,100"}),
    ("Output within capacity", {"CapacityFactor": "technology,hour,value; Solar,Day,0.499; Solar,Night,0"}),
    ("Must-run output", {"CapacityFactor": "technology,hour,value; Solar,Day,0.501; Solar,Night,0"}),
    ("Storage power", {"E2PRatio": "value; 2.01"}),
    ("Storage ends half full", {"Settings": settings(DiscountRate=RATE, **UNBIASED | {"StorageBoundary": "half"})}),
    ("AnnualEmissionLimit", {"AnnualEmissionLimit": "value; 539000"}),
    ("RegionalAnnualEmissionLimit", {"RegionalAnnualEmissionLimit": "value; 539000"}),
    # 5·365,000 + 3·540,000 = 3,445,000
    (
        "ModelPeriodEmissionLimit",
        {"Settings": settings(DiscountRate=RATE, ModelPeriodEmissionLimit=3444e3, **UNBIASED)},
    ),
    ("MinCapacity", {"MinCapacity": "region,technology,value; South,Turbine,201"}),
    ("MinNewCapacity", {"MinNewCapacity": "region,technology,value; South,Turbine,51"}),
    ("MaxNewCapacity", {"MaxNewCapacity": "value; 324", "MinNewCapacity": None}),
    ("MinAnnualProduction", {"MinAnnualProduction": "region,technology,value; South,Turbine,731000"}),
    ("MaxAnnualProduction", {"MaxAnnualProduction": "technology,value; Turbine,1079000"}),
    # In South in 2035, 250 MW stand against a peak of 120.
    ("ReserveMargin", {"ReserveMargin": "region,fuel,value; South,Power,1.09"}),
    # In North in 2035, a quarter of the solar's 260 MW and 60% of the battery's 20 are 1.1 times the peak of 70.
    ("ReserveMargin", CREDITS | {"ReserveMargin": "year,region,fuel,value; 2035,North,Power,0.101"}),
    # In 2030, 140 GWh of solar are used, of 870 in all: 16.09%.
    ("MinRenewableShare", {"MinRenewableShare": "year,fuel,value; 2030,Power,0.162"}),
    ("RegionalMinRenewableShare", {"RegionalMinRenewableShare": "region,fuel,value; South,Power,0.001"}),
    # In 2035 the turbine's 250 MW rise by 20 in a step of 3 hours: 2.67% an hour.
    ("RampRate", {"RampRate": "technology,value; Turbine,0.026"}),
    ("MinLoad", {"MinLoad": "technology,value; Turbine,0.401"}),
]

# Each has a test of its own below.
OTHER_CHECKS = {
    *(AGREES, STRAY, "Objective", "Nothing is negative", "Energy balance closes", "TagFixedOutputRatio"),
    *("Storage level within capacity", "Imports within link capacity"),
}


@pytest.fixture(scope="module")
def solved(plan):
    return plan(two_towns(), "highs")


@pytest.fixture(scope="module")
def inputs():
    return inputs_of(two_towns())


def failed(inputs, outcome, **changed_tables):
    checks, problems = audit(inputs, outcome.tables | changed_tables, outcome.objective)
    assert len(problems) == (checks["result"] == "FAILED").sum()
    return set(checks["rule"][checks["result"] == "FAILED"])


def scaled(outcome, table, factor, column="value", **where):
    rows = outcome.tables[table].copy()
    chosen = (rows[list(where)] == list(where.values())).all(axis=1)
    rows.loc[chosen, column] *= factor
    return {table: rows}


def test_every_check_has_a_case_that_fails_it(solved):
    half_full = inputs_of(two_towns(Settings=settings(DiscountRate=RATE)))
    evidence = Evidence(half_full, solved.tables, solved.objective)
    of_format_1 = [check for check, name in AUDITS if name is None or declaration(name).since == 1]
    checks = [finding.rule for check in of_format_1 for finding in check(evidence)]
    assert sorted(checks) == sorted({case[0] for case in CHANGED_COLUMNS + OTHER_INPUTS} | OTHER_CHECKS)


def test_a_plan_just_within_every_rule_passes(solved):
    just_kept = two_towns(
        Settings=settings(DiscountRate=RATE, ModelPeriodEmissionLimit=3_445_000, **UNBIASED),
        MaxTradeCapacity="fuel,value; Power,64",
        RegionalAnnualEmissionLimit="value; 540000",
        MinCapacity="region,technology,value; South,Turbine,200",
        MinAnnualProduction="region,technology,value; South,Turbine,730000",
        MaxAnnualProduction="technology,value; Turbine,1080000",
        ReserveMargin="region,fuel,value; South,Power,1.08; North,Power,0.1",
        **CREDITS,
        MinRenewableShare="year,fuel,value; 2030,Power,0.16",
        RegionalMinRenewableShare="region,fuel,value; North,Power,1",
        RampRate="technology,value; Turbine,0.027; Solar,0.01",
        MinLoad="technology,value; Turbine,0.4",
    )
    assert not failed(inputs_of(just_kept), solved)


@pytest.mark.parametrize(("check", "table", "column"), CHANGED_COLUMNS)
def test_a_changed_table_fails(solved, inputs, check, table, column):
    assert check in failed(inputs, solved, **scaled(solved, table, 1.001, column))


@pytest.mark.parametrize(("check", "sheets"), OTHER_INPUTS)
def test_a_plan_made_without_a_rule_fails_that_rule(solved, check, sheets):
    assert check in failed(inputs_of(two_towns(**sheets)), solved)


def test_a_wrong_objective_fails(solved, inputs):
    wrong = replace(solved, objective=solved.objective * 1.00001)
    assert failed(inputs, wrong) == {"Objective", "Costs add up to the objective", AGREES}


def test_a_failure_says_how_much_and_where(solved, inputs):
    changed = solved.tables | scaled(solved, "Curtailment", 1.5, year=2035)
    checks, problems = audit(inputs, changed, solved.objective)
    (balance,) = checks[checks["rule"] == "Balance"].itertuples()
    # 130 MW less 60 curtailed, against a demand of 70 and 20 for the battery.
    assert (balance.violation, balance.relative) == pytest.approx((20, 20 / 90))
    assert any("'Balance' is off by 20 (2035, North, Day, Power)" in problem.message for problem in problems)


def test_a_negative_or_missing_flow_fails(solved, inputs):
    assert "Nothing is negative" in failed(inputs, solved, **scaled(solved, "Curtailment", -0.001))
    assert {"Nothing is negative", "Balance"} <= failed(inputs, solved, **scaled(solved, "Curtailment", float("nan")))


def test_flows_beyond_what_stands_fail(solved, inputs):
    overfull = {"StorageLevel": solved.tables["StorageLevel"].assign(value=lambda rows: rows["value"] + 20.1)}
    assert failed(inputs, solved, **overfull) == {"Storage level within capacity"}
    narrow = scaled(solved, "AccumulatedTransmissionCapacity", 0.639)
    assert "Imports within link capacity" in failed(inputs, solved, **narrow)


def test_a_link_carries_both_ways(solved):
    reversed_link = inputs_of(two_towns(Links="link,from_region,to_region,fuel; Line,South,North,Power"))
    assert not failed(reversed_link, solved)


def test_outputs_out_of_proportion_fail(plan):
    both = {"Fuels": "fuel; Power; Heat", "OutputRatio": "fuel,value; Power,0.4; Heat,0.6"}
    tied = inputs_of(tables(both, TagFixedOutputRatio="value; yes"))
    assert failed(tied, plan(tables(both), "highs")) == {"TagFixedOutputRatio"}


@pytest.mark.parametrize("flow", ["Import", "Use", "Curtailment"])
def test_an_energy_balance_that_does_not_close_fails(solved, inputs, flow):
    assert "Energy balance closes" in failed(inputs, solved, **scaled(solved, "EnergyBalance", 1.001, flow=flow))


@pytest.mark.parametrize(
    ("table", "members"),
    [
        ("FuelProductionByTechnology", {"technology": "Solar", "fuel": "Gas"}),
        ("FuelUseByTechnology", {"technology": "Turbine", "fuel": "Power"}),
        ("StorageDischarge", {"fuel": "Gas"}),
        ("Import", {"from_region": "North", "to_region": "North"}),
        ("Export", {"to_region": "Atlantis"}),
        ("NewCapacity", {"year": 2031}),
    ],
)
def test_a_row_for_what_does_not_exist_fails(solved, inputs, table, members):
    rows = solved.tables[table]
    with_stray = pd.concat([rows, rows.tail(1).assign(**members, value=1.0)], ignore_index=True)
    assert STRAY in failed(inputs, solved, **{table: with_stray})


def test_trade_over_a_route_that_does_not_exist_fails(solved, inputs):
    as_gas = {name: solved.tables[name].assign(fuel="Gas") for name in ("Export", "Import")}
    assert "MaxTradeCapacity" in failed(inputs, solved, **as_gas)


@pytest.mark.parametrize(
    "part",
    [
        *("cost_parts", "annual_costs", "capacity", "new_capacity", "production", "prices", "storage", "links"),
        *("net_imports", "emissions", "Demand", "Unmet demand", "Use", "Curtailment"),
    ],
)
def test_totals_that_differ_from_the_tables_fail(solved, inputs, monkeypatch, part):
    shown = overview(inputs, solved.tables)
    if part == "emissions":
        wrong = replace(shown, emitted=[replace(shown.emitted[0], amounts=shown.emitted[0].amounts * 1.001)])
    elif hasattr(shown, part):
        wrong = replace(shown, **{part: getattr(shown, part) * 1.001})
    else:
        wrong = replace(shown, flows=shown.flows.drop(index=part, level="flow"))
    monkeypatch.setattr(totals, "overview", lambda *_: wrong)
    assert failed(inputs, solved) == {AGREES}


def test_a_solvers_rounding_is_no_failure(plan):
    outcome = plan(tables(), "highs")
    curtailed = outcome.tables["DemandRate"].assign(value=-1e-9)
    balance = outcome.tables["EnergyBalance"]
    row = balance.tail(1).assign(flow="Curtailment", name="Curtailment", value=2e-9)
    assert not failed(inputs_of(tables()), outcome, Curtailment=curtailed, EnergyBalance=pd.concat([balance, row]))


def test_a_huge_penalty_hides_no_error_in_other_costs(plan):
    model = tables(MaxCapacity="value; 55", UnmetDemandPenalty="value; 1e12")
    outcome, inputs = plan(model, "highs"), inputs_of(model)
    assert failed(inputs, outcome, **scaled(outcome, "TotalCost", 1.001)) == {"TotalCost"}
    wrong_row = scaled(outcome, "Costs", 1.001, "discounted", component="Variable")
    assert failed(inputs, outcome, **wrong_row) == {"Costs, row by row"}


def test_a_huge_storage_cannot_make_energy_unseen(plan):
    outcome = plan(tables(SOLAR_AND_BATTERY), "highs")
    huge = {name: outcome.tables[name].assign(value=1e12) for name in ["AccumulatedStorageEnergyCapacity"]}
    huge["StorageLevel"] = outcome.tables["StorageLevel"].assign(value=[5e11 + 75, 5e11])
    inputs, check = inputs_of(tables(SOLAR_AND_BATTERY)), "Storage level from hour to hour"
    assert check not in failed(inputs, outcome, **huge)
    assert check in failed(inputs, outcome, **huge, **scaled(outcome, "StorageDischarge", 1.01))


def test_a_huge_curtailed_source_hides_no_shortage(plan):
    outcome = plan(tables(), "highs")
    production = outcome.tables["FuelProductionByTechnology"].assign(value=1e12)

    def failures(served):
        curtailed = outcome.tables["DemandRate"].assign(value=[1e12 - rate for rate in served])
        return failed(inputs_of(tables()), outcome, FuelProductionByTechnology=production, Curtailment=curtailed)

    assert "Balance" not in failures([40, 60]) and "Balance" in failures([40, 59])


def test_an_unused_dirty_plant_hides_no_excess_emissions(plan):
    dirty = TWO_FUELS | {"EmissionRatio": "technology,value; Gas,0.5; Clean,1e12"}
    limited = inputs_of(tables(dirty, AnnualEmissionLimit="value; 49.9"))
    assert failed(limited, plan(tables(dirty), "highs")) == {"AnnualEmissionLimit"}


def test_nothing_is_dense_over_technologies_and_fuels(plan):
    count, hours = 150, 24
    names = [[f"T{number}", f"F{number}"] for number in range(count)]
    model = tables(
        Technologies=[["technology"], *([technology] for technology, _ in names)],
        Fuels=[["fuel"], *([fuel] for _, fuel in names)],
        Hours=[["hour"], *([hour] for hour in range(hours))],
        OutputRatio=[["technology", "fuel", "value"], *([*output, 1] for output in names)],
        Demand="value; 100",
        DemandProfile=None,
        InvestmentCost="value; 1000",
        VariableCost="value; 10",
    )
    outcome, inputs = plan(model, "highs"), inputs_of(model)
    tracemalloc.start()
    try:
        assert not failed(inputs, outcome)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak < 8 * count * count * hours / 2


def test_a_failed_audit_is_a_failed_run(tmp_path, monkeypatch):
    monkeypatch.setattr(money, "operating_years", lambda inputs: inputs["YearlyDifferenceMultiplier"] * 2)
    outcome = esm_xl.solve(save(tmp_path / "plan.xlsx"), tmp_path / "out.xlsx")
    assert (outcome.status, outcome.objective, outcome.problems[0].code) == ("stopped", None, "audit-failed")
    assert not (tmp_path / "out.xlsx").exists()
