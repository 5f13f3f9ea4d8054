"""Finished runs on disk, so that an interrupted study picks up where it stopped.

A run is found by a hash of everything that went into it. The files are JSON, because a folder that is handed round
must never be able to run code.
"""

import contextlib
import json
from collections.abc import Collection
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import pandas as pd

from esm_xl.data.outcome import Change, Conflict, Outcome
from esm_xl.data.problems import Cell, Problem
from esm_xl.writing.files import try_folder, write_whole

_PLAIN = ("status", "objective", "lower_bound", "price_basis", "solver", "size", "seconds")
_PATTERN = "run-*.json"


class Store:
    def __init__(self, workbook: Path | None) -> None:
        self._folder = workbook.with_name(f"{workbook.stem}_runs") if workbook else None

    def load(self, key: str) -> Outcome | None:
        if self._folder:
            # A file that is missing or damaged just means solving again.
            with contextlib.suppress(OSError, ValueError, KeyError, TypeError):
                return _outcome(json.loads((self._folder / f"run-{key}.json").read_text(encoding="utf-8")))
        return None

    def save(self, key: str, outcome: Outcome) -> None:
        if not self._folder or outcome.status == "stopped":
            return
        record = {name: getattr(outcome, name) for name in _PLAIN}
        record["problems"] = [asdict(problem) for problem in outcome.problems]
        record["conflicts"] = [asdict(conflict) for conflict in outcome.conflicts]
        record["tables"] = {
            name: {
                title: [str(column.dtype), column.astype(object).where(column.notna(), None).tolist()]
                for title, column in table.items()
            }
            for name, table in outcome.tables.items()
        }
        try_folder(self._folder, None)
        write_whole(
            self._folder / f"run-{key}.json", lambda path: path.write_text(json.dumps(record), encoding="utf-8")
        )

    def keep_only(self, keys: Collection[str]) -> None:
        for path in self._folder.glob(_PATTERN) if self._folder else ():
            if path.stem.removeprefix("run-") not in keys:
                with contextlib.suppress(OSError):
                    path.unlink()


def _outcome(record: dict[str, Any]) -> Outcome:
    def cells(pairs: list[list[str]]) -> tuple[Cell, ...]:
        return tuple(Cell(*pair) for pair in pairs)

    def remedy(changes: list[dict[str, Any]]) -> tuple[Change, ...]:
        return tuple(replace(Change(**change), cell=Cell(*change["cell"])) for change in changes)

    return Outcome(
        **{name: record[name] for name in _PLAIN},
        problems=[Problem(**problem | {"related": cells(problem["related"])}) for problem in record["problems"]],
        conflicts=[
            Conflict(c["headline"], tuple(map(remedy, c["remedies"])), c["advice"], cells(c["cells"]))
            for c in record["conflicts"]
        ],
        tables={
            name: pd.DataFrame({title: pd.Series(values, dtype=kind) for title, (kind, values) in columns.items()})
            for name, columns in record["tables"].items()
        },
    )
