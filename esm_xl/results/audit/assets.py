"""Capacities, their costs and salvage, and the objective."""

from collections.abc import Iterator

import numpy as np

from esm_xl.data.inputs import Floats
from esm_xl.results.audit.evidence import Evidence, Finding, audits
from esm_xl.schema.assets import ASSET_KINDS, STORAGE, TECHNOLOGY, AssetKind
from esm_xl.schema.results import RESULT_TABLES


def _indices(table: str) -> str:
    return " ".join(RESULT_TABLES[table].indices)


def _by_member(e: Evidence, kind: AssetKind, table: str) -> Floats:
    return e[table].sum(axis=-1) if kind is STORAGE else e[table]


@audits()
def capacities(e: Evidence) -> Iterator[Finding]:
    for kind in (kind for kind in ASSET_KINDS if e.inputs.members[kind.index]):
        life, standing = e[kind.life], e[kind.residual].copy()
        if kind is STORAGE:
            standing *= e["StorageDischargeEfficiency"] > 0
            life = life[:, None] if e.inputs.settings["StorageRetirement"] == "yes" else np.array(np.inf)
        for now, year in enumerate(e.years):
            for then, built in enumerate(e.years[: now + 1]):
                standing[now] += e[kind.new][then] * (built + life > year)
        yield e.equal(kind.accumulated, _indices(kind.accumulated), e[kind.accumulated], standing, e.power)
        total = _by_member(e, kind, kind.accumulated)
        yield e.at_most(kind.maximum, _indices(kind.total_cost), total, e[kind.maximum], e.power)


@audits()
def objective(e: Evidence) -> Iterator[Finding]:
    settings, years, spans = e.inputs.settings, e.years, e["YearlyDifferenceMultiplier"]
    rate = settings["DiscountRate"]
    discount = (1 + rate) ** (years[0] - years)
    each_year = settings["OperatingCostDiscounting"] == "each_year" and rate > 1e-9
    counted = (1 - (1 + rate) ** -spans) / (1 - 1 / (1 + rate)) if each_year else spans
    at_horizon_end = settings["SalvageMethod"] == "horizon_end"
    end = years[-1] + (spans[-1] if at_horizon_end else 1)
    salvage_discount = np.full(len(years), (1 + rate) ** (years[0] - end)) if at_horizon_end else discount

    tariff = e["TradeCostFactor"] * e["TradeDistance"][:, :, None]
    penalty = np.nan_to_num(e["UnmetDemandPenalty"])
    amounts = {
        "TradeCost": (counted * np.einsum("yhabf,h,abf->y", e["Export"], e.w, tariff), discount),
        "UnmetDemandCost": (counted * np.einsum("yrhf,h,yrf->y", e["UnmetDemand"], e.w, penalty), discount),
    }
    for kind in (kind for kind in ASSET_KINDS if e.inputs.members[kind.index]):
        invested = _by_member(e, kind, kind.new) * e[kind.investment]
        running = _by_member(e, kind, kind.accumulated) * e[kind.fixed]
        if kind is TECHNOLOGY:
            running += e.energy * e["VariableCost"] + e["AnnualTechnologyEmissions"] * e["CarbonPrice"][..., None]
        by_year = (-1,) + (1,) * (invested.ndim - 1)
        life_left = np.clip(1 - (end - years.reshape(by_year)) / e[kind.life], 0, None)
        amounts[kind.total_cost] = (invested + counted.reshape(by_year) * running, discount)
        amounts[kind.salvage] = (invested * life_left, -salvage_discount)

    terms = [amount.reshape(len(years), -1).sum(axis=1) @ factor for amount, factor in amounts.values()]
    size = max(float(sum(np.abs(amount).sum() for amount, _ in amounts.values())), 1e-300)
    for table, (amount, _) in amounts.items():
        yield e.equal(table, _indices(table), e[table], amount, size * 1e-2)
    yield e.equal("Objective", "", sum(terms), e.objective, size)
    yield e.equal("Costs add up to the objective", "", e.tables["Costs"]["discounted"].sum(), e.objective, size)
