"""A parameter's valid rows, with names turned into positions."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from esm_xl.checks.findings import Findings, keys_of
from esm_xl.checks.scenarios import scenario_keys
from esm_xl.checks.sets import Sets
from esm_xl.data import names
from esm_xl.data.document import EVERY, Table
from esm_xl.data.inputs import Floats, Ints
from esm_xl.data.problems import error, grouped
from esm_xl.schema.declarations import Parameter

ALL = -1


@dataclass(frozen=True)
class Rows:
    table: Table
    labels: np.ndarray
    values: Floats
    positions: Ints
    """One column for each declared index; ALL where the row does not name it."""
    scenarios: np.ndarray
    years: list[int]
    """What the year positions count: the planning years, then the other years that the sheet names."""


def check_rows(table: Table, declared: Parameter, sets: Sets, findings: Findings) -> Rows:
    indices = [index for index in declared.indices if index in table.rows]
    keys = {index: keys_of(table.rows[index]) for index in indices}
    used = table.rows["value"].notna().to_numpy()
    for index in indices:
        used = used & pd.notna(keys[index]) & ~sets.names_switched_off(index, keys[index])

    members = {index: sets.by_key(index) for index in declared.indices}
    if "year" in indices:
        # Whether another year is allowed depends on the scenario's InterpolateYears.
        others = [year for year in table.rows["year"][used].unique() if isinstance(year, int) and year >= 0]
        members["year"] |= {names.key(year): year for year in others}
    frame = pd.DataFrame(keys, table.rows.index, dtype=object).assign(value=table.rows["value"])[used]
    allowed = {index: {**members[index], EVERY: EVERY} for index in indices}
    used = used.copy()
    used[used] = findings.validate(table, frame, {"value": declared.range}, allowed)

    positions = np.full((int(used.sum()), len(declared.indices)), ALL)
    for index in indices:
        known = pd.Index(list(members[index]), dtype=object)
        positions[:, declared.indices.index(index)] = known.get_indexer(pd.Index(keys[index][used], dtype=object))
    labels, values = table.rows.index.to_numpy()[used], table.rows["value"].to_numpy()[used]
    if "from_region" in declared.indices:
        start, end = (positions[:, declared.indices.index(index)] for index in ("from_region", "to_region"))
        if (loops := (start == end) & (start != ALL) & (values > 0)).any():
            message = "This is a route from a region to itself. Name another region, or clear the row."
            findings.add(table.name, grouped(error, "self-route", table.cells(labels[loops], "from_region"), message))
    years = [int(str(year)) for year in members.get("year", {}).values()]
    return Rows(table, labels, values, positions, scenario_keys(table)[used], years)
