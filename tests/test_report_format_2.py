"""What the reports show of projects, emissions and stores, against the plan that valley.py works out by hand."""

import numpy as np
import pytest

import esm_xl
from esm_xl.workflows.studies.differences import input_differences
from tests.helpers import column, inputs_of, sheet_text
from tests.shown import chart, chart_data, line, lines_under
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


def test_the_summary_names_each_project_and_its_year(solved):
    text = sheet_text(solved.output, "Summary")
    assert "Gorge | Hydro | 2030 | 120 | North | chosen" in text
    assert "Bay | Gas | 2030 | 25 | North | committed" in text
    assert "Not built: Falls." in text


def test_the_summary_has_the_market_and_each_emission_in_its_unit(solved):
    lines = lines_under(solved.output, "By year")
    assert lines["Purchases"] == line("GWh per year", [20 * SEASON / 1e3] * 2)
    assert lines["Sales"] == line("GWh per year", [4 * SEASON / 1e3] * 2)
    assert lines["Capacity closed early"] == line("MW", [30, 30])
    assert lines["CO2 emissions"] == line("kt per year", [0.5 * 45 * SEASON / 1e3] * 2)
    assert lines["SO2 emissions"] == line("t per year", [0.25 * 45 * SEASON / 1e3] * 2)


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
