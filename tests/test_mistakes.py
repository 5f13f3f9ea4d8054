"""Each kind of mistake gives one message, with its cell."""

import math

import pytest

import esm_xl
from esm_xl.schema import PARAMETERS, SETS, SETTINGS
from tests.helpers import ACROSS_A_LINK, SOLAR_AND_BATTERY, places, problems, save, settings, tables

LOOP = {
    "Technologies": "technology; Gas; Electrolyser",
    "Fuels": "fuel; Power; Hydrogen",
    "OutputRatio": "technology,fuel,value; Gas,Power,1; Electrolyser,Hydrogen,1",
    "InputRatio": "technology,fuel,value; Gas,Hydrogen,0.5; Electrolyser,Power,0.7",
    "VariableCost": "value; 1",
}
TWO = {"Technologies": "technology; Gas; Coal"}
YEARS = {"Years": "year; 2030; 2035; 2040"}

# The changes; then the code, the place, and words that the message must hold.
ERRORS = [
    ({"VariableCost": "technology,value; Gaz,10"}, "unknown-name VariableCost!A2", "Did you mean 'Gas'?"),
    ({"FixedCost": "year,value; 2031,10"}, "unknown-name FixedCost!A2", "InterpolateYears"),
    ({"Demand": "year,fuel,region,value; *,North,Power,100"}, "swapped-headers Demand!B1", "look swapped"),
    ({"CapacityFactor": "value; 85"}, "out-of-range CapacityFactor!A2", "85 looks like a percentage"),
    ({"Settings": settings(DiscountRate=5)}, "out-of-range Settings!B2", "5%"),
    ({"Years": "year; 2030.7"}, "out-of-range Years!A2", "whole"),
    ({"VariableCost": "value; ten"}, "not-a-number VariableCost!A2", "'ten'"),
    ({"VariableCost": [["value"], [True]]}, "not-a-number VariableCost!A2", "TRUE"),
    ({"VariableCost": "technology,value; ,10"}, "empty-index VariableCost!A2", "* for all"),
    ({"VariableCost": "technology,value; Gas,10; gas,11"}, "conflicting-rows VariableCost!B3", "B2"),
    ({"FixedCost": "region,technology,value; North,*,1; *,Gas,2"}, "conflicting-rows FixedCost!C3", "C2"),
    ({"FixedCots": "value; 1"}, "misspelt-sheet FixedCots!", "FixedCost"),
    ({"variable cost": "value; 1"}, "repeated-sheet variable cost!", "Keep one"),
    ({"FixedCost": "technolgy,value; Gas,1"}, "misspelt-column FixedCost!A1", "technology"),
    ({"FixedCost": "hour,value; 1,1"}, "foreign-index FixedCost!A1", "hour"),
    ({"FixedCost": "value,value; 1,2"}, "repeated-column FixedCost!B1", "twice"),
    ({"FixedCost": "technology,value,2030; Gas,1,2"}, "mixed-layout FixedCost!C1", "value column"),
    ({"FixedCost": "Gas,1; Gas,2"}, "header-not-found FixedCost!A1", "header"),
    ({"FixedCost": "technology,2030; Gas,1,2"}, "no-header FixedCost!C2", "year"),
    (ACROSS_A_LINK | {"MaxTradeCapacity": "North,South; 1,2"}, "ambiguous-layout MaxTradeCapacity!A1", "to_region"),
    ({"Settings": "setting,value; DiscountRate,"}, "missing-setting Settings!B2", "required"),
    ({"Settings": settings(StorageBoundry="half")}, "unknown-setting Settings!A3", "StorageBoundary"),
    ({"Settings": settings(StorageBoundary="cyclical")}, "bad-setting Settings!B3", "cyclic"),
    ({"Settings": settings(FormatVersion=3), "NewSheet": "a; 1"}, "newer-format Settings!B3", "Upgrade"),
    ({"Regions": "region"}, "empty-set Regions!A2", "no region"),
    ({"Regions": "region; North; *"}, "bad-name Regions!A3", "all members"),
    ({"Hours": "hour; 1; 2; 2"}, "repeated-member Hours!A4", "A3"),
    ({"OperationalLife": None}, "no-life InvestmentCost!B2", "OperationalLife"),
    (YEARS | {"InvestmentCost": "year,value; 2030,9"}, "missing-years InvestmentCost!B2", "2035 and 2040"),
    ({"DemandProfile": "hour,value; 1,40; 2,60"}, "profile-sum DemandProfile!B2", "NormalizeDemandProfile"),
    ({"CapacityFactor": "hour,value; 1,0.5"}, "part-of-series CapacityFactor!B2", "some hours"),
    ({"Fuels": "fuel; Power; Heat", "Demand": "value; 5"}, "no-supply Demand!A2", "Heat"),
    (SOLAR_AND_BATTERY | {"E2PRatio": None}, "no-e2p-ratio Storages!A2", "Battery"),
    (SOLAR_AND_BATTERY | {"Hours": "hour,weight; 1,1; 2,3"}, "uneven-run Hours!A3", "create energy"),
    (ACROSS_A_LINK | {"TradeLossFactor": "value; 0.05"}, "total-loss TradeLossFactor!A2", "per km"),
    (ACROSS_A_LINK | {"MinTransmissionBuild": "value; 5"}, "no-maximum MinTransmissionBuild!A2", "MaxTransmission"),
    ({"MaxTradeCapacity": "from_region,to_region,value; North,North,5"}, "self-route MaxTradeCapacity!A2", "itself"),
    ({"MinCapacity": "value; 90", "MaxCapacity": "value; 80"}, "contradiction MaxCapacity!A2", "MinCapacity!A2"),
]
WARNINGS = [
    ({"Ideas": "a; 1"}, "unknown-sheet Ideas!", "_"),
    ({"FixedCost": "value,owner; 1,me"}, "unknown-column FixedCost!B1", "note"),
    ({"VariableCost": "value; 10; 10"}, "repeated-row VariableCost!A3", "A2"),
    (TWO | {"OutputRatio": "technology,value; Gas,1"}, "no-output Technologies!A3", "Coal"),
    (TWO, "no-cost Technologies!A3", "Coal"),
    ({"TagDispatchableTechnology": "value; no"}, "no-series TagDispatchableTechnology!A2", "CapacityFactor"),
    (LOOP, "free-energy InputRatio!C2", "Gas and Electrolyser"),
    (LOOP | {"InputRatio": "technology,fuel,value; Electrolyser,Ore,1", "Fuels": "fuel; Power; Hydrogen; Ore"},
     "never-runs InputRatio!C2", "Ore"),
    (YEARS | {"Demand": "2030,2035,2040; 100,110000,120"}, "odd-magnitude Demand!B2", "times higher"),
    (YEARS | {"Demand": "year,value; 2030,100"}, "missing-years Demand!B2", "2035"),
    ({"DemandProfile": "hour,value; 1,0.4; 2,0.7"}, "profile-sum DemandProfile!B2", "1.1"),
    ({"CapacityFactor": "value; 1.2"}, "factor-above-one CapacityFactor!A2", "1.2"),
    ({"Hours": "hour,weight; 1,2; 2,"}, "part-of-column Hours!B3", "weight"),
    ({"Hours": "hour; 1; 2; Total"}, "odd-hour Hours!A4", "Total"),
    ({"Technologies": "technology,color; Gas,grue"}, "unknown-color Technologies!B2", "grue"),
    (SOLAR_AND_BATTERY | {"StorageLosses": "value; 0.01"}, "losses-inverted StorageLosses!A2", "0.99"),
    (SOLAR_AND_BATTERY | {"StorageDischargeEfficiency": None}, "holds-nothing Storages!A2", "Battery"),
    (SOLAR_AND_BATTERY | {"RampRate": "value; 0.1"}, "no-effect RampRate!A2", "not dispatchable"),
    (ACROSS_A_LINK | {"TradeDistance": None}, "no-distance TradeLossFactor!A2", "TradeDistance"),
]  # fmt: skip


@pytest.mark.parametrize(
    ("severity", "changes", "where", "words"),
    [
        pytest.param(kind, *case, id=case[1])
        for kind, cases in (("error", ERRORS), ("warning", WARNINGS))
        for case in cases
    ],
)
def test_one_cause_gives_one_message(tmp_path, severity, changes, where, words):
    (found,) = problems(save(tmp_path / "plan.xlsx", changes))
    assert (found.severity, f"{found.code} {found.sheet}!{found.cell or ''}") == (severity, where)
    assert words in found.message


def outside(allowed):
    low = [allowed.low if allowed.low_open else allowed.low - 0.01] if math.isfinite(allowed.low) else []
    high = [allowed.high if allowed.high_open else allowed.high + 0.01] if math.isfinite(allowed.high) else []
    return [*low, *high, *[0.5] * (allowed.tag or allowed.whole), -math.inf if allowed.unlimited else "inf"]


@pytest.mark.parametrize("name", PARAMETERS)
def test_every_parameter_rejects_what_is_outside_its_range(name):
    values = outside(PARAMETERS[name].range)
    in_its_format = {"Settings": settings(FormatVersion=PARAMETERS[name].since)}
    if "limit" in PARAMETERS[name].indices:
        in_its_format |= {"Limits": "limit; Rule", "LimitTerms": "limit,quantity,value; Rule,Capacity,1"}
    typed = {name: [["value"], *([value] for value in values)]}
    found = problems(tables(SOLAR_AND_BATTERY, ACROSS_A_LINK, in_its_format, typed))
    assert {(problem.code, problem.sheet) for problem in found} == {("out-of-range", name)}
    assert sum(1 + len(problem.related) for problem in found) == len(values)


def test_signs_and_shares_are_as_the_format_promises():
    def admitted(value):
        return {name for name, p in PARAMETERS.items() if p.range.low < value < p.range.high}

    of_format_1 = {"VariableCost", "EmissionRatio", "AnnualEmissionLimit", "RegionalAnnualEmissionLimit"}
    assert admitted(-1) == of_format_1 | {"PurchasePrice", "SalePrice", "MinLimit", "MaxLimit"}
    assert not [name for name in admitted(1.01) if name.endswith(("Efficiency", "Share", "Credit", "Losses", "Load"))]
    assert all(p.range.low_open for name, p in PARAMETERS.items() if name.endswith(("Life", "E2PRatio")))


@pytest.mark.parametrize("name", [name for name, declared in SETTINGS.items() if declared.range])
def test_every_setting_rejects_what_is_outside_its_range(name):
    for value in outside(SETTINGS[name].range):
        assert [place[:3] for place in places(tables(Settings=settings(**{name: value})))] == [
            ("error", "out-of-range", "Settings")
        ]


@pytest.mark.parametrize("column", [column for column in SETS["Hours"].columns if column.range], ids=lambda c: c.name)
def test_every_column_of_a_set_rejects_what_is_outside_its_range(column):
    for value in outside(column.range):
        hours = [["hour", column.name], [1, 1], [2, value]]
        assert places(tables(Hours=hours)) == [("error", "out-of-range", "Hours", "B3")]


def test_all_problems_come_in_one_pass_and_grouped():
    hours = range(1, 8761)
    found = problems(
        tables(
            Hours=[["hour"], *([hour] for hour in hours)],
            CapacityFactor=[["hour", "technology", "value"], *([hour, "Gaz", 1] for hour in hours)],
            VariableCost="value; ten",
            FixedCost="value; -1",
        )
    )
    assert sorted((p.code, len(p.related)) for p in found) == [
        ("not-a-number", 0),
        ("out-of-range", 0),
        ("unknown-name", 8759),
    ]


def test_hour_weights_far_from_a_year_are_the_only_noise():
    assert [(p.code, p.cell) for p in esm_xl.check(tables()).problems] == [("hour-weights", "A2")]
    assert esm_xl.check(tables(Hours="hour,weight; 1,4380; 2,4380")).problems == []


def test_a_loop_that_loses_is_no_mistake():
    assert places(tables(LOOP, InputRatio=LOOP["InputRatio"].replace("0.5", "2").replace("0.7", "1.4"))) == []
