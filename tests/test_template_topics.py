"""Which sheets and columns the template shows, and that format 2 survives it."""

import openpyxl
import pytest
from click.testing import CliRunner

from esm_xl.cli.commands import commands
from esm_xl.cli.topics import asked_for
from esm_xl.data.vocabulary import SHEET_NAMES
from esm_xl.reading import read_document
from esm_xl.schema import PARAMETERS
from esm_xl.schema.topics import OPTIONAL_TOPICS, TOPICS
from esm_xl.workflows.convert import run_export, run_template
from esm_xl.workflows.progress import Progress
from esm_xl.writing.template.selection import chosen_sheets
from tests.helpers import inputs_of, places, save, settings, sheet_text, sheet_values, tables
from tests.meaning import same_meaning

SIMPLE = [
    "Settings", "Years", "Regions", "Technologies", "Fuels", "Hours", "Demand", "DemandProfile", "OutputRatio",
    "InvestmentCost", "FixedCost", "VariableCost", "OperationalLife", "TagDispatchableTechnology", "CapacityFactor",
    "AcceptedWarnings",
]  # fmt: skip

FORMAT_2 = {
    "Settings": settings(FormatVersion=2, RatioBasis="activity"),
    "Years": "year; 2030; 2035",
    "Regions": "region; North; South; East",
    "Technologies": "technology,home_region; Gas,; Dam,South",
    "Hours": "hour,weight,period; 1,4380,1; 2,4380,2",
    "Modes": "mode; Clean; Dirty",
    "Emissions": "emission,emission_unit; CO2,t; SO2,kg",
    "OutputRatio": "region,technology,mode,fuel,value; *,Gas,Clean,Power,1; *,Gas,Dirty,Power,1; South,Dam,,Power,1",
    "InvestmentCost": "value; 1000",
    "EmissionRatio": "technology,mode,emission,value; Gas,,,0.4; Gas,Dirty,SO2,2",
    "CarbonPrice": "value; 3",
    "AnnualEmissionLimit": "year,emission,value; Total,,900; 2035,*,500",
    "Groups": "group,region,technology; Zone,North,; Zone,South,; Thermal,,Gas",
    "MaxNewCapacity": "region,technology,2030,Total; Zone,Thermal,80,90; Total,*,,200; *,Total,70,",
    "Plants": "plant,region,technology,capacity,status,start,retire,scenario,note;"
    "Old,North,Gas,5,existing,,2035,,Ours; Gorge,,Dam,9,candidate,2035,,,; Gorge,,Dam,9,committed,2030,,Push,",
    "Limits": "limit,every; Growth,; Budget,horizon",
    "LimitTerms": "limit,quantity,value,year,region,technology,lag,scenario;"
    "Growth,NewCapacity,1,,Zone,,,; Growth,Capacity,-0.5,2035,,Thermal,1,; Budget,Activity,1,,,Gas,,;"
    "Budget,Activity,2,,,Gas,,Push",
    "MaxLimit": "year,limit,value; *,Growth,100; Total,Budget,5000",
    "Calendar": "period,repeats; 1,1000.5; 2,4380; 1,3379.5",
    "Inflow": "hour,Dam; 1,1.2; 2,0.1",
    "PurchasePrice": "region,hour,fuel,value; East,1,Power,-5; East,2,Power,50",
    "MaxPurchase": "value; 1",
    "Scenarios": "scenario; Push",
}


def written(path, *topics, source=None):
    outcome = run_template(Progress(), path, source=source, asked=asked_for(topics, everything=False))
    assert outcome.problems == []
    return outcome.output


def sheets_with(*topics):
    return chosen_sheets(read_document(tables()), 2, asked_for(topics, everything=False), lay_out=False) - set(SIMPLE)


def header(path, sheet):
    return [title for title in sheet_values(path, sheet)[4] if title not in (None, "scenario", "note")]


def test_a_new_template_has_a_simple_plan_and_says_what_else_there_is(tmp_path):
    new = written(tmp_path / "new.xlsx")
    assert openpyxl.load_workbook(new).sheetnames == ["Start", *SIMPLE]
    assert header(new, "OutputRatio") == ["technology", "*"]
    assert header(new, "VariableCost") == ["region", "technology", "*"]
    start = sheet_text(new, "Start")
    assert all(f"--with {topic.value} | {TOPICS[topic].need}" in start for topic in OPTIONAL_TOPICS)


def test_topics_bring_their_sheets_and_what_those_need():
    assert sheets_with("hydro") == {"Inflow", "ReservoirHours", "Calendar"}
    assert sheets_with("finance") == {"CostOfCapital", "YearlyDifferenceMultiplier"}
    assert "CostOfCapitalStorage" in sheets_with("finance", "Storage") - sheets_with("storage")
    assert sheets_with("seasons") == sheets_with("storage") | {"Calendar", "TagSeasonalStorage"}
    assert sheets_with("max capacity,E2PRatio") == {"MaxCapacity", "E2PRatio", "Storages"}
    assert sheets_with(*(topic.value for topic in OPTIONAL_TOPICS)) == set(SHEET_NAMES.values()) - set(SIMPLE)


def test_mode_and_emission_columns_come_with_their_topics(tmp_path):
    assert header(written(tmp_path / "one.xlsx", "emissions"), "EmissionRatio") == ["technology", "*"]
    several = written(tmp_path / "two.xlsx", "pollutants", "modes")
    assert header(several, "EmissionRatio") == ["technology", "mode", "emission", "*"]


def test_from_keeps_what_is_there_and_adds_what_is_asked(tmp_path):
    first = written(tmp_path / "first.xlsx", "hydro", source=save(tmp_path / "plan.xlsx", MinLoad="value; 0.1"))
    second = written(tmp_path / "second.xlsx", "UnitSize", source=first)
    added = set(openpyxl.load_workbook(second).sheetnames) - {"Start", *SIMPLE}
    assert added == {"MinLoad", "Inflow", "ReservoirHours", "Calendar", "UnitSize"}


def test_the_command_lists_the_topics_and_corrects_a_slip(tmp_path):
    assert TOPICS[OPTIONAL_TOPICS[0]].need[:40] in CliRunner().invoke(commands, ["template", "--help"]).output
    refused = CliRunner().invoke(commands, ["template", str(tmp_path / "new.xlsx"), "--with", "hidro"])
    assert refused.exit_code == 2 and "Did you mean 'hydro'?" in refused.output and not list(tmp_path.iterdir())
    assert CliRunner().invoke(commands, ["template", str(tmp_path / "new.xlsx"), "--all"]).exit_code == 0
    assert set(read_document(tmp_path / "new.xlsx").tables) == set(SHEET_NAMES.values())


@pytest.fixture(scope="module")
def round_trip(tmp_path_factory):
    """The source, and its copies as CSV files, as a workbook, and laid out with every topic."""
    folder = tmp_path_factory.mktemp("round_trip")
    paths = [save(folder / "plan.xlsx", FORMAT_2)]
    for name in ("csv", "back.xlsx"):
        outcome = run_export(Progress(), paths[-1], folder / name)
        assert outcome.problems == []
        paths.append(outcome.output)
    return [*paths, written(folder / "new.xlsx", *(topic.value for topic in OPTIONAL_TOPICS), source=paths[-1])]


def test_all_of_format_2_survives_a_round_trip(round_trip):
    source, *copies = round_trip
    for copy in copies:
        same_meaning(inputs_of(copy, "Push"), inputs_of(source, "Push"))
    same_meaning(inputs_of(copies[-1]), inputs_of(source))
    assert sorted(place[1] for place in places(copies[-1])) == sorted(place[1] for place in places(source))
    assert "Ours" in sheet_text(copies[-1], "Plants")


def test_the_lists_behind_the_dropdowns_are_no_loss(round_trip, tmp_path):
    assert run_export(Progress(), round_trip[2], tmp_path / "csv").problems == []
    assert not list((tmp_path / "csv").glob("_*"))


def test_limits_say_in_each_region_and_offer_total_and_the_groups(round_trip):
    book = openpyxl.load_workbook(round_trip[-1], data_only=True)

    def offered(sheet, address):
        return next(rule.formula1 for rule in book[sheet].data_validations.dataValidation if address in rule.sqref)

    for name, declared in PARAMETERS.items():
        if "region" in declared.sums:
            assert "* means in each region, and Total or a group" in book[name]["A3"].value
            assert offered(name, "A900") == "Regions_sums_list"
    assert "in each region, and not in all together" in book["MaxStorageCapacity"]["A3"].value
    assert [cell.value for cell in book["Start"]["L"] if cell.value] == ["Total", "North", "South", "East", "Zone"]
    laid_out = {tuple(cell.value for cell in row[:2]) for row in book["MaxCapacity"].iter_rows(min_row=6)}
    assert {("Total", "Gas"), ("Zone", "Thermal"), ("South", "Dam")} <= laid_out and ("North", "Dam") not in laid_out
    assert offered("Plants", "E900") == '"existing,committed,candidate"'
    assert (offered("LimitTerms", "A900"), offered("Calendar", "A900")) == ("Limits_list", "Hours_period_list")
