"""A parameter's valid rows, with names turned into positions."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd

from esm_xl.checks.findings import Findings, places_of
from esm_xl.checks.scenarios import scenario_keys
from esm_xl.checks.schemas import TableRules
from esm_xl.checks.series_stamps import coarser_series
from esm_xl.checks.sets import Sets
from esm_xl.data import names
from esm_xl.data.document import EVERY, Table
from esm_xl.data.inputs import Bools, Floats, Ints, Member
from esm_xl.data.problems import Problem, error, grouped
from esm_xl.data.vocabulary import OPTIONAL_INDICES
from esm_xl.schema.declarations import Parameter

ALL = -1


@dataclass(frozen=True)
class Rows:
    table: Table
    labels: np.ndarray
    values: Floats
    positions: Ints
    """One column for each declared index; ALL where the row does not name it. Groups count on from the members."""
    scenarios: np.ndarray
    years: list[int]
    """What the year positions count: the planning years, then the other years that the sheet names."""
    anchors_only: Bools
    """The rows of a year that is switched off, which count only for interpolation."""


def parameter_rules(table: Table, declared: Parameter, sets: Sets, any_year: bool) -> TableRules:
    indices = [index for index in declared.in_format(sets.version).indices if index in table.rows]
    members = {index: {**_nameable(index, declared, sets), EVERY: EVERY} for index in indices}
    counts = partial(_rows_in_use, indices=indices, sets=sets)
    return TableRules(table.name, {"value": declared.range}, members, counts=counts, any_year=any_year)


def _nameable(index: str, declared: Parameter, sets: Sets) -> dict[str, Member]:
    # The bound of a rule for the whole horizon may be given for Total, which is the same as for every year.
    takes_groups = index in declared.sums or (index == "year" and "limit" in declared.indices)
    return sets.with_groups(index) if takes_groups else sets.by_key(index)


def _rows_in_use(frame: pd.DataFrame, indices: list[str], sets: Sets) -> Bools:
    """Those that have a value, and name nothing that is switched off."""
    used = pd.notna(frame["value"].to_numpy()) if "value" in frame else np.ones(len(frame), dtype=bool)
    for index in indices:
        if index in frame:
            used = used & ~sets.is_switched_off(index, frame[index])
    return used


def check_rows(table: Table, declared: Parameter, sets: Sets, findings: Findings, interpolates: bool) -> Rows:
    """`interpolates`: whether any scenario has InterpolateYears."""
    # Whether a year between the planning years is allowed depends on each scenario's InterpolateYears.
    rules = parameter_rules(table, declared, sets, any_year=True)
    indices = list(rules.members)
    named_in_full = np.ones(len(table.rows), dtype=bool)  # Reading has reported the others.
    for index in indices:
        if index not in OPTIONAL_INDICES:
            named_in_full &= pd.notna(table.rows[index].to_numpy())
    used = named_in_full & _rows_in_use(table.rows, indices, sets)
    rules = replace(rules, counts=None)  # From here on, only rows that count are validated.
    used[used] = findings.validate(table, table.rows[used], rules)
    anchors_only = np.zeros(len(used), dtype=bool)
    if "year" in indices and sets.switched_off["year"]:
        is_series = interpolates and declared.interpolation != "never"
        anchors_only = named_in_full & _anchors_in_years_switched_off(table, rules, sets, findings, is_series)
    used |= anchors_only
    valid = table.rows if used.all() else table.rows[used]

    years = [int(str(year)) for year in sets.members["year"]]
    if "year" in indices:
        years = list(dict.fromkeys([*years, *(year for year in valid["year"].unique() if isinstance(year, int))]))
    positions = np.full((len(valid), len(declared.indices)), ALL)
    for number, index in enumerate(declared.indices):
        if index in indices:
            members = map(names.key, years) if index == "year" else sets.by_key(index)
            groups = sets.only_groups(index) if index in declared.sums else ()
            positions[:, number] = places_of(valid[index], [*members, *groups])
        if index == "emission" and len(sets.members[index]) > 1:
            positions[valid[index].isna().to_numpy() if index in indices else slice(None), number] = 0
        elif index == "emission":
            positions[:, number] = ALL
    labels, values = valid.index.to_numpy(), valid["value"].to_numpy()
    rows = Rows(table, labels, values, positions, scenario_keys(table)[used], years, anchors_only[used])

    by_index = dict(zip(declared.indices, positions.T, strict=True))
    if "from_region" in declared.indices:
        findings.add(table.name, *_self_routes(rows, by_index["from_region"], by_index["to_region"]))
    if "hour" in indices and table.name not in findings.damaged:
        hour = by_index.pop("hour")
        series = pd.DataFrame(by_index | {"scenario": rows.scenarios})
        findings.add(table.name, *coarser_series(table, rows.labels, series, hour, sets.members["hour"]))
    return rows


def _anchors_in_years_switched_off(
    table: Table, rules: TableRules, sets: Sets, findings: Findings, is_series: bool
) -> Bools:
    """Without InterpolateYears such a row may hold anything. Its sound ones are kept for a sweep of that setting."""
    others = [index for index in rules.members if index != "year"]
    anchors = sets.is_switched_off("year", table.rows["year"]) & _rows_in_use(table.rows, others, sets)
    anchors &= table.rows["year"].map(lambda year: isinstance(year, int)).to_numpy(bool)
    reporting = findings if is_series else Findings()
    anchors[anchors] = reporting.validate(table, table.rows[anchors], rules)
    return anchors


def _self_routes(rows: Rows, start: Ints, end: Ints) -> Iterator[Problem]:
    loops = (start == end) & (start != ALL) & (rows.values > 0)
    if loops.any():
        message = "This is a route from a region to itself. Name another region, or clear the row."
        yield grouped(error, "self-route", rows.table.cells(rows.labels[loops], "from_region"), message)
