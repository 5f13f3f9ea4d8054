"""Which format a workbook is in. That decides which sheets and columns mean something, so it is read first."""

from collections.abc import Sequence

from esm_xl.data import names
from esm_xl.data.problems import Cell, InputError, error
from esm_xl.reading.grid import Grid
from esm_xl.reading.layout import Expected
from esm_xl.reading.locating import locate_table
from esm_xl.reading.numbers import readings
from esm_xl.schema import FORMAT_VERSION

SETTINGS_COLUMNS = Expected(("setting", "value"), ("scenario",), version=1)


def stated_version(grids: Sequence[Grid]) -> int:
    """1 where none is stated. Raises InputError for a newer one, whose sheets would be reported as mistakes."""
    grid = next((grid for grid in grids if names.fold(grid.name) == "settings" and grid.rows), None)
    body = locate_table("Settings", grid, SETTINGS_COLUMNS)[0] if grid else None
    if not body:
        # The sheets of the newest format are not held against a workbook whose Settings cannot be read.
        return FORMAT_VERSION if grid else 1
    setting, value = body.layout.columns["setting"], body.layout.columns["value"]
    for name, cell, place in zip(body.column(setting), body.column(value), body.addresses(value), strict=True):
        if names.fold(name) != "formatversion" or cell is None:
            continue
        number = readings(str(cell))
        version = number.point or number.comma or 1
        if version > FORMAT_VERSION:
            message = (
                f"The workbook is in format {names.member(cell, 'name')}, and this esm-xl reads up to format "
                f"{FORMAT_VERSION}. Upgrade esm-xl."
            )
            raise InputError([error("newer-format", Cell(body.grid.name, place), message)])
        return max(1, int(version))
    return 1
