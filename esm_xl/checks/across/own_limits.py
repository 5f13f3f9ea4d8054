"""Rules of the user's own that are not whole."""

from collections.abc import Iterator

import numpy as np

from esm_xl.checks.across.registry import check
from esm_xl.data.inputs import Inputs
from esm_xl.data.named import Axis, elementwise
from esm_xl.data.problems import Problem, error, grouped, warning
from esm_xl.data.records import LimitTerm

_SHEETS = ("Limits", "LimitTerms", "MinLimit", "MaxLimit")


@check(*_SHEETS)
def rules_without_terms(inputs: Inputs) -> Iterator[Problem]:
    """A rule with terms and no bound is in order: a scenario may give the bound."""
    bounded = (inputs.given("MinLimit") | inputs.given("MaxLimit")).any("year").to_numpy("limit")
    with_terms = {term.limit for term in inputs.limit_terms}
    for place in sorted(set(np.flatnonzero(bounded).tolist()) - with_terms):
        message = f"{inputs.members['limit'][place]} has a bound, but no rows on LimitTerms, so it bounds 0. Add them."
        yield warning("bad-term", inputs.member_cells["limit"][place], message)


@check(*_SHEETS)
def one_bound_for_the_horizon(inputs: Inputs) -> Iterator[Problem]:
    for name in filter(inputs.has, ("MinLimit", "MaxLimit")):
        for place in (place for place, every in enumerate(inputs.limits_every) if every == "horizon"):
            bound = inputs[name]
            applies = elementwise.isfinite(bound) & (bound.place("limit") == place)
            if len(set(bound.select(applies).tolist())) > 1:
                message = (
                    f"{inputs.members['limit'][place]} is one rule for the whole horizon, so it takes one {name}, not "
                    "one for each year. Give it once, with * or Total as the year."
                )
                yield grouped(error, "conflicting-rows", inputs.cells(name, applies), message)


@check(*_SHEETS, "OutputRatio", "InputRatio", "PurchasePrice", "SalePrice")
def terms_that_count_nothing(inputs: Inputs) -> Iterator[Problem]:
    counted = {
        "Activity": inputs.modes,
        "Production": inputs.outputs,
        "Use": inputs.feedstocks,
        "Purchase": inputs.given("PurchasePrice").any("year", "hour").nonzero(),
        "Sale": inputs.given("SalePrice").any("year", "hour").nonzero(),
    }
    terms = [term for term in inputs.limit_terms if term.quantity in counted]
    if empty := [term for term in terms if not _matches_something(term, counted[term.quantity])]:
        message = (
            f"The model has no {empty[0].quantity} of this kind, so the term is always 0. Check its technology, mode "
            "and fuel."
        )
        yield grouped(warning, "no-effect", [term.cell for term in empty], message)


def _matches_something(term: LimitTerm, existing: Axis) -> bool:
    matches = np.ones(len(existing), dtype=bool)
    for index in term.members.keys() & existing.indices:
        matches &= np.isin(existing[index], term.members[index])
    return bool(matches.any())
