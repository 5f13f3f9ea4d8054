"""Pandera schemas, made from the declarations, and their failures as problems with cells."""

from collections.abc import Collection, Iterator, Mapping

import numpy as np
import pandas as pd
import pandera.pandas as pa
from pandera.config import ValidationDepth, config_context

from esm_xl.schema.declarations import LARGEST, Range
from esm_xl.text.wording import figure


def schema_for(ranges: Mapping[str, Range], members: Mapping[str, Collection[str]]) -> pa.DataFrameSchema:
    """For a table of parsed numbers and matching keys. Nothing is coerced: that would hide mistakes."""
    numbers = {name: pa.Column(float, _range_check(allowed), nullable=True) for name, allowed in ranges.items()}
    listed = {name: pa.Column(checks=pa.Check.isin(list(keys)), nullable=True) for name, keys in members.items()}
    return pa.DataFrameSchema(numbers | listed)


def failures(schema: pa.DataFrameSchema, frame: pd.DataFrame) -> Iterator[tuple[str, list[str]]]:
    """Each column that fails, with the labels of its failing rows."""
    try:
        # The environment can switch Pandera off, and must not switch off our checks.
        with config_context(validation_enabled=True, validation_depth=ValidationDepth.SCHEMA_AND_DATA):
            schema.validate(frame, lazy=True, inplace=True)
    except pa.errors.SchemaErrors as found:
        for column, cases in found.failure_cases.groupby("column", sort=False):
            yield str(column), frame.index[frame.index.isin(cases["index"])].tolist()


def _range_check(allowed: Range) -> pa.Check:
    return pa.Check(lambda values: pd.Series(allowed.admits(values.to_numpy()), values.index), name="in_range")


def range_advice(name: str, value: float, allowed: Range) -> str:
    if abs(value) > LARGEST and not np.isfinite(allowed.high):
        return f"Found {figure(value)}, but {name} must be a finite number, below 1e15. Type the real value."
    found = f"Found {figure(value, 10)}, but {name} must be {allowed}."
    if allowed.fraction and 1 <= value <= 100:
        return f"{found} {figure(value)} looks like a percentage: type {figure(value)}% or {figure(value / 100)}."
    return f"{found} Correct it, or leave the cell empty for the default."
