"""Gathers the problems of a document's tables, and remembers which tables they spoil."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence

import numpy as np
import pandas as pd

from esm_xl.checks.schemas import TableRules, failures, range_advice
from esm_xl.checks.series_stamps import why_unknown
from esm_xl.data import names
from esm_xl.data.document import EVERY, Table
from esm_xl.data.numpy_types import Ints
from esm_xl.data.problems import Cell, Problem, error, grouped, warning
from esm_xl.schema import FORMAT_VERSION, PARAMETERS, SET_OF_INDEX
from esm_xl.schema.declarations import Range
from esm_xl.schema.records import GROUPS
from esm_xl.text.wording import listing, quoted

_NAMES_TOLD_APART = 5


class Findings:
    def __init__(self, problems: Iterable[Problem] = (), damaged: Iterable[str] = ()) -> None:
        self.problems = list(problems)
        self.damaged = set(damaged)
        self.ignore_unknown_names = False
        self.groups: Mapping[str, Collection[str]] = {}
        """By index, the matching keys of its groups. In format 1, Total is among them without being allowed."""
        self.version = FORMAT_VERSION
        self._ignored: set[tuple[str, str]] = set()

    def copy(self) -> "Findings":
        twin = Findings(self.problems, self.damaged)
        twin.ignore_unknown_names, twin._ignored = self.ignore_unknown_names, set(self._ignored)
        twin.groups, twin.version = self.groups, self.version
        return twin

    def add(self, table: str, *problems: Problem) -> None:
        self.problems += problems
        if any(problem.severity == "error" for problem in problems):
            self.damaged.add(table)

    def validate(self, table: Table, frame: pd.DataFrame, rules: TableRules) -> np.ndarray:
        """Run the sheet's Pandera schema on `frame`, some of the table's rows. Returns which of them pass."""
        passed = np.ones(len(frame), dtype=bool)
        if frame.empty:
            return passed
        for column, labels in failures(rules.schema(), frame):
            passed &= ~frame.index.isin(labels)
            if column in rules.ranges:
                self._out_of_range(table, column, frame.loc[labels, column], rules.ranges[column])
            elif column in rules.choices:
                self._no_choice(table, column, labels, rules.choices[column])
            else:
                known = [member for member in rules.members[column].values() if member != EVERY]
                self.unknown_names(table, column, labels, known)
        return passed

    def unknown_names(self, table: Table, index: str, labels: Sequence[str], known: Sequence[object]) -> None:
        listed = SET_OF_INDEX[index.removeprefix("home_")].name
        if listed in self.damaged or (
            index in ("region", "technology") and GROUPS.name in self.damaged and table.name != GROUPS.name
        ):
            self.damaged.add(table.name)
            return
        cells: dict[str, list[Cell]] = defaultdict(list)
        for label, name in table.rows.loc[list(labels), index].items():
            cells[str(name)].append(table.cell(label, index))
        groups = () if self.ignore_unknown_names and self.version < GROUPS.since else self.groups.get(index, ())
        for name in [name for name in cells if names.key(name) in groups]:
            self.add(
                table.name, grouped(error, "unknown-name", cells.pop(name), self._no_place_for(name, index, table))
            )
        series = [hour for hour in table.rows[index].dropna().unique() if hour != EVERY] if index == "hour" else []
        cause = why_unknown(series, known) if series else None
        too_many = len(cells) > _NAMES_TOLD_APART and (index in ("hour", "year") or not self.ignore_unknown_names)
        if too_many or (cause and len(cells) > 1):
            subject = f"{listing([quoted(name) for name in cells], 3)} are"
            self._unknown(table, listed, subject, [cell for found in cells.values() for cell in found], "", cause)
            return
        for name, found in cells.items():
            self._unknown(table, listed, f"{quoted(name)} is", found, _hint(name, index, known), cause)

    def _unknown(
        self, table: Table, listed: str, subject: str, cells: list[Cell], hint: str, cause: str | None
    ) -> None:
        """`cause` says what is wrong and what to do, where more is known than the `hint` at another name."""
        fact = f"{subject} not on the {listed} sheet"
        if not self.ignore_unknown_names:
            advice = f" {cause}" if cause else f"{hint} Correct the name, or add it to {listed}."
            self.add(table.name, grouped(error, "unknown-name", cells, f"{fact}.{advice}"))
        elif (listed, names.key(subject)) not in self._ignored:
            self._ignored.add((listed, names.key(subject)))
            advice = f" {cause}" if cause else hint
            message = f"{fact}, so rows that name it are skipped (UnknownNames is ignore).{advice}"
            self.add(table.name, warning("unknown-name", cells[0], message, cells[1:]))

    def _no_place_for(self, group: str, index: str, table: Table) -> str:
        if table.name in PARAMETERS and index in PARAMETERS[table.name].sums:
            return f"{quoted(group)} is no {index}. To limit the sum over all, set FormatVersion to 2 on Settings."
        return (
            f"{quoted(group)} is no {index}, and this sheet takes no sum over several. Give each {index} a row, or "
            "type * for each of them; if the row only adds up the others, remove it."
        )

    def _no_choice(self, table: Table, column: str, labels: Sequence[str], choices: Sequence[str]) -> None:
        found = table.rows[column][labels[0]]
        hint = _hint(str(found), column, choices)
        message = f"Found {quoted(found)}, but {column} must be {listing(choices, 9, last='or')}.{hint}"
        self.add(table.name, grouped(error, "bad-choice", table.cells(labels, column), message))

    def _out_of_range(self, table: Table, column: str, values: pd.Series, allowed: Range) -> None:
        name = table.name if column == "value" else column
        for _, same_side in values.groupby(values.to_numpy(float) <= allowed.low):
            cells = table.cells(same_side.index, column)
            message = range_advice(name, float(same_side.iloc[0]), allowed)
            self.add(table.name, grouped(error, "out-of-range", cells, message))


def keys_of(column: pd.Series) -> np.ndarray:
    """Each name's matching key; None for an empty cell."""
    codes, distinct = pd.factorize(column.to_numpy(dtype=object))
    return np.array([*map(names.key, distinct), None], dtype=object)[codes]


def places_of(column: pd.Series, known: Iterable[str]) -> Ints:
    """Each name's place among these matching keys; -1 for any other, and for an empty cell."""
    place_of = {key: place for place, key in enumerate(known)}
    codes, distinct = pd.factorize(column.to_numpy(dtype=object))
    return np.array([*(place_of.get(names.key(name), -1) for name in distinct), -1])[codes]


def _hint(name: str, index: str, known: Sequence[object]) -> str:
    if index == "year" and name.isdigit():
        return " To give values between planning years, set InterpolateYears to yes."
    meant = None if name.isdigit() else names.nearest(name, known)
    return f" Did you mean {quoted(meant)}?" if meant else ""
