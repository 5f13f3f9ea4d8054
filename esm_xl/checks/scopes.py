"""Sorts a limit's rows, and a sweep of it, by whether they are about single members, groups or the whole horizon."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from esm_xl.checks.overrides import Override
from esm_xl.checks.rows import ALL, Rows
from esm_xl.checks.sets import Sets
from esm_xl.data import names
from esm_xl.schema import FIELDS
from esm_xl.schema.declarations import Parameter
from esm_xl.schema.fields import GROUP_INDEX, scope_name, scopes_of


def by_scope(rows: Rows, declared: Parameter, sets: Sets) -> dict[str, Rows]:
    """By the name of their field. In `rows`, the places of groups follow those of the members."""
    members = [len(rows.years) if index == "year" else len(sets.by_key(index)) for index in declared.indices]
    is_group = rows.positions >= members
    positions = rows.positions - is_group * members
    names_no_group = is_group.sum(axis=1) == 0
    scopes = {declared.name: _only(rows, positions, names_no_group)}
    for pattern in np.unique(is_group[is_group.any(axis=1)], axis=0):
        summed = tuple(index for index, grouped in zip(declared.indices, pattern, strict=True) if grouped)
        scopes[scope_name(declared.name, summed)] = _only(rows, positions, (is_group == pattern).all(axis=1))
    return scopes


def _only(rows: Rows, positions: np.ndarray, chosen: np.ndarray) -> Rows:
    return replace(
        rows,
        labels=rows.labels[chosen],
        values=rows.values[chosen],
        positions=positions[chosen],
        scenarios=rows.scenarios[chosen],
        anchors_only=rows.anchors_only[chosen],
    )


def routed(override: Override, rows: Mapping[str, Rows], layers: Sequence[str], sets: Sets) -> list[Override]:
    """The same sweep for each field that it is about.

    A factor applies to the rows of every scope. A value is set for what its filter names; but where the workbook has
    only rows for groups, such as one national limit, it is those that are meant.
    """
    declared = FIELDS.get(override.name)
    if declared is None:
        return [override]
    where = dict(override.where)
    if "emission" in declared.indices:
        where.setdefault("emission", str(sets.members["emission"][0]))
    named_groups = [i for i in declared.sums if i in where and names.key(where[i]) in sets.only_groups(i)]
    where = {GROUP_INDEX[index] if index in named_groups else index: member for index, member in where.items()}

    exact = replace(override, name=scope_name(declared.name, tuple(named_groups)), where=where)
    fitting = [name for name in scopes_of(declared.name) if where.keys() <= set(FIELDS[name].indices)]
    typed = [name for name in fitting if name in rows and _has_rows(rows[name], FIELDS[name], where, layers, sets)]
    if not typed or (exact.name in typed and not override.scales):
        return [exact]
    return [replace(exact, name=name, adds_rows=False) for name in typed] if typed != [exact.name] else [exact]


def _has_rows(rows: Rows, declared: Parameter, where: Mapping[str, str], layers: Sequence[str], sets: Sets) -> bool:
    """In any year, since a value for one may be interpolated."""
    matches = np.isin(rows.scenarios, layers)
    for index in where.keys() - {"year"}:
        known = list(sets.by_key(index))
        key = names.key(names.member(where[index], index))
        place = known.index(key) if key in known else 0  # An unknown name is reported by the sweep itself.
        matches &= np.isin(rows.positions[:, declared.indices.index(index)], (ALL, place))
    return bool(matches.any())
