"""Writes what follows from the declarations: templates/template.xlsx and docs/reference.md.

python scripts/run.py python scripts/generate.py
"""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from esm_xl.data.inputs import unit_in_words
from esm_xl.data.vocabulary import LISTS
from esm_xl.schema import PARAMETERS, SETS, SETTINGS
from esm_xl.schema.declarations import Column, Parameter, SetSheet, Setting
from esm_xl.schema.results import RESULT_TABLES, ResultTable
from esm_xl.schema.topics import OPTIONAL_TOPICS, TOPICS, Topic
from esm_xl.writing.template import write_template

ROOT = Path(__file__).resolve().parent.parent

_LABELS = {name: declared.default for name, declared in SETTINGS.items()}
_OUTSIDE = {"flat": "flat", "default": "default", "never": "not interpolated"}
_FORMAT_2 = "²"
_INTRO = f"""\
# Reference

<!-- Written by scripts/generate.py from esm_xl/schema/. Change those, not this page. -->

Every topic, setting, set, parameter and result table. Units are shown with the default labels.
[The workbook](workbook.md) says how a sheet is read, and [the formulation](formulation.md) what each value does.

- {_FORMAT_2} marks what needs [format 2](workbook.md#format-2). All else is in format 1 too.
- "Sums" are the indices in which [`Total`](workbook.md#groups-and-total) limits the sum over all.
  For regions and technologies, a group limits the sum over its members. Both need format 2.
- "Outside" is what a series is before its first year and after its last, with `InterpolateYears`.
- A result table has an index in brackets only in a model that lists modes, or emissions.
"""


def reference() -> str:
    return "\n".join([_INTRO, *_sections()])


def _sections() -> Iterator[str]:
    yield _table("Topics", ["`template --with`", "Need", "Sheets"], map(_topic, OPTIONAL_TOPICS))
    yield _table("Settings", ["Setting", "Meaning", "Allowed", "Default"], map(_setting, SETTINGS.values()))
    records = [listed for listed in LISTS.values() if listed.name not in SETS]
    for title, sheets in (("Sets", SETS.values()), ("Sheets of records", records)):
        yield _table(title, ["Sheet", "Column", "Meaning", "Allowed"], (row for one in sheets for row in _listed(one)))
    header = ["Sheet", "Indices", "Meaning", "Unit", "Allowed", "Default", "Sums", "Outside"]
    for topic in Topic:
        if rows := [_parameter(declared) for declared in PARAMETERS.values() if declared.topic == topic]:
            yield _table(TOPICS[topic].title, header, rows)
    yield _table("Result tables", ["Sheet", "Indices", "Values", "Meaning"], map(_result, RESULT_TABLES.values()))


def _marked(text: str, since_2: bool) -> str:
    return text + _FORMAT_2 if since_2 else text


def _topic(topic: Topic) -> list[str]:
    about = TOPICS[topic]
    every_sheet: dict[str, SetSheet | Parameter] = {**LISTS, **PARAMETERS}
    sheets = [name for name, declared in every_sheet.items() if declared.topic == topic]
    base = [f"those of `{about.builds_on.value}`"] if about.builds_on else []
    return [f"`{topic.value}`", about.need, ", ".join([*sheets, *about.borrows, *base])]


def _setting(declared: Setting) -> list[str]:
    choices = " or ".join(_marked(choice, choice in declared.choices_since_2) for choice in declared.choices)
    default = declared.default_text or str(declared.default)
    return [
        _marked(declared.name, declared.since > 1),
        declared.help,
        str(declared.range or choices or "text"),
        default,
    ]


def _listed(declared: SetSheet) -> Iterator[list[str]]:
    name = _marked(declared.name, declared.since > 1) + ("" if declared.required else " (optional)")
    yield [name, f"`{declared.index}`", declared.help, str(declared.range or "")]
    yield from map(_column, declared.columns)


def _column(column: Column) -> list[str]:
    default = "" if column.default is None or column.name == "include" else f" Default: {column.default:g}."
    meaning = column.help + (" Required." if column.required else default)
    return ["", _marked(f"`{column.name}`", column.since > 1), meaning, str(column.range or ", ".join(column.choices))]


def _parameter(declared: Parameter) -> list[str]:
    indices = ", ".join(_marked(index, index in declared.indices_since_2) for index in declared.indices)
    about = [declared.help, unit_in_words(declared.unit, _LABELS), str(declared.range), declared.default_in_words]
    outside = _OUTSIDE[declared.interpolation] if "year" in declared.indices else ""
    return [_marked(declared.name, declared.since > 1), indices, *about, ", ".join(declared.sums), outside]


def _result(table: ResultTable) -> list[str]:
    always = table.indices_shown(lambda index: False)
    indices = ", ".join(index if index in always else f"({index})" for index in table.indices)
    values = ", ".join(_with_unit(name, unit) for name, unit in table.values.items())
    return [_marked(table.sheet, table.since > 1), indices, values, table.help]


def _with_unit(name: str, unit: str | None) -> str:
    return f"{name} ({unit_in_words(unit, _LABELS)})" if unit and unit != "tiny" else name


def _table(title: str, header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return f"## {title}\n\n" + "".join(f"| {' | '.join(line)} |\n" for line in lines)


if __name__ == "__main__":
    write_template(ROOT / "templates" / "template.xlsx")
    (ROOT / "docs" / "reference.md").write_text(reference(), encoding="utf-8", newline="\n")
