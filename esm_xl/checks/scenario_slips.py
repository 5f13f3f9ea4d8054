"""Entries in a scenario column that take a row out of Base, or leave it in, without the user meaning it."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from esm_xl.data import names
from esm_xl.data.document import EVERY, Document, Table
from esm_xl.data.problems import Problem, grouped, warning
from esm_xl.schema import BASE_SCENARIO, PARAMETERS
from esm_xl.schema.declarations import Parameter
from esm_xl.text.addresses import position
from esm_xl.text.wording import figure, quoted

_NUMBER = re.compile(r"[-+]?[\d.,]+(e[-+]?\d+)?")
_REMARK = re.compile(
    r"""[?"″〃] | ^'' | ^[-–—^.]+$ | https?: | :\s | (\S+\s+){5} | \bp+\.\s*\d | ^(do\.?|same|n/?a|ok|x)$
        | \b(see|source|ditto|idem|above|tb[cd]|todo|check(ed)?|assum(ed|ption)|estimated?|guess|approx|et\ al|
             according|from|incl|excl|updated|confirm(ed)?|placeholder)\b
        | [a-z][\s,(]+(19\d\d|20[01]\d|202[0-4])\)?$""",
    re.X,
)
"""Questions, ditto marks, sentences, the words of a working note, and citations with a year that is past."""

_TIME = ("year", "hour")


class Line(NamedTuple):
    """A row of the sheet that has a value. In the wide layout it stands for several rows of the table."""

    label: str
    scenario: str | None
    """As typed."""
    members: dict[str, str]
    """The matching keys in its index columns."""

    @property
    def in_base(self) -> bool:
        return self.scenario is None or names.key(self.scenario) == names.key(BASE_SCENARIO)

    def shares_series(self, other: "Line") -> bool:
        """Whether both are about the same thing, if in other years or hours."""
        pairs = ((key, other.members[index]) for index, key in self.members.items() if index not in _TIME)
        return all(mine == theirs or EVERY in (mine, theirs) for mine, theirs in pairs)

    def is_wider_than(self, other: "Line") -> bool:
        return any(key == EVERY != other.members[index] for index, key in self.members.items())


def scenario_slips(document: Document, listed: bool) -> Iterator[tuple[str, Problem]]:
    """Each problem with its table's name. Where the scenarios are `listed` on their sheet, other names are errors."""
    tables = [
        table
        for name, table in document.tables.items()
        if (name in PARAMETERS or name == "Settings") and "scenario" in table.rows and name not in document.damaged
        if table.rows["scenario"].notna().any()
    ]
    lines = {table.name: _lines(table) for table in tables}
    proven = {key for name, found in lines.items() if name in PARAMETERS for key in _changing_base(found)}
    for table in tables:
        problems = list(_values_under_scenario(table))
        if not listed:
            problems += _remarks(table, lines[table.name], proven)
        if table.name in PARAMETERS and not problems:
            problems += _left_empty(table, lines[table.name])
        yield from ((table.name, problem) for problem in problems)


def _lines(table: Table) -> list[Line]:
    indices = PARAMETERS[table.name].indices if table.name in PARAMETERS else ()
    down = [index for index in indices if index in table.columns]
    valued = table.rows[table.rows["value"].notna()]
    lines: dict[int, Line] = {}
    for label, scenario, *members in valued[["scenario", *down]].itertuples(name=None):
        if (row := position(label)[0]) not in lines:
            lines[row] = Line(label, scenario, dict(zip(down, map(names.key, members), strict=True)))
    return list(lines.values())


def _series(lines: list[Line]) -> list[Line]:
    """One line for each series, whatever its years and hours."""
    by_series = {
        (line.scenario, *(key for index, key in line.members.items() if index not in _TIME)): line for line in lines
    }
    return list(by_series.values())


def _changing_base(lines: list[Line]) -> set[str]:
    """The scenarios that give another value for something that Base has: they are surely meant as scenarios."""
    series = _series(lines)
    base_series = [line for line in series if line.in_base]
    changing = [line for line in series if not line.in_base and any(map(line.shares_series, base_series))]
    return {names.key(line.scenario) for line in changing}


def _values_under_scenario(table: Table) -> Iterator[Problem]:
    typed = table.rows["scenario"][table.rows["value"].isna()].dropna()
    numbers = [label for label, text in typed.items() if _NUMBER.fullmatch(text)]
    if numbers:
        message = f"The number {typed[numbers[0]]} stands under scenario, and its row has no value. Move it there."
        yield grouped(warning, "odd-scenario", table.cells(numbers, "scenario"), message)


def _remarks(table: Table, lines: list[Line], proven: set[str]) -> Iterator[Problem]:
    by_scenario: dict[str, list[Line]] = {}
    for line in lines:
        if not line.in_base:
            by_scenario.setdefault(names.key(line.scenario), []).append(line)
    declared = PARAMETERS.get(table.name)
    for key, found in by_scenario.items():
        leaves_a_gap = declared is not None and _describes_the_system(declared) and key not in proven
        if key == EVERY or not (leaves_a_gap or _NUMBER.fullmatch(key) or _REMARK.search(key)):
            continue
        message = (
            f"{quoted(found[0].scenario)} is read as the name of a scenario, so Base does not have this row. "
            f"{_fix(table, found[0])} If it is a scenario, list it on the Scenarios sheet."
        )
        yield grouped(warning, "odd-scenario", table.cells([line.label for line in found], "scenario"), message)


def _describes_the_system(declared: Parameter) -> bool:
    """Unlike a limit or a rule, which a scenario often adds to a Base that has none."""
    return (not declared.rule and not declared.range.unlimited) or declared.name.endswith("Life")


def _fix(table: Table, line: Line) -> str:
    text, value = str(line.scenario), table.rows["value"][line.label]
    follows_value = table.columns["scenario"] == position(line.label)[1] + 1
    if text.isdigit() and follows_value and isinstance(value, float) and value.is_integer():
        return f"If {value:.0f},{text} was split at its comma, type {value:.0f}.{text} as the value."
    if _NUMBER.fullmatch(text):
        return "If it is a value, move it to its column."
    return "If it is a remark, move it to a note column."


def _left_empty(table: Table, lines: list[Line]) -> Iterator[Problem]:
    """A scenario that is named in its first row only, as in a printed table."""
    typed = {(None if line.in_base else names.key(line.scenario), *line.members.values()) for line in lines}
    base_series = _series([line for line in lines if line.in_base])
    doubtful: list[tuple[Line, Line]] = []
    for above, line in pairwise(lines):
        if above.in_base or line.scenario is not None or line.is_wider_than(above):
            continue
        is_a_pair = (None, *above.members.values()) in typed
        if is_a_pair or (names.key(above.scenario), *line.members.values()) in typed:
            continue
        if line.shares_series(above) or not any(map(above.shares_series, base_series)):
            doubtful.append((above, line))
    if doubtful:
        above, line = doubtful[0]
        message = (
            f"The scenario is empty, so this row ({figure(table.rows['value'][line.label])}) belongs to Base, and not "
            f"to {quoted(above.scenario)} like the row above. Type the scenario in each of its rows, or Base here."
        )
        yield grouped(warning, "scenario-gap", table.cells([line.label for _, line in doubtful], "scenario"), message)
