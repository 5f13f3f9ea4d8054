"""What was read: the user's tables, in the long layout, each value still tied to its cell."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import pandas as pd

from esm_xl.data.problems import Cell, Problem
from esm_xl.schema import FORMAT_VERSION
from esm_xl.text.addresses import address, position

START_SHEET = "Start"
"""The template's instructions, which hold no data."""

EVERY = "*"


@dataclass(frozen=True)
class Table:
    """One sheet of settings, of a set, of a parameter or of scenarios.

    `rows` is indexed by the address of each row's value cell (for a set, its member's cell). A parameter's columns are
    the indices that the sheet has (`*` for all members), `value` (a float; NaN where not given), `scenario` if the
    sheet has one, and the user's own columns. Rows for switched-off or unknown members and every scenario are kept.
    """

    name: str
    """As declared."""
    sheet: str
    """As spelt in the file."""
    rows: pd.DataFrame
    header_row: int
    columns: dict[str, int]
    """Where each column of `rows` stands in the sheet. The index that runs across the top is not among them."""
    own_columns: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    """The user's text outside the table, such as titles above the header."""

    def cell(self, label: str, column: str | None = None) -> Cell:
        """The cell of a row's value, or of another of its columns."""
        row, value_column = position(label)
        if column in self.columns:
            return Cell(self.sheet, address(row, self.columns[column]))
        if column is None or column == "value":
            return Cell(self.sheet, label)
        return Cell(self.sheet, address(self.header_row, value_column))

    def cells(self, labels: Iterable[str], column: str | None = None) -> list[Cell]:
        return [self.cell(label, column) for label in labels]


@dataclass(frozen=True)
class Document:
    """A whole workbook, CSV folder or set of pandas tables."""

    name: str
    tables: dict[str, Table]
    path: Path | None = None
    sha256: str | None = None
    own_sheets: dict[str, dict[tuple[int, int], object]] = field(default_factory=dict)
    """Sheets that are not part of the model: their values by zero-based row and column."""
    problems: tuple[Problem, ...] = ()
    """What reading found."""
    damaged: frozenset[str] = frozenset()
    """The tables that could not be read whole. Checks that build on them would only repeat the cause."""

    @cached_property
    def format_version(self) -> int:
        """As stated on Settings; 1 where none is."""
        table = self.tables.get("Settings")
        stated = table.rows["value"][table.rows["setting"] == "FormatVersion"].dropna() if table else ()
        return next((int(version) for version in stated if 1 <= version <= FORMAT_VERSION), 1)


@dataclass(frozen=True)
class Remarks:
    """What a workbook holds beside its values. Only converting it needs these."""

    comments: dict[Cell, str] = field(default_factory=dict)
    formulas: dict[Cell, str] = field(default_factory=dict)

    def as_sheets(self, document: Document) -> dict[str, dict[tuple[int, int], object]]:
        """As lists on sheets of the user's own, for where they cannot stay in their cells."""
        sheets: dict[str, dict[tuple[int, int], object]] = {}
        for kind, texts in (("comment", self.comments), ("formula", self.formulas)):
            rows = [("sheet", f"cell in {document.name}", kind), *((*cell, text) for cell, text in texts.items())]
            name = f"_{kind.capitalize()}s"
            while name in document.own_sheets:
                name += "_"
            if texts:
                sheets[name] = {(r, c): value for r, row in enumerate(rows) for c, value in enumerate(row)}
        return sheets
