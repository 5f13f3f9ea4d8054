"""What the reports show of projects, emissions and stores, against the plan that valley.py works out by hand."""

import numpy as np
import pytest

import esm_xl
from esm_xl.workflows.studies.differences import input_differences
from tests.helpers import column, inputs_of
from tests.shown import chart, chart_data, line, lines, rows_of, table
from tests.valley import PLANTS, SEASON, valley

WEEK = 168
FILLS_AND_EMPTIES = WEEK * np.r_[1:27, 25:-1:-1]


@pytest.fixture(scope="module")
def solved(tmp_path_factory):
    return esm_xl.solve(valley(), tmp_path_factory.mktemp("valley") / "out.xlsx", solver="highs")


def test_a_reservoir_through_the_year(solved):
    weeks = solved.tables["StoresByWeek"].query("year == 2030 and name == 'Hydro'")
    assert weeks["level"].tolist() == pytest.approx(25 * FILLS_AND_EMPTIES, abs=0.01)
    assert weeks["inflow"].tolist() == pytest.approx([180 * WEEK] * 26 + [0] * 26, abs=0.01)
    assert weeks["spill"].tolist() == pytest.approx([35 * WEEK] * 26 + [0] * 26, abs=0.01)


def test_a_seasonal_storage_through_the_year(solved):
    weeks = solved.tables["StoresByWeek"].query("year == 2031 and name == 'Cavern'")
    assert weeks["level"].tolist() == pytest.approx(10 * FILLS_AND_EMPTIES, abs=0.01)
    assert column(solved, "SeasonalStorageLevel", "day", year=2030) == [0, 182]
    assert column(solved, "AccumulatedStoragePower") == pytest.approx([10, 10])


def test_each_project_and_its_year(solved):
    added = {"Gorge (Hydro), chosen": [120, 0], "Bay (Gas), committed": [25, 0], "Gas": [25, 0], "Total": [170, 0]}
    assert table(solved.output, "Power capacity added (MW)") == lines(added)
    assert table(solved.output, "Power capacity closed (MW)") == lines({"Smoky (Oil), closed early": [30, 0]})
    assert "Projects that are not built: Falls." in [row[0] for row in rows_of(solved.output, "Report")]
    assert any("the plan chooses Gorge (2030)." in str(row[0]) for row in rows_of(solved.output, "Summary"))


def test_the_market_and_each_emission_in_its_unit(solved):
    # Over the two seasons, the dam gives 120 and 25 MW, gas 45, and purchases less sales 16.
    assert table(solved.output, "Imports and exports") == {
        "Power imported": line("GWh per year", [20 * SEASON / 1e3] * 2),
        "Power exported": line("GWh per year", [4 * SEASON / 1e3] * 2),
        "Power: net imports": line("of its supply", [16 / 206] * 2),
        "Import dependence": line("of all energy", [16 / 206] * 2),
    }
    bill = table(solved.output, "Fuel bill")
    assert bill["Power bought"] == line("thousand USD per year", [20 * 30 * SEASON / 1e3] * 2)
    assert bill["Income from sales"] == line("thousand USD per year", [4 * 5 * SEASON / 1e3] * 2)
    assert table(solved.output, "CO2 emissions (kt per year)") == lines({"Gas": [0.5 * 45 * SEASON / 1e3] * 2})
    assert table(solved.output, "SO2 emissions (t per year)") == lines({"Gas": [0.25 * 45 * SEASON / 1e3] * 2})


def test_the_charts_show_the_year_of_the_stores(solved):
    charts, weeks = chart_data(solved.output), range(1, 53)
    levels = {"Cavern": 10 * FILLS_AND_EMPTIES / 1e3, "Hydro": 25 * FILLS_AND_EMPTIES / 1e3}
    assert charts["Stored through 2030"] == chart("GWh", weeks, levels)
    in_wet_weeks = np.repeat([WEEK / 1e3, 0], 26)
    water = {"Inflow": 180 * in_wet_weeks, "Spill": 35 * in_wet_weeks}
    assert charts["Water in 2031"] == chart("GWh per week", weeks, water)


def test_a_comparison_names_the_plants_and_totals_that_differ():
    with_scenarios = PLANTS.replace(";", ",;").replace("retire,;", "retire,scenario;")
    model = valley(
        Plants=with_scenarios + ",; Bay,North,Gas,50,committed,2031,,Late",
        MaxCapacity="region,technology,value,scenario; Total,Gas,80,Late",
    )
    found = input_differences(inputs_of(model), {"Late": inputs_of(model, "Late")}).set_index("input")
    assert sorted(found.index) == ["MaxCapacity", "Plants"]
    assert found.loc["MaxCapacity", ["value", "cell"]].tolist() == [80, "MaxCapacity!C2"]
    changed = found.loc["Plants", ["about", "base_value", "value"]].tolist()
    assert changed == ["Bay", "25 MW, committed from 2030", "50 MW, committed from 2031"]
