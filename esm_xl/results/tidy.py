"""From arrays on named axes to tables with one row for each value."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array, Axis
from esm_xl.data.numpy_types import Ints


def tidy(inputs: Inputs, keep: Array, **columns: Array) -> pd.DataFrame:
    """A row wherever `keep` holds, with a column for each index of the arrays, and one for each array."""
    first = next(iter(columns.values()))
    kept = keep.on(tuple(sorted(first.axes, key=_row_order)))
    rows = kept.nonzero()
    members = {index: _members(inputs, index, rows[index]) for index in rows.indices if inputs.lists(index)}
    values = {name: array.select(kept) + 0.0 for name, array in columns.items()}  # Adding 0 turns -0.0 into 0.0.
    return pd.DataFrame(members | values)


def series_table(inputs: Inputs, values: Array) -> pd.DataFrame:
    """Without the series that are 0 throughout. A series runs over the hours, or else the years."""
    return tidy(inputs, (values != 0).any("hour" if "hour" in values.indices else "year"), value=values)


def stacked(parts: Sequence[pd.DataFrame]) -> pd.DataFrame:
    """One under another. Empty parts are left out, since they would change the types of the columns."""
    return pd.concat([part for part in parts if len(part)] or parts[:1], ignore_index=True)


def in_set_order(inputs: Inputs, table: pd.DataFrame, columns: list[str]) -> pd.DataFrame:
    """Sorted by these columns. One that is no set's keeps its order of first appearance."""

    def places(column: pd.Series) -> pd.Series:
        members = inputs.members.get(column.name) or column.unique()
        return column.astype(object).map({member: place for place, member in enumerate(members)})

    return table.sort_values(columns, key=places, ignore_index=True)


def _row_order(axis: Axis) -> tuple[bool, ...]:
    """By year, then region; the hour changes fastest, so that each series stands whole."""
    return "year" not in axis, "region" not in axis, "hour" in axis


def _members(inputs: Inputs, index: str, places: Ints) -> np.ndarray:
    labels = inputs.labels(index)
    mixed = len({type(label) for label in labels}) != 1
    return pd.Index(labels, dtype=object if mixed else None).to_numpy()[places]
