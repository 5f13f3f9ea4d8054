"""The manual is true: its examples run, and its lists are whole."""

import re
import runpy
import subprocess
import sys

import openpyxl
import pytest

from esm_xl.data import limits
from esm_xl.model.rules import RULES
from tests.helpers import ROOT, cell, run, sheet_text

PAGES = [ROOT / "README.md", ROOT / "examples" / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def page(name):
    return (ROOT / "docs" / f"{name}.md").read_text(encoding="utf-8")


def python_blocks(name):
    blocks = re.findall(r"^( *)```python\n(.*?)```", page(name), re.DOTALL | re.MULTILINE)
    return [re.sub(f"(?m)^{indent}", "", code) for indent, code in blocks]


def type_in(path, name, table):
    """As a reader would: into the row that names the same things, or else the first empty one."""
    book = openpyxl.load_workbook(path)
    sheet = book[name]
    titles, _, *rows = ([cell(part.strip()) for part in line.split("|")[1:-1]] for line in table.splitlines())
    columns = [[header.value for header in sheet[5]].index(title) + 1 for title in titles]
    for row in rows:
        at = next(r for r in range(6, 99) if sheet.cell(r, columns[0]).value in (row[0], None))
        for column, value in zip(columns, row, strict=True):
            sheet.cell(at, column, value)
    book.save(path)


def test_the_tutorial(tmp_path):
    text, printed, current = page("tutorial"), [], None
    for command, name, table in re.findall(r"^esm-xl (.*)|^\*\*(\w+)\*\*.*\n\n((?:\|.*\n)+)", text, re.MULTILINE):
        if command:
            printed.append(run(*command.split(), cwd=tmp_path))
            current = tmp_path / command.split()[1]
        else:
            type_in(current, name, table)
    assert [done.returncode for done in printed] == [0, 0, 0, 0, 3]
    assert "0 errors, 0 warnings" in printed[2].stdout
    assert "59,682,857 USD" in printed[3].stdout and "59,682,857 USD" in text
    assert "Gas | 100 | 2030 | Island | Solar | 250" in sheet_text(
        tmp_path / "island_results_outdated.xlsx", "NewCapacity"
    )
    assert re.search('It answers "(.*?)"', text)[1] in printed[4].stdout


def test_the_python_example(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    exec(python_blocks("commands")[0], {})
    assert "Solar" in capsys.readouterr().out


def test_the_three_steps_add_a_whole_rule():
    declaration, rule, audit = python_blocks("development")
    script = [
        "from esm_xl.schema.parameters import *",
        f"declared = {declaration}PARAMETERS[declared.name] = declared",
        "from esm_xl.model.rules.capacity import *",
        "from esm_xl.results.audit.rules import *",
        rule,
        audit,
        "from tests.helpers import esm_xl, tables",
        "print(esm_xl.solve(tables(MaxTotalNewCapacity='value; 55')).problems[0])",
        "print(esm_xl.solve(tables(MaxTotalNewCapacity='value; 60')).tables['Checks']['rule'].tolist())",
    ]
    done = subprocess.run([sys.executable, "-c", "\n".join(script)], cwd=ROOT, capture_output=True, text=True)
    assert "Raise MaxTotalNewCapacity!A2 (Gas) from 55 to at least 60" in done.stdout, done.stderr
    assert "'MaxTotalNewCapacity'" in done.stdout


def test_the_reference_is_current():
    assert runpy.run_path(ROOT / "scripts" / "generate.py")["reference"]() == page("reference")


def test_every_rule_and_limit_is_in_the_manual():
    assert [name for name in RULES if name not in page("formulation")] == []
    assert [n for n in vars(limits).values() if type(n) is int and f"| {n:,} |" not in page("workbook")] == []


def test_the_problem_codes_are_those_of_the_source():
    source = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "esm_xl").rglob("*.py"))
    listed = set(re.findall(r"`([a-z0-9-]+)`", page("problems")))
    used = set(re.findall(r'"([a-z]+(?:-[a-z][a-z0-9]+)+)"', source)) - {"esm-xl", "encryption-data"}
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
