"""The command line, and the Python API."""

import os
import sys

import pytest
from click.testing import CliRunner

import esm_xl
from esm_xl.cli import commands as cli
from tests.helpers import COMMAND, ROOT, column, run, run_json, save


@pytest.mark.parametrize(
    ("changes", "code", "status", "output"),
    [
        ({}, 0, "optimal", "plan_results.xlsx"),
        ({"Demand": "value; -1"}, 1, "invalid", None),
        ({"MaxCapacity": "value; 1"}, 3, "infeasible", "plan_no_solution.xlsx"),
        ({"VariableCost": "value; -100"}, 3, "unbounded", "plan_no_solution.xlsx"),
    ],
)
def test_json_and_exit_status(tmp_path, changes, code, status, output):
    found, printed = run_json("solve", save(tmp_path / "plan.xlsx", changes).name, cwd=tmp_path)
    assert (found, printed["status"], printed["output"]) == (code, status, output)
    assert printed["objective"] == (None if code else pytest.approx(4000))
    assert set(printed["seconds"]) >= {"read", "check", "build", "solve", "write"}
    assert list(printed["problems"][0]) == ["severity", "code", "sheet", "cell", "message"]


def test_piped_output_is_plain_and_survives_a_narrow_encoding(tmp_path):
    source = save(tmp_path / "plan.xlsx", Fuels="fuel; Power; 电", Technologies="technology; Gas; 风")
    done = run("solve", source, env=os.environ | {"PYTHONIOENCODING": "cp1252"})
    assert done.returncode == 0 and "\x1b" not in done.stdout + done.stderr
    assert done.stderr.split()[::2] == ["Reading", "Checking", "Building", "Solving", "Auditing", "Writing"]
    assert done.stdout.splitlines()[-1] == f"Written: {tmp_path / 'plan_results.xlsx'}"


@pytest.mark.skipif(os.name == "nt", reason="needs a pseudo-terminal")
def test_a_terminal_shows_progress(tmp_path):
    script = "import pty, sys; pty.spawn(sys.argv[1:])"
    arguments = [*COMMAND, "solve", save(tmp_path / "plan.xlsx")]
    done = run(*arguments, command=[sys.executable, "-c", script], input="", env=os.environ | {"TERM": "xterm"})
    assert "\x1b[" in done.stdout and "0:00:00" in done.stdout and "4,000 USD" in done.stdout


@pytest.mark.parametrize(
    "call",
    [
        "solve",
        "solve a.xlsx --gap 100",
        "solve a.xlsx --gap nan",
        "solve a.xlsx --time-limit 0",
        "template a.xlsx --example none",
        "template a.xlsx --example starter --from b.xlsx",
        "compare a.xlsx --jobs 2 --scheduler x",
        "sweep a.xlsx",
        "sweep a.xlsx --set DiscountRat=0.1",
        "sweep a.xlsx --set DiscountRate=5",
        "sweep a.xlsx --scale Demand[storage=x]=1,2",
        "sweep a.xlsx --scale Demand=1:2",
    ],
)
def test_a_wrong_call(call):
    done = CliRunner().invoke(cli.commands, call.split())
    assert done.exit_code == 2 and "Error: " in done.output


def test_a_fault_of_our_own_is_no_traceback(tmp_path, monkeypatch):
    monkeypatch.setattr("esm_xl.workflows.check.read_document", lambda source: 1 / 0)
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    done = CliRunner().invoke(cli.commands, ["check", "a.xlsx"])
    assert done.exit_code == 4 and "internal-error" in done.output and "Traceback" not in done.output
    assert "ZeroDivisionError" in next(tmp_path.iterdir()).read_text()


def test_help_lists_every_command():
    printed = run("--help").stdout
    assert [name for name in cli.commands.commands if f"\n  {name} " not in printed] == []


def test_tables_are_read_changed_and_solved_without_files(tmp_path):
    source = save(tmp_path / "plan.xlsx")
    model = esm_xl.read(source)
    model["VariableCost"].loc["B2", "value"] = 20
    outcome = esm_xl.solve(model)
    assert outcome.objective == pytest.approx(60 * 50 + 100 * 20) and column(outcome, "NewCapacity") == [60]
    assert list(tmp_path.iterdir()) == [source]
    with pytest.raises(esm_xl.InputError, match=r"none\.xlsx"):
        esm_xl.read(tmp_path / "none.xlsx")


def test_a_workbook_of_format_1_keeps_its_optimum():
    # The tutorial's model with the default SalvageMethod: 287,500,000 / 25 + 35,040,000.
    assert esm_xl.solve(ROOT / "tests" / "format_1.xlsx").objective == pytest.approx(46_540_000)
