"""How likely each scenario is, from the column `probability` of the Scenarios sheet."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import pandas as pd

from esm_xl.data import names
from esm_xl.data.document import Document
from esm_xl.data.problems import Cell, InputError, Problem, error, warning
from esm_xl.schema.sets import SCENARIOS
from esm_xl.text.wording import figure, listing

_COLUMN = "probability"
_ROUNDING = 0.0101
"""Three times 33% is taken for a third each."""


@dataclass(frozen=True)
class _Typed:
    value: float
    cell: Cell


def probabilities_of(document: Document, scenarios: Sequence[str]) -> tuple[dict[str, float], list[Problem]]:
    """By scenario, adding up to 1, and a warning if some were not typed. Those with none share what is left."""
    typed = _typed(document)
    if faults := probability_faults(document, scenarios):
        raise InputError([error("bad-probability", cell, message) for cell, message in faults])
    given = {name: typed[names.key(name)].value for name in scenarios if names.key(name) in typed}
    blank = [name for name in scenarios if name not in given]
    left = 1 - sum(given.values())
    each = left / len(blank) if blank and left > 1e-9 else 0.0
    total = sum(given.values()) + each * len(blank)
    shares = {name: given.get(name, each) / total for name in scenarios}
    if not (given and blank):
        return shares, []
    message = (
        f"There is no probability for {listing(blank)}. What is left of 100% is shared equally, which gives "
        f"{figure(100 * each, 3)}%{' each' if len(blank) > 1 else ''}. If you mean something else, type it."
    )
    return shares, [warning("probability-assumed", next(iter(typed.values())).cell.sheet, message)]


def probability_faults(document: Document, scenarios: Sequence[str]) -> list[tuple[Cell, str]]:
    typed = _typed(document)
    if faults := list(_bad_values(list(typed.values()))):
        return faults
    total = sum(entry.value for entry in typed.values())
    all_given = all(names.key(name) in typed for name in scenarios)
    if total > 1 + _ROUNDING or (all_given and total < 1 - _ROUNDING):
        message = f"The probabilities add up to {figure(100 * total, 4)}%. Change them so that they add up to 100%."
        return [(next(iter(typed.values())).cell, message)]
    return []


def _bad_values(typed: Sequence[_Typed]) -> Iterator[tuple[Cell, str]]:
    for entry in typed:
        if not 0 <= entry.value <= 1:
            value = figure(entry.value)
            fix = f"If you mean {value}%, type the % sign." if 1 < entry.value <= 100 else "Correct it."
            yield entry.cell, f"The probability is {value}, but must be from 0 to 1. {fix}"


def _typed(document: Document) -> dict[str, _Typed]:
    """By the scenario's matching key. In format 1, a column of this name is the user's own."""
    table = document.tables.get(SCENARIOS.name)
    if table is None or _COLUMN not in table.rows or _COLUMN in table.own_columns:
        return {}
    rows = zip(table.rows.index, table.rows["scenario"], table.rows[_COLUMN].tolist(), strict=True)
    return {
        names.key(name): _Typed(value, table.cell(label, _COLUMN))
        for label, name, value in rows
        if pd.notna(name) and pd.notna(value)
    }
