"""The manual is true: its examples run, and its lists are whole."""

import re
import runpy
import shutil

import openpyxl
import pytest

from esm_xl.data import limits
from esm_xl.model.rules import RULES
from tests.helpers import ROOT, SOLAR_AND_BATTERY, cell, run, save, settings, sheet_text

PAGES = [ROOT / "README.md", ROOT / "examples" / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
NO_CODES = {
    "esm-xl",
    "short-sighted",
    "xdg-open",
    "encryption-data",
    "line-through",
    "text-line-through-style",
    "text-properties",
}


def page(name):
    return (ROOT / "docs" / f"{name}.md").read_text(encoding="utf-8")


def python_blocks(name):
    blocks = re.findall(r"^( *)```python\n(.*?)```", page(name), re.DOTALL | re.MULTILINE)
    return [re.sub(f"(?m)^{indent}", "", code) for indent, code in blocks]


def type_in(path, name, table):
    """As a reader would. What the sheet has already, the page must show in the same place."""
    book = openpyxl.load_workbook(path)
    sheet = book[name]
    titles, _, *rows = ([cell(part.strip()) for part in line.split("|")[1:-1]] for line in table.splitlines())
    assert [header.value for header in sheet[5]][: len(titles)] == titles
    first = next((at for at in range(6, 99) if sheet.cell(at, 1).value == rows[0][0]), 6)
    for at, row in enumerate(rows, first):
        for column, value in enumerate(row, 1):
            assert sheet.cell(at, column).value in (value, None) or (titles[column - 1], value) == ("*", None)
            sheet.cell(at, column).value = value
    book.save(path)


def test_the_tutorial(tmp_path):
    text, printed, reports, current = page("tutorial"), [], [], None
    for command, name, table in re.findall(r"^esm-xl (.*)|^\*\*(\w+)\*\*.*\n\n((?:\|.*\n)+)", text, re.MULTILINE):
        if command:
            printed.append(run(*command.split(), cwd=tmp_path))
            current = tmp_path / command.split()[1]
            reports += [sheet_text(results, "Summary") for results in tmp_path.glob("island_results.xlsx")]
        else:
            type_in(current, name, table)
    assert [done.returncode for done in printed] == [0, 0, 0, 0, 3, 0]
    assert "0 errors, 0 warnings" in printed[2].stdout
    assert re.search('It answers "(.*?)"', text)[1] in printed[4].stdout
    years = sum(1.05**-year for year in range(25))
    for report, solar in zip(reports, (250, 150), strict=True):
        cost = 100 * 1_000_000 + solar * 750_000 + years * 80 * (876_000 - solar * 0.4 * 4380)
        average = f"{cost / years / 876_000:.0f} USD per MWh"
        assert f"{cost / 1e6:.0f} million USD" in text and average in text
        assert f"Total discounted cost | {int(cost)}" in report and average in report
    saving = years * 0.4 * 4380 * 80 - 750_000
    assert f"{saving / 1e6:.2f} million USD" in text
    assert f"| {int(saving)}" in sheet_text(tmp_path / "island_results.xlsx", "Analyst")


def test_the_python_example(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    names = {}
    for example in python_blocks("commands"):
        exec(example, names)
    assert "Solar" in capsys.readouterr().out
    built = names["capped"].tables["NewCapacity"].query("technology == 'Solar'")
    assert built["value"].sum() == pytest.approx(100)


def test_the_three_steps_add_a_whole_rule(tmp_path):
    declaration, rule, audit = python_blocks("development")
    package = shutil.copytree(ROOT / "esm_xl", tmp_path / "esm_xl")
    additions = {
        "schema/planning_parameters.py": f"PLANNING_PARAMETERS += ({declaration},)",
        "model/rules/capacity.py": rule,
        "results/audit/rules.py": audit,
    }
    for module, code in additions.items():
        with (package / module).open("a", encoding="utf-8") as source:
            source.write(code)
    # The battery must hold 150 MWh.
    for name, most in (("tight", 100), ("enough", 150)):
        limited = {"Settings": settings(FormatVersion=2), "MaxNewStorageCapacity": f"value; {most}"}
        save(tmp_path / f"{name}.xlsx", SOLAR_AND_BATTERY, limited)
    refused, solved = (run("solve", f"{name}.xlsx", cwd=tmp_path) for name in ("tight", "enough"))
    assert "Raise MaxNewStorageCapacity!A2 from 100 to at least 150 MWh" in refused.stdout, refused
    assert "MaxNewStorageCapacity" in sheet_text(tmp_path / "enough_results.xlsx", "Checks"), solved


def test_the_reference_is_current():
    assert runpy.run_path(ROOT / "scripts" / "generate.py")["reference"]() == page("reference")


def test_every_rule_and_limit_is_in_the_manual():
    assert [name for name in RULES if name not in page("formulation")] == []
    assert [n for n in vars(limits).values() if type(n) is int and f"| {n:,} |" not in page("workbook")] == []


def test_the_problem_codes_are_those_of_the_source():
    source = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "esm_xl").rglob("*.py"))
    listed = set(re.findall(r"`([a-z0-9-]+)`", page("problems")))
    used = set(re.findall(r'"([a-z]+(?:-[a-z][a-z0-9]+)+)"', source)) - NO_CODES
    assert used - listed == set() and {code for code in listed if f'"{code}"' not in source} == set()


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_links_lead_somewhere(path):
    for target in re.findall(r'(?:\]\(|src=")(?!http)([^)"]+)', path.read_text(encoding="utf-8")):
        file, _, anchor = target.partition("#")
        linked = path.parent / file if file else path
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", linked.read_text(encoding="utf-8"))
            assert anchor in [re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in headings], target
