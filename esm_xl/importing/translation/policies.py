"""The reserve margin and the renewable target, which OSeMOSYS defines otherwise than the sheets of those names."""

import numpy as np

from esm_xl.data.numpy_types import Bools, Floats
from esm_xl.importing.translation.draft import HOURS_IN_A_YEAR, Draft
from esm_xl.importing.translation.sheets import Term
from esm_xl.importing.translation.time_slices import Step

RESERVE_RULE, RENEWABLE_RULE = "Reserve margin", "Renewable target"


def add_reserve_margin(draft: Draft, steps: list[Step]) -> None:
    """Σ tag·CapacityToActivityUnit/8760·capacity − ReserveMargin·Σ tag·production ≥ 0, in each step"""
    model = draft.model
    for region in draft.regions:
        needed = _tagged_production(draft, region, "ReserveMarginTagFuel", model["ReserveMargin"].over_years(region))
        if not needed:
            continue
        applies = _years_of(needed)
        if any((step.shortening[applies] < 1).any() for step in steps):
            message = (
                "YearSplit differs by year, which cannot be carried over together with a reserve margin. Give each "
                "time slice the same share in all years."
            )
            return draft.log.cannot_carry(model["YearSplit"].where, message)
        firm: list[Term] = []
        for site in draft.sites_in(region):
            rate_per_capacity = model["CapacityToActivityUnit"].single(*site.key) / HOURS_IN_A_YEAR
            credit = model["ReserveMarginTagTechnology"].over_years(*site.key) * rate_per_capacity
            firm.append(("Capacity", credit, draft.term_columns(region, technology=site.name)))
        note = "Tag × CapacityToActivityUnit / 8760 × capacity, less the margin × production of the tagged fuels"
        name = draft.in_region(RESERVE_RULE, region)
        draft.sheets.add_limit(name, note, [*needed, *firm], "hour", MinLimit=np.where(applies, 0, np.nan))
        draft.log.became("ReserveMargin ReserveMarginTagFuel ReserveMarginTagTechnology", "a rule on Limits")
        draft.log.rules[RESERVE_RULE] = (
            "In each time slice, tagged capacity covers ReserveMargin times the production of all tagged fuels. It is "
            "a rule on Limits, since the sheet ReserveMargin is about one fuel's peak demand."
        )


def add_renewable_target(draft: Draft) -> None:
    """Σ tag·(all output of a technology) − target·Σ tag·(production of a fuel) ≥ 0, in each year"""
    model = draft.model
    for region in draft.regions:
        needed = _tagged_production(draft, region, "RETagFuel", model["REMinProductionTarget"].over_years(region))
        if not needed:
            continue
        renewable: list[Term] = []
        for site in draft.sites_in(region):
            tags, fuels = model["RETagTechnology"].over_years(*site.key), dict.fromkeys(site.fuels_made())
            own_fuels = [fuel for fuel in fuels if fuel not in draft.added_fuels]
            for fuel in [None] if fuels and len(own_fuels) == len(fuels) else own_fuels:
                renewable.append(("Production", tags, draft.term_columns(region, technology=site.name, fuel=fuel)))
        applies = _years_of(needed)
        note = "Output of the tagged technologies, less the target × production of the tagged fuels"
        name = draft.in_region(RENEWABLE_RULE, region)
        draft.sheets.add_limit(name, note, [*needed, *renewable], "year", MinLimit=np.where(applies, 0, np.nan))
        draft.log.became("REMinProductionTarget RETagFuel RETagTechnology", "a rule on Limits")
        draft.log.rules[RENEWABLE_RULE] = (
            "In each year, all output of the tagged technologies, whatever its fuel, is at least the target times the "
            "production of the tagged fuels. It is a rule on Limits, since MinRenewableShare is about one fuel."
        )


def _tagged_production(draft: Draft, region: str, tag: str, factor: Floats) -> list[Term]:
    made = {fuel for site in draft.sites_in(region) for fuel in site.fuels_made()}
    weights = {fuel: factor * draft.model[tag].over_years(region, fuel) for fuel in draft.model.sets["FUEL"]}
    return [
        ("Production", -weight, draft.term_columns(region, fuel=fuel))
        for fuel, weight in weights.items()
        if fuel in made and weight.any()
    ]


def _years_of(terms: list[Term]) -> Bools:
    return np.abs(np.array([factors for _, factors, _ in terms])).sum(axis=0) > 0
