"""Warnings that the workbook accepts are listed apart, and the scenarios that were found are named."""

import json
import re

import openpyxl
import pytest
from click.testing import CliRunner

import esm_xl
from esm_xl.cli.commands import commands
from esm_xl.schema.warning_codes import WARNING_CODES
from tests.helpers import ROOT, save, settings, sheet_text, tables

# Two hours are no year, and at this penalty some demand goes unserved: one warning about the input, one about the plan.
MODEL = {"Settings": settings(FormatVersion=2), "UnmetDemandPenalty": "value,scenario; 40,; 45,Dear"}
BOTH = {"AcceptedWarnings": "code,sheet,note; hour-weights,Hours,A toy; unmet-demand,UnmetDemandPenalty,"}


def codes(problems):
    return sorted(problem.code for problem in problems)


def command(*arguments):
    return CliRunner().invoke(commands, list(map(str, arguments)), catch_exceptions=False)


def test_check_lists_an_accepted_warning_apart_with_its_note():
    outcome = esm_xl.check(tables(MODEL, BOTH))
    assert outcome.problems == [] and codes(outcome.accepted) == ["hour-weights"]
    assert outcome.accepted[0].message.endswith("Your note: A toy")
    assert [entry["code"] for entry in outcome.as_json()["accepted"]] == ["hour-weights"]
    assert "accepted" not in esm_xl.check(tables(MODEL)).as_json()


def test_solve_accepts_warnings_about_the_plan(tmp_path):
    done = command("solve", save(tmp_path / "plan.xlsx", MODEL, BOTH), "--scenario", "dear")
    assert "accepted: 1 warning on UnmetDemandPenalty [unmet-demand]" in done.stdout
    assert "warning:" not in done.stdout and "Scenarios: Base, Dear (solved)" in done.stdout
    assert "accepted | hour-weights" in sheet_text(tmp_path / "plan_results.xlsx", "Warnings")


@pytest.mark.parametrize("study", [["compare"], ["sweep", "--set", "DiscountRate=0.04,0.06"]], ids=lambda s: s[0])
def test_studies_accept_warnings(tmp_path, study):
    source = save(tmp_path / "plan.xlsx", MODEL, AcceptedWarnings=BOTH["AcceptedWarnings"] + "; no-cots,Technologies,")
    printed = json.loads(command(study[0], source, *study[1:], "--jobs", 1, "--json").stdout)
    assert [problem["code"] for problem in printed["problems"]] == ["bad-acceptance"]
    assert {problem["code"] for problem in printed["accepted"]} == {"hour-weights", "unmet-demand"}


@pytest.mark.parametrize("row", ["[Hour-Weights],hours", "hour-weights,*"])
def test_a_row_may_be_typed_loosely(row):
    assert esm_xl.check(tables(MODEL, AcceptedWarnings=f"Code,Sheet; {row}")).problems == []


@pytest.mark.parametrize(
    ("row", "cell", "words"),
    [
        ("hour-weight,Hours", "A2", "Did you mean 'hour-weights'?"),
        ("no-life,InvestmentCost", "A2", "An error cannot be accepted"),
        ("hour-weights,Demand", "B2", "is on Hours"),
        ("hour-weights,", "B2", "is on Hours"),
        ("no-cost,Technologys", "B2", "Did you mean 'Technologies'?"),
    ],
)
def test_a_faulty_row_is_reported_and_accepts_nothing(row, cell, words):
    warning, fault = esm_xl.check(tables(MODEL, AcceptedWarnings=f"code,sheet; {row}")).problems
    assert warning.code == "hour-weights"
    assert (fault.code, fault.sheet, fault.cell) == ("bad-acceptance", "AcceptedWarnings", cell)
    assert words in fault.message


def test_an_error_is_never_accepted():
    changes = {"DemandProfile": "hour,value; 1,40; 2,60", "AcceptedWarnings": "code,sheet; profile-sum,DemandProfile"}
    outcome = esm_xl.solve(tables(MODEL, changes))
    assert outcome.status == "invalid" and outcome.accepted == []
    assert codes(outcome.problems) == ["bad-acceptance", "hour-weights", "profile-sum"]


def test_in_format_1_the_sheet_is_the_users_own(tmp_path):
    source = save(tmp_path / "plan.xlsx", BOTH, AcceptedWarning="mine; 1")
    outcome = esm_xl.check(source)
    assert outcome.accepted == [] and codes(outcome.problems) == ["hour-weights", "unknown-sheet", "unknown-sheet"]
    assert "set FormatVersion to 2" in outcome.problems[0].message
    command("template", tmp_path / "new.xlsx", "--from", source)
    assert sheet_text(tmp_path / "new.xlsx", "_AcceptedWarnings") == sheet_text(source, "AcceptedWarnings")


@pytest.mark.parametrize("way", ["template", "export.xlsx", "folder"])
def test_acceptance_survives_a_conversion(tmp_path, way):
    source, copy = save(tmp_path / "plan.xlsx", MODEL, BOTH), tmp_path / way.replace("template", "new.xlsx")
    command(*(["template", copy, "--from", source] if way == "template" else ["export", source, copy]))
    outcome = esm_xl.check(copy)
    assert outcome.problems == [] and outcome.accepted[0].message.endswith("Your note: A toy")


def test_the_template_has_the_sheet(tmp_path):
    command("template", tmp_path / "new.xlsx")
    assert "AcceptedWarnings" in openpyxl.load_workbook(tmp_path / "new.xlsx", read_only=True).sheetnames
    assert "code | sheet | note" in sheet_text(tmp_path / "new.xlsx", "AcceptedWarnings")
    assert "AcceptedWarnings | optional" in sheet_text(tmp_path / "new.xlsx", "Start")


def test_check_names_the_scenarios(tmp_path):
    source = save(tmp_path / "plan.xlsx", MODEL)
    assert json.loads(command("check", source, "--json").stdout)["scenarios"] == ["Base", "Dear"]
    assert "Scenarios: Base, Dear\n" in command("check", source).stdout


def test_every_warning_in_the_manual_can_be_accepted():
    table = (ROOT / "docs" / "problems.md").read_text(encoding="utf-8").split("## Codes")[1].split("\n## ")[0]
    rows = [line.split("|") for line in table.splitlines() if line.startswith("|") and "| Writing" not in line]
    milder_errors = {code for row in rows for code in re.findall(r"`([a-z0-9-]+)`¹", row[2])}
    warnings = {code for row in rows for code in re.findall(r"`([a-z0-9-]+)`", row[3])}
    assert set(WARNING_CODES) == warnings | milder_errors
