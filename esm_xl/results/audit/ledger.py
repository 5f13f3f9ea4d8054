"""Every cost of the plan, worked out again from its capacities and flows."""

from dataclasses import dataclass

import numpy as np

from esm_xl.data.named import Array
from esm_xl.results.audit.capacity import kinds_in, of_each_asset, still_within_life
from esm_xl.results.audit.evidence import Evidence
from esm_xl.schema.assets import STORAGE, STORAGE_POWER, TECHNOLOGY, AssetKind

_NO_RATE = 1e-9
"""Below this, the formulas for a rate would be 0/0, or all rounding."""


@dataclass(frozen=True)
class Entry:
    """One component of the cost, for one kind of payer. Both are named as in the Costs table."""

    kind: str
    component: str
    paid: Array
    """Over all the years that a planning year stands for. Salvage is negative."""
    discounted: Array
    yearly: Array
    """What it adds to one year's cost: an annuity for investment, and nothing for salvage."""


def ledger(evidence: Evidence) -> list[Entry]:
    entries = [entry for kind in kinds_in(evidence) for entry in asset_entries(evidence, kind)]
    tariff = evidence["TradeCostFactor"] * evidence.inputs.on("TradeDistance", evidence.routes)
    carriage = (evidence.annual(evidence["Export"]) * tariff).total_by("year", "from_region")
    entries.append(_running(evidence, "trade", "Trade", carriage.renamed(from_region="region")))
    penalties = evidence.annual(evidence["UnmetDemand"]) * evidence["UnmetDemandPenalty"].filled(0)
    entries.append(_running(evidence, "demand", "Unmet demand", penalties))
    for component, flow, sign in (("Purchases", "Purchase", 1), ("Sales", "Sale", -1)):
        if evidence.inputs.has(f"{flow}Price"):
            traded = evidence.annual(evidence[flow] * evidence[f"{flow}Price"].filled(0))
            entries.append(_running(evidence, "market", component, sign * traded))
    return entries


def asset_entries(evidence: Evidence, kind: AssetKind) -> list[Entry]:
    life = evidence[kind.life]
    invested = of_each_asset(evidence, kind, kind.new) * evidence[kind.investment]
    if kind is STORAGE:
        invested = invested + evidence[STORAGE_POWER.new].sum("fuel") * evidence[STORAGE_POWER.investment]
    annuities = still_within_life(evidence, invested / _worth_of_one_a_year(evidence, life), life)
    discounted = invested * _discount(evidence, evidence.inputs.years)
    fixed = of_each_asset(evidence, kind, kind.accumulated) * evidence[kind.fixed]
    entries = [
        Entry(kind.index, "Investment", invested, discounted, annuities),
        _salvage(evidence, kind, invested),
        _running(evidence, kind.index, "Fixed", fixed),
    ]
    if evidence.inputs.has(kind.cost_of_capital):
        entries.append(_financing(evidence, kind, *entries[:2]))
    if kind is TECHNOLOGY:
        variable = (evidence.energy * evidence["VariableCost"]).sum("mode")
        carbon = (evidence["AnnualTechnologyEmissions"] * evidence["CarbonPrice"]).sum("emission")
        entries.append(_running(evidence, kind.index, "Variable", variable))
        entries.append(_running(evidence, kind.index, "Carbon", carbon))
    return entries


def _financing(evidence: Evidence, kind: AssetKind, investment: Entry, salvage: Entry) -> Entry:
    life, invested = evidence[kind.life], investment.paid > 0
    own_rate = evidence[kind.cost_of_capital].filled(evidence["DiscountRate"])
    differs = invested & (own_rate != evidence["DiscountRate"])
    years = life.where(differs, 1)
    extra = _worth_of_one_a_year(evidence, years) / _worth_of_one_a_year(evidence, years, own_rate) - 1
    paid = extra * (investment.paid + salvage.paid)
    discounted = extra * (investment.discounted + salvage.discounted)
    yearly = still_within_life(evidence, extra * investment.paid / _worth_of_one_a_year(evidence, life), life)
    return Entry(kind.index, "Financing", paid, discounted, yearly)


def _running(evidence: Evidence, kind: str, component: str, yearly: Array) -> Entry:
    span = evidence["YearlyDifferenceMultiplier"]
    convention = evidence.inputs.settings["OperatingCostDiscounting"]
    years_counted = span if convention == "first_year" else _worth_of_one_a_year(evidence, span)
    if convention == "mid_year":
        years_counted = years_counted * (1 + evidence["DiscountRate"]) ** -0.5
    discounted = yearly * years_counted * _discount(evidence, evidence.inputs.years)
    return Entry(kind, component, yearly * span, discounted, yearly)


def _salvage(evidence: Evidence, kind: AssetKind, invested: Array) -> Entry:
    years = evidence.inputs.years
    method, growth = evidence.inputs.settings["SalvageMethod"], 1 + float(evidence["DiscountRate"])
    if method != "build_year":
        end = (years + evidence["YearlyDifferenceMultiplier"]).at(years.argmax())
        credited_in = end
    else:
        end = years.max() + 1
        credited_in = years
    used_up = (end - years) / evidence[kind.life]
    if method == "sinking_fund" and growth > 1 + _NO_RATE:
        with np.errstate(over="ignore"):  # A life of 99,999 years gives infinity, and nothing is used up.
            used_up = (growth ** (end - years) - 1) / (growth ** evidence[kind.life] - 1)
    life_left = np.maximum(1 - used_up, 0)
    credit = -invested * life_left
    return Entry(kind.index, "Salvage", credit, credit * _discount(evidence, credited_in), credit * 0)


def _discount(evidence: Evidence, year: Array) -> Array:
    return (1 + evidence["DiscountRate"]) ** (evidence.inputs.years.min() - year)


def _worth_of_one_a_year(evidence: Evidence, years: Array, own_rate: Array | None = None) -> Array:
    """Of 1 paid at the start of each of so many years: a geometric series."""
    rate = evidence["DiscountRate"] if own_rate is None else own_rate
    growth = 1 + rate.where(rate >= _NO_RATE, 1)
    return ((1 - growth**-years) / (1 - 1 / growth)).where(rate >= _NO_RATE, years)
