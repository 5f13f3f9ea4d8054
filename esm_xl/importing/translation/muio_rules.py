"""The rules that MUIO and CLEWs models add. Each becomes a rule on Limits."""

from collections import defaultdict

import numpy as np

from esm_xl.importing.translation.draft import Draft
from esm_xl.importing.translation.sheets import Term

_USER_MULTIPLIERS = {
    "UDCMultiplierTotalCapacity": "Capacity",
    "UDCMultiplierNewCapacity": "NewCapacity",
    "UDCMultiplierActivity": "Activity",
}
_CAPACITY_INPUTS = {"InputToNewCapacityRatio": "NewCapacity", "InputToTotalCapacityRatio": "Capacity"}
_OFF, _EQUALITY = -1, 1


def add_muio_rules(draft: Draft) -> None:
    _add_user_constraints(draft)
    _add_capacity_inputs(draft)
    _add_growth_limits(draft, "TechnologyActivityIncreaseByModeLimit", "growth", +1, "MaxLimit")
    _add_growth_limits(draft, "TechnologyActivityDecreaseByModeLimit", "decline", -1, "MinLimit")


def _terms(draft: Draft, quantities: dict[str, str], sign: int) -> dict[tuple[str, str], list[Term]]:
    """By region and the third index of these parameters, which is a constraint or a fuel."""
    names = {site.key: site.name for site in draft.sites}
    terms: dict[tuple[str, str], list[Term]] = defaultdict(list)
    for parameter, quantity in quantities.items():
        for (region, technology, subject), factors in draft.model.nonzero(parameter).items():
            if (region, technology) in names:
                columns = draft.term_columns(region, technology=names[region, technology])
                terms[region, subject].append((quantity, sign * factors, columns))
                draft.log.became(parameter, "terms of rules on Limits")
    return terms


def _add_user_constraints(draft: Draft) -> None:
    """Σt (a·capacity + b·new capacity + c·activity) ≤ UDCConstant, or = where UDCTag is 1"""
    terms = _terms(draft, _USER_MULTIPLIERS, +1)
    for (region, rule), tags in draft.model.all_series("UDCTag"):
        constant = draft.model["UDCConstant"].over_years(region, rule)
        bounds = dict.fromkeys(("MinLimit", "MaxLimit") if tags[0] == _EQUALITY else ("MaxLimit",), constant)
        always_holds = not terms[region, rule] and (constant == 0 if tags[0] == _EQUALITY else constant >= 0).all()
        name = draft.in_region(rule, region)
        draft.sheets.add_limit(name, "A user-defined constraint", terms[region, rule], "year", **bounds)
        if tags[0] == _OFF or always_holds:
            draft.sheets.rows["Limits"][-1]["include"] = "no"
        draft.log.became("UDCTag UDCConstant", "MaxLimit, with MinLimit for an equality; include = no where it is off")
        draft.log.rules["User-defined constraints"] = (
            "In each year, the sum of their terms is at most UDCConstant if UDCTag is 0, and equal to it if it is 1."
        )


def _add_capacity_inputs(draft: Draft) -> None:
    """production − use − Σt ratio·(capacity or new capacity) ≥ AccumulatedAnnualDemand, in each year"""
    routes = draft.model["TradeRoute"]
    traded = {(key[0], key[-1]) for key in draft.model.nonzero(routes.name) if key[0] != key[1]}
    for (region, fuel), needs in _terms(draft, _CAPACITY_INPUTS, -1).items():
        if len(draft.regions) > 1 and (region, fuel) in traded:
            message = f"{fuel} is both traded and an input to capacity, which cannot be carried over. Remove its route."
            return draft.log.cannot_carry(routes.where, message)
        columns = draft.term_columns(region, fuel=fuel)
        is_used = any(fuel in mode.inputs for site in draft.sites_in(region) for mode in site.modes.values())
        terms: list[Term] = [("Production", 1.0, columns), ("Use", -float(is_used), columns), *needs]
        demand = draft.model["AccumulatedAnnualDemand"].over_years(region, fuel)
        note = "Production less use covers what capacity needs, and AccumulatedAnnualDemand"
        draft.sheets.add_limit(draft.in_region(f"{fuel} for capacity", region), note, terms, "year", MinLimit=demand)
        draft.log.rules["Inputs to capacity"] = (
            "They add to a fuel's demand over the year. Each is a rule on Limits, so the results show what capacity "
            "takes as curtailment of that fuel."
        )


def _add_growth_limits(draft: Draft, parameter: str, word: str, sign: int, bound: str) -> None:
    """activity[y] − (1 ± rate[y−1])·activity[y−1] against 0, where that rate is not 0 and y−1 is a model year"""
    follows_on = np.append(False, np.diff(draft.model.years) == 1)
    for site in draft.sites:
        for mode in site.modes:
            rates = np.roll(draft.model[parameter].over_years(*site.key, mode), 1)
            applies = follows_on & (rates != 0)
            if not applies.any():
                continue
            # A year in which the rule has no bound may have any terms, so a steady rate takes one row.
            rates = np.where(applies, rates, rates[applies][0])
            columns = draft.term_columns(site.region, technology=site.name, mode=mode)
            terms: list[Term] = [("Activity", 1.0, columns), ("Activity", -(1 + sign * rates), columns | {"lag": 1})]
            name = draft.in_region(f"{site.technology} mode {mode} {word}", site.region)
            note = "A year's activity, less a multiple of the year before's"
            draft.sheets.add_limit(name, note, terms, "year", **{bound: np.where(applies, 0, np.nan)})
            draft.log.became(parameter, "rules on Limits")
            draft.log.rules[f"Limits on {word}"] = "A mode's activity changes by at most that share from year to year."
