"""export, and template --from: nothing is lost."""

import highspy
import openpyxl
import pytest
from openpyxl.comments import Comment

import esm_xl
from esm_xl.workflows.convert import run_export, run_template
from esm_xl.workflows.progress import Progress
from tests.file_formats import xlsx
from tests.helpers import inputs_of, places, same_inputs, save, settings, sheet_text, sheet_values
from tests.meaning import same_meaning
from tests.random_models import as_tables, random_model
from tests.reference import Reference
from tests.rich_workbook import rich_workbook

NOTES = {
    "Settings": "setting,value,scenario; DiscountRate,0.05,; DiscountRate,0.08,Dear money",
    "Technologies": "technology,include,description; Gas,,Our plant; Coal,no,",
    "VariableCost": "Costs of March; technology,value,source,scenario; Gas,10,Tender 7,; Coal,4,,; Gas,20,,Dear gas",
    "_Mine": "Workings; 1,2",
}


def export(source, output):
    outcome = run_export(Progress(), source, output)
    assert outcome.status == "valid", outcome.problems
    return outcome.output


def random_file(folder, seed):
    tables = as_tables(random_model(seed))
    return xlsx(folder / "plan.xlsx", {n: [list(t.columns), *t.to_numpy().tolist()] for n, t in tables.items()})


@pytest.mark.parametrize("suffix", ["lp", "mps"])
@pytest.mark.parametrize("seed", [1, 5])
def test_another_solver_finds_the_optimum_in_the_exported_program(tmp_path, suffix, seed):
    path, highs = export(random_file(tmp_path, seed), tmp_path / f"plan.{suffix}"), highspy.Highs()
    highs.setOptionValue("mip_rel_gap", 1e-9)
    highs.readModel(str(path))
    highs.run()
    assert highs.getObjectiveValue() == pytest.approx(Reference(random_model(seed)).solve(), rel=1e-7)


def test_names_are_readable_and_distinct(tmp_path):
    twins = {"Technologies": "technology; Gas; gas-1; gas 1", "VariableCost": "value; 10"}
    text = export(save(tmp_path / "plan.xlsx", twins), tmp_path / "plan.lp").read_text()
    for name in ("Balance(2030,North,Power,2)", "NewCapacity(2030,North,Gas)", "gas_1#2", "gas_1#3"):
        assert name in text


@pytest.mark.parametrize("seed", range(1))
def test_round_trips_keep_every_value(tmp_path, seed):
    source = random_file(tmp_path, seed)
    back = export(export(source, tmp_path / "csv"), tmp_path / "back.xlsx")
    laid_out = run_template(Progress(), tmp_path / "new.xlsx", source=back).output
    for path in (tmp_path / "csv", back, laid_out):
        same_meaning(inputs_of(path), inputs_of(source))
        assert sorted(place[1] for place in places(path)) == sorted(place[1] for place in places(source))


def test_round_trips_keep_notes_scenarios_and_what_is_switched_off(tmp_path):
    source = save(tmp_path / "plan.xlsx", NOTES)
    back = export(export(source, tmp_path / "csv"), tmp_path / "back.xlsx")
    again = run_template(Progress(), tmp_path / "new.xlsx", source=back).output
    for scenario in (None, "Dear gas", "Dear money"):
        same_meaning(inputs_of(again, scenario), inputs_of(source, scenario))
    for sheet, words in [("VariableCost", "Costs of March"), ("VariableCost", "Tender 7"), ("VariableCost", "Coal")]:
        assert sheet_text(again, sheet).count(words) == 1
    assert "Our plant" in sheet_text(again, "Technologies") and "Workings" in sheet_text(again, "_Mine")


def test_comments_move_with_their_cells(tmp_path):
    def comment(book):
        book["VariableCost"]["B2"].comment = Comment("From the tender", "me")

    new = run_template(Progress(), tmp_path / "new.xlsx", source=save(tmp_path / "plan.xlsx", edit=comment)).output
    cells = [cell for row in openpyxl.load_workbook(new)["VariableCost"] for cell in row if cell.comment]
    assert [(cell.value, cell.comment.text) for cell in cells] == [(10, "From the tender")]


def test_rows_are_laid_out_where_values_are_missing(tmp_path):
    source = save(tmp_path / "plan.xlsx", Technologies="technology; Gas; Wind", Years="year; 2030; 2035")
    new = run_template(Progress(), tmp_path / "new.xlsx", source=source).output
    assert [row[:5] for row in sheet_values(new, "InvestmentCost")[4:]] == [
        ["region", "technology", "*", 2030, 2035],
        ["*", "Gas", 1000, None, None],
        ["*", "Wind", None, None, None],
    ]


def test_a_name_like_a_formula_stays_text(tmp_path):
    def as_text(book):
        book["Regions"]["A3"].data_type = "s"

    folder = export(save(tmp_path / "plan.xlsx", Regions="region; North; =1+1", edit=as_text), tmp_path / "csv")
    assert "\n'=1+1" in (folder / "Regions.csv").read_text(encoding="utf-8")
    assert esm_xl.read(export(folder, tmp_path / "back.xlsx"))["Regions"]["region"].tolist() == ["North", "=1+1"]


def test_nothing_is_overwritten_or_converted_with_a_cell_lost(tmp_path):
    source, other = save(tmp_path / "plan.xlsx"), save(tmp_path / "other.xlsx", VariableCost="value; ten")
    export(source, tmp_path / "csv")
    for arguments, code in [
        ((source, source), "output-is-input"),
        ((source, other), "output-exists"),
        ((source, tmp_path / "csv"), "output-exists"),
        ((other, tmp_path / "new.xlsx"), "not-a-number"),
    ]:
        assert run_export(Progress(), *arguments).problems[0].code == code


def losses(outcome):
    found = (problem.message for problem in outcome.problems if problem.code == "not-carried-over")
    return sorted(message.split(": ")[1].split(". ")[0] for message in found)


def test_hidden_sheets_stay_hidden_and_each_loss_is_named(tmp_path):
    source = rich_workbook(tmp_path / "plan.xlsm")
    outcome = run_template(Progress(), tmp_path / "new.xlsx", source=source)
    book = openpyxl.load_workbook(outcome.output)
    assert (book["_Workings"].sheet_state, book["_Secret"].sheet_state) == ("hidden", "veryHidden")
    assert losses(outcome) == [
        "Power Query and data connections",
        "buttons and controls on VariableCost",
        "cell colours",
        "charts on VariableCost",
        "defined names (Tender)",
        "links to other workbooks",
        "macros",
        "pictures on VariableCost",
        "sparklines on VariableCost",
        "text boxes and shapes on VariableCost",
    ]
    assert "the hiding of sheets on _Workings and _Secret" in losses(run_export(Progress(), source, tmp_path / "csv"))


def test_a_plain_template_loses_nothing_and_an_annotation_is_left_behind(tmp_path):
    first = export(save(tmp_path / "plan.xlsx", FixedCost="value; -1"), tmp_path / "first.xlsx")
    assert run_export(Progress(), first, tmp_path / "csv").problems == []
    outcome = run_template(
        Progress(), tmp_path / "new.xlsx", source=esm_xl.check(first, annotate=tmp_path / "copy.xlsx").output
    )
    book = openpyxl.load_workbook(outcome.output)
    assert outcome.problems == [] and not [name for name in book.sheetnames if name.startswith("_")]
    assert not [cell for row in book["FixedCost"] for cell in row if cell.comment]


@pytest.mark.parametrize("stated", [{}, {"FormatVersion": 2, "SalvageMethod": "horizon_end"}])
def test_an_exported_model_keeps_its_format_and_options(tmp_path, stated):
    stamps = "hour; 2030-01-01 00:00; 2030-01-01 00:15"
    source = save(tmp_path / "plan.xlsx", Settings=settings(**stated), Hours=stamps, DemandProfile=None)
    for path in (export(source, tmp_path / "new.xlsx"), export(source, tmp_path / "csv")):
        same_inputs(inputs_of(path), inputs_of(source))
