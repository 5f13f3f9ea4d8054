"""The user's own linear rules, added up term by term."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache

import numpy as np

from esm_xl.data.named import Array, elementwise
from esm_xl.data.records import LimitTerm
from esm_xl.results.audit.evidence import Evidence, audits
from esm_xl.results.audit.findings import Finding, worst

_TABLES = {
    "Capacity": "AccumulatedCapacity",
    "NewCapacity": "NewCapacity",
    "Production": "FuelProductionByTechnology",
    "Use": "FuelUseByTechnology",
    "Purchase": "Purchase",
    "Sale": "Sale",
}


@audits("MinLimit")
def min_limit(evidence: Evidence) -> Iterator[Finding]:
    yield worst(_rules(evidence, "MinLimit", sign=-1))


@audits("MaxLimit")
def max_limit(evidence: Evidence) -> Iterator[Finding]:
    yield worst(_rules(evidence, "MaxLimit", sign=1))


def _rules(evidence: Evidence, bound: str, sign: int) -> Iterator[Finding]:
    inputs = evidence.inputs

    @cache
    def quantity(name: str, hourly: bool) -> Array:
        found = evidence[_TABLES[name]] if name in _TABLES else evidence.activity
        if name == "Emissions":
            found = found * evidence["EmissionRatio"]
        return evidence.annual(found) if "hour" in found.indices and not hourly else found

    yield Finding(bound)
    for place, every in enumerate(inputs.limits_every):
        limit = evidence[bound].at({"limit": place})
        applies = elementwise.isfinite(limit)
        if not applies.any():
            continue
        total, size = Array.of(0.0), Array.of(0.0)
        for term in (term for term in inputs.limit_terms if term.limit == place):
            part = _value_of(term, quantity(term.quantity, every == "hour"))
            if every == "horizon":
                part = (part if term.quantity == "NewCapacity" else part * evidence["YearlyDifferenceMultiplier"]).sum()
            # A term near 0 is rounding, so the largest such quantity in the plan sets the scale.
            usual = abs(term.value) * abs(quantity(term.quantity, every == "hour")).max(initial=0)
            total, size = total + part, size + 100 * abs(part) + usual
        found = evidence.at_most(bound, sign * total, sign * limit, size, where=applies)
        yield replace(found, where=f"{inputs.members['limit'][place]}, {found.where}") if found.where else found


def _value_of(term: LimitTerm, quantity: Array) -> Array:
    """By the year of the rule, and by hour if the quantity is."""

    def is_named(array: Array, index: str) -> Array:
        places = array.place(index)
        return Array(places.axes, np.isin(places.values, term.members[index]))

    for index in term.members.keys() - {"year"}:
        quantity = quantity.where(is_named(quantity, index))
    by_year = quantity.total_by(*(index for index in ("year", "hour") if index in quantity.indices))
    year = by_year.place("year")
    lagged = by_year.take("year", np.maximum(year.values - term.lag, 0)).where(year >= term.lag)
    return term.value * (lagged.where(is_named(lagged, "year")) if "year" in term.members else lagged)
