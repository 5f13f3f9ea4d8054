"""The report, the charts and the terminal, against the plan that two_towns.py works out by hand."""

import re
from dataclasses import replace

import openpyxl
import pandas as pd
import pytest
from openpyxl.utils import range_boundaries

from esm_xl.cli.terminal import Terminal
from esm_xl.reading import read_document
from esm_xl.writing.report.workbook import write_results
from tests import two_towns as towns
from tests.helpers import TWO_FUELS, inputs_of, sheet_text, tables
from tests.shown import chart, chart_data, line, lines, lines_under, rows_of, table
from tests.two_towns import YEARS, pair, two_towns

LIMITS = "Limits that bind, and the discounted cost saved by relaxing them"
PAID = towns.ANNUAL_COST - towns.running("Unmet demand")
AVERAGE_COST = PAID / (towns.POWER_DEMAND + 88_000 - towns.UNMET)


def written(folder, model, outcome):
    write_results(folder / "out.xlsx", read_document(model), inputs_of(model), outcome, {})
    return folder / "out.xlsx"


@pytest.fixture(scope="module")
def solved(plan):
    return plan(two_towns(), "highs")


@pytest.fixture(scope="module")
def results(solved, tmp_path_factory):
    return written(tmp_path_factory.mktemp("towns"), two_towns(), solved)


def test_page_one(solved, results):
    _, subtitle, status, unmet, warned, _, *found = (row[0] for row in rows_of(results, "Summary"))
    assert subtitle == "Least-cost plan for 2030 to 2035, covering North and South. Discount rate 10%."
    assert status == "Optimal: the least-cost plan, proven and audited."
    assert "in 2030 and 2035. In 2030, 4 GWh (4.5% of demand)" in unmet and warned.startswith(
        f"This plan has {len(solved.problems)} warnings"
    )
    first_cost, last_cost = (f"{cost:.3g} million USD" for cost in PAID / 1e6)
    assert [text.strip() for text in found[:4]] == [
        "The plan builds 710 MW of Power plants from 2030 to 2035. They are Solar (460 MW) and Turbine (250 MW). "
        "The plan adds 40 MWh of storage and closes 200 MW of Power plants.",
        "The renewable share of Power falls from 16% in 2030 to 14% in 2035. The largest part of Power production "
        "comes from Turbine in 2030 (78%) and in 2035 (81%). "
        "Power demand rises from 800 GWh in 2030 to 1.2 TWh in 2035.",
        "The plan needs 299 million USD of investment. The most in one planning year is 176 million USD, for 2030. "
        f"The annual cost of the whole system rises from {first_cost} in 2030 to {last_cost} in 2035.",
        "Emissions rise from 365 kt in 2030 to 540 kt in 2035.",
    ]


def test_page_one_is_rounded_and_names_no_cell(results):
    summary = openpyxl.load_workbook(results, read_only=True).worksheets[0]
    total = next(row[1] for row in summary if row[0].value == "Total discounted cost")
    assert summary.title == "Summary" and total.value == pytest.approx(towns.total_cost())
    assert total.number_format == '#,##0,," million USD"'
    assert not re.search(r"![A-Z]|Max[A-Z]", sheet_text(results, "Summary"))


def test_the_analyst_has_what_was_read(results):
    (demand,) = lines_under(results, "What was read", "Analyst")["Demand for Power"]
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
    shown, total = lines_under(results, "Total cost, discounted to 2030", "Analyst"), towns.total_cost()
    assert list(shown)[: len(expected)] == list(expected)
    for label, amount in expected.items():
        assert shown[label] == line("USD", [amount])
    assert shown["Total discounted cost"] == line("USD", [total])
    assert shown["Proven lower bound"][1] == pytest.approx(total, rel=1e-4)


def test_the_key_figures(results):
    solar_used = towns.SOLAR - towns.CURTAILED
    assert table(results, "Key figures", "Summary") == {
        "Power demand": line("GWh per year", [800, 1160]),
        "Power capacity": line("MW", pair(200, 250) + 0.8 * pair(250, 325)),
        "Renewable share": line("of Power production", solar_used / (solar_used + towns.TURBINE)),
        "Gas demand": line("GWh per year", [88, 88]),
        "Gas demand that is unmet": line("GWh per year", [4, 4]),
        "Annual cost": line("million USD per year", PAID / 1e6),
        "Average cost of all demands together": line("USD per MWh", AVERAGE_COST),
        "Emissions": line("kt per year", [365, 540]),
    }


def test_what_is_built_and_what_closes(results):
    added = {"Turbine": ["South", 200, 50], "Solar": ["North", 200, 260], "Total": [400, 310]}
    assert table(results, "Power capacity added (MW)") == lines(added)
    assert table(results, "Power capacity closed (MW)") == lines({"Solar": ["North", 0, 200]})
    assert table(results, "Storage added (MWh)") == lines({"Battery": ["North", 40, 0]})
    assert table(results, "Links added (MW)") == lines({"Line": [100, 0]})


def test_the_money(results):
    invested = table(results, "Investment (million USD)")
    assert invested["Solar"] == pytest.approx([172.5, 75, 97.5])
    assert invested["Total"] == pytest.approx([298.54, 176.04, 122.5])
    annual = table(results, "Annual cost")
    assert annual["Repayment of new investment"] == line("million USD per year", sum(towns.CAPITAL.values()) / 1e6)
    assert annual["Total"] == line("million USD per year", PAID / 1e6)
    assert annual["Average Power price"] == line("USD per MWh", towns.AVERAGE_POWER_PRICE)
    assert table(results, "Fuel bill (million USD per year)") == lines(
        {
            "Well": towns.GAS_PRICE * (towns.SOUTH_WELL + towns.NORTH_WELL) / 1e6,
            "Variable costs of other technologies": 4 * towns.TURBINE / 1e6,
        }
    )


def test_the_peak_is_that_of_both_towns_by_day_and_only_the_turbine_is_firm(results):
    assert table(results, "Power at the peak") == {
        "Peak demand": line("MW", [130, 190]),
        "Firm capacity": line("MW", [200, 250]),
        "Reserve margin achieved": line("of peak demand", [70 / 130, 60 / 190]),
    }


def test_production_leads_to_demand_in_the_whole_and_in_a_region(results):
    title, in_storage = "Power production (GWh per year)", [-4, -4]
    assert table(results, title) == lines(
        {
            "Turbine": [730, 1080],
            "Solar": [200, 260],
            "Total": [930, 1340],
            "Lost between regions": [-66, -96],
            "Lost in storage": in_storage,
            "Curtailed": [-60, -80],
            "Demand": [800, 1160],
        }
    )
    assert table(results, f"North: {title}", "Regions") == lines(
        {
            "Solar": [200, 260],
            "Net from other regions": [264, 384],
            "Lost in storage": in_storage,
            "Curtailed": [-60, -80],
            "Demand": [400, 560],
        }
    )
    assert table(results, "South: Power capacity (MW)", "Regions") == lines({"Turbine": [200, 250]})


def test_the_well_is_no_plant(results):
    assert not any("Gas capacity" in sheet_text(results, sheet) for sheet in ("Report", "Regions", "ChartData"))
    assert table(results, "Gas production (GWh per year)")["Well"] == pytest.approx([1544, 2244])


def test_only_the_report_is_printed(results):
    book = openpyxl.load_workbook(results)
    printed = []
    for sheet in book:
        first_column = range_boundaries(sheet.print_area.rpartition("!")[2])[0]
        printed += [sheet.title] * (first_column <= sheet.max_column)
    assert printed == ["Summary", "Report", "Regions", "EnergySystem", "Analyst"]
    assert {sheet.sheet_state for sheet in book} == {"visible"}
    assert [sheet.title for sheet in book if sheet.sheet_view.tabSelected] == ["Summary"]


def test_every_chart(results):
    capital = sum(towns.CAPITAL.values()) / 1e6
    large = {name: towns.running(name) / 1e6 for name in ("Variable", "Carbon", "Trade", "Unmet demand")}
    gas_price = (100 * 8000 + towns.GAS_PRICE * towns.SOUTH_WELL) / (8000 + towns.SOUTH_WELL)
    expected = {
        "Power capacity": ("MW", {"Turbine": [200, 250], "Solar": [200, 260]}),
        "Power production": ("GWh per year", {"Turbine": [730, 1080], "Solar": [200, 260], "Demand": [800, 1160]}),
        "New Power capacity": ("MW", {"Turbine": [200, 50], "Solar": [200, 260]}),
        "Power storage capacity": ("MWh", {"Battery": [40, 40]}),
        "Gas production": ("GWh per year", {"Well": [1544, 2244], "Unmet demand": [4, 4], "Demand": [88, 88]}),
        "Annual system cost": (
            "million USD per year",
            {"Capital": capital, "Fixed": towns.running("Fixed") / 1e6, **large},
        ),
        "Emissions": ("kt per year", {"Turbine": [365, 540], "Limit": [None, 600]}),
        "Average price": ("USD per MWh", {"Gas": gas_price, "Power": towns.AVERAGE_POWER_PRICE}),
        "Net imports of Power": ("GWh per year", {"North": [264, 384], "South": [-330, -480]}),
        "Power link capacity": ("MW", {"Line": [100, 100]}),
        "Power capacity added": ("MW", {"Turbine": [200, 50], "Solar": [200, 260]}),
        "Power capacity closed": ("MW", {"Solar": [0, 200]}),
        "Investment": ("million USD", {"Turbine": [100, 25], "Solar": [75, 97.5], "Other": [1.04, 0]}),
        "Average cost of all demands together": ("USD per MWh", {"Average cost of all demands together": AVERAGE_COST}),
        "Firm Power capacity": ("MW", {"Turbine": [200, 250], "Peak demand": [130, 190]}),
        "Power reserve margin": ("% of peak demand", {"Achieved": [7000 / 130, 6000 / 190]}),
        "Fuel bill": ("million USD per year", {"Well": towns.GAS_PRICE * (towns.SOUTH_WELL + 4000) / 1e6}),
    }
    found = chart_data(results)
    assert {title: found[title] for title in expected} == {
        title: chart(unit, YEARS, series) for title, (unit, series) in expected.items()
    }
    by_region = {"Turbine": [0, 250], "Solar": [260, 0]}
    assert found["Power capacity in 2035"] == chart("MW", ["North", "South"], by_region)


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
    assert table(path, "Emissions")["Price that the limits imply"] == line("USD per t", [0, 40])
    assert chart_data(path)["Emission price"] == chart("USD per t", YEARS, {"Emission price": [0, 40]})
    assert lines_under(path, LIMITS, "Analyst")["AnnualEmissionLimit: 2035"][1] == pytest.approx(40 / 1.05**5)


def test_a_limit_for_several_years_saves_in_all_of_them(results):
    # A MWh more of battery delivers 0.15 MW for 6,000 hours of night, and lasts 2 of its 10 years beyond 2038.
    saved = (900 * towns.NORTH_PRICE_AT_NIGHT - 100) @ towns.RUNNING_DISCOUNT - 1000 + 200 * towns.worth_today([2038])
    shown = lines_under(results, LIMITS, "Analyst")["MaxStorageCapacity: North, Battery, several years"]
    assert shown == pytest.approx(["MaxStorageCapacity!B2", saved, "1 MWh more in each"])


def test_shares_bounds_and_long_lists_of_limits(solved, tmp_path):
    many = [("MaxCapacity", None, "", f"Plant {n}", 5, "MW", "raising", 9.0, "Cap!A2", "exact") for n in range(7)]
    share = ("MinRenewableShare", 2030, "", "Power", 0.5, "share of production", "lowering", 700.0, "S!A2", "at most")
    limits = pd.DataFrame([*many, share], columns=solved.tables["BindingLimits"].columns).astype({"year": "Int64"})
    path = written(tmp_path, two_towns(), replace(solved, tables=solved.tables | {"BindingLimits": limits}))
    shown = lines_under(path, LIMITS, "Analyst")
    assert shown["MaxCapacity: Plant 0, several years and regions"] == ["Cap!A2", 9, "1 MW more in each"]
    assert shown["MinRenewableShare: 2030, Power"] == ["S!A2", 7, "1 point less"]
    assert "All 8 binding limits" in shown and "At most: the exact saving" in sheet_text(path, "Analyst")
    formats = {row[2].value: row[4].number_format for row in openpyxl.load_workbook(path)["Analyst"]}
    assert formats["S!A2"].startswith('"at most "') and "at most" not in formats["Cap!A2"]


def test_a_default_that_shapes_the_plan_is_for_the_analyst_and_is_no_problem(plan, results, tmp_path):
    outcome = plan(tables(), "highs")
    assert "SalvageMethod is build_year" in sheet_text(written(tmp_path, tables(), outcome), "Analyst")
    assert not any("SalvageMethod" in problem.message for problem in outcome.problems)
    assert "Default settings" not in sheet_text(results, "Analyst")
