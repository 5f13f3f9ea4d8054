"""The Summary, the charts and the terminal, against the plan that two_towns.py works out by hand."""

from dataclasses import replace

import openpyxl
import pandas as pd
import pytest

from esm_xl.cli.terminal import Terminal
from esm_xl.reading import read_document
from esm_xl.writing.report.workbook import write_results
from tests import two_towns as towns
from tests.helpers import TWO_FUELS, inputs_of, sheet_text, sheet_values, tables
from tests.shown import chart, chart_data, line, lines_under
from tests.two_towns import YEARS, pair, two_towns

LIMITS = "Limits that bind, and the discounted cost saved by relaxing them"


def written(folder, model, outcome):
    write_results(folder / "out.xlsx", read_document(model), inputs_of(model), outcome, {})
    return folder / "out.xlsx"


@pytest.fixture(scope="module")
def solved(plan):
    return plan(two_towns(), "highs")


@pytest.fixture(scope="module")
def results(solved, tmp_path_factory):
    return written(tmp_path_factory.mktemp("towns"), two_towns(), solved)


def test_the_summary_opens_with_what_was_read(results):
    assert openpyxl.load_workbook(results, read_only=True).sheetnames[0] == "Summary"
    _, subtitle, _, unmet, first_section, *_ = (row[0] for row in sheet_values(results, "Summary"))
    assert subtitle == "Least-cost plan for 2030 to 2035, covering North and South. Discount rate 10%."
    assert "in 2030 and 2035. In 2030, 4,000 MWh (4.5% of demand)" in unmet and first_section == "What was read"
    (demand,) = lines_under(results, "What was read")["Demand for Power"]
    assert demand == "800 GWh in 2030, 1,160 GWh in 2035. Peak: 130 MW in 2030, 190 MW in 2035."


def test_the_parts_of_the_cost(results):
    def part(component, kind=None):
        chosen = (cost for key, (_, cost) in towns.costs().items() if key[3] == component and kind in (None, key[1]))
        return sum(chosen).sum()

    expected = {
        "Investment in technologies": part("Investment", "technology"),
        "Investment in storage": 40_000,
        "Investment in links": 1_000_000,
        "Fixed costs": part("Fixed"),
        "Variable costs and fuel": part("Variable"),
        "Carbon price": part("Carbon"),
        "Trade": part("Trade"),
        "Penalty on unmet demand": part("Unmet demand"),
        "Salvage value": part("Salvage"),
    }
    shown, total = lines_under(results, "Total cost, discounted to 2030"), towns.total_cost()
    assert list(shown)[: len(expected)] == list(expected)
    for label, amount in expected.items():
        assert shown[label] == line("USD", [amount, amount / total])
    assert shown["Total discounted cost"] == line("USD", [total])
    assert shown["Proven lower bound"][1] == pytest.approx(total, rel=1e-4)


def test_the_plan_by_year(results):
    power, gas, system = (lines_under(results, title) for title in ("Power", "Gas", "Whole system"))
    solar_used = towns.SOLAR - towns.CURTAILED
    assert power["Capacity"] == line("MW", pair(200, 250) + 0.8 * pair(250, 325))
    assert power["Storage"] == line("MWh", [40, 40])
    assert power["Production"] == line("GWh per year", [930, 1340])
    assert power["Demand"] == line("GWh per year", [800, 1160])
    assert power["Curtailment"] == line("GWh per year", [60, 80])
    assert power["Renewable share"] == line("of net production", solar_used / (solar_used + towns.TURBINE))
    assert power["Average price"] == line("USD per MWh", towns.AVERAGE_POWER_PRICE)
    assert gas["Use by technologies"] == line("GWh per year", [1460, 2160])
    assert gas["Unmet demand"] == line("GWh per year", [4, 4])
    gas_bill = 100 * 8000 + towns.GAS_PRICE * towns.SOUTH_WELL
    assert gas["Average price"] == line("USD per MWh", gas_bill / (8000 + towns.SOUTH_WELL))
    assert system["Annual cost, with annuities"] == line("million USD per year", towns.ANNUAL_COST / 1e6)
    assert system["Average cost of demand"] == line("USD per MWh", towns.ANNUAL_COST / (towns.POWER_DEMAND + 88_000))
    assert system["Emissions"] == line("kt per year", [365, 540])
    assert system["Emission limit"] == line("kt per year", [600])


def test_every_chart(results):
    running = {name: towns.running(name) / 1e6 for name in ("Fixed", "Variable", "Carbon", "Trade", "Unmet demand")}
    gas_price = (100 * 8000 + towns.GAS_PRICE * towns.SOUTH_WELL) / (8000 + towns.SOUTH_WELL)
    expected = {
        "Power capacity": ("MW", {"Turbine": [200, 250], "Solar": [200, 260]}),
        "Power production": ("GWh per year", {"Turbine": [730, 1080], "Solar": [200, 260], "Demand": [800, 1160]}),
        "New Power capacity": ("MW", {"Turbine": [200, 50], "Solar": [200, 260]}),
        "Power storage capacity": ("MWh", {"Battery": [40, 40]}),
        "Gas capacity": ("MW", {"Well": [1000.5, 1000.5]}),
        "Gas production": ("GWh per year", {"Well": [1544, 2244], "Unmet demand": [4, 4], "Demand": [88, 88]}),
        "Annual system cost": ("million USD per year", {"Capital": sum(towns.CAPITAL.values()) / 1e6, **running}),
        "Emissions": ("kt per year", {"Turbine": [365, 540], "Limit": [None, 600]}),
        "Average price": ("USD per MWh", {"Gas": gas_price, "Power": towns.AVERAGE_POWER_PRICE}),
        "Net imports of Power": ("GWh per year", {"North": [264, 384], "South": [-330, -480]}),
        "Power link capacity": ("MW", {"Line": [100, 100]}),
    }
    assert chart_data(results) == {title: chart(unit, YEARS, series) for title, (unit, series) in expected.items()}


def test_the_terminal(solved, capsys):
    terminal = Terminal()
    terminal.conclude(inputs_of(two_towns()), solved)
    terminal.show(solved)
    printed = [" ".join(text.split()) for text in capsys.readouterr().out.splitlines()]
    assert f"Total discounted cost: {towns.total_cost():,.0f} USD" in printed
    assert {"2030 2035", "Power capacity (MW) 400.0 510.0", "Emissions (kt) 365.0 540.0"} <= set(printed)


def test_the_emission_price_is_shown_and_charted(plan, tmp_path):
    # A tonne lets 2 MWh of Gas, at 10, take the place of Clean, at 30.
    model = tables(TWO_FUELS, Years="year; 2030; 2035", AnnualEmissionLimit="year,value; 2035,20")
    path = written(tmp_path, model, plan(model, "highs"))
    assert lines_under(path, "Whole system")["Emission price"] == line("USD per t", [0, 40])
    assert chart_data(path)["Emission price"] == chart("USD per t", YEARS, {"Emission price": [0, 40]})
    assert lines_under(path, LIMITS)["AnnualEmissionLimit: 2035"][1] == pytest.approx(40 / 1.05**5)


def test_a_limit_for_several_years_is_worth_its_savings_in_all(results):
    # A MWh more of battery delivers 0.15 MW for 6,000 hours of night, and lasts 2 of its 10 years beyond 2038.
    saved = (900 * towns.NORTH_PRICE_AT_NIGHT - 100) @ towns.RUNNING_DISCOUNT - 1000 + 200 * towns.worth_today([2038])
    shown = lines_under(results, LIMITS)["MaxStorageCapacity: North, Battery, several years"]
    assert shown == pytest.approx(["MaxStorageCapacity!B2", saved, "1 MWh more in each"])


def test_shares_bounds_and_long_lists_of_limits(solved, tmp_path):
    many = [("MaxCapacity", None, "", f"Plant {n}", 5, "MW", "raising", 9.0, "Cap!A2", "exact") for n in range(7)]
    share = ("MinRenewableShare", 2030, "", "Power", 0.5, "share of production", "lowering", 700.0, "S!A2", "at most")
    limits = pd.DataFrame([*many, share], columns=solved.tables["BindingLimits"].columns).astype({"year": "Int64"})
    path = written(tmp_path, two_towns(), replace(solved, tables=solved.tables | {"BindingLimits": limits}))
    shown = lines_under(path, LIMITS)
    assert shown["MaxCapacity: Plant 0, several years and regions"] == ["Cap!A2", 9, "1 MW more in each"]
    assert shown["MinRenewableShare: 2030, Power"] == ["S!A2", 7, "1 point less"]
    assert "All 8 binding limits" in shown and "At most: the exact saving" in sheet_text(path, "Summary")
    formats = {row[2].value: row[4].number_format for row in openpyxl.load_workbook(path)["Summary"]}
    assert formats["S!A2"].startswith('"at most "') and "at most" not in formats["Cap!A2"]


def test_a_default_that_shapes_the_plan_is_on_the_summary_and_is_no_problem(plan, results, tmp_path):
    outcome = plan(tables(), "highs")
    assert "SalvageMethod is build_year" in sheet_text(written(tmp_path, tables(), outcome), "Summary")
    assert not any("SalvageMethod" in problem.message for problem in outcome.problems)
    assert "Default settings" not in sheet_text(results, "Summary")
