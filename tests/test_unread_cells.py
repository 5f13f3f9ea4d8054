"""Every filled cell is read, clearly the user's own, or reported."""

import pytest

import esm_xl
from tests.file_formats import csv_folder
from tests.helpers import inputs_of, places, problems, save, settings, sheets, tables, values_of

MODEL = {
    "Years": "year; 2030; 2040",
    "Regions": "region; North; South",
    "Technologies": "technology; Gas; Oil",
    "Demand": "value; 100",
    "InvestmentCost": "value; 1000",
    "VariableCost": "value; 10",
}

# A sheet and its cells; then the severity, code and cell of the one problem, and words that it must hold.
SLIPS = [
    ("FixedCost", "Gas,5,6; technology,2030,2040; Oil,7,8", "error rows-above-header A1", "'Gas'"),
    ("FixedCost", "North,Gas,5; region,technology,value; North,Oil,6; South,Gas,7", "error rows-above-header A1",
     "1 row"),
    ("FixedCost", "North,0.6; ; technology,value; *,5", "warning rows-above-header A1", "Workings"),
    ("FixedCost", "2030,5; 2040,6; year,value", "error rows-above-header A1", "2 rows"),
    ("FixedCost", "Plant,USD; Gas,5; ; technology,value; Oil,7", "error rows-above-header A2", "B1 ('USD') to value"),
    ("FixedCost", "Technology,USD; Gas,5; Oil,", "error rows-above-header A2", "B1 ('USD') to value"),
    ("FixedCost", "Gas,0.45; ; technology,value; Gas,5; Oil,7", "warning rows-above-header A1", "Workings"),
    ("Regions", "North; region; South", "warning rows-above-header A1", "'North'"),
    ("Settings", "StorageBoundary,cyclic; setting,value; DiscountRate,0.05", "warning rows-above-header A1", "row 2"),
    ("FixedCost", "technology,Gas,Oil; value,5,7", "error transposed-table A1", "Transpose"),
    ("Regions", "region,North,South", "error transposed-table A1", "Transpose"),
    ("Settings", "setting,DiscountRate; value,0.05", "error transposed-table A1", "Transpose"),
    ("FixedCost", "region,North,South; year,Gas,Oil; *,5,7", "error two-row-header B1", "region a column"),
    ("FixedCost", "region,Gas,Oil; ,2030,2040; North,5,7", "error two-row-header B2", "year a column"),
    ("FixedCost", "Country,North; ; technology,value; *,5", "warning unread-heading B1", "every region"),
    ("FixedCost", "Region: North; technology,value; *,5", "warning unread-heading A1", "every region"),
    ("FixedCost", "scenario,High; ; technology,value; *,5", "warning unread-heading B1", "Base"),
    ("FixedCost", "technology,value; North; Gas,5; South; Oil,7", "warning unread-heading A2", "every region"),
    ("FixedCost", "Unit,value; Gas,5", "warning unread-index A1", "Rename A1 to technology"),
    ("FixedCost", "value,Source; 5,North", "warning unread-index B1", "Rename B1 to region"),
    ("FixedCost", "Plant,value; Gas,5; Oil,7", "error unread-index A1", "Rename A1 to technology"),
    ("FixedCost", "Plant,value; Gas,5", "warning unknown-column A1", "Rename A1 to technology"),
    ("FixedCost", "technology,value,note; *,5,; Oil,,7", "warning unread-number C3", "The number 7"),
    ("FixedCost", "region,technology,value; *,*,5; Oil,7", "warning unread-number B3", "its own column"),
    ("FixedCost", "value,scenario; 5,; ,7", "warning odd-scenario B3", "The number 7"),
    ("FixedCost", "value,scenario; 5,; 6,see report", "warning odd-scenario B3", "note column"),
    ("FixedCost", "value,scenario; 5,Danish catalogue", "warning odd-scenario B2", "Base does not have"),
    ("MaxCapacity", "value,scenario; 500,TSO 2022", "warning odd-scenario B2", "note column"),
    ("MaxCapacity", "value,scenario; 500,5", "warning odd-scenario B2", "type 500.5"),
    ("CarbonPrice", "scenario,year,value; Tax,2030,5; ,2040,9", "warning scenario-gap A3", "'Tax'"),
    ("MaxCapacity", "scenario,technology,value; Cap,Gas,500; ,Oil,500", "warning scenario-gap A3", "'Cap'"),
    ("Regions", "region; North; South; Grand Total", "warning odd-member A4", "a total"),
    ("Regions", "region; North; South; * without the islands", "warning odd-member A4", "footnote"),
    ("Regions", "region; North; South; ; Data by the operator", "warning odd-member A5", "footnote"),
    ("Hours", "Step,weight; 1,4380; 2,4380", "error missing-column C1", "Rename A1 ('Step') to hour"),
    ("DemandProfile", "Meter 7; Step,Load; 1,0.4; 2,0.6", "error header-not-found A2",
     "Rename A2 ('Step') to hour and B2 ('Load') to value"),
    ("DemandProfile", "hour,Load; 1,0.4; 2,0.6", "error missing-column C1", "Rename B1 ('Load') to value"),
    ("FixedCost", "unit,value; USD/kW/yr,5", "warning unit-mismatch A2", "Multiply it by 1,000"),
    ("Demand", "unit,value; GWh,100", "warning unit-mismatch A2", "Multiply it by 1,000"),
    ("Demand", "unit,value; MW,100", "warning unit-mismatch A2", "belongs on this sheet"),
    ("EmissionRatio", "unit,value; kgCO2/MWh,0.4", "warning unit-mismatch A2", "Divide it by 1,000"),
    ("FixedCost", "unit,value; €/MW,5", "warning unit-mismatch A2", "Currency"),
    ("OperationalLife", "unit,value; months,24", "warning unit-mismatch A2", "Divide it by 12"),
    ("Settings", settings(PowerUnit="kW"), "warning unit-mismatch B3", "kWh"),
    ("Settings", settings(PowerUnit="MWh"), "warning unit-mismatch B3", "no unit of power"),
    ("Demand", [[2030, 2040], ["950", "2.050"]], "warning thousands-mark B2", "2050"),
]  # fmt: skip

SOUND = [
    ("FixedCost", "Costs for 2030; Price year,2030; Exchange rate,1.1; technology,value; *,5"),
    ("FixedCost", "region,(All); technology,value; Thermal plant; Gas,5; Oil,7; From our own survey"),
    ("FixedCost", "technology,value,source,note; *,5,2023,as Gas in North"),
    ("FixedCost", "technology,value,scenario; Gas,5,; Gas,6,High 2050; Oil,7,"),
    ("FixedCost", "technology,value,scenario; Gas,6,High; Gas,5,; Oil,7,"),
    ("FixedCost", "technology,year,value,scenario; Gas,*,5,; Gas,2040,6,High; Oil,*,7,"),
    ("CarbonPrice", "scenario,year,value; Tax,2030,5; Base,2040,9"),
    ("CarbonPrice", "scenario,value; Carbon tax,5"),
    ("CarbonPrice", "scenario,year,value; Tax,2040,5; ,*,1"),
    ("Regions", "Our regions; region; South; Upper Valley (incl. islands)"),
    ("FixedCost", "unit,value; kUSD/GW/a,5"),
    ("FixedCost", "unit,value; $2020 per MW-yr,5"),
    ("FixedCost", "unit,value; per site,5"),
    ("Settings", settings(PowerUnit="GW", EnergyUnit="GWh", EmissionUnit="kt CO2")),
    ("FixedCost", [[2030, 2040], ["2", "1.050"]]),
]


@pytest.mark.parametrize(("sheet", "cells", "where", "words"), SLIPS, ids=[f"{s[0]} {s[2]}" for s in SLIPS])
def test_a_slip_gets_one_message(tmp_path, sheet, cells, where, words):
    (found,) = problems(save(tmp_path / "plan.xlsx", MODEL, {sheet: cells}))
    assert (found.sheet, f"{found.severity} {found.code} {found.cell}") == (sheet, where)
    assert words in found.message


@pytest.mark.parametrize(("sheet", "cells"), SOUND)
def test_what_is_clearly_meant_is_quiet(tmp_path, sheet, cells):
    assert places(save(tmp_path / "plan.xlsx", MODEL, {sheet: cells})) == []


def test_listing_a_scenario_says_that_it_is_one():
    cited = "value,scenario; 5,IEA 2023"
    assert places(tables(MaxNewCapacity=cited.replace("5", "500"), Scenarios="scenario; IEA 2023")) == []


def test_a_value_merged_across_years_is_given_for_each(tmp_path):
    path = save(
        tmp_path / "plan.xlsx",
        MODEL,
        AnnualEmissionLimit="2030,2040; 70",
        edit=lambda book: book["AnnualEmissionLimit"].merge_cells("A2:B2"),
    )
    assert values_of(inputs_of(path), "AnnualEmissionLimit").ravel().tolist() == [70, 70]


@pytest.mark.parametrize(
    ("text", "words"),
    [("technology,value,note\nGas,10,5\n", "type 10.5"), ("technology,value\n*,1\nGas;10\n", "its own column")],
)
def test_a_line_of_csv_that_is_split_wrongly(tmp_path, text, words):
    folder = csv_folder(tmp_path / "plan", sheets())
    (folder / "VariableCost.csv").write_text(text)
    (found,) = problems(folder)
    assert found.code == "unread-number"
    assert words in found.message


def test_a_meter_export_is_told_which_cells_to_rename(tmp_path):
    stamps = [f"2023-06-01T0{hour}:00Z" for hour in range(3)]
    export = [["Meter", "7"], ["Timestamp", "Status", "Power (kW)"], *([stamp, "ok", 0.3] for stamp in stamps)]
    (found,) = problems(save(tmp_path / "plan.xlsx", Hours=[["hour"], *zip(stamps)], DemandProfile=export))
    assert "Rename A2 ('Timestamp') to hour and C2 ('Power (kW)') to value." in found.message


def test_an_export_with_date_and_time_apart_is_told_to_join_them():
    export = [["Date", "Time", "kWh"], *(["01/06/2023", f"0{hour}:00", 3] for hour in range(4))]
    (found,) = problems(tables(DemandProfile=export))
    assert "add the times under B1 ('Time') to the dates" in found.message


def test_a_pasted_series_that_excel_turned_into_decimals():
    load = [["hour", "value"], *enumerate([950, 1.05, 1.12, 1.003, 980, 875], 1)]
    source = tables(Hours="hour; 1; 2; 3; 4; 5; 6", DemandProfile=load, Settings=settings(NormalizeDemandProfile="yes"))
    assert ("warning", "thousands-mark", "DemandProfile", "B3") in places(source)


@pytest.mark.parametrize("lost", ["n/a", "#N/A", -999])
def test_nobody_is_advised_to_empty_a_lost_reading(lost):
    (found,) = problems(tables(DemandProfile=[["hour", "value"], [1, lost], [2, 1]]))
    assert "an empty cell would count as 0" in found.message


@pytest.mark.parametrize(
    ("tool", "names", "cells"),
    [
        ("PyPSA", "buses generators loads snapshots", "name; a"),
        ("urbs", "Global Site Commodity Process Storage Demand", "Site; a"),
        ("OSeMOSYS", "YEAR REGION TIMESLICE YearSplit CapitalCost FixedCost", "VALUE; 1"),
        ("SAND", "Naming SETS Parameters", "a; 1"),
        ("Calliope", "inputs_lifetime results_flow_cap", "techs; a"),
        ("TIMES", "ELC Demand", "~FI_T; TechName"),
    ],
)
def test_another_tools_workbook_gets_one_message(tool, names, cells):
    theirs = dict.fromkeys(names.split(), cells)
    (found,) = problems({name: table for name, table in tables(theirs).items() if name in theirs})
    assert found.code == "not-a-model"
    assert tool in found.message


def test_a_model_may_keep_another_tools_sheets():
    assert {found.code for found in problems(tables(dict.fromkeys(["buses", "loads", "generators"], "a; 1")))} == {
        "unknown-sheet"
    }


def test_our_own_results_get_one_message(tmp_path):
    esm_xl.solve(tables(), tmp_path / "results.xlsx", csv=tmp_path / "tables")
    for results in ("results.xlsx", "tables"):
        (found,) = problems(tmp_path / results)
        assert "a result of esm-xl" in found.message
