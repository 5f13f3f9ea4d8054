"""A comparison's findings and its cost per tonne avoided, against plans that follow by hand.

100 MWh a year come from Gas at 10, with 0.5 t of CO2 and 2 kg of SO2, or from Clean at 30. So a tonne avoided costs
20 / 0.5 = 40, and a kilogram 10, in whichever year. 2030 stands for five years, and 2035 for one.
"""

import openpyxl
import pytest

import esm_xl
from tests.helpers import TWO_FUELS, sheet_text, sheet_values, tables

SCENARIOS = ["Base", "Cap", "Tax", "Low tax", "Shedding", "Costly gas", "Patient"]
MODEL = {
    "Settings": "setting,value,scenario; FormatVersion,2,; DiscountRate,0.05,; DiscountRate,0.01,Patient",
    "Years": "year; 2030; 2035",
    "Emissions": "emission,emission_unit; CO2,t; SO2,kg",
    "EmissionRatio": "technology,emission,value; Gas,CO2,0.5; Gas,SO2,2",
    "AnnualEmissionLimit": "year,value,scenario; 2035,20,Cap; 2035,20,Patient; *,0,Shedding",
    "CarbonPrice": "value,scenario; 1,; 50,Tax; 5,Low tax",
    "UnmetDemandPenalty": "value,scenario; 25,Shedding",
    "VariableCost": "technology,value,scenario; Gas,10,; Clean,30,; Gas,35,Costly gas",
}
YEARS = 5 + 1.05**-5


@pytest.fixture(scope="module")
def compared(tmp_path_factory):
    output = tmp_path_factory.mktemp("compare") / "out.xlsx"
    return esm_xl.compare(tables(TWO_FUELS, MODEL), output, scenarios=SCENARIOS, solver="highs", jobs=1).output


@pytest.mark.parametrize("sheet", ["Summary", "Report"])
def test_the_cost_of_avoiding_leaves_out_prices_and_penalties(compared, sheet):
    lines = {label: cells for label, *cells in sheet_values(compared, sheet)}
    # Shedding buys nothing in place of the gas, and so saves its 10 a MWh.
    assert lines["Cost per tonne of CO2 avoided"] == pytest.approx(["USD per t", None, 40, 40, None, -20, 40, None])
    assert lines["Cost per unit of SO2 avoided"] == pytest.approx(["USD per kg", None, 10, 10, None, -5, 10, None])
    assert lines["CO2 avoided, discounted"][:4] == pytest.approx(["t", None, 30 * 1.05**-5, 50 * YEARS])
    text = sheet_text(compared, sheet)
    assert "Both are discounted" in text and "penalties on unmet demand are left out" in text
    assert "no cost of avoiding for Patient" in text
    assert "in Shedding (UnmetDemandPenalty and unmet demand) and Costly gas (VariableCost)." in text


def test_the_findings(compared):
    text = sheet_text(compared, "Summary")
    base, all_clean = 1050 * YEARS, 3000 * YEARS
    assert f"Base costs {base / 1000:.2f} thousand USD" in text
    assert f"Tax costs {(all_clean - base) / 1000:.1f} thousand USD more ({100 * (3000 / 1050 - 1):.0f}%)." in text
    assert "These totals include the emission prices paid and the penalty on unmet demand." in text
    assert "The cost of Patient is discounted differently" in text
    assert "Base emits 300 t of CO2 over all years. Tax emits 300 t less (100%). That costs 40 USD per disc" in text
    assert "Shedding emits 300 t less (100%). Costly gas emits 300 t less (100%)." in text
    assert "!" not in text and "What was read" not in text


def test_only_the_report_is_printed(compared):
    printed = [sheet.title for sheet in openpyxl.load_workbook(compared) if "$A$1:" in (sheet.print_area or "$A$1:")]
    assert printed == ["Summary", "Report", "Charts", "Analyst"]
