"""Finished runs on disk, so that an interrupted study picks up where it stopped.

A run is found by a hash of everything that went into it. The files are JSON, because a folder that is shared
must never be able to run code.
"""

import contextlib
import json
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import pandas as pd

from esm_xl.data.outcome import CapacityRange, Change, Conflict, Outcome
from esm_xl.data.problems import Cell, InputError, Problem, warning
from esm_xl.writing.files import try_folder, write_whole

_PLAIN = ("status", "objective", "lower_bound", "price_basis", "solver", "size", "seconds", "foresight")


class Store:
    """Nothing is ever deleted from it, so studies that share an output also share their runs."""

    def __init__(self, workbook: Path | None) -> None:
        self._folder = workbook.with_name(f"{workbook.stem}_runs") if workbook else None
        self.problems: list[Problem] = []
        """A warning, if runs could not be saved."""

    def load(self, key: str) -> Outcome | None:
        if self._folder:
            # A file that is missing or damaged just means solving again.
            with contextlib.suppress(OSError, ValueError, KeyError, TypeError):
                return _outcome(json.loads((self._folder / f"run-{key}.json").read_text(encoding="utf-8")))
        return None

    def save(self, key: str, outcome: Outcome) -> None:
        """A failure to save does not stop the study, whose outcomes are still in memory."""
        if not self._folder or outcome.status == "stopped":
            return
        text = json.dumps(_record(outcome))
        try:
            try_folder(self._folder, None)
            write_whole(self._folder / f"run-{key}.json", lambda draft: draft.write_text(text, encoding="utf-8"))
        except InputError as fault:
            message = f"Not every run was saved for next time. {fault}"
            self.problems = self.problems or [warning("runs-not-saved", None, message)]


def _record(outcome: Outcome) -> dict[str, Any]:
    record = {name: getattr(outcome, name) for name in _PLAIN}
    record["problems"] = [asdict(problem) for problem in outcome.problems]
    record["conflicts"] = [asdict(conflict) for conflict in outcome.conflicts]
    record["tables"] = {name: _typed_columns(table) for name, table in outcome.tables.items()}
    record["ranges"] = [asdict(capacity_range) for capacity_range in outcome.ranges]
    record["runs"] = {name: _record(run) for name, run in outcome.runs.items()}
    return record


def _typed_columns(table: pd.DataFrame) -> dict[str, tuple[str, list[object]]]:
    """Each column's type and values, with None where one is missing."""
    return {
        title: (str(column.dtype), column.to_numpy(object, na_value=None).tolist()) for title, column in table.items()
    }


def _outcome(record: dict[str, Any]) -> Outcome:
    return Outcome(
        **{name: record[name] for name in _PLAIN},
        problems=[Problem(**problem | {"related": _cells(problem["related"])}) for problem in record["problems"]],
        conflicts=[_conflict(conflict) for conflict in record["conflicts"]],
        tables={name: _table(columns) for name, columns in record["tables"].items()},
        ranges=[CapacityRange(**capacity_range) for capacity_range in record["ranges"]],
        runs={name: _outcome(run) for name, run in record["runs"].items()},
    )


def _conflict(record: dict[str, Any]) -> Conflict:
    remedies = tuple(tuple(map(_change, remedy)) for remedy in record["remedies"])
    return Conflict(record["headline"], remedies, record["advice"], _cells(record["cells"]))


def _change(record: dict[str, Any]) -> Change:
    return replace(Change(**record), cell=Cell(*record["cell"]))


def _cells(pairs: list[list[str]]) -> tuple[Cell, ...]:
    return tuple(Cell(*pair) for pair in pairs)


def _table(columns: dict[str, tuple[str, list[object]]]) -> pd.DataFrame:
    return pd.DataFrame({title: pd.Series(values, dtype=kind) for title, (kind, values) in columns.items()})
