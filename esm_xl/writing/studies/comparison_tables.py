"""A comparison's data sheets: a column for each scenario, and one for each difference."""

from pathlib import Path

import numpy as np
import pandas as pd

from esm_xl.results import Study, in_set_order
from esm_xl.writing.book import Book
from esm_xl.writing.studies import common


def write_tables(book: Book, output: Path, study: Study, reference: str) -> list[str]:
    """Returns a note for each table that was too long for a sheet."""
    notes = []
    for name, table in study.outcome.tables.items():
        if name == "InputDifferences":
            notes += common.long_table(book, output, name, table, {})
        elif len(table):
            wide = _side_by_side(table, study, reference, absent=np.nan if name == "Prices" else 0)
            units = {column: study.unit(name) for column in wide.columns if column not in _indices(table)}
            notes += common.long_table(book, output, name, wide, units)
    return notes


def _indices(stacked: pd.DataFrame) -> list[str]:
    return list(stacked.columns.drop(["scenario", "value"]))


def _side_by_side(stacked: pd.DataFrame, study: Study, reference: str, absent: float) -> pd.DataFrame:
    """A column for each scenario, and one for each difference. `absent` stands where a scenario has no row."""
    indices, names = _indices(stacked), list(study.plans)
    labels = stacked[indices].drop_duplicates(ignore_index=True)
    lines = stacked.groupby(indices, sort=False).ngroup().to_numpy()
    values = np.full((len(labels), len(names)), absent, dtype=float)
    values[lines, pd.Index(names).get_indexer(stacked["scenario"])] = stacked["value"]
    of_scenario = dict(zip(names, values.T, strict=True))
    # A space keeps a scenario called "year" apart from the column of that name.
    columns = {f"{name} " if name in indices else name: column for name, column in of_scenario.items()}
    base = of_scenario.pop(reference)
    for name, column in of_scenario.items():
        columns[f"{name} − {reference}"] = common.without_dust(column - base, base)
    return in_set_order(study.inputs, pd.concat([labels, pd.DataFrame(columns)], axis=1), indices)
