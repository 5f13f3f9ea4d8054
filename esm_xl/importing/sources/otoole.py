"""otoole's tables: a sheet or CSV file for each set and parameter, long or with one index across the top."""

from collections import Counter
from collections.abc import Iterator
from functools import partial

from esm_xl.data.problems import Cell, warning
from esm_xl.importing.places import Where, refuse
from esm_xl.importing.sources.given import Entry, Given, GivenParameter, GivenSet
from esm_xl.importing.sources.otoole_config import Config, set_named
from esm_xl.importing.vocabulary import PARAMETERS, SET_ALIASES, SETS
from esm_xl.reading import Grid, Unreadable
from esm_xl.text.addresses import address

_LONGEST_SHEET_NAME = 31
_SHORT_NAMES = {
    **{name[:_LONGEST_SHEET_NAME]: name for name in PARAMETERS if "ModelPeriodActivity" not in name},
    "TotalTechnologyModelPeriodActLo": "TotalTechnologyModelPeriodActivityLowerLimit",
    "TotalTechnologyModelPeriodActUp": "TotalTechnologyModelPeriodActivityUpperLimit",
}
_COLUMNS_IN_AN_ORIGIN = 1 << 24


def parse_otoole(grids: list[Grid], config: Config) -> Given:
    given = Given()
    for grid in grids:
        name = config.long_names.get(grid.name) or _SHORT_NAMES.get(grid.name, grid.name)
        titles = [set_named(_text(cell)) for cell in grid.rows[min(grid.rows)]] if grid.rows else []
        is_parameter = name in PARAMETERS or name in config.indices
        if name in (*SETS, *SET_ALIASES, *config.sets) or (titles == ["VALUE"] and not is_parameter):
            given.sets.append(_set(name, grid, titles))
        elif name in config.results:
            given.not_used[name] = "It is a result."
        elif is_parameter or not {"VALUE", *SETS}.isdisjoint(titles):
            given.parameters.append(_parameter(name, grid, titles, config))
        elif grid.rows:
            given.not_used[name] = "It is not a table of a set or a parameter."
            message = "This is not a table of an OSeMOSYS set or parameter, and is not imported."
            given.warnings.append(warning("import-not-used", grid.name, message))
    return given


def _set(name: str, grid: Grid, titles: list[str]) -> GivenSet:
    header, *rows = sorted(grid.rows) or [0]
    if titles and "VALUE" not in titles:
        refuse(_cell(grid, header, 0), "osemosys-syntax", "A set needs the header VALUE above its members. Add it.")
    column = titles.index("VALUE") if titles else 0
    members: list[tuple[str, Where]] = [
        (_member(grid, row, column), _cell(grid, row, column)) for row in rows if grid.get(row, column) is not None
    ]
    return GivenSet(name, _cell(grid, header, column), members)


def _parameter(name: str, grid: Grid, titles: list[str], config: Config) -> GivenParameter:
    header = min(grid.rows, default=0)
    known_sets = {*SETS, *config.sets}
    index_columns = [column for column, title in enumerate(titles) if title in known_sets]
    indices = tuple(titles[column] for column in index_columns)
    if "VALUE" in titles:
        value_columns: dict[int, tuple[str, ...]] = {titles.index("VALUE"): ()}
    else:
        across = [column for column, title in enumerate(titles) if title and column not in index_columns]
        value_columns = {column: (_member(grid, header, column),) for column in across}
        indices += _index_across(name, indices, config)

    def entries() -> Iterator[Entry]:
        for row in sorted(grid.rows)[1:]:
            _refuse_stray_cells(grid, row, titles)
            members = tuple(_member(grid, row, column) for column in index_columns)
            for column, member_across in value_columns.items():
                if (value := grid.get(row, column)) is not None:
                    yield members + member_across, value, row * _COLUMNS_IN_AN_ORIGIN + column

    return GivenParameter(name, _cell(grid, header, 0), None, entries, partial(_locate, grid), indices)


def _index_across(name: str, down: tuple[str, ...], config: Config) -> tuple[str, ...]:
    declared = config.indices.get(name) or (PARAMETERS[name].indices if name in PARAMETERS else ("YEAR",))
    missing = tuple(Counter(declared) - Counter(down))
    return missing[-1:] or ("VALUE",)


def _refuse_stray_cells(grid: Grid, row: int, titles: list[str]) -> None:
    """Beside a long table in a workbook they are notes. Elsewhere they may be values, or parts of one."""
    if "VALUE" in titles and not grid.from_text:
        return
    first_titled = next(column for column, title in enumerate(titles) if title)  # Row numbers may come before it.
    for column, cell in enumerate(grid.rows[row]):
        has_title = column < len(titles) and titles[column]
        if cell is not None and column > first_titled and not has_title:
            message = "This cell has no header. Look for a decimal comma or a missing header, or clear the cell."
            refuse(_cell(grid, row, column), "osemosys-syntax", message)


def _member(grid: Grid, row: int, column: int) -> str:
    cell = grid.get(row, column)
    if cell is None:  # pandas merges the cells of an index that repeats.
        spans = (span for span in grid.merged if span[0] <= row <= span[2] and span[1] <= column <= span[3])
        cell = next((grid.get(span[0], span[1]) for span in spans), None)
    if cell is None or isinstance(cell, Unreadable):
        found = "is empty" if cell is None else f"holds {cell}"
        refuse(_cell(grid, row, column), "osemosys-syntax", f"This cell {found}, and needs a name. Type it.")
    return _text(cell)


def _text(cell: object) -> str:
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return "" if cell is None else str(cell).strip()


def _locate(grid: Grid, origin: int) -> Cell:
    return _cell(grid, *divmod(origin, _COLUMNS_IN_AN_ORIGIN))


def _cell(grid: Grid, row: int, column: int) -> Cell:
    return Cell(grid.name, address(row, column))
