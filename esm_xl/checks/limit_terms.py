"""The LimitTerms sheet."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from esm_xl.checks.findings import Findings
from esm_xl.checks.groups import GROUPED
from esm_xl.checks.records import in_scenario, record_rules, valid_records
from esm_xl.checks.scenarios import BASE_KEY
from esm_xl.checks.schemas import TableRules
from esm_xl.checks.sets import Sets
from esm_xl.data import names
from esm_xl.data.document import EVERY, Document, Table
from esm_xl.data.problems import error
from esm_xl.data.records import LimitTerm
from esm_xl.schema.fields import GROUP_INDEX
from esm_xl.schema.records import LIMIT_TERMS, TERM_INDICES
from esm_xl.text.wording import listing

_INDICES = ("year", "region", "technology", "mode", "fuel", "emission")


@dataclass
class TypedTerms:
    by_scenario: dict[str, dict[str, list[LimitTerm]]] = field(default_factory=dict)
    """By the matching key of their rule."""

    def resolve(self, layers: Sequence[str]) -> list[LimitTerm]:
        return [term for terms in in_scenario(self.by_scenario, layers) for term in terms]


def term_rules(table: Table, sets: Sets) -> TableRules:
    members = {index: {**sets.with_groups(index), EVERY: EVERY} for index in _INDICES}
    return record_rules(table, LIMIT_TERMS, {"limit": sets.by_key("limit"), **members}, sets)


def check_limit_terms(document: Document, sets: Sets, findings: Findings) -> TypedTerms:
    typed = TypedTerms()
    if table := document.tables.get(LIMIT_TERMS.name):
        rows = valid_records(table, LIMIT_TERMS, term_rules(table, sets), findings)
        for label, row in rows.to_dict("index").items():
            rules = typed.by_scenario.setdefault(names.key(row["scenario"] or BASE_KEY), {})
            terms = rules.setdefault(names.key(row["limit"]), [])
            if row["in_use"] and _has_fitting_indices(table, label, row, findings):
                terms.append(_term(table, label, row, sets))
    return typed


def _has_fitting_indices(table: Table, label: str, row: dict[str, Any], findings: Findings) -> bool:
    allowed = ("year", *TERM_INDICES[row["quantity"]])
    foreign = [index for index in _INDICES if index not in allowed and row[index] not in (None, EVERY)]
    for index in foreign:
        message = (
            f"{row['quantity']} has no {index}: it can be narrowed by {listing(allowed, last='or')}. Clear the cell."
        )
        findings.add(table.name, error("bad-term", table.cell(label, index), message))
    return not foreign


def _term(table: Table, label: str, row: dict[str, Any], sets: Sets) -> LimitTerm:
    named = {index: _members(index, row[index], sets) for index in _INDICES if row[index] not in (None, EVERY)}
    limit, lag = sets.place("limit", row["limit"]), int(row["lag"] or 0)
    return LimitTerm(limit, row["quantity"], row["value"], named, lag, table.cell(label, "value"))


def _members(index: str, name: object, sets: Sets) -> tuple[int, ...]:
    if names.key(name) in sets.by_key(index):
        return (sets.place(index, name),)
    if index not in GROUPED:  # Total, as the year.
        return tuple(range(len(sets.members[index])))
    group = {GROUP_INDEX[index]: sets.place(GROUP_INDEX[index], name)}
    return tuple(np.flatnonzero(sets.groups[index].at(group).values).tolist())
