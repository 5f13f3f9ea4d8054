"""Results in the IAMC format, as a workbook or a CSV file."""

from functools import partial
from pathlib import Path

import pandas as pd

from esm_xl.data.document import Document
from esm_xl.data.inputs import Inputs
from esm_xl.data.outcome import Outcome
from esm_xl.data.problems import InputError, error
from esm_xl.results import iamc_table
from esm_xl.writing.book import new_book
from esm_xl.writing.files import try_output, write_whole
from esm_xl.writing.tables import table_sheet, write_table_csv

_SHEET = "data"
"""Where readers of the format look."""


def try_iamc(path: Path, source: Path | None, workbook: Path | None) -> None:
    """Before solving: raise InputError unless it can be written."""
    try_output(path, source, (".xlsx", ".csv"))
    if workbook and path.resolve() == workbook.resolve():
        raise InputError([error("cannot-write", None, f"{path} is the result workbook. Name another file for --iamc.")])
    if source and source.is_dir() and path.resolve().parent == source.resolve() and path.suffix.lower() == ".csv":
        message = f"{path} is within the input, which is never changed. Name a file outside that folder."
        raise InputError([error("output-is-input", None, message)])


def write_iamc(document: Document, inputs: Inputs, outcome: Outcome, path: Path) -> None:
    table = iamc_table(inputs, outcome.tables, str(inputs.settings["ModelName"] or document.name))
    write = write_table_csv if path.suffix.lower() == ".csv" else _write_workbook
    _, warnings = write_whole(path, partial(write, table=table))
    outcome.problems += warnings


def _write_workbook(path: Path, table: pd.DataFrame) -> None:
    with new_book(path, "Results in the IAMC format") as book:
        table_sheet(book, _SHEET, table, units={})
