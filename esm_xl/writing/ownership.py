"""Tells what an existing file is: our own results, results that someone has worked on, or anything else.

In doubt, a file is the user's. That costs a renamed file at worst.
"""

import codecs
import csv
import re
import zipfile
import zlib
from enum import Enum, auto
from html import escape
from pathlib import Path

from esm_xl.data.document import START_SHEET
from esm_xl.data.names import fold
from esm_xl.schema.results import RESULT_TABLES
from esm_xl.writing.seals import package_is_sealed, text_is_sealed

PROBLEM_LIST = "_Problems"
"""The first sheet of an annotated copy."""
LAST_TABLE = "Checks"
"""No file of a folder of result tables is younger than this one, unless it was edited."""

_SIGNATURE = b"Written by esm-xl "
_UNSEALED_RELEASE = _SIGNATURE + b"0.1.0<"
_XLSXWRITER_DATE = (1980, 1, 31)
_SHEET_NAME = re.compile(r'<(?:\w+:)?sheet\s[^>]*?\bname="([^"]*)"')
_MODEL_SHEETS = {fold(START_SHEET), "settings"}


class Content(Enum):
    RESULTS = auto()
    """Ours, exactly as written. They can be made again."""
    EDITED_RESULTS = auto()
    ANNOTATED_COPY = auto()
    """Exactly as written."""
    OTHER = auto()


def content_of(path: Path, suffix: str | None = None) -> Content:
    """`suffix` says what format the file is in, if its own does not."""
    try:
        match suffix or path.suffix.lower():
            case ".xlsx" | ".xlsm":
                return _workbook(path)
            case ".csv":
                return _result_table(path) if path.stem in RESULT_TABLES else _long_table(path)
            case ".lp" | ".mps":
                return _linear_program(path)
    except (OSError, KeyError, ValueError, RuntimeError, EOFError, csv.Error, zipfile.BadZipFile, zlib.error):
        return Content.OTHER
    named_by_us = path.name.endswith("_solver.log") or path.match("*_runs/run-*.json")
    return Content.RESULTS if named_by_us else Content.OTHER


def may_replace(old: Path, new: Path) -> bool:
    """Results give way to anything, and an annotated copy, which is a whole model, only to another."""
    if old.stat().st_size == 0:
        return True
    content = content_of(old)
    if content is Content.ANNOTATED_COPY:
        return content_of(new, old.suffix.lower()) is Content.ANNOTATED_COPY
    return content is Content.RESULTS


def _workbook(path: Path) -> Content:
    with zipfile.ZipFile(path) as archive:
        sheets = _SHEET_NAME.findall(archive.read("xl/workbook.xml").decode())
        sealed = package_is_sealed(archive)
        if sheets and sheets[0].startswith(PROBLEM_LIST):
            return Content.ANNOTATED_COPY if sealed else Content.OTHER
        properties = archive.read("docProps/core.xml")
        if _SIGNATURE not in properties or _MODEL_SHEETS & set(map(fold, sheets)):
            return Content.OTHER
        # The first release had no seal. Its library gave every part a date that no spreadsheet program gives.
        never_saved = all(part.date_time[:3] == _XLSXWRITER_DATE for part in archive.infolist())
        unsealed_original = _UNSEALED_RELEASE in properties and never_saved and not archive.comment
        return Content.RESULTS if sealed or unsealed_original else Content.EDITED_RESULTS


def _result_table(path: Path) -> Content:
    """A CSV file has no room for a seal, so its header and its time tell."""
    last = path.with_stem(LAST_TABLE)
    if not _has_our_header(path) or not _has_our_header(last):
        return Content.OTHER
    edited = _is_ragged(path) if path == last else path.stat().st_mtime_ns > last.stat().st_mtime_ns
    return Content.EDITED_RESULTS if edited else Content.RESULTS


def _has_our_header(path: Path) -> bool:
    declared = RESULT_TABLES[path.stem]
    with path.open("rb") as stream:
        line = stream.readline(10_000)
    columns = line.decode("utf-8-sig").removesuffix("\r\n").split(",")
    known = {*declared.indices, *declared.values}
    return line.startswith(codecs.BOM_UTF8) and set(declared.values) < set(columns) <= known


def _is_ragged(path: Path) -> bool:
    with path.open(encoding="utf-8-sig", newline="") as stream:
        return len({len(row) for row in csv.reader(stream)}) > 1


def _long_table(path: Path) -> Content:
    """A table too long for Excel, such as plan_results_Prices.csv. Its workbook names it, and is written after it."""
    workbook = path.with_name(path.stem.rpartition("_")[0] + ".xlsx")
    with zipfile.ZipFile(workbook) as archive:
        texts = archive.read("xl/sharedStrings.xml").decode()
    if f"is in {escape(path.name, quote=False)} beside" not in texts:
        return Content.OTHER
    edited = path.stat().st_mtime_ns > workbook.stat().st_mtime_ns
    return Content.EDITED_RESULTS if edited else _workbook(workbook)


def _linear_program(path: Path) -> Content:
    sealed = text_is_sealed(path)
    if sealed is not None:
        return Content.RESULTS if sealed else Content.EDITED_RESULTS
    # The first release had no seal, and is known by the name of its objective.
    with path.open("rb") as stream:
        opening = stream.read(200)
    return Content.RESULTS if re.search(rb"\nDiscountedCost:|\n N  DiscountedCost\s", opening) else Content.OTHER
