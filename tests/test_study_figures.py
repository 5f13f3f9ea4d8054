"""The workbooks of a comparison and a sweep, against the plan that two_towns.py works out by hand.

A carbon price of 28 in place of 8 changes nothing that is built or operated. It adds 10 to each MWh of the turbine.
"""

import pytest

import esm_xl
from esm_xl.workflows.progress import Progress
from esm_xl.workflows.studies.differences import input_differences
from esm_xl.workflows.studies.runs import Options
from esm_xl.workflows.studies.sweep import run_sweep
from esm_xl.workflows.studies.sweep_designs import SweepRequest
from esm_xl.workflows.studies.variations import parse_variations
from tests import two_towns as towns
from tests.helpers import TWO_FUELS, inputs_of, sheet_text, sheet_values, tables
from tests.shown import chart, chart_data, line, lines_under
from tests.two_towns import YEARS, pair, two_towns

BASE = towns.total_cost()
EXTRA = 10 * towns.TURBINE @ towns.RUNNING_DISCOUNT
EMITTED = 5 * 365 + 3 * 540
"""In kt."""

# Sunny has 25 MW more solar in 2035, at 300,000 a MW, of which 2 of 5 years are left in 2038. It is all curtailed.
SCENARIOS = {
    "CarbonPrice": "value,scenario; 8,; 28,Dear",
    "MinNewCapacity": "region,technology,2030,2035,scenario; South,Turbine,200,50,; North,Solar,250,325,;"
    "North,Solar,,350,Sunny",
}
MORE_SOLAR = 25 * 300_000 * (towns.worth_today([2035]) - 0.4 * towns.worth_today([2038]))
NAMES = ["Base", "Dear", "Sunny"]


@pytest.fixture(scope="module")
def comparison(tmp_path_factory):
    output = tmp_path_factory.mktemp("compare") / "out.xlsx"
    return esm_xl.compare(two_towns(**SCENARIOS), output, scenarios=NAMES, solver="highs", jobs=1).output


@pytest.fixture(scope="module")
def sweep(tmp_path_factory):
    output = tmp_path_factory.mktemp("sweep") / "out.xlsx"
    request = SweepRequest(parse_variations(["CarbonPrice=8,28"], []))
    return run_sweep(Progress(), two_towns(), output, request, None, Options("highs", jobs=1)).output


def dear_price():
    """In North, only the night costs more, by 10/0.8."""
    return towns.AVERAGE_POWER_PRICE + (10 * pair(400_000, 600_000) + 12.5 * 6000 * pair(50, 70)) / towns.POWER_DEMAND


def test_the_headlines_of_a_comparison(comparison):
    costs = lines_under(comparison, "Cost, discounted to 2030", "Report")
    totals = [BASE, BASE + EXTRA, BASE + MORE_SOLAR]
    assert costs["Total discounted cost"] == line("million USD", [total / 1e6 for total in totals])
    assert costs["Carbon price"] == line("million USD", [share * EXTRA / 1e6 for share in (0.4, 1.4, 0.4)])
    assert costs["Difference from Base"] == line("million USD", [EXTRA / 1e6, MORE_SOLAR / 1e6])
    assert costs["In per cent"] == pytest.approx([EXTRA / BASE, MORE_SOLAR / BASE])
    emissions = lines_under(comparison, "Emissions", "Report")
    assert emissions["In 2035"] == line("Mt", [0.54] * 3)
    assert emissions["Over all years"] == line("Mt", [EMITTED / 1000] * 3)
    power = lines_under(comparison, "Power in 2035: capacity, production, price", "Report")
    price = towns.AVERAGE_POWER_PRICE
    assert power["Solar"] == line("MW", [260, 260, 280]) and power["Battery"] == line("MWh", [40] * 3)
    assert power["Production"] == line("GWh per year", [1340, 1340, 1360])
    assert power["Average price"] == line("USD per MWh", [price[1], dear_price()[1], price[1]])
    assert "What was read, for Base" in sheet_text(comparison, "Analyst")
    assert "No scenario avoids emissions against Base" in sheet_text(comparison, "Summary")
    assert "UNMET DEMAND in Base, Dear and Sunny." in sheet_text(comparison, "Summary")


def test_the_charts_of_a_comparison(comparison):
    charts = chart_data(comparison)
    annual = {
        "Base": towns.ANNUAL_COST / 1e6,
        "Dear": (towns.ANNUAL_COST + 10 * towns.TURBINE) / 1e6,
        "Sunny": (towns.ANNUAL_COST + pair(0, 25 * 300_000 * towns.annuity(5))) / 1e6,
    }
    prices = dict.fromkeys(NAMES, towns.AVERAGE_POWER_PRICE) | {"Dear": dear_price()}
    assert charts["Annual system cost"] == chart("million USD per year", YEARS, annual)
    assert charts["Emissions"] == chart("kt per year", YEARS, dict.fromkeys(NAMES, (365, 540)))
    assert charts["Average Power price"] == chart("USD per MWh", YEARS, prices)
    assert charts["Power capacity in 2035"] == chart("MW", NAMES, {"Turbine": [250] * 3, "Solar": [260, 260, 280]})
    more_output = charts["Power production in 2035, difference from Base"]
    assert more_output == chart("GWh per year", NAMES[1:], {"Solar": [0, 20]})
    unit, _, changes = charts["Discounted cost, difference from Base"]
    assert unit == "million USD"
    assert [sum(parts) for parts in zip(*changes.values(), strict=True)] == pytest.approx(
        [EXTRA / 1e6, MORE_SOLAR / 1e6]
    )


@pytest.mark.parametrize(
    ("sheet", "members", "values"),
    [
        ("Capacity", [2035, "North", "Solar"], [325, 325, 350]),
        ("NewCapacity", [2035, "South", "Turbine"], [50] * 3),
        ("Production", [2035, "North", "Solar", "Power"], [260_000, 260_000, 280_000]),
        ("Emissions", [2030, "South", "Turbine"], [365_000] * 3),
        ("Prices", [2035, "South", "Power"], [48, 58, 48]),
        ("Storage", [2035, "North", "Battery", "Power"], [40] * 3),
        ("Transmission", [2035, "Line"], [100] * 3),
        ("Costs", [2035, "South", "trade", "Power to North", "Trade"], [1_920_000 * towns.RUNNING_DISCOUNT[1]] * 3),
    ],
)
def test_the_tables_of_a_comparison(comparison, sheet, members, values):
    header, *rows = sheet_values(comparison, sheet)
    (row,) = (row[len(members) :] for row in rows if row[: len(members)] == members)
    base, dear, sunny = values
    assert header[len(members) :] == [*NAMES, "Dear − Base", "Sunny − Base"]
    assert row == pytest.approx([*values, dear - base, sunny - base])


def test_input_differences_have_a_row_for_each_cell():
    model = tables(
        TWO_FUELS,
        Years="year; 2030; 2035",
        Fuels="fuel; Power; Heat",
        Settings="setting,value,scenario; DiscountRate,0.05,; DiscountRate,0.08,Other",
        OutputRatio="technology,fuel,value,scenario; *,Power,1,; Clean,Heat,0.5,Other",
        VariableCost="year,technology,value,scenario; *,*,10,; 2035,*,20,Other",
    )
    found = input_differences(inputs_of(model), {"Other": inputs_of(model, "Other")})
    assert found.drop(columns=["scenario", "unit"]).to_numpy().tolist() == [
        ["DiscountRate", "", 0.05, 0.08, "Settings!B2", "Settings!B3"],
        ["OutputRatio", "Clean, Heat", 0, 0.5, "default", "OutputRatio!C3"],
        ["VariableCost", "2035, North", 10, 20, "VariableCost!C2", "VariableCost!C3"],
    ]


def test_the_runs_of_a_sweep(sweep):
    header, *rows = sheet_values(sweep, "Runs")
    runs = dict(zip(header, zip(*rows, strict=True), strict=True))
    assert runs["objective"] == pytest.approx([BASE, BASE + EXTRA])
    assert runs["emissions"] == pytest.approx([1000 * EMITTED] * 2)
    listed = [row[1:6] for row in sheet_values(sweep, "Summary") if row[2] == "optimal"]
    assert listed[1] == pytest.approx(["28 USD per t", "optimal", (BASE + EXTRA) / 1e6, EXTRA / BASE, EMITTED / 1000])
    assert ["Input", "Value", "Status", "Cost, million USD", "Change", "Emissions, Mt"] in sheet_values(
        sweep, "Summary"
    )
    prices = [row[-1] for row in sheet_values(sweep, "Prices") if row[3:5] == ["South", "Power"]]
    assert prices == pytest.approx([28, 48, 38, 58])


def test_the_charts_of_a_sweep(sweep):
    charts, costs = chart_data(sweep), [BASE / 1e6, (BASE + EXTRA) / 1e6]
    assert charts["Total discounted cost"] == chart("million USD", [8, 28], {"Total discounted cost": costs})
    emitted = {"Emissions over all years": [EMITTED / 1000] * 2}
    assert charts["Emissions over all years"] == chart("Mt", [8, 28], emitted)
    bars = {"At the lowest value": [0], "At the highest value": [EXTRA / 1e6]}
    tornado = charts["Change in total cost, one input at a time"]
    assert tornado == chart("million USD", ["Carbon price: 8 to 28 USD per t"], bars)


def test_a_sweep_of_a_discount_rate_that_changes_nothing_says_why(tmp_path):
    request = SweepRequest(parse_variations(["DiscountRate=0,0.4"], []))
    outcome = run_sweep(Progress(), tables(), tmp_path / "out.xlsx", request, None, Options("highs", jobs=1))
    assert [run.objective for run in outcome.runs.values()] == pytest.approx([4000, 4000])
    text = sheet_text(outcome.output, "Summary")
    assert "In Discount rate at 40%: SalvageMethod is build_year" in text and "DiscountRate changes nothing" in text
