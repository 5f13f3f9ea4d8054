"""Tells what kind of source was named, and reads it with its configuration."""

import codecs
from pathlib import Path

from esm_xl.data import limits
from esm_xl.data.problems import Cell, InputError, has_errors, warning
from esm_xl.importing.places import refuse
from esm_xl.importing.source_model import SourceModel
from esm_xl.importing.sources.assembling import assemble
from esm_xl.importing.sources.given import Given
from esm_xl.importing.sources.mathprog import parse_mathprog
from esm_xl.importing.sources.otoole import parse_otoole
from esm_xl.importing.sources.otoole_config import Config, find_config, read_config
from esm_xl.importing.vocabulary import PARAMETERS
from esm_xl.reading import Grid, Unreadable, is_mathprog, read_grids
from esm_xl.text.addresses import address

_WORKBOOK_OPENINGS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_SAND_SHEET = "ToDataFile"
_KINDS = "Name a MathProg data file, or a workbook or CSV folder of otoole."


def read_osemosys(source: Path, config_file: Path | None = None) -> SourceModel:
    """Raises InputError for a fault in either."""
    try:
        config = read_config(config_file) if config_file else Config()
        if source.is_dir() or _is_workbook(source):
            return _read_tables(source, config)
        given = _parse_text(_text_of(source), source.name, config)
        return assemble(given, config, source.stem, f"{source.name}, as GNU MathProg data")
    except FileNotFoundError as cause:
        refuse(None, "file-missing", f"{cause.filename} does not exist. Check the name and the folder.")
    except OSError as cause:
        message = f"{cause.filename} cannot be read: {cause.strerror}. Close it in other programs, or use a copy."
        refuse(None, "file-unreadable", message)


def _is_workbook(path: Path) -> bool:
    limits.enforce(path.stat().st_size, limits.UNPACKED_BYTES, "The file's size in bytes", "Remove what is unused.")
    if not path.is_file():
        refuse(None, "not-osemosys", f"{path} is neither a file nor a folder. {_KINDS}")
    with path.open("rb") as stream:
        return stream.read(4) in _WORKBOOK_OPENINGS


def _text_of(path: Path) -> str:
    content = path.read_bytes()
    if not is_mathprog(content):
        hint = "Name the folder that holds the CSV files." if path.suffix.lower() == ".csv" else _KINDS
        refuse(None, "not-osemosys", f"{path.name} has no statements of an OSeMOSYS model. {hint}")
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", "replace")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        return content.decode("cp1252", "replace")


def _parse_text(text: str, file: str, config: Config) -> Given:
    indices = {name: declared.indices for name, declared in PARAMETERS.items()} | config.indices
    return parse_mathprog(text.rstrip("\x1a"), file, {name: len(its) for name, its in indices.items()})


def _read_tables(source: Path, config: Config) -> SourceModel:
    name = _folder_name(source) if source.is_dir() else source.stem
    tables = _folder_of_tables(source) if source.is_dir() else source
    grids, problems, _ = read_grids(tables)
    if has_errors(problems):
        raise InputError(problems)
    if sand := next((grid for grid in grids if grid.name == _SAND_SHEET), None):
        given = _parse_text(_text_in_cells(sand), sand.name, config)
        given.warnings += problems
        return assemble(given, config, name, f"{source.name}, as the GNU MathProg data on its sheet {sand.name}")
    if not any(grid.name in ("YEAR", "TECHNOLOGY", "TIMESLICE") for grid in grids):
        refuse(None, "not-osemosys", f"{name} has no table YEAR, TECHNOLOGY or TIMESLICE, as otoole writes. {_KINDS}")

    if not config.path and (found := find_config(tables)):
        config = read_config(found)
    given = parse_otoole(grids, config)
    given.warnings += problems
    if not config.path:
        message = (
            "No configuration of otoole was found, so its usual defaults apply, such as a DiscountRate of 5%. If your "
            "model has others, the results differ: name its config.yaml with --config."
        )
        given.warnings.append(warning("import-no-config", None, message))
    defaults = f"the defaults of {config.path.name}" if config.path else "otoole's usual defaults"
    return assemble(given, config, name, f"{source.resolve().name}, as tables of otoole, with {defaults}")


def _folder_name(folder: Path) -> str:
    """One that is called csv or data is part of the model that its parent is named after."""
    folder = folder.resolve()
    return (folder.name.lower() in ("csv", "csvs", "data") and folder.parent.name) or folder.name


def _folder_of_tables(folder: Path) -> Path:
    """A model's folder often holds the configuration, and the tables in a folder within it."""
    within = [path.parent for path in folder.glob("*/YEAR.csv")]
    return within[0] if len(within) == 1 and not (folder / "YEAR.csv").exists() else folder


def _text_in_cells(grid: Grid) -> str:
    """Each row is a line, so that a fault's line is its row."""
    lines = [""] * (max(grid.rows, default=0) + 1)
    for row, cells in grid.rows.items():
        for column, cell in enumerate(cells):
            if isinstance(cell, Unreadable):
                message = f"This cell holds {cell}. Correct it, and save the workbook in Excel."
                refuse(Cell(grid.name, address(row, column)), cell.code, message)
        words = (f"{cell:.17g}" if isinstance(cell, float) else str(cell) for cell in cells if cell is not None)
        lines[row] = " ".join(words).replace("\n", " ")
    return "\n".join(lines)
