"""From arrays on named axes to tables with one row for each value."""

from collections.abc import Sequence
from datetime import datetime

import numpy as np
import pandas as pd

from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array, Axis
from esm_xl.data.numpy_types import Ints

Columns = dict[str, np.ndarray]
"""A table's columns by name. Making a DataFrame takes longer than all else on a small model, so it comes last."""


def tidy(inputs: Inputs, keep: Array, **columns: Array) -> pd.DataFrame:
    """A row wherever `keep` holds, with a column for each index of the arrays, and one for each array."""
    return pd.DataFrame(tidy_columns(inputs, keep, **columns), copy=False)


def tidy_columns(inputs: Inputs, keep: Array, **columns: Array) -> Columns:
    first = next(iter(columns.values()))
    kept = keep.on(tuple(sorted(first.axes, key=_row_order)))
    rows = kept.nonzero()
    members = {index: _members(inputs, index, rows[index]) for index in rows.indices if inputs.lists(index)}
    values = {name: array.select(kept) + 0.0 for name, array in columns.items()}  # Adding 0 turns -0.0 into 0.0.
    return members | values


def series_columns(inputs: Inputs, values: Array) -> Columns:
    """Without the series that are 0 throughout. A series runs over the hours, or else the years."""
    return tidy_columns(inputs, (values != 0).any("hour" if "hour" in values.indices else "year"), value=values)


def filled_with(rows: Columns, text: str) -> np.ndarray:
    """A column for these rows that has the same text in each."""
    return np.full(len(rows["value"]), text, dtype=object)


def table_of(parts: Sequence[Columns]) -> pd.DataFrame:
    """One under another."""
    return pd.DataFrame({title: np.concatenate([part[title] for part in parts]) for title in parts[0]})


def stacked(parts: Sequence[pd.DataFrame]) -> pd.DataFrame:
    """One under another. Empty parts are left out, since they would change the types of the columns."""
    return pd.concat([part for part in parts if len(part)] or parts[:1], ignore_index=True)


def in_set_order(inputs: Inputs, table: pd.DataFrame, columns: list[str]) -> pd.DataFrame:
    """Sorted by these columns. One that is no set's keeps its order of first appearance."""

    def places(title: str) -> list[int]:
        names = table[title].tolist()
        place_of = {member: place for place, member in enumerate(inputs.members.get(title) or dict.fromkeys(names))}
        return [place_of.get(name, len(place_of)) for name in names]

    return table.take(np.lexsort([places(title) for title in reversed(columns)])).reset_index(drop=True)


def _row_order(axis: Axis) -> tuple[bool, ...]:
    """By year, then region; the hour changes fastest, so that each series stands whole."""
    return "year" not in axis, "region" not in axis, "hour" in axis


def _members(inputs: Inputs, index: str, places: Ints) -> np.ndarray:
    labels = inputs.labels(index)
    kinds = {type(label) for label in labels}
    if kinds == {datetime}:
        return pd.Index(labels).to_numpy()[places]
    return np.array(labels, dtype=None if kinds in ({int}, {float}) else object)[places]
