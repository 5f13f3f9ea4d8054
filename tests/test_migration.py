"""template --from moves a workbook of format 1 to format 2, and it means what it meant."""

import openpyxl
import pytest

import esm_xl
from esm_xl.reading import read_document
from esm_xl.workflows.convert import run_export, run_template
from esm_xl.workflows.progress import Progress
from tests.helpers import ROOT, inputs_of, places, save, settings, sheet_text, sheet_values
from tests.meaning import same_meaning

FORMAT_1 = ROOT / "tests" / "format_1.xlsx"
QUARTERS = ["2030-01-01 00:00", "2030-01-01 00:15"]


def migrated(source, folder):
    """The new workbook, which must mean the same, and the places of what was said to have changed."""
    outcome = run_template(Progress(), folder / "new.xlsx", source=source)
    assert (read_document(source).format_version, read_document(outcome.output).format_version) == (1, 2)
    same_meaning(inputs_of(outcome.output), inputs_of(source))
    return outcome.output, [(p.sheet, p.cell) for p in outcome.problems if p.code == "format-migrated"]


def test_a_workbook_of_the_first_release_keeps_its_optimum_and_sheds_its_empty_sheets(tmp_path, plan):
    outcome = run_template(Progress(), tmp_path / "new.xlsx", source=FORMAT_1)
    assert outcome.problems == [] and read_document(outcome.output).format_version == 2
    same_meaning(inputs_of(outcome.output), inputs_of(FORMAT_1))
    assert plan(outcome.output).objective == pytest.approx(46_540_000)
    assert len(openpyxl.load_workbook(outcome.output).sheetnames) < 20 < len(read_document(FORMAT_1).tables)


def test_export_stays_in_format_1_with_none_of_the_new_sheets_or_columns(tmp_path):
    copy = run_export(Progress(), FORMAT_1, tmp_path / "copy.xlsx").output
    assert read_document(copy).format_version == 1 and places(copy) == places(FORMAT_1)
    assert "home_region" not in sheet_text(copy, "Technologies") and "RatioBasis" not in sheet_text(copy, "Settings")


def test_options_keep_their_defaults(tmp_path):
    new, changes = migrated(save(tmp_path / "plan.xlsx"), tmp_path)
    assert changes == [] and inputs_of(new).settings["SalvageMethod"] == "build_year"


@pytest.mark.parametrize(
    ("hours", "weight", "duration"),
    [
        ([["hour"], *([stamp] for stamp in QUARTERS)], 1, 1),
        ([["hour", "weight"], *([stamp, 4380] for stamp in QUARTERS)], 4380, 1),
        ([["hour", "duration"], *([stamp, 0.25] for stamp in QUARTERS)], 1, 0.25),
    ],
)
def test_what_would_follow_the_stamps_is_typed(tmp_path, hours, weight, duration):
    new, changes = migrated(save(tmp_path / "plan.xlsx", Hours=hours, DemandProfile=None), tmp_path)
    assert changes == [("Hours", None)]
    assert [row[1:3] for row in sheet_values(new, "Hours")[5:]] == [[weight, duration]] * 2


def test_hourly_stamps_need_no_change(tmp_path):
    source = save(tmp_path / "plan.xlsx", Hours="hour; 2030-01-01 00:00; 2030-01-01 01:00", DemandProfile=None)
    assert migrated(source, tmp_path)[1] == []


def test_own_sheets_with_a_new_name_stay_the_users(tmp_path):
    def hide(book):
        book["Plants"].sheet_state = "hidden"

    plants = "plant,technology,capacity,status; Old,Gas,50,existing"
    source = save(tmp_path / "plan.xlsx", Plants=plants, _Plants="Mine", Inflows="River; 1,2", edit=hide)
    new, changes = migrated(source, tmp_path)
    assert changes == [("Plants", None), ("Inflows", None)] and places(new) == []
    assert "Old | Gas | 50" in sheet_text(new, "__Plants") and "River" in sheet_text(new, "_Inflows")
    assert sheet_text(new, "_Plants") == "Mine" and openpyxl.load_workbook(new)["__Plants"].sheet_state == "hidden"


def test_own_columns_with_a_new_name_stay_the_users(tmp_path):
    source = save(
        tmp_path / "plan.xlsx",
        VariableCost="technology,value,mode,model; Gas,10,baseload,GT-7",
        MaxNewCapacity="technology,2030,Total; Gas,100,5",
    )
    new, changes = migrated(source, tmp_path)
    assert changes == [("VariableCost", "C1"), ("VariableCost", "D1")]
    assert "baseload | GT-7" in sheet_text(new, "VariableCost")
    assert [place[1] for place in places(new)] == [place[1] for place in places(source)]


def test_a_member_called_total_stays_a_member(tmp_path):
    regions = {"Regions": "region; North; Total", "MaxCapacity": "region,value; Total,5"}
    new, changes = migrated(save(tmp_path / "plan.xlsx", regions), tmp_path)
    assert changes == [] and "* means in each region, and a group from Groups" in sheet_text(new, "MaxCapacity")


def test_a_total_that_was_skipped_is_still_skipped(tmp_path):
    source = save(
        tmp_path / "plan.xlsx",
        Settings=settings(UnknownNames="ignore"),
        Demand="region,fuel,value; North,Power,100; Total,Power,100",
        MaxNewCapacity="year,region,value; 2030,TOTAL,5; Total,North,5",
    )
    assert migrated(source, tmp_path)[1] == [("Demand", "A3"), ("MaxNewCapacity", "A3"), ("MaxNewCapacity", "B2")]


def test_a_total_that_was_refused_is_said_to_be_a_limit_now(tmp_path):
    source = save(tmp_path / "plan.xlsx", MaxCapacity="region,value; Total,500")
    (problem,) = run_template(Progress(), tmp_path / "new.xlsx", source=source).problems
    assert (problem.cell, "now limits the sum" in problem.message) == ("A2", True)


def test_a_fuel_called_like_a_region_is_still_read_as_a_fuel(tmp_path):
    alike = {"Regions": "region; Power", "Demand": "value; 100"}
    assert esm_xl.check(migrated(save(tmp_path / "plan.xlsx", alike), tmp_path)[0]).status == "valid"
