"""Writes what follows from the declarations: templates/template.xlsx and docs/reference.md.

python scripts/run.py python scripts/generate.py
"""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from esm_xl.data.inputs import unit_in_words
from esm_xl.schema import PARAMETERS, SETS, SETTINGS
from esm_xl.schema.declarations import Parameter, Setting, Topic
from esm_xl.schema.results import RESULT_TABLES
from esm_xl.schema.sets import SCENARIOS
from esm_xl.writing.template import write_template

ROOT = Path(__file__).resolve().parent.parent

_LABELS = {name: declared.default for name, declared in SETTINGS.items()}
_OUTSIDE = {"flat": "flat", "default": "default", "never": "not interpolated"}
_INTRO = """\
# Reference

<!-- Written by scripts/generate.py from esm_xl/schema/. Change those, not this page. -->

Every setting, set, parameter and result table. Units are shown with the default labels.
[The workbook](workbook.md) says how a sheet is read, and [the formulation](formulation.md) what each value does.
"Outside" is what a series is before its first year and after its last, with `InterpolateYears`.
"""


def reference() -> str:
    return "\n".join([_INTRO, *_sections()])


def _sections() -> Iterator[str]:
    yield _table("Settings", ["Setting", "Meaning", "Allowed", "Default"], map(_setting, SETTINGS.values()))
    sets = []
    for listed in (*SETS.values(), SCENARIOS):
        sets.append([listed.name + ("" if listed.required else " (optional)"), f"`{listed.index}`", listed.help])
        for column in listed.columns:
            default = "" if column.default is None or column.name == "include" else f" Default: {column.default:g}."
            sets.append(["", f"`{column.name}`", column.help + default])
    yield _table("Sets", ["Sheet", "Column", "Meaning"], sets)
    for topic in Topic:
        if rows := [_parameter(declared) for declared in PARAMETERS.values() if declared.topic == topic]:
            yield _table(topic.value, ["Sheet", "Indices", "Meaning", "Unit", "Allowed", "Default", "Outside"], rows)
    results = (
        [table.sheet, ", ".join(table.indices), ", ".join(_column(*pair) for pair in table.values.items()), table.help]
        for table in RESULT_TABLES.values()
    )
    yield _table("Result tables", ["Sheet", "Indices", "Values", "Meaning"], results)


def _setting(declared: Setting) -> list[str]:
    allowed = str(declared.range or " or ".join(declared.choices) or "text")
    return [declared.name, declared.help, allowed, declared.default_text or str(declared.default)]


def _parameter(declared: Parameter) -> list[str]:
    outside = _OUTSIDE[declared.interpolation] if "year" in declared.indices else ""
    about = [declared.help, unit_in_words(declared.unit, _LABELS), str(declared.range), declared.default_in_words]
    return [declared.name, ", ".join(declared.indices), *about, outside]


def _column(name: str, unit: str | None) -> str:
    return f"{name} ({unit_in_words(unit, _LABELS)})" if unit and unit != "tiny" else name


def _table(title: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return f"## {title}\n\n" + "".join(f"| {' | '.join(line)} |\n" for line in lines)


if __name__ == "__main__":
    write_template(ROOT / "templates" / "template.xlsx")
    (ROOT / "docs" / "reference.md").write_text(reference(), encoding="utf-8", newline="\n")
