"""The report's figures and sentences on small and odd models, each worked out beside it."""

from dataclasses import replace

import numpy as np
import pytest

from esm_xl.reading import read_document
from esm_xl.results import brief, findings
from esm_xl.results.roles import suppliers
from esm_xl.writing.report.workbook import write_results
from esm_xl.writing.report.years import YearColumns
from tests.helpers import TWO_FUELS, inputs_of, settings, tables
from tests.osemosys.models import translated
from tests.osemosys.test_results import economy
from tests.shown import line, lines, rows_of, table

FORMAT_2 = {"Settings": settings(FormatVersion=2)}
PLANTS = "plant,region,technology,capacity,status,start,retire;"
# The plant burns 2 MWh of Fuel for each of the 100 MWh of Power.
BURNING = {
    "Technologies": "technology; Gas; Mine; Fuel import",
    "Fuels": "fuel; Power; Fuel",
    "OutputRatio": "technology,fuel,value; Gas,Power,1; Mine,Fuel,1; Fuel import,Fuel,1",
    "InputRatio": "technology,fuel,value; Gas,Fuel,2",
    "VariableCost": "technology,value; Mine,1; Fuel import,3",
    "MaxAnnualProduction": "technology,value; Mine,150",
}


@pytest.fixture
def briefed(plan):
    return lambda model: brief(inputs_of(model), plan(model, "highs"))


@pytest.fixture
def written(plan, tmp_path):
    def write(model, **changes):
        outcome = replace(plan(model, "highs"), **changes)
        write_results(tmp_path / "out.xlsx", read_document(model), inputs_of(model), outcome, {})
        return tmp_path / "out.xlsx"

    return write


def sentences(report):
    return [sentence for finding in findings(report) for sentence in finding]


def changes(found):
    return {(one.plant or one.technology, one.status): one.amounts.round(6).tolist() for one in found}


def test_one_year_with_no_emissions_and_salvage_larger_than_the_total(briefed):
    # The annuity of 60,000 over 20 years at 5%, paid in advance, is 4,585. Operating costs 1,000.
    assert sentences(briefed(tables())) == [
        "The plan builds 60 MW of Gas in 2030.",
        "The largest part of Power production comes from Gas in 2030 (100%).",
        "Power demand is 100 MWh in 2030.",
        "The plan needs 60 thousand USD of investment, for 2030.",
        "The average cost of supplying Power is 56 USD per MWh in 2030.",
    ]


def test_negative_costs_removals_a_tie_and_a_high_between_the_years(briefed):
    # Gas earns 5 a MWh and removes 0.5 t, for half of the demand. Clean, at 1, serves the rest.
    model = tables(
        TWO_FUELS,
        Years="year; 2030; 2035; 2040",
        Demand="2030,2035,2040; 100,300,200",
        VariableCost="technology,value; Gas,-5; Clean,1",
        MaxAnnualProduction="technology,2030,2035,2040; Gas,50,150,100",
        EmissionRatio="technology,value; Gas,-0.5",
    )
    assert sentences(briefed(model)) == [
        "The plan builds no Power plants from 2030 to 2040.",
        "The largest part of Power production comes from Gas and Clean in 2030 (50% each) and in 2040 (50% each).",
        "Power demand rises from 100 MWh in 2030 to 200 MWh in 2040, after a high of 300 MWh in 2035.",
        "The plan needs no investment.",
        "The average cost of supplying Power is -2 USD per MWh in 2030 and in 2040.",
        "Net emissions fall from -25 t in 2030 to -50 t in 2040.",
    ]


@pytest.mark.parametrize(
    ("sheets", "first"),
    [
        ({"Demand": "value; 0"}, "Nothing is produced."),
        ({"UnmetDemandPenalty": "value; 1"}, "The plan builds no Power"),
    ],
)
def test_a_plan_that_does_nothing_has_a_report(written, sheets, first):
    texts = [row[0] or "" for row in rows_of(written(tables(sheets)), "Summary")]
    assert texts[texts.index("Main findings") + 1].startswith(first) and not any("Average" in text for text in texts)


def test_a_short_sighted_plan_is_not_called_optimal(written):
    rows = rows_of(written(tables(), status="within_gap", foresight=1, lower_bound=3900.0), "Summary")
    assert rows[1][0].startswith("Plan for 2030") and not any("ptimal" in str(row[0]) for row in rows)
    assert {row[0]: row[1] for row in rows}["Cost of short sight"] == pytest.approx(4000 - 3900)


def test_plants_close_by_name_at_their_date_or_the_end_of_their_life(briefed):
    listed = "Old,North,Gas,20,existing,,2035; Late,North,Gas,5,existing,2035,2099; New,North,Gas,30,committed,2030,"
    model = tables(
        FORMAT_2,
        Years="year; 2030; 2035; 2040",
        Plants=PLANTS + listed,
        OperationalLife="value; 10",
        ResidualCapacity="2030,2035,2040; 4,1,1",
    )
    # The peak is 60 MW. What is built in 2030 has gone by 2040.
    supply = briefed(model).supplies["Power"]
    assert changes(supply.opened) == {
        ("New", "committed"): [30, 0, 0],
        ("Gas", ""): [6, 18, 36],
        ("Late", "existing"): [0, 5, 0],
    }
    assert changes(supply.closed) == {("Old", ""): [0, 20, 0], ("New", ""): [0, 0, 30], ("Gas", ""): [0, 3, 6]}


@pytest.mark.parametrize(
    ("listed", "name"),
    [("A,North,Gas,100,existing,,2035", "A"), ("A,North,Gas,50,existing,,2035; B,North,Gas,50,existing,,2035", "Gas")],
)
def test_what_closed_early_does_not_close_again_and_is_named_only_if_that_is_known(briefed, listed, name):
    retirable = {"TagRetirable": "value; yes", "FixedCost": "value; 1", "Plants": PLANTS + listed}
    closed = briefed(tables(FORMAT_2, retirable, Years="year; 2030; 2035")).supplies["Power"].closed
    assert changes(closed) == {(name, "early"): [40, 0], (name, ""): [0, 60]}


def test_groups_and_the_reserve_margin_of_a_group(written):
    # North and South peak in different hours, and together at 110 MW. With 20% more, at a credit of 0.8: 165 MW.
    path = written(
        tables(
            FORMAT_2,
            Regions="region; North; South; Isle",
            Technologies="technology; Gas; Old",
            Groups="group,region,technology; Mainland,North,; Mainland,South,; Fossil,,Gas",
            Demand="value; 100",
            DemandProfile="region,hour,value; *,1,0.4; *,2,0.6; South,1,0.7; South,2,0.3",
            ResidualCapacity="region,technology,value; Isle,Old,60",
            MaxNewCapacity="technology,value; Old,0",
            CapacityCredit="value; 0.8",
            ReserveMargin="region,value; Mainland,0.2",
        )
    )
    capacity = {"Gas": [165], "Old": [60], "Total": [225], "of which Fossil": [165], "of which in no group": [60]}
    assert table(path, "Power capacity (MW)") == lines(capacity)
    assert table(path, "Mainland: Power at the peak", "Regions") == {
        "Peak demand": line("MW", [110]),
        "Firm capacity": line("MW", [132]),
        "Reserve margin achieved": line("of peak demand", [0.2]),
        "Reserve margin required": line("of peak demand", [0.2]),
    }


@pytest.mark.parametrize(("groups", "imported"), [(None, 50), ("group,technology; Imports,Mine", 150)])
def test_imports_go_by_their_group_or_else_by_name(briefed, groups, imported):
    report = briefed(tables(FORMAT_2, BURNING, Groups=groups))
    assert report.border.imports == {"Fuel": pytest.approx([imported])}
    assert report.border.overall_dependence == pytest.approx([imported / 200])
    assert report.spending.fuel_bill == {"Mine": pytest.approx([150]), "Fuel import": pytest.approx([150])}


@pytest.mark.parametrize(
    ("sheets", "expected"),
    [
        ({"ResidualCapacity": "value; 500"}, ["Mine", "Fuel import"]),
        ({"InvestmentCost": "technology,value; Gas,1000; Mine,50"}, ["Fuel import"]),
        ({"InvestmentCost": "technology,value; Gas,1000; *,0.0001"}, ["Mine", "Fuel import"]),
        ({"InputRatio": None, "InvestmentCost": None, "ResidualCapacity": "Gas; 60"}, ["Mine", "Fuel import"]),
    ],
    ids=["a size", "a capital cost", "a token cost", "a plant that stands already"],
)
def test_which_technologies_are_fuel_suppliers(sheets, expected):
    inputs = inputs_of(tables(BURNING, sheets))
    assert inputs.members_where("technology", suppliers(inputs)) == expected


def test_an_imported_economy_in_gw_and_pj(written, tmp_path):
    path, plant = written(economy(tmp_path)), 21 / 31.536
    power = "units of GW or PJ/year"
    assert table(path, "Key figures", "Summary")["ELC001 production"] == line("PJ per year", [21] * 5)
    assert table(path, "ELC001 at the peak")["Peak demand"] == line(power, [plant] * 5)
    # The plant lasts a year, so each period builds it once for each of its years: 2021, 2022-25, ... 2036.
    assert table(path, f"ELC001 capacity added ({power})") == lines({"PLANT": plant * np.array([1, 4, 5, 5, 1])})


def test_an_imported_reserve_margin_is_counted_as_its_rule_counts_it(briefed, tmp_path):
    tagged = {"ReserveMarginTagFuel": "default 1 :=", "ReserveMarginTagTechnology": "default 0.5 :="}
    report = briefed(translated(tmp_path, ReserveMargin="default 1.18 :=", **tagged).tables)
    assert report.supplies[report.main_fuel].whole.adequacy.margin == pytest.approx([0.18])


@pytest.mark.parametrize("years", [range(2015, 2071), range(2021, 2033), range(2001, 2200, 10), range(2030, 2040)])
def test_a_long_horizon_has_few_columns_and_loses_nothing(years):
    columns = YearColumns(years)
    assert len(columns.years) <= 10 and (columns.years[0], columns.years[-1]) == (years[0], years[-1])
    assert columns.summed(np.ones(len(years))).sum() == len(years)
