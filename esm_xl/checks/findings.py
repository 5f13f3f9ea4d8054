"""Gathers the problems of a document's tables, and remembers which tables they spoil."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

import numpy as np
import pandas as pd

from esm_xl.checks.schemas import failures, range_advice, schema_for
from esm_xl.data import names
from esm_xl.data.document import Table
from esm_xl.data.problems import Cell, Problem, error, grouped, warning
from esm_xl.schema import SET_OF_INDEX
from esm_xl.schema.declarations import Range
from esm_xl.text.wording import listing, quoted

_NAMES_TOLD_APART = 5


class Findings:
    def __init__(self, problems: Iterable[Problem] = (), damaged: Iterable[str] = ()) -> None:
        self.problems = list(problems)
        self.damaged = set(damaged)
        self.ignore_unknown_names = False
        self._ignored: set[tuple[str, str]] = set()

    def copy(self) -> "Findings":
        twin = Findings(self.problems, self.damaged)
        twin.ignore_unknown_names, twin._ignored = self.ignore_unknown_names, set(self._ignored)
        return twin

    def add(self, table: str, *problems: Problem) -> None:
        self.problems += problems
        if any(problem.severity == "error" for problem in problems):
            self.damaged.add(table)

    def validate(
        self,
        table: Table,
        frame: pd.DataFrame,
        ranges: Mapping[str, Range],
        members: Mapping[str, Mapping[str, object]],
    ) -> np.ndarray:
        """Run Pandera on `frame`, some of the table's rows with names as matching keys. Returns which rows pass."""
        passed = np.ones(len(frame), dtype=bool)
        if frame.empty:
            return passed
        for column, labels in failures(schema_for(ranges, members), frame):
            passed &= ~frame.index.isin(labels)
            if column in ranges:
                self._out_of_range(table, column, frame.loc[labels, column], ranges[column])
            else:
                self.unknown_names(table, column, labels, list(members[column].values()))
        return passed

    def unknown_names(self, table: Table, index: str, labels: Sequence[str], known: Sequence[object]) -> None:
        listed = SET_OF_INDEX[index].name
        if listed in self.damaged:
            self.damaged.add(table.name)
            return
        cells: dict[str, list[Cell]] = defaultdict(list)
        for label, name in table.rows.loc[list(labels), index].items():
            cells[str(name)].append(table.cell(label, index))
        if len(cells) > _NAMES_TOLD_APART and (index in ("hour", "year") or not self.ignore_unknown_names):
            cells = {listing([quoted(name) for name in cells], 3): [cell for found in cells.values() for cell in found]}
            verb, hints = "are", dict.fromkeys(cells, "")
        else:
            cells = {quoted(name): found for name, found in cells.items()}
            verb, hints = "is", {name: _hint(name[1:-1], index, known) for name in cells}
        for name, found in cells.items():
            fact = f"{name} {verb} not on the {listed} sheet"
            if not self.ignore_unknown_names:
                fix = f"Correct the name, or add it to {listed}."
                self.add(table.name, grouped(error, "unknown-name", found, f"{fact}.{hints[name]} {fix}"))
            elif (listed, names.key(name)) not in self._ignored:
                self._ignored.add((listed, names.key(name)))
                message = f"{fact}, so rows that name it are skipped (UnknownNames is ignore).{hints[name]}"
                self.add(table.name, warning("unknown-name", found[0], message, found[1:]))

    def _out_of_range(self, table: Table, column: str, values: pd.Series, allowed: Range) -> None:
        name = table.name if column == "value" else column
        for _, same_side in values.groupby(values.to_numpy() <= allowed.low):
            cells = table.cells(same_side.index, column) if table.name != "Settings" else table.cells(same_side.index)
            message = range_advice(name, float(same_side.iloc[0]), allowed)
            self.add(table.name, grouped(error, "out-of-range", cells, message))


def keys_of(column: pd.Series) -> np.ndarray:
    """Each name's matching key; None for an empty cell."""
    codes, distinct = pd.factorize(column.to_numpy())
    return np.array([*map(names.key, distinct), None], dtype=object)[codes]


def _hint(name: str, index: str, known: Sequence[object]) -> str:
    if index == "year" and name.isdigit():
        return " To give values between planning years, set InterpolateYears to yes."
    meant = None if name.isdigit() else names.nearest(name, known)
    return f" Did you mean {quoted(meant)}?" if meant else ""
