"""What becomes of a file that is in the way, and of results that cannot be put in their place."""

import errno
import os
import shutil
import zipfile
from copy import deepcopy
from pathlib import Path

import openpyxl
import pytest

import esm_xl
from esm_xl.data.outcome import Outcome
from esm_xl.reading import read_document
from esm_xl.workflows.convert import run_export, run_template
from esm_xl.workflows.progress import Progress
from esm_xl.writing import book, csv_model, renaming, result_tables
from esm_xl.writing.report.delivery import Delivery
from tests.file_formats import rewrite_parts
from tests.helpers import inputs_of, save, sheet_text, tables

ABOUT_FILES = ("output-kept", "output-renamed", "results-outdated", "cannot-write")


@pytest.fixture(autouse=True)
def no_waiting(monkeypatch):
    monkeypatch.setattr(renaming, "_PAUSES", (0, 0, 0))


@pytest.fixture(scope="module")
def deliver(plan):
    """Writes the files of a solve, which is done once."""
    document, inputs, solved = read_document(tables()), inputs_of(tables()), plan(tables())

    def write(workbook=None, csv=None, with_plan=True):
        outcome = deepcopy(solved) if with_plan else Outcome("stopped")
        delivery = Delivery(workbook, csv, None)
        delivery.try_paths()
        delivery.deliver(document, inputs, outcome)
        return outcome

    return write


def told(outcome):
    return [problem.code for problem in outcome.problems if problem.code in ABOUT_FILES]


def names(folder):
    return sorted(path.name for path in folder.iterdir())


def add_a_note(path):
    workbook = openpyxl.load_workbook(path)
    workbook.worksheets[0]["K1"] = "Shown to the minister"
    workbook.save(path)
    return path


def refuse_renames(monkeypatch, times):
    left, replace = iter(range(times)), Path.replace

    def held(path, target):
        if next(left, None) is not None:
            raise PermissionError(errno.EACCES, "In use by another process")
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", held)


IN_THE_WAY = {
    "a model": lambda path, deliver: save(path),
    "a template": lambda path, deliver: run_template(Progress(), path),
    "an annotated copy": lambda path, deliver: esm_xl.check(save(path.with_stem("other")), annotate=path),
    "no workbook": lambda path, deliver: path.write_text("Minutes"),
    "results with a note": lambda path, deliver: add_a_note(deliver(path).output),
    "results with a part changed": lambda path, deliver: rewrite_parts(
        deliver(path).output, lambda _, text: text.replace("Gas", "Gas (old)")
    ),
}


@pytest.mark.parametrize("kind", IN_THE_WAY)
def test_what_is_not_our_untouched_results_is_kept_under_another_name(tmp_path, deliver, kind):
    path = tmp_path / "out.xlsx"
    IN_THE_WAY[kind](path, deliver)
    before = path.read_bytes()
    outcome = deliver(path)
    assert (outcome.output, told(outcome)) == (path, ["output-kept"])
    assert "out_kept.xlsx" in outcome.problems[-1].message and (tmp_path / "out_kept.xlsx").read_bytes() == before


def test_our_own_results_are_replaced_in_silence(tmp_path, deliver):
    deliver(tmp_path / "out.xlsx", tmp_path)
    before = names(tmp_path)
    assert told(deliver(tmp_path / "out.xlsx", tmp_path)) == [] and names(tmp_path) == before


def test_results_of_the_first_release_are_ours_until_they_are_edited(tmp_path, deliver, monkeypatch):
    def as_released(path):
        with monkeypatch.context() as patch:
            patch.setattr(book, "__version__", "0.1.0")
            with book.new_book(path, "Plan") as old:
                old.sheet("Summary")
        return path

    assert told(deliver(as_released(tmp_path / "one.xlsx"))) == []
    assert told(deliver(add_a_note(as_released(tmp_path / "two.xlsx")))) == ["output-kept"]


def test_a_change_that_leaves_the_seal_is_seen(tmp_path, deliver):
    with zipfile.ZipFile(deliver(tmp_path / "out.xlsx").output, "a") as archive:
        archive.writestr("xl/media/logo.png", "picture")
    assert told(deliver(tmp_path / "out.xlsx")) == ["output-kept"]


def test_csv_files_of_the_user_and_edited_ones_are_kept(tmp_path, deliver):
    own = "\ufeffyear,region,fuel,hour,value\r\n2024,North,Power,1,55\r\n".encode()
    (tmp_path / "Prices.csv").write_bytes(own)
    assert told(deliver(csv=tmp_path)) == ["output-kept"] and (tmp_path / "Prices_kept.csv").read_bytes() == own
    edited = (tmp_path / "NewCapacity.csv").read_bytes().replace(b"60", b"65")
    (tmp_path / "NewCapacity.csv").write_bytes(edited)
    assert told(deliver(csv=tmp_path)) == ["output-kept"] and (tmp_path / "NewCapacity_kept.csv").read_bytes() == edited


def test_a_long_table_is_ours_only_if_its_workbook_names_it(tmp_path, deliver, monkeypatch):
    (tmp_path / "out_Prices.csv").write_text("Mine")
    assert told(deliver(tmp_path / "out.xlsx")) == [] and (tmp_path / "out_Prices.csv").read_text() == "Mine"
    monkeypatch.setattr(book, "MOST_ROWS", 2)
    assert told(deliver(tmp_path / "out.xlsx")) == ["output-kept"]
    assert told(deliver(tmp_path / "out.xlsx")) == []


def test_with_no_plan_only_results_are_called_outdated(tmp_path, deliver):
    save(tmp_path / "model.xlsx")
    (tmp_path / "Costs.csv").write_text("Mine")
    assert told(deliver(tmp_path / "model.xlsx", tmp_path, with_plan=False)) == []
    assert names(tmp_path) == ["Costs.csv", "model.xlsx"]
    add_a_note(deliver(tmp_path / "out.xlsx", tmp_path / "csv").output)
    assert told(deliver(tmp_path / "out.xlsx", tmp_path / "csv", with_plan=False)) == ["results-outdated"] * 2
    assert "minister" in sheet_text(tmp_path / "out_outdated.xlsx", "Summary")
    assert all(name.endswith("_outdated.csv") for name in names(tmp_path / "csv"))


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
def test_an_exported_program_is_replaced_unless_it_was_edited(tmp_path, suffix):
    source, path = save(tmp_path / "plan.xlsx"), tmp_path / f"plan{suffix}"
    assert [told(run_export(Progress(), source, path)) for _ in range(2)] == [[], []]
    sealed = path.read_bytes()
    path.write_bytes(b"".join(sealed.splitlines(keepends=True)[:-1]))  # As the first release wrote it.
    assert told(run_export(Progress(), source, path)) == []
    path.write_bytes(sealed.replace(b"Balance", b"MyRule"))
    assert told(run_export(Progress(), source, path)) == ["output-kept"]


@pytest.mark.parametrize("refusals", [2, 1000])
def test_a_rename_that_is_held_up_still_ends_in_the_right_place(tmp_path, deliver, monkeypatch, refusals):
    refuse_renames(monkeypatch, refusals)
    outcome = deliver(tmp_path / "out.xlsx")
    assert (told(outcome), names(tmp_path)) == ([], ["out.xlsx"]) and "Gas" in sheet_text(outcome.output, "Costs")


def test_earlier_results_that_are_held_for_a_moment_are_replaced(tmp_path, deliver, monkeypatch):
    deliver(tmp_path / "out.xlsx")
    refuse_renames(monkeypatch, 2)
    assert (told(deliver(tmp_path / "out.xlsx")), names(tmp_path)) == ([], ["out.xlsx"])


def test_results_whose_folder_has_gone_are_rescued(tmp_path, deliver, monkeypatch):
    (share := tmp_path / "share").mkdir()
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    monkeypatch.setattr(Delivery, "try_paths", lambda _: shutil.rmtree(share))
    outcome = deliver(share / "out.xlsx")
    assert (outcome.status, told(outcome)) == ("invalid", ["cannot-write"])
    assert str(outcome.output) in outcome.problems[0].message and "Optimal" in sheet_text(outcome.output, "Summary")


def test_result_tables_that_fail_half_way_leave_the_earlier_ones_and_the_workbook(tmp_path, deliver, monkeypatch):
    def fill_the_disk(path, table):
        if "hour" in table:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        path.write_text("New")

    deliver(csv=tmp_path / "csv")
    before = {path: path.read_bytes() for path in (tmp_path / "csv").iterdir()}
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    monkeypatch.setattr(result_tables, "write_table_csv", fill_the_disk)
    outcome = deliver(tmp_path / "out.xlsx", tmp_path / "csv")
    assert (outcome.status, outcome.output) == ("invalid", tmp_path / "out.xlsx")
    assert {path: path.read_bytes() for path in (tmp_path / "csv").iterdir()} == before


@pytest.mark.parametrize("step", ["writing", "renaming"])
def test_a_csv_export_that_fails_half_way_leaves_nothing(tmp_path, monkeypatch, step):
    owner, name = (csv_model, "write_rows_csv") if step == "writing" else (Path, "replace")
    works = getattr(owner, name)

    def fail_at_the_limit(path, other):
        if path.stem == "AnnualEmissionLimit":
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        return works(path, other)

    source = save(tmp_path / "plan.xlsx", AnnualEmissionLimit="value; 5")
    monkeypatch.setattr(owner, name, fail_at_the_limit)
    assert told(run_export(Progress(), source, tmp_path / "csv")) == ["cannot-write"]
    assert names(tmp_path) == ["plan.xlsx"]


def test_own_sheets_whose_file_names_would_be_the_same_are_both_exported(tmp_path):
    run_export(Progress(), save(tmp_path / "plan.xlsx", {"_a|b": "One", "_a<b": "Two"}), tmp_path / "csv")
    assert {path.read_text("utf-8-sig") for path in (tmp_path / "csv").glob("_a*")} == {"One\n", "Two\n"}
