"""Reads a whole input: sorts its sheets, finds their tables, and parses them in one number style."""

import os
from collections.abc import Mapping
from itertools import chain
from pathlib import Path

import pandas as pd

from esm_xl.data import names
from esm_xl.data.document import START_SHEET, Document, Table
from esm_xl.data.inputs import Member
from esm_xl.data.problems import Cell, InputError, Problem, error, has_errors, warning
from esm_xl.data.vocabulary import LISTS, SHEET_NAMES
from esm_xl.reading import tables
from esm_xl.reading.body import Body
from esm_xl.reading.files import read_grids
from esm_xl.reading.foreign import foreign_workbook
from esm_xl.reading.formats import frames
from esm_xl.reading.grid import Grid, Unreadable
from esm_xl.reading.hours import match_hours
from esm_xl.reading.layout import Expected
from esm_xl.reading.locating import locate_table
from esm_xl.reading.numbers import NumberStyle, readings
from esm_xl.reading.slips.thousands import thousands_as_decimals
from esm_xl.reading.values import CellParser
from esm_xl.schema import FORMAT_VERSION, PARAMETERS, SET_OF_INDEX
from esm_xl.schema.sets import FORMAT_2_SHEETS
from esm_xl.text.wording import quoted

Source = str | os.PathLike[str] | Mapping[str, pd.DataFrame]

_START_TITLE = "esm-xl"
_SETTINGS_COLUMNS = Expected(("setting", "value"), ("scenario",))


def read_document(source: Source) -> Document:
    """Raises InputError for a file that cannot be opened. Faults in cells are among the document's problems."""
    if isinstance(source, Mapping):
        return _Reader(frames.read(source), []).document("Model", None, None)
    path = Path(source)
    grids, problems, digest = read_grids(path)
    name = path.resolve().name if path.is_dir() else path.stem
    return _Reader(grids, problems).document(name, path, digest)


class _Reader:
    def __init__(self, grids: list[Grid], problems: list[Problem]) -> None:
        if foreign := foreign_workbook(grids):
            raise InputError([foreign])
        self._problems = problems
        self._damaged: set[str] = set()
        self._grids: dict[str, Grid] = {}
        self._own: dict[str, dict[tuple[int, int], object]] = {}
        self._bodies: dict[str, Body] = {}
        self._members: dict[str, dict[str, Member]] = {}
        self._later_sheets = FORMAT_2_SHEETS if _stated_format(grids) < 2 else frozenset()
        for grid in grids:
            self._sort(grid)

    def document(self, name: str, path: Path | None, digest: str | None) -> Document:
        if not self._grids:
            message = (
                "No sheet belongs to a model: there is no Settings, Years or Demand. Start from `esm-xl template`."
            )
            raise InputError([error("not-a-model", None, message)])
        self._locate("Settings", _SETTINGS_COLUMNS)
        for listed in LISTS.values():
            required = tuple(column.name for column in listed.columns if column.required)
            optional = tuple(column.name for column in listed.columns if not column.required)
            self._locate(listed.name, Expected((listed.index, *required), optional))
        for declared in PARAMETERS.values():
            usual_first = sorted(declared.indices, key=lambda index: index != declared.across)
            wide = {index: self._members_of(index) for index in usual_first}
            self._locate(declared.name, Expected(("value",), (*declared.indices, "scenario"), wide))

        evidence = (tables.number_texts(body, LISTS.get(n) or PARAMETERS.get(n)) for n, body in self._bodies.items())
        style = NumberStyle(dict.fromkeys(chain.from_iterable(evidence)))
        parsed = {name: self._parse(name, body, style) for name, body in self._bodies.items()}
        for sheet, problem in match_hours(parsed):
            self._report(sheet, [problem])
        return Document(name, parsed, path, digest, self._own, tuple(self._problems), frozenset(self._damaged))

    def _sort(self, grid: Grid) -> None:
        name = _declared_name(grid)
        if not grid.rows or (grid.name == START_SHEET and _START_TITLE in str(grid.rows[min(grid.rows)][-1])):
            return
        if name and name not in self._grids and name not in self._later_sheets:
            self._grids[name] = grid
            return
        filled = grid.filled().items()
        self._own[grid.name] = {at: str(cell) if isinstance(cell, Unreadable) else cell for at, cell in filled}
        own = "To keep it as your own, start its name with _."
        if name in self._later_sheets:
            message = f"The sheet is not read, as {name} needs format 2. Set FormatVersion to 2 on Settings. {own}"
            self._problems.append(warning("unknown-sheet", grid.name, message))
        elif name:
            message = f"This sheet and {quoted(self._grids[name].name)} both mean {name}. Keep one. {own}"
            self._report(name, [error("repeated-sheet", grid.name, message)])
        elif grid.name.lstrip().startswith("_"):
            return
        elif meant := names.near_miss(grid.name, [n for n in SHEET_NAMES.values() if n not in self._later_sheets]):
            message = f"Unknown sheet {quoted(grid.name)}. Did you mean '{meant}'? {own}"
            self._report(meant, [error("misspelt-sheet", grid.name, message)])
        else:
            self._problems.append(warning("unknown-sheet", grid.name, f"The sheet is not read. {own}"))

    def _locate(self, name: str, expected: Expected) -> None:
        if grid := self._grids.get(name):
            body, problems = locate_table(name, grid, expected)
            self._report(name, problems)
            if body:
                self._bodies[name] = body

    def _members_of(self, index: str) -> dict[str, Member]:
        listed = SET_OF_INDEX[index]
        if listed.name not in self._members:
            body = self._bodies.get(listed.name)
            cells = body.column(body.layout.columns[listed.index]) if body else []
            members = (names.member(cell, listed.index) for cell in cells if cell is not None)
            self._members[listed.name] = {names.key(member): member for member in members}
        return self._members[listed.name]

    def _parse(self, name: str, body: Body, style: NumberStyle) -> Table:
        hourly = name in PARAMETERS and "hour" in PARAMETERS[name].indices
        parser = CellParser(body.grid.name, style, hourly)
        if name in PARAMETERS:
            self._report(name, list(thousands_as_decimals(body, style, hourly)))
            table = tables.parameter_table(body, PARAMETERS[name], parser)
        elif name in LISTS:
            table = tables.set_table(body, LISTS[name], parser)
        else:
            table = tables.settings_table(body, parser)
        self._report(name, [*parser.problems(), *body.problems()])
        return table

    def _report(self, name: str, problems: list[Problem]) -> None:
        self._problems += problems
        if has_errors(problems):
            self._damaged.add(name)


def _stated_format(grids: list[Grid]) -> float:
    """A newer one is refused before anything else, since its sheets would be reported as mistakes."""
    grid = next((grid for grid in grids if grid.rows and _declared_name(grid) == "Settings"), None)
    body = locate_table("Settings", grid, _SETTINGS_COLUMNS)[0] if grid else None
    if body is None:
        return 1
    setting, value = body.layout.columns["setting"], body.layout.columns["value"]
    versions = []
    for name, cell, place in zip(body.column(setting), body.column(value), body.addresses(value), strict=True):
        if names.fold(name) == "formatversion" and (version := readings(str(cell)).point):
            if version > FORMAT_VERSION:
                message = (
                    f"The workbook is in format {names.member(cell, 'name')}, and this esm-xl reads up to format "
                    f"{FORMAT_VERSION}. Upgrade esm-xl."
                )
                raise InputError([error("newer-format", Cell(body.grid.name, place), message)])
            versions.append(version)
    return versions[0] if versions else 1


def _declared_name(grid: Grid) -> str | None:
    return None if grid.name.lstrip().startswith("_") else SHEET_NAMES.get(names.fold(grid.name))
