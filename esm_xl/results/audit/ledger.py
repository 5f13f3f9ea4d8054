"""Every cost of the plan, worked out again from its capacities and flows."""

from dataclasses import dataclass

import numpy as np

from esm_xl.data.named import Array
from esm_xl.results.audit.capacity import kinds_in, of_each_asset, still_within_life
from esm_xl.results.audit.evidence import Evidence
from esm_xl.schema.assets import TECHNOLOGY, AssetKind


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
    return entries


def asset_entries(evidence: Evidence, kind: AssetKind) -> list[Entry]:
    life = evidence[kind.life]
    invested = of_each_asset(evidence, kind, kind.new) * evidence[kind.investment]
    annuities = still_within_life(evidence, invested / _worth_of_one_a_year(evidence, life), life)
    discounted = invested * _discount(evidence, evidence.inputs.years)
    fixed = of_each_asset(evidence, kind, kind.accumulated) * evidence[kind.fixed]
    entries = [
        Entry(kind.index, "Investment", invested, discounted, annuities),
        _salvage(evidence, kind, invested),
        _running(evidence, kind.index, "Fixed", fixed),
    ]
    if kind is TECHNOLOGY:
        variable = evidence.energy * evidence["VariableCost"]
        carbon = evidence["AnnualTechnologyEmissions"] * evidence["CarbonPrice"]
        entries.append(_running(evidence, kind.index, "Variable", variable))
        entries.append(_running(evidence, kind.index, "Carbon", carbon))
    return entries


def _running(evidence: Evidence, kind: str, component: str, yearly: Array) -> Entry:
    span = evidence["YearlyDifferenceMultiplier"]
    year_by_year = evidence.inputs.settings["OperatingCostDiscounting"] == "each_year"
    years_counted = _worth_of_one_a_year(evidence, span) if year_by_year else span
    discounted = yearly * years_counted * _discount(evidence, evidence.inputs.years)
    return Entry(kind, component, yearly * span, discounted, yearly)


def _salvage(evidence: Evidence, kind: AssetKind, invested: Array) -> Entry:
    years = evidence.inputs.years
    if evidence.inputs.settings["SalvageMethod"] == "horizon_end":
        end = (years + evidence["YearlyDifferenceMultiplier"]).at(years.argmax())
        credited_in = end
    else:
        end = years.max() + 1
        credited_in = years
    life_left = np.maximum(1 - (end - years) / evidence[kind.life], 0)
    credit = -invested * life_left
    return Entry(kind.index, "Salvage", credit, credit * _discount(evidence, credited_in), credit * 0)


def _discount(evidence: Evidence, year: Array) -> Array:
    return (1 + evidence["DiscountRate"]) ** (evidence.inputs.years.min() - year)


def _worth_of_one_a_year(evidence: Evidence, years: Array) -> Array:
    """Of 1 paid at the start of each of so many years: a geometric series."""
    rate = float(evidence["DiscountRate"])
    if rate < 1e-9:  # The formula below would be 0/0, or all rounding.
        return years
    return (1 - (1 + rate) ** -years) / (1 - 1 / (1 + rate))
