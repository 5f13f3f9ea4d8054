"""Makes tables of the cells under a header."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from esm_xl.data import names
from esm_xl.data.document import Table
from esm_xl.data.vocabulary import OPTIONAL_INDICES
from esm_xl.reading.body import Body
from esm_xl.reading.grid import Unreadable
from esm_xl.reading.values import CellParser
from esm_xl.schema import SETTINGS
from esm_xl.schema.declarations import Parameter, SetSheet
from esm_xl.text.wording import listing, quoted

_SETTING_NAMES = {names.fold(name): name for name in SETTINGS}
_SWITCHES = {"true": "yes", "1": "yes", "y": "yes", "false": "no", "0": "no", "n": "no"}

Columns = dict[str, Sequence[object] | np.ndarray]


def number_texts(body: Body, declared: Parameter | SetSheet | None) -> Iterator[str]:
    """The texts that stand where numbers belong: the evidence for the workbook's decimal mark."""
    columns = body.layout.columns
    if isinstance(declared, SetSheet):
        return body.texts(columns[c.name] for c in declared.columns if c.range and c.name in columns)
    if declared:
        return body.texts(body.layout.value_columns)
    pairs = zip(body.column(columns["setting"]), body.column(columns["value"]), strict=True)
    numeric = {spelling for spelling, name in _SETTING_NAMES.items() if SETTINGS[name].range}
    return (cell for name, cell in pairs if isinstance(cell, str) and names.fold(name) in numeric)


def parameter_table(body: Body, declared: Parameter, parser: CellParser) -> Table:
    layout, value_columns = body.layout, body.layout.value_columns
    addresses = np.array([body.addresses(column) for column in value_columns], dtype=object).T.ravel()
    cells = _objects([cell for row in zip(*map(body.column, value_columns), strict=True) for cell in row])
    filled = np.array([cell is not None for cell in cells], dtype=bool).reshape(len(body.rows), len(value_columns))
    has_value = np.asarray(filled.any(axis=1))
    # A line with no value is kept once, for its names and notes.
    kept = filled.copy()
    kept[~has_value, 0] = True
    lines, places = np.nonzero(kept)
    cells, addresses = cells[kept.ravel()], addresses[kept.ravel()]

    columns: Columns = {}
    for index in declared.indices:
        if index in layout.columns:
            needed = has_value & (index not in OPTIONAL_INDICES)
            _require(body, index, needed, parser, f"Type the {index}, or * for all.")
            columns[index] = _names(body, index, parser)[lines]
        elif index == layout.across:
            columns[index] = _objects(list(layout.members_across.values()))[places]
    numbers = [parser.number(cell, declared.range, address) for cell, address in zip(cells, addresses, strict=True)]
    columns["value"] = np.array(numbers, dtype=float)
    if "scenario" in layout.columns:
        columns["scenario"] = _names(body, "scenario", parser)[lines]
    return _table(body, declared.name, columns, addresses, lines)


def set_table(body: Body, declared: SetSheet, parser: CellParser) -> Table:
    places = body.layout.columns
    described = [cell is not None for cell in body.column(places[declared.index])]
    columns: Columns = {declared.index: _names(body, declared.index, parser)}
    has_data = np.zeros(len(body.rows), dtype=bool)
    for column in declared.columns:
        if column.required:
            _require(body, column.name, described, parser, f"Type the {column.name}.")
        if column.name not in places:
            continue
        cells, addresses = body.column(places[column.name]), body.addresses(places[column.name])
        has_data |= np.array([cell is not None for cell in cells], dtype=bool)
        if allowed := column.range:
            numbers = [parser.number(cell, allowed, address) for cell, address in zip(cells, addresses, strict=True)]
            columns[column.name] = np.array(numbers, dtype=float)
        elif column.choices:
            spellings = {names.fold(choice): choice for choice in column.choices}
            typed = _names(body, column.name, parser)
            columns[column.name] = _objects([spellings.get(names.fold(choice), choice) for choice in typed])
        else:
            columns[column.name] = _names(body, column.name, parser)
    _require(body, declared.index, has_data, parser, f"Type the {declared.index}, or clear the row.")
    return _table(body, declared.name, columns, body.addresses(places[declared.index]))


def settings_table(body: Body, parser: CellParser) -> Table:
    places = body.layout.columns
    cells, addresses = body.column(places["value"]), body.addresses(places["value"])
    _require(body, "setting", [cell is not None for cell in cells], parser, "Type the setting's name.")
    settings, values = [], []
    typed = zip(_names(body, "setting", parser), body.addresses(places["setting"]), cells, addresses, strict=True)
    for spelling, name_address, cell, address in typed:
        name = _SETTING_NAMES.get(names.fold(spelling))
        if name is None and spelling is not None and cell is not None:
            meant = names.nearest(spelling, SETTINGS)
            fix = f"Did you mean '{meant}'?" if meant else f"The settings are {listing(list(SETTINGS), 99)}."
            parser.report("unknown-setting", name_address, f"Unknown setting {quoted(spelling)}. {fix}", spelling)
        settings.append(name or spelling)
        values.append(setting_value(name, cell, address, parser) if name and cell is not None else None)
    columns: Columns = {"setting": _objects(settings), "value": _objects(values)}
    if "scenario" in places:
        columns["scenario"] = _names(body, "scenario", parser)
    return _table(body, "Settings", columns, addresses)


def setting_value(name: str, cell: object, address: str, parser: CellParser) -> object:
    """A number, or text. A choice is given its declared spelling, if it has one."""
    declared = SETTINGS[name]
    if declared.range:
        if declared.range.unlimited and names.key(cell) == "none":
            return float("inf")
        number = parser.number(cell, declared.range, address)
        return None if np.isnan(number) else number
    (text,) = parser.members([cell], "name", [address])
    spelling = names.fold(text)
    if "yes" in declared.choices:
        spelling = _SWITCHES.get(spelling, spelling)
    return next((choice for choice in declared.choices if names.fold(choice) == spelling), text)


def _names(body: Body, name: str, parser: CellParser) -> np.ndarray:
    column = body.layout.columns[name]
    return _objects(parser.members(body.column(column), name, body.addresses(column)))


def _require(body: Body, name: str, needed: Sequence[bool] | np.ndarray, parser: CellParser, fix: str) -> None:
    column = body.layout.columns[name]
    for cell, address, need in zip(body.column(column), body.addresses(column), needed, strict=True):
        if cell is None and need:
            parser.report("empty-index", address, f"The {name} is empty, in a row that has a value. {fix}", name)


def _objects(items: Sequence[object]) -> np.ndarray:
    array = np.empty(len(items), dtype=object)
    array[:] = items
    return array


def _table(
    body: Body, name: str, columns: Columns, addresses: Sequence[str] | np.ndarray, lines: np.ndarray | None = None
) -> Table:
    layout = body.layout
    for title, column in layout.own.items():
        cells = _objects([str(cell) if isinstance(cell, Unreadable) else cell for cell in body.column(column)])
        columns[title] = cells if lines is None else cells[lines]
    index = pd.Index(addresses, dtype=object, name="cell")
    # Left to infer, pandas would turn None into NaN and timestamps into its own type.
    series = {title: pd.Series(cells, index, dtype=np.asarray(cells).dtype) for title, cells in columns.items()}
    rows = pd.DataFrame(series, index=index)
    return Table(
        name, body.grid.name, rows, layout.header_row, layout.columns | layout.own, tuple(layout.own), body.notes()
    )
