"""The workbook that reduce writes, and the command."""

import json

import openpyxl
import pytest
from click.testing import CliRunner
from openpyxl.comments import Comment

import esm_xl
from esm_xl.cli.commands import commands
from esm_xl.reading import read_document
from tests.full_years import PEAK_DAY, STORAGES, full_year, weather
from tests.helpers import inputs_of, same_inputs, save, sheet_text, sheet_values


def reduce(*arguments):
    done = CliRunner().invoke(commands, ["reduce", *map(str, arguments), "--json"])
    return done.exit_code, json.loads(done.stdout) if done.exit_code != 2 else None


def with_notes(book):
    book["DemandProfile"]["C1"] = "source"
    book["DemandProfile"]["C2"] = "Metered by the grid operator"
    book["DemandProfile"].cell(2 + 4 * PEAK_DAY, 2).comment = Comment("Heat wave", "Ana")
    book["DemandProfile"]["B3"].comment = Comment("Meter fault", "Ana")


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    folder = tmp_path_factory.mktemp("reduce")
    format_1 = {"Settings": "setting,value; DiscountRate,0.05"}
    mine = {"_Sources": "Met office", "Calendar": "Board meeting; March"}
    scenario = {"VariableCost": "technology,value,scenario,note; Gas,90,,2029 tender; Gas,150,Dear gas,"}
    source = save(folder / "year.xlsx", full_year(), format_1, STORAGES, scenario, mine, edit=with_notes)
    before = source.read_bytes()
    status, printed = reduce(source, folder / "days.xlsx", "--days", 6)
    assert (status, printed["status"], printed["output"]) == (0, "valid", str(folder / "days.xlsx"))
    assert "made-seasonal" in [problem["code"] for problem in printed["problems"]]
    assert source.read_bytes() == before
    return source, folder / "days.xlsx"


def test_it_is_an_ordinary_workbook_of_format_2(written):
    source, output = written
    assert esm_xl.check(output).problems == []
    assert read_document(output).format_version == 2
    same_inputs(inputs_of(output, "Dear gas"), inputs_of(esm_xl.reduce(source, days=6).tables, "Dear gas"))
    assert inputs_of(output, "Dear gas")["VariableCost"].max() == 150


def test_notes_and_own_sheets_carry_over(written):
    book = openpyxl.load_workbook(written[1])
    text = {name: {cell.value for row in book[name].iter_rows() for cell in row} for name in book.sheetnames}
    assert "2029 tender" in text["VariableCost"] and "Met office" in text["_Sources"]
    assert "Board meeting" in text["_Calendar"]
    assert {"Metered by the grid operator", "Meter fault"} <= text["_Comments"]
    assert "Heat wave" in [
        cell.comment.text for row in book["DemandProfile"].iter_rows() for cell in row if cell.comment
    ]


def test_a_sheet_shows_how_faithful_it_is(written):
    series, rows = weather(), {row[0]: row for row in sheet_values(written[1], "_TypicalDays")}
    peak = 900_000 / 8760 * series["load"].max() / series["load"].mean()
    assert rows["DemandProfile: Power"][1:6] == ["MW", *[pytest.approx(peak)] * 2, *[pytest.approx(900_000 / 8760)] * 2]
    assert rows["CapacityFactor: Wind"][4:6] == pytest.approx([series["Wind"].mean()] * 2)
    assert "peak demand for Power" in rows[f"Day {PEAK_DAY + 1}"][3]
    assert "Lake is tagged as seasonal" in sheet_text(written[1], "_TypicalDays")

    half_way = next(row for row in sheet_values(written[1], "_DurationCurves") if row[0] == 50)
    assert half_way[3] == pytest.approx(series["Wind"].median(), abs=0.002)
    assert len(openpyxl.load_workbook(written[1])["_TypicalDays"]._charts) == 3


def test_nothing_is_overwritten(written):
    source, output = written
    before = output.read_bytes()
    for target, code in ((output, "output-exists"), (source, "output-is-input")):
        status, printed = reduce(source, target, "--days", 4)
        assert (status, printed["problems"][0]["code"]) == (1, code)
    assert output.read_bytes() == before


def test_typical_days_cannot_be_reduced_again(written, tmp_path):
    status, printed = reduce(written[1], tmp_path / "again.xlsx", "--days", 2)
    assert (status, printed["problems"][0]["code"]) == (1, "not-a-full-year")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("days", [[], ["--days", 0], ["--days", "many"]])
def test_a_wrong_call(days):
    assert reduce("year.xlsx", "days.xlsx", *days)[0] == 2
