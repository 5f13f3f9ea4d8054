"""Costs, discounting and salvage."""

import numpy as np

from esm_xl.data.numpy_types import Floats
from esm_xl.importing.source_model import SourceModel
from esm_xl.importing.translation.draft import Draft
from esm_xl.importing.translation.site import Site
from esm_xl.schema import FORMAT_VERSION
from esm_xl.text.wording import figure, listing

_SINKING_FUND = 1
_ROUNDING = 0.00006
"""Of the factors that MUIO writes with four decimals."""


def discount_rate(model: SourceModel) -> float:
    return _values_of(model, "DiscountRate")[0]


def add_discounting(draft: Draft) -> None:
    model = draft.model
    for name in ("DiscountRate", "DepreciationMethod"):
        if len(values := _values_of(model, name)) > 1:
            message = (
                f"{name} has the values {listing([figure(value) for value in values])}, but a workbook has one for "
                "the whole model. Make them the same. A technology's own rate can be given as DiscountRateIdv."
            )
            draft.log.cannot_carry(model[name].where_is(next(iter(model[name].series))), message)
    by_sinking_fund = _values_of(model, "DepreciationMethod")[0] == _SINKING_FUND
    draft.sheets.set(
        FormatVersion=FORMAT_VERSION,
        ModelName=model.name,
        DiscountRate=discount_rate(model),
        SalvageMethod="sinking_fund" if by_sinking_fund else "horizon_end",
        OperatingCostDiscounting="mid_year",
    )
    draft.log.became("DiscountRate", "the setting DiscountRate")
    draft.log.became("DepreciationMethod", "the setting SalvageMethod")
    draft.log.rules["Discounting"] = (
        "Investment is discounted from the start of its year, and operating costs from the middle. The life left at "
        f"the end of the horizon is credited then, {'by sinking fund' if by_sinking_fund else 'in a straight line'}."
    )
    if (np.diff(model.years) > 1).any():
        draft.sheets.add_series("YearlyDifferenceMultiplier", 1.0)
        draft.log.rules["Years"] = "Each listed year counts once, and those between not at all."


def add_costs(draft: Draft) -> None:
    model = draft.model
    investment = draft.of_sites("CapitalCost")
    restated = {site.name: factor for site in draft.sites if (factor := _restating_factor(model, site)) != 1}
    for site in draft.sites:
        investment[site.region, site.name] = investment[site.region, site.name] * _restating_factor(model, site)
    draft.put("InvestmentCost", "CapitalCost", "region technology", investment, model["CapitalCost"].default)
    draft.put("FixedCost", "FixedCost", "region technology", draft.of_sites("FixedCost"), model["FixedCost"].default)
    variable = {
        (site.region, site.name, mode): _variable_cost(draft, site, mode) for site in draft.sites for mode in site.modes
    }
    draft.put("VariableCost", "VariableCost", "region technology mode", variable, model["VariableCost"].default)

    own_rates = {
        (site.region, site.name): np.full(len(draft.years), rate)
        for site in draft.sites
        if (rate := _own_rate(model, site)) != discount_rate(model)
    }
    draft.put("CostOfCapital", "DiscountRateIdv", "region technology", own_rates)
    if not own_rates:
        draft.log.became("DiscountRateIdv", "no rows, as it equals DiscountRate")
    draft.log.became("CapitalRecoveryFactor PvAnnuity", "worked out from the rates and lives, without rounding")
    if restated:
        message = (
            f"CapitalRecoveryFactor × PvAnnuity of {listing(list(restated))} does not follow from the rates and the "
            "life. For the same optimum, their InvestmentCost is CapitalCost times the difference."
        )
        draft.log.warn("import-restated", message)


def _variable_cost(draft: Draft, site: Site, mode: str) -> Floats:
    """With the reward that a negative penalty on its emissions is, since a CarbonPrice cannot be negative."""
    cost = draft.model["VariableCost"].over_years(*site.key, mode)
    for emission, ratios in site.modes[mode].emissions.items():
        rewards = np.minimum(draft.model["EmissionsPenalty"].over_years(site.region, emission), 0)
        if rewards.any():
            cost = cost + ratios * rewards
            draft.log.became("EmissionsPenalty", "where it is negative, part of VariableCost")
    return cost


def fixed_cost_of_existing(draft: Draft) -> float:
    """Discounted. No decision changes it, so solvers leave it out of the objective that they print."""
    model = draft.model
    discount = (1 + discount_rate(model)) ** -(model.years - model.years[0] + 0.5)
    yearly = (
        model["ResidualCapacity"].over_years(*site.key) * model["FixedCost"].over_years(*site.key)
        for site in draft.sites
    )
    return float(sum(costs @ discount for costs in yearly))


def net_of_salvage(model: SourceModel, rate: float, life: float) -> Floats:
    """By year built: what investing 1 adds to the objective, if it is discounted at this rate."""
    years_left = model.years[-1] + 1 - model.years
    used_up = years_left / life
    if rate and _values_of(model, "DepreciationMethod")[0] == _SINKING_FUND:
        used_up = _annuity(rate, years_left) / _annuity(rate, life) * (1 + rate) ** np.minimum(years_left - life, 0)
    salvage = np.maximum(0, 1 - used_up) * (1 + rate) ** -years_left.astype(float)
    return (1 - salvage) * (1 + rate) ** -(model.years - model.years[0]).astype(float)


def _values_of(model: SourceModel, name: str) -> list[float]:
    return sorted({float(series[0]) for _, series in model.all_series(name)})


def _own_rate(model: SourceModel, site: Site) -> float:
    return model["DiscountRateIdv"].single(*site.key) if model["DiscountRateIdv"].stated else discount_rate(model)


def _annuity(rate: float, years: Floats | float) -> Floats:
    """The present value of 1 a year, the first being paid at once."""
    return np.asarray((1 - (1 + rate) ** -(years + 0.0)) / (1 - 1 / (1 + rate)) if rate else years)


def _restating_factor(model: SourceModel, site: Site) -> float:
    """1, unless a processed file carries financing factors that are not those of its rates."""
    recovery, annuity = (model[name].single(*site.key) for name in ("CapitalRecoveryFactor", "PvAnnuity"))
    life = model["OperationalLife"].single(*site.key)
    if recovery <= 0 or annuity <= 0 or life <= 0:
        return 1
    expected = float(_annuity(discount_rate(model), life) / _annuity(_own_rate(model, site), life))
    is_rounding = abs(recovery * annuity - expected) <= _ROUNDING * (recovery + annuity)
    return 1 if is_rounding else recovery * annuity / expected
