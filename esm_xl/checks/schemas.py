"""Pandera schemas, made from the declarations, and their failures."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
import pandera.pandas as pa
from pandera.config import ValidationDepth, config_context

from esm_xl.data import names
from esm_xl.data.inputs import Bools
from esm_xl.data.vocabulary import LOST_READING, OPTIONAL_INDICES
from esm_xl.schema import PARAMETERS
from esm_xl.schema.declarations import LARGEST, Range
from esm_xl.text.wording import figure


@dataclass(frozen=True)
class TableRules:
    """What the columns of one sheet may hold."""

    sheet: str
    ranges: Mapping[str, Range]
    members: Mapping[str, Mapping[str, object]] = field(default_factory=dict)
    """For each column of names, those allowed, by their matching key."""
    texts: tuple[str, ...] = ()
    """The columns that may hold anything."""
    counts: Callable[[pd.DataFrame], Bools] | None = None
    """Which rows are part of the model. The others may hold anything."""
    any_year: bool = False
    """Whether a year need not be among the members."""
    may_be_empty: tuple[str, ...] = ("scenario", *OPTIONAL_INDICES)
    """Among the columns of names."""
    choices: Mapping[str, tuple[str, ...]] = field(default_factory=dict)

    def schema(self) -> pa.DataFrameSchema:
        """Validating gives the rows that count. No text is coerced to a number: that would hide mistakes."""
        free = {name: pa.Column(nullable=True, required=False) for name in self.texts}
        listed = {
            name: _name_column(name, known, self.any_year, name in self.may_be_empty)
            for name, known in self.members.items()
        }
        listed |= {name: pa.Column(checks=pa.Check.isin(known), nullable=True) for name, known in self.choices.items()}
        numbers = {name: _number_column(allowed) for name, allowed in self.ranges.items()}
        return pa.DataFrameSchema(free | listed | numbers, parsers=pa.Parser(self._rows_that_count), name=self.sheet)

    def _rows_that_count(self, frame: pd.DataFrame) -> pd.DataFrame:
        if self.counts and not (counted := self.counts(frame)).all():
            frame = frame[counted]
        others = [name for name in self.ranges if name in frame and frame[name].dtype != float]
        columns = {name: frame[name].infer_objects() for name in others}
        numbers = [name for name, cells in columns.items() if cells.dtype.kind in "iuf" or cells.empty]
        return frame.astype(dict.fromkeys(numbers, float)) if numbers else frame


# Pandera copies each column in depth, with the arguments of a `partial`, but leaves an inner function as it is.


def _number_column(allowed: Range) -> pa.Column:
    def are_allowed(values: pd.Series) -> pd.Series | bool:
        numbers = values if values.dtype == float else pd.to_numeric(values, errors="coerce")
        return _verdict(allowed.admits(numbers.to_numpy(float)), values)

    check = pa.Check(are_allowed, name="in_range", error=f"must be {allowed}")
    return pa.Column(float, check, nullable=True, metadata={"range": str(allowed)})


def _name_column(index: str, known: Mapping[str, object], any_year: bool, optional: bool) -> pa.Column:
    def is_member(cell: object) -> bool:
        if names.key(cell) in known:
            return True
        member = names.member(cell, index)
        is_year = index == "year" and isinstance(member, int) and member >= 0
        return names.key(member) in known or (any_year and is_year)

    def are_members(cells: pd.Series) -> pd.Series | bool:
        codes, distinct = pd.factorize(cells.to_numpy(dtype=object))
        empty_passes = True  # Whether a cell may be empty is the column's to say.
        return _verdict(np.array([*map(is_member, distinct), empty_passes])[codes], cells)

    check = pa.Check(are_members, name="is_member", error=f"must be a known {index}", ignore_na=False)
    return pa.Column(checks=check, nullable=optional, required=not optional, metadata={"members": [*known.values()]})


def _verdict(passes: Bools, cells: pd.Series) -> pd.Series | bool:
    """A plain True spares Pandera its search for the failing rows."""
    return True if passes.all() else pd.Series(passes, cells.index)


def failures(schema: pa.DataFrameSchema, frame: pd.DataFrame) -> Iterator[tuple[str, list[str]]]:
    """Each column that fails, with the labels of its failing rows."""
    try:
        # The environment can switch Pandera off, and must not switch off our checks.
        with config_context(validation_enabled=True, validation_depth=ValidationDepth.SCHEMA_AND_DATA):
            schema.validate(frame, lazy=True, inplace=True)
    except pa.errors.SchemaErrors as found:
        # Pandera reports a check that crashed as a failure in no row, which would let every row pass.
        if any(fault.reason_code is pa.errors.SchemaErrorReason.CHECK_ERROR for fault in found.schema_errors):
            raise
        for column, cases in found.failure_cases.groupby("column", sort=False):
            yield str(column), frame.index[frame.index.isin(cases["index"])].tolist()


def range_advice(name: str, value: float, allowed: Range) -> str:
    if abs(value) > LARGEST and not np.isfinite(allowed.high):
        return f"Found {figure(value)}, but {name} must be a finite number, below 1e15. Type the real value."
    found = f"Found {figure(value, 10)}, but {name} must be {allowed}."
    if allowed.fraction and 1 <= value <= 100:
        return f"{found} {figure(value)} looks like a percentage: type {figure(value)}% or {figure(value / 100)}."
    if allowed.unlimited and value < 0:
        return f"{found} For no limit, type unlimited."
    hourly = name in PARAMETERS and "hour" in PARAMETERS[name].indices
    return f"{found} Type the right value.{LOST_READING if hourly else ''}"
