"""otoole's workbooks and CSV folders, their configuration, and SAND's sheet of text."""

import openpyxl
import pytest

from esm_xl.data.problems import InputError
from esm_xl.importing import Units, read_osemosys, translate
from tests.helpers import rows
from tests.osemosys.models import mathprog

# As ONE_PLANT, whose optimum is 900, but with the discount rate and the unit left to the configuration.
TABLES = {
    "REGION": "VALUE; R",
    "YEAR": "VALUE; 2030",
    "TIMESLICE": "VALUE; DAY; NIGHT",
    "TECHNOLOGY": "VALUE; GAS",
    "FUEL": "VALUE; ELC",
    "MODE_OF_OPERATION": "VALUE; 1",
    "STORAGE": "VALUE",
    "DiscountRate": "REGION,VALUE",
    "TradeRoute": "REGION,FUEL,YEAR,VALUE",
    "YearSplit": "TIMESLICE,2030; DAY,0.5; NIGHT,0.5",
    "SpecifiedAnnualDemand": "YEAR,FUEL,REGION,VALUE; 2030,ELC,R,100",
    "SpecifiedDemandProfile": "REGION,FUEL,TIMESLICE,2030; R,ELC,DAY,0.6; R,ELC,NIGHT,0.4",
    "OutputActivityRatio": "REGION,TECHNOLOGY,FUEL,MODE_OF_OPERATION,YEAR,VALUE; R,GAS,ELC,1.0,2030,1",
    "CapitalCost": "REGION,TECHNOLOGY,2030; R,GAS,10",
    "VariableCost": "REGION,TECHNOLOGY,MODE_OF_OPERATION,2030; R,GAS,1,3",
    "TotalTechnologyModelPeriodActUp": "REGION,TECHNOLOGY,VALUE; R,GAS,500",
}
CONFIG = """
YearSplit: {indices: [TIMESLICE, YEAR], type: param, default: 0}
DiscountRate: {indices: [REGION], type: param, default: 0}
CapacityToActivityUnit: {indices: [REGION, TECHNOLOGY], type: param, default: 2e0}
NewCapacity: {indices: [REGION, TECHNOLOGY, YEAR], type: result, default: 0}
"""


def workbook(folder, tables):
    book = openpyxl.Workbook()
    for name, table in tables.items():
        sheet = book.create_sheet(name)
        for row in rows(table):
            sheet.append(row)
    book.save(folder / "model.xlsx")
    return folder / "model.xlsx"


def csv_folder(folder, tables):
    (folder / "csv").mkdir()
    for name, table in tables.items():
        (folder / "csv" / f"{name}.csv").write_text(table.replace("; ", "\n"))
    return folder / "csv"


either_kind = pytest.mark.parametrize("write", [workbook, csv_folder])


@either_kind
def test_the_configuration_beside_it_gives_the_defaults(write, tmp_path, plan):
    (tmp_path / "mine.yaml").write_text(CONFIG)
    source = write(tmp_path, TABLES | {"NewCapacity": "REGION,TECHNOLOGY,YEAR,VALUE; R,GAS,2030,1"})
    translation = translate(read_osemosys(source), Units())
    assert translation.warnings == []
    assert translation.tables["MaxAnnualProduction"][["year", "value"]].values.tolist() == [["Total", 500]]
    assert plan(translation.tables, "highs").objective == pytest.approx(900)


def test_without_one_the_usual_defaults_apply_with_a_warning(tmp_path):
    csv_folder(tmp_path, TABLES)
    model = read_osemosys(tmp_path)
    assert model["DiscountRate"].default == 0.05
    assert [problem.code for problem in model.warnings] == ["import-no-config"]


def test_between_two_the_user_chooses(tmp_path):
    source = workbook(tmp_path, TABLES)
    (tmp_path / "a.yaml").write_text(CONFIG)
    (tmp_path / "b.yml").write_text(CONFIG.replace("2e0", "4"))
    with pytest.raises(InputError, match="--config"):
        read_osemosys(source)
    assert read_osemosys(source, tmp_path / "b.yml")["CapacityToActivityUnit"].default == 4


@pytest.mark.parametrize(
    ("text", "words"),
    [("a: 1\nb: [", "c.yaml, line 2"), ("- 1", "declares no parameters"), (CONFIG.replace("2e0", "two"), "a number")],
)
def test_a_bad_configuration(tmp_path, text, words):
    (tmp_path / "c.yaml").write_text(text)
    with pytest.raises(InputError, match=words):
        read_osemosys(workbook(tmp_path, TABLES), tmp_path / "c.yaml")


@either_kind
@pytest.mark.parametrize(
    ("sheet", "table", "cell"),
    [
        ("FixedCost", "REGION,TECHNOLOGY,2030; R,GAS,high", "C2"),
        ("FixedCost", "REGION,TECHNOLOGY,2030; R,GAS,1,5", "D2"),
        ("FixedCost", "REGION,TECHNOLOGY,2030; R,GAS,1; R,,2", "B3"),
        ("FixedCost", "REGION,TECHNOLOGY,YEAR,VALUE; R,GAS,2030,1; R,OIL,2030,1", "D3"),
        ("FixedCost", "REGION,YEAR,VALUE; R,2030,1", "A1"),
        ("RampRate", "REGION,TECHNOLOGY,VALUE; R,GAS,0.3", "A1"),
        ("YEAR", "VALUE; 2030; next", "A3"),
    ],
)
def test_a_fault_names_its_cell(write, tmp_path, sheet, table, cell):
    with pytest.raises(InputError) as raised:
        read_osemosys(write(tmp_path, TABLES | {sheet: table}))
    assert [(problem.sheet, problem.cell) for problem in raised.value.problems] == [(sheet, cell)]


def test_a_route_has_a_second_region(tmp_path):
    routes = "REGION,_REGION,FUEL,YEAR,VALUE; R,S,ELC,2030,1; S,R,ELC,2030,1"
    source = csv_folder(tmp_path, TABLES | {"REGION": "VALUE; R; S", "TradeRoute": routes})
    trade = translate(read_osemosys(source), Units()).tables["MaxTradeCapacity"]
    assert trade[["from_region", "to_region"]].values.tolist() == [["R", "S"], ["S", "R"]]


def test_a_sand_workbook_holds_text_in_cells(tmp_path):
    lines = [rows(line.replace(",", "|").replace(";", "").replace(" ", ","))[0] for line in mathprog().splitlines()]
    cells = [[word.replace("|", ",") if isinstance(word, str) else word for word in line] + [";"] for line in lines]
    model = read_osemosys(workbook(tmp_path, {"ToDataFile": cells}))
    assert model["SpecifiedDemandProfile"].single("R", "ELC", "DAY") == 0.6
