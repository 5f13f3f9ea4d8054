"""The folder that `--csv` fills: a file for each result table, all from the same solve."""

import contextlib
import os
import time
from collections.abc import Mapping
from functools import partial
from pathlib import Path

import pandas as pd

from esm_xl.data.problems import Problem
from esm_xl.schema.results import RESULT_TABLES
from esm_xl.writing.files import drafted, put_in_place, set_aside, try_folder
from esm_xl.writing.ownership import LAST_TABLE, Content, content_of
from esm_xl.writing.tables import write_table_csv


def write_result_tables(folder: Path, tables: Mapping[str, pd.DataFrame]) -> list[Problem]:
    """No file is put in place until all are written. All get one time, by which a later edit is known."""
    started = time.time() - 1  # A file system's clock may lag behind this one.
    try_folder(folder, None)
    paths = {name: folder / f"{name}.csv" for name in tables}
    ours = {name for name, path in paths.items() if content_of(path) is Content.RESULTS}
    problems = []
    with contextlib.ExitStack() as stack:
        drafts = {
            name: stack.enter_context(drafted(paths[name], partial(write_table_csv, table=table)))
            for name, table in tables.items()
        }
        for name in RESULT_TABLES.keys() - tables.keys():
            problems += set_aside(folder / f"{name}.csv")
        for name, draft in drafts.items():
            with contextlib.suppress(OSError):
                os.utime(draft, (started, started))
            _, warnings = put_in_place(draft, paths[name], replaceable=name in ours)
            problems += warnings
    return problems


def set_aside_result_tables(folder: Path) -> list[Problem]:
    """One warning for all that were renamed, and one for each that could not be."""
    # The others are known by the last table, so it goes last.
    paths = [folder / f"{name}.csv" for name in sorted(RESULT_TABLES, key=lambda name: name == LAST_TABLE)]
    renamed, still_there = [], []
    for path in paths:
        warnings = set_aside(path)
        if path.exists():
            still_there += warnings
        else:
            renamed += warnings
    return renamed[:1] + still_there
