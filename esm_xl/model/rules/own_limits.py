"""The user's own linear rules: MinLimit ≤ Σ value·quantity ≤ MaxLimit, in each year, in each hour, or once."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Array, Axis
from esm_xl.data.records import LimitTerm
from esm_xl.model.algebra import Linear
from esm_xl.model.context import Context
from esm_xl.model.rules.registry import rule
from esm_xl.model.system import System


@rule("MinLimit", survives_merging=True)
def min_limit(context: Context, system: System) -> None:
    """Σ value·quantity ≥ MinLimit"""
    for every, total, applies in _totals(context, system, "MinLimit"):
        least = context.lp.signed_floor("MinLimit", where=applies)
        context.lp.at_least(f"MinLimit{every.title()}", total.axes, total, least, where=applies)


@rule("MaxLimit", survives_merging=True)
def max_limit(context: Context, system: System) -> None:
    """Σ value·quantity ≤ MaxLimit"""
    for every, total, applies in _totals(context, system, "MaxLimit"):
        most = context.lp.ceiling("MaxLimit", where=applies)
        context.lp.at_most(f"MaxLimit{every.title()}", total.axes, total, most, where=applies)


def _totals(context: Context, system: System, bound: str) -> list[tuple[str, Linear, Array]]:
    """For each kind of rule that has this bound: its sums, and where they are bounded."""
    inputs, found = context.inputs, []
    is_bounded = np.isfinite(inputs[bound])
    for every in ("year", "hour", "horizon"):
        applies = is_bounded & Array(inputs.axes("limit"), np.array(inputs.limits_every) == every)
        wanted = applies.any("year").values
        if not wanted.any():
            continue
        if every == "horizon":
            # Its one rule stands in the first year that has a value. The checks see that all years agree.
            applies = applies & (inputs.years == inputs.years.where(applies, np.inf).min("year"))
        terms = [term for term in inputs.limit_terms if wanted[term.limit]]
        found.append((every, _sum_of_terms(context, system, terms, every), applies))
    return found


def _sum_of_terms(context: Context, system: System, terms: Sequence[LimitTerm], every: str) -> Linear:
    """By limit and year, and perhaps hour. Over the horizon, each year has the sum over all."""
    inputs = context.inputs
    axes = context.axes("limit", "year", *(["hour"] if every == "hour" else []))
    by_quantity = defaultdict(list)
    for term in terms:
        by_quantity[term.quantity].append(term)

    total = Linear.of(0).on(axes)
    for name, its_terms in by_quantity.items():
        quantity = _quantity(context, system, name)
        if "hour" in quantity.indices and every != "hour":
            quantity = context.annual(quantity)
        part = _weighted(inputs, quantity, its_terms)
        if every == "horizon":
            part = (part if name == "NewCapacity" else part * inputs["YearlyDifferenceMultiplier"]).sum("year")
        total = total + part
    return total


def _quantity(context: Context, system: System, name: str) -> Linear:
    """Flows are rates, by hour."""
    plants, inputs = system.technologies, context.inputs
    if name == "Emissions":
        return plants.running.activity * inputs.on("EmissionRatio", inputs.modes)
    return {
        "Capacity": plants.assets.accumulated,
        "NewCapacity": plants.assets.new,
        "Activity": plants.running.activity,
        "Production": plants.running.production,
        "Use": plants.fuel_use,
        "Purchase": system.markets.purchase,
        "Sale": system.markets.sale,
    }[name]


def _weighted(inputs: Inputs, quantity: Linear, terms: Sequence[LimitTerm]) -> Linear:
    """Σ value·quantity, by limit and the rule's year, and by hour if the quantity is."""
    hours = tuple(axis for axis in quantity.axes if "hour" in axis)
    within_a_year = tuple(axis for axis in quantity.axes if "hour" not in axis and "year" not in axis)
    elements = Array.of(True).on(within_a_year).nonzero()
    all_years = range(len(inputs.members["year"]))

    # One entry for each term, each year in whose rule it stands, and each element that it sums.
    columns = defaultdict(list)
    for term in terms:
        matches = np.ones(len(elements), dtype=bool)
        for index in term.members.keys() - {"year"}:
            matches &= np.isin(elements[index], term.members[index])
        rule_years = np.array([year for year in term.members.get("year", all_years) if year >= term.lag], dtype=int)
        columns["element"].append(np.tile(np.flatnonzero(matches), len(rule_years)))
        columns["rule_year"].append(rule_year := np.repeat(rule_years, matches.sum()))
        columns["year"].append(rule_year - term.lag)
        columns["limit"].append(np.full(len(rule_year), term.limit))
        columns["value"].append(np.full(len(rule_year), term.value))
    members = {name: np.concatenate(parts) for name, parts in columns.items()}
    values, element = members.pop("value"), members.pop("element")

    sizes = {**elements.sizes, **inputs.sizes("year", "limit"), "rule_year": len(all_years)}
    entries = Axis({**members, **elements.only(element).members}, sizes)
    weighted = quantity.on((entries, *hours)) * Array((entries,), values)
    by_rule = weighted.sum("year", *elements.indices).renamed(rule_year="year")
    return by_rule.on((*inputs.axes("limit", "year"), *hours))
