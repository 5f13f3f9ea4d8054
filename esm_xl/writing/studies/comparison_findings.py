"""What a comparison comes to, in a few plain sentences. Of many scenarios, those that differ most are named."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from esm_xl.text.units import in_readable_unit
from esm_xl.text.wording import figure, listing, per_cent
from esm_xl.writing.studies import common
from esm_xl.writing.studies.headlines import Headlines, emissions_of

_NAMED = 3
_NOTICEABLE = 0.001
_NOT_SPENT = {"Carbon price": "the emission prices paid", "Penalty on unmet demand": "the penalty on unmet demand"}


def findings(headlines: Headlines) -> dict[str, str]:
    """Each under a word that says what it is about."""
    topics = {"Cost": _cost, "Capacity": _capacity, "Projects": _projects, "Emissions": _emissions}
    return {topic: text for topic, sentences in topics.items() if (text := " ".join(sentences(headlines)))}


def _largest(changes: pd.Series, most: int = _NAMED) -> list[str]:
    return list(changes[changes != 0].abs().sort_values(ascending=False, kind="stable").index[:most])


def _cost(headlines: Headlines) -> Iterator[str]:
    reference, runs, extra = headlines.reference, headlines.study.outcome.runs, headlines.extra_cost
    money, total = headlines.study.inputs.settings["Currency"], headlines.total_cost
    yield f"{reference} costs {in_readable_unit(total[reference], money)}, discounted."
    differently = [name for name in extra.index if not headlines.abatement.is_comparable(name)]
    comparable = extra.drop([reference, *differently])
    for name in _largest(comparable):
        share = f" ({figure(100 * abs(extra[name] / total[reference]), 2)}%)" if total[reference] else ""
        costlier = runs[name if extra[name] > 0 else reference]
        is_open = costlier.status != "optimal" and not costlier.foresight
        is_unproven = is_open and (costlier.lower_bound or -np.inf) <= total[[name, reference]].min()
        doubt = ", but that is within the gap, and proves nothing" if is_unproven else ""
        amount = f"{in_readable_unit(abs(extra[name]), money)} {'more' if extra[name] > 0 else 'less'}"
        yield f"{name} costs {amount}{share}{doubt}."
    if np.count_nonzero(comparable) > _NAMED:
        yield "The other scenarios differ less."
    if same := list(comparable.index[comparable == 0]):
        yield f"The cost is the same in {listing(same, _NAMED)}."
    parts = headlines.study.beside(lambda plan: plan.cost_parts).index
    if included := [words for part, words in _NOT_SPENT.items() if part in parts]:
        yield f"These totals include {listing(included)}."
    if differently:
        yield f"The cost of {listing(differently, _NAMED)} is discounted differently, and cannot be compared."


def _capacity(headlines: Headlines) -> Iterator[str]:
    study, reference = headlines.study, headlines.reference
    if not study.fuels or len(study.plans) < 2:
        return
    fuel, year, unit = study.fuels[0], study.inputs.members["year"][-1], study.inputs.unit("{power}")
    capacity = common.in_last_year(study, fuel, "capacity")
    if capacity.empty:
        return
    changes = capacity.sub(capacity[reference], axis=0)
    changes = changes.where(changes.abs() > _NOTICEABLE * capacity.sum().max(), 0)
    differing = _largest(changes.abs().sum())
    if not differing:
        yield f"In {year}, every scenario has about the same {fuel} plants."
    for number, name in enumerate(differing):
        parts = [
            f"{in_readable_unit(abs(change), unit)} {'more' if change > 0 else 'less'} {technology}"
            for technology, change in changes[name][_largest(changes[name], 2)].items()
        ]
        opening = "" if number else f"The largest differences from {reference} in {year}: "
        yield f"{opening}{name} has {listing(parts)}."


def _projects(headlines: Headlines) -> Iterator[str]:
    study = headlines.study
    if "Projects" not in study.outcome.tables or len(study.plans) < 2:
        return
    candidates = {
        plant.name for inputs in study.run_inputs.values() for plant in inputs.plants if plant.status == "candidate"
    }
    built = study.outcome.tables["Projects"].groupby("plant", sort=False)["scenario"].agg(list)
    without = {
        plant: [name for name in study.plans if name not in built[plant]]
        for plant in built.index
        if plant in candidates
    }
    if always := [plant for plant, names in without.items() if not names]:
        yield f"Every scenario builds {listing(always, 4)}."
    sometimes = [plant for plant, names in without.items() if names]
    for plant in sometimes[:_NAMED]:
        if len(without[plant]) < len(built[plant]):
            yield f"{plant} is built, except in {listing(without[plant], _NAMED)}."
        else:
            yield f"{plant} is built only in {listing(built[plant], _NAMED)}."
    if len(sometimes) > _NAMED:
        yield "The sheet Report has the other projects."


def _emissions(headlines: Headlines) -> Iterator[str]:
    """Of the first emission that some plan has."""
    study, reference = headlines.study, headlines.reference
    for place, emitted in list(emissions_of(study).items())[:1]:
        amounts, costs = headlines.emitted(place), headlines.cost_of_avoiding(place)
        what = f" of {emitted.name}" if emitted.name else ""
        yield f"{reference} emits {in_readable_unit(amounts[reference], emitted.unit)}{what} over all years."
        changes = amounts - amounts[reference]
        changes = changes.where(changes.abs() > _NOTICEABLE * amounts.abs().max(), 0)
        for name in _largest(changes):
            share = f" ({per_cent(abs(changes[name]) / amounts[reference])})" if amounts[reference] > 0 else ""
            amount = f"{in_readable_unit(abs(changes[name]), emitted.unit)} {'more' if changes[name] > 0 else 'less'}"
            yield f"{name} emits {amount}{share}."
            if np.isfinite(costs[name]) and not headlines.other_causes(name):
                price = f"{figure(abs(costs[name]), 3)} {study.inputs.settings['Currency']}"
                yield f"That {'costs' if costs[name] >= 0 else 'saves'} {price} per discounted {emitted.unit} avoided."
        if len(amounts) > 1 and not changes.any():
            yield "The other scenarios emit about the same."
