"""The objective, and each table of costs.

Every cost is measured against its own size, so that a huge penalty hides no error in the others.
"""

from collections.abc import Iterable, Iterator

import numpy as np

from esm_xl.data.named import Array, elementwise
from esm_xl.results.audit.capacity import kinds_in
from esm_xl.results.audit.evidence import Evidence, audits
from esm_xl.results.audit.findings import Finding, worst
from esm_xl.results.audit.ledger import Entry, ledger
from esm_xl.results.audit.rows import chosen

_ANNUAL_COMPONENT = {"Investment": "Capital"}
_INDEX_OF_NAME = {"demand": "fuel", "market": "fuel"}
_ROUNDING = 1e-6
"""Of all costs but penalties. A row far below this, as for a capacity of 1e-16, is not held to its own size."""


@audits()
def costs(evidence: Evidence) -> Iterator[Finding]:
    entries = ledger(evidence)
    rounding = _ROUNDING * sum(float(abs(entry.paid).sum()) for entry in entries if entry.kind != "demand")
    yield from _cost_tables(evidence, entries, rounding)
    discounted = [entry.discounted.sum() for entry in entries]
    yield adds_up(evidence, "Objective", Array.of(evidence.objective), discounted)
    listed = evidence.tables["Costs"]["discounted"]
    yield evidence.equal("Costs add up to the objective", listed.sum(), evidence.objective, listed.abs().sum())
    yield worst(_cost_rows(evidence, entries, rounding))
    yield worst(_annual_costs(evidence, entries))


def adds_up(evidence: Evidence, rule: str, reported: Array, parts: Iterable[Array], usual: float = 0) -> Finding:
    """The parts may cancel, so their sizes set the scale; with the `usual` size, if they may be mere rounding."""
    aligned = [part.on(reported.axes).values for part in parts]
    nothing = np.zeros(reported.shape)
    total = Array(reported.axes, np.asarray(sum(aligned, nothing)))
    size = Array(reported.axes, np.asarray(sum(map(np.abs, aligned), nothing + usual)))
    return evidence.equal(rule, reported, total, size)


def _cost_tables(evidence: Evidence, entries: list[Entry], rounding: float) -> Iterator[Finding]:
    for table, payer in (("TradeCost", "trade"), ("UnmetDemandCost", "demand")):
        paid = [entry.paid.total_by("year") for entry in entries if entry.kind == payer]
        yield adds_up(evidence, table, evidence[table], paid)
    for kind in kinds_in(evidence):
        paid_for = {entry.component: entry.paid for entry in entries if entry.kind == kind.index}
        salvage = -paid_for.pop("Salvage")
        yield adds_up(evidence, kind.total_cost, evidence[kind.total_cost], paid_for.values(), rounding)
        yield adds_up(evidence, kind.salvage, evidence[kind.salvage], [salvage], rounding)


def _cost_rows(evidence: Evidence, entries: list[Entry], rounding: float) -> Iterator[Finding]:
    table = evidence.rows("Costs")
    for entry in entries:
        of_entry = (table["kind"] == entry.kind) & (table["component"] == entry.component)
        rows = chosen(table, of_entry, name=_INDEX_OF_NAME.get(entry.kind, entry.kind))
        for column, amount in (("value", entry.paid), ("discounted", entry.discounted)):
            yield adds_up(evidence, "Costs, row by row", evidence.read(rows, amount.axes, column), [amount], rounding)


def _annual_costs(evidence: Evidence, entries: list[Entry]) -> Iterator[Finding]:
    table, by_year = evidence.rows("AnnualCosts"), evidence.inputs.axes("year")
    parts: dict[str, list[Array]] = {component: [] for component in table["component"]}
    for entry in entries:
        component = _ANNUAL_COMPONENT.get(entry.component, entry.component)
        charges, credits = elementwise.maximum(entry.yearly, 0), elementwise.minimum(entry.yearly, 0)
        parts.setdefault(component, []).extend([charges.total_by("year"), credits.total_by("year")])
    for component, amounts in parts.items():
        reported = evidence.read(chosen(table, table["component"] == component), by_year)
        yield adds_up(evidence, "Annual costs", reported, amounts)
