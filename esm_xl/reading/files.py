"""Opens whatever was named as input. The format is told from the content, not from the extension."""

import hashlib
import io
import zipfile
from pathlib import Path
from typing import NoReturn

from esm_xl.data import limits
from esm_xl.data.document import START_SHEET
from esm_xl.data.problems import InputError, Problem, error, warning
from esm_xl.reading.foreign import foreign_text
from esm_xl.reading.formats import csv_folder, ods, xlsb, xlsx
from esm_xl.reading.grid import Grid

_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_ENCRYPTED_PACKAGE = "EncryptedPackage".encode("utf-16-le")


def read_grids(path: Path) -> tuple[list[Grid], list[Problem], str]:
    """Every sheet, what was noticed on the way, and the input's SHA-256."""
    try:
        if path.is_dir():
            return csv_folder.read(path)
        limits.enforce(path.stat().st_size, limits.UNPACKED_BYTES, "The file's size in bytes", "Remove what is unused.")
        content = path.read_bytes() if path.is_file() else b""
    except FileNotFoundError:
        _refuse("file-missing", f"{path} does not exist. Check the name and the folder.")
    except OSError as cause:
        _refuse(
            "file-unreadable",
            f"{cause.filename or path} cannot be read: {cause.strerror}. Close it in other programs, or use a copy.",
        )
    if not content:
        _refuse("file-empty", f"{path.name} is empty. Save or copy the workbook again.")
    try:
        grids = _read_workbook(content, path.name)
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as cause:  # A damaged file raises almost anything, a Rust panic included.
        if "encrypted" in str(cause).lower():
            _refuse_password(path.name)
        detail = " ".join(str(cause).split())[:100]
        _refuse("damaged-file", f"{path.name} is damaged or cut short ({detail}). Save or copy the workbook again.")
    problems = []
    if any(grid.may_be_stale for grid in grids if grid.name != START_SHEET):  # Its formulas only feed dropdowns.
        message = (
            "Calculation is set to manual, so formulas may hold old results. "
            "Choose Formulas > Calculation Options > Automatic in Excel, and save."
        )
        problems.append(warning("manual-calculation", None, message))
    return grids, problems, hashlib.sha256(content).hexdigest()


def _read_workbook(content: bytes, name: str) -> list[Grid]:
    if content.startswith(_COMPOUND_FILE):
        if _ENCRYPTED_PACKAGE in content:
            _refuse_password(name)
        from esm_xl.reading.formats import xls

        return xls.read(content)
    if content.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            unpacked = sum(part.file_size for part in archive.infolist())
            limits.enforce(unpacked, limits.UNPACKED_BYTES, "Bytes when unpacked", "Remove sheets that are unused.")
            parts = set(archive.namelist())
            if xlsx.WORKBOOK_PART in parts:
                return xlsx.read(content, archive)
            if xlsb.WORKBOOK_PART in parts:
                return xlsb.read(content, archive)
            if "mimetype" in parts and b"spreadsheet" in archive.read("mimetype"):
                if b"encryption-data" in archive.read("META-INF/manifest.xml"):
                    _refuse_password(name)
                return ods.read(content, archive)
    if foreign := foreign_text(content):
        raise InputError([foreign])
    hint = "Name the folder that holds the CSV files." if name.lower().endswith(".csv") else "Save it as .xlsx."
    _refuse("not-a-workbook", f"{name} is not an .xlsx, .xlsm, .xls, .xlsb or .ods workbook. {hint}")


def _refuse_password(name: str) -> NoReturn:
    _refuse("password", f"{name} is protected by a password. Save a copy without one (File > Info > Protect Workbook).")


def _refuse(code: str, message: str) -> NoReturn:
    raise InputError([error(code, None, message)]) from None
