"""What is no usable workbook, or too large, gets one clear line."""

import tracemalloc
import zipfile

import pytest

import esm_xl
from esm_xl.data import limits
from tests.file_formats import WRITERS, csv_folder, rewrite_parts
from tests.helpers import places, run, save, sheets, tables

ENCRYPTED = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600) + "EncryptedPackage".encode("utf-16-le")


def refusal(source):
    outcome = esm_xl.check(source)
    (problem,) = outcome.problems
    assert outcome.status == "invalid" and "\n" not in problem.message
    return problem.code


@pytest.mark.parametrize(
    ("content", "code"), [(b"", "file-empty"), (b"%PDF-1.7", "not-a-workbook"), (ENCRYPTED, "password")]
)
def test_what_is_no_workbook(tmp_path, content, code):
    (tmp_path / "plan.xlsx").write_bytes(content)
    assert refusal(tmp_path / "plan.xlsx") == code


@pytest.mark.parametrize("kind", WRITERS)
def test_a_truncated_file(tmp_path, kind):
    path = WRITERS[kind](tmp_path / f"plan.{kind}", sheets())
    path.write_bytes(path.read_bytes()[: path.stat().st_size // 2])
    assert refusal(path) == "damaged-file"


def test_an_empty_folder_and_a_workbook_of_something_else(tmp_path):
    assert refusal(tmp_path) == "not-a-workbook"
    assert refusal(WRITERS["xlsx"](tmp_path / "budget.xlsx", {"Budget": [["a", 1]]})) == "not-a-model"


def test_a_missing_file_is_one_line_on_the_terminal(tmp_path):
    done = run("solve", tmp_path / "plan.xlsx")
    assert (done.returncode, len(done.stdout.splitlines())) == (1, 1)
    assert "[file-missing]" in done.stdout


def test_a_file_that_unpacks_too_large(tmp_path):
    path = save(tmp_path / "plan.xlsx")
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive, archive.open("big", "w") as part:
        for _ in range(limits.UNPACKED_BYTES // 10**7):
            part.write(bytes(10**7))
    assert refusal(path) == "too-large"


@pytest.mark.parametrize("kind", [*WRITERS, "csv"])
def test_too_many_cells(tmp_path, monkeypatch, kind):
    monkeypatch.setattr(limits, "CELLS", 20)
    assert refusal(WRITERS.get(kind, csv_folder)(tmp_path / f"plan.{kind}", sheets())) == "too-large"


def test_a_stray_far_cell_is_named(tmp_path):
    far = '<row r="1000000"><c r="XFD1000000"><v>1</v></c></row></sheetData>'
    path = rewrite_parts(save(tmp_path / "plan.xlsx"), lambda _, text: text.replace("</sheetData>", far))
    assert (refusal(path), esm_xl.check(path).problems[0].cell) == ("too-large", "XFD1000000")


@pytest.mark.parametrize(("regions", "technologies", "hours"), [(500, 500, 8760), (300, 1, 2000), (3000, 1, 2)])
def test_a_few_rows_that_describe_a_huge_model_are_refused_before_its_arrays_exist(regions, technologies, hours):
    def listed(index, count):
        return [[index], *([f"{index} {n}"] for n in range(count))]

    model = tables(
        dict.fromkeys(["Demand", "InvestmentCost", "VariableCost", "MaxTradeCapacity"], "value; 1"),
        Regions=listed("region", regions),
        Technologies=listed("technology", technologies),
        Hours=listed("hour", hours),
        DemandProfile=None,
    )
    tracemalloc.start()
    try:
        assert refusal(model) == "too-large"
        assert tracemalloc.get_traced_memory()[1] < 1e8
    finally:
        tracemalloc.stop()


def test_an_empty_file_in_a_csv_folder_is_not_passed_over(tmp_path):
    for name, table in tables().items():
        table.to_csv(tmp_path / f"{name}.csv", index=False)
    (tmp_path / "MaxCapacity.csv").touch()
    assert places(tmp_path) == [("warning", "file-empty", "MaxCapacity", None)]
