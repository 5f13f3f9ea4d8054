"""What the range of a capacity means, in plain words."""

import math
from collections.abc import Sequence

from esm_xl.data.outcome import Outcome
from esm_xl.data.subjects import free_technologies
from esm_xl.results import Finding, Range
from esm_xl.text.units import in_readable_unit
from esm_xl.text.wording import figure, listing

HEADINGS = {
    Finding.MUST: "A must",
    Finding.CHOICE: "A choice",
    Finding.NEVER_PAYS: "Never pays",
    Finding.NO_ROOM: "No room for more",
    Finding.NOT_KNOWN: "Not known",
}
MEANINGS = {
    Finding.MUST: "every plan within the slack has more than exists",
    Finding.CHOICE: "plans within the slack can have more of it or less, and need no more than exists",
    Finding.NEVER_PAYS: "the least-cost plan adds none, and adding the most saves less than half of what it costs",
    Finding.NO_ROOM: "no plan within the slack has more than exists, because of its cost or of a limit",
    Finding.NOT_KNOWN: "a run did not finish",
}
_NOTICEABLE = 0.01
_ROUNDING = 1e-6


def names_by_finding(ranges: Sequence[Range]) -> dict[Finding, list[str]]:
    found = {finding: [one.subject.name for one in ranges if one.finding == finding] for finding in HEADINGS}
    return {finding: names for finding, names in found.items() if names}


def in_words(one: Range) -> str:
    if one.finding == Finding.NOT_KNOWN:
        return "A run did not finish. See the problems below."
    if one.finding == Finding.NO_ROOM:
        return f"Every plan has just the {_amount(one, one.best)} that exist." if one.best else "No plan has any."
    return " ".join(filter(None, [*_about_the_least(one), _about_the_most(one)]))


def _about_the_least(one: Range) -> list[str]:
    if one.finding == Finding.MUST:
        beyond = f" beyond the {_amount(one, one.existing)} that exist" if one.existing else ""
        committed = "Committed plants count in that." if one.has_committed_plants else ""
        need = f"Every plan needs at least {_amount(one, one.low - one.existing)}{beyond}."
        return [need, committed, _what_follows(one, "The plan with the least")]
    if one.low == one.best:
        return ["The least-cost plan adds none."]
    less = f"Having only {_amount(one, one.low)}" if one.low else "Doing without it"
    return [f"{less} costs {_extra(one, one.least)}.", _what_follows(one, "That plan")]


def _about_the_most(one: Range) -> str:
    if math.isnan(one.high):
        return "Its most is not known."
    if math.isinf(one.high):
        return "Nothing limits it: more capacity adds no cost."
    if one.high == one.best:
        return "No plan has more."
    more = f"{_amount(one, one.high - one.best)} more"
    if one.finding != Finding.NEVER_PAYS:
        return f"Up to {more} is possible, and costs {_extra(one, one.most)}."
    share = round(100 * one.earned_back)
    saving = f"only {share}% of its cost" if share > 0 else "next to nothing"
    return f"The slack would pay for {more}, but that saves {saving} elsewhere."


def _what_follows(one: Range, plan: str) -> str:
    """What the plan with the least does instead."""
    if one.low == one.best:
        return ""
    instead = [f"has more {listing(grown, 2)}"] if (grown := _technologies_grown(one)) else []
    if _unmet_energy(one.least) > (1 + _NOTICEABLE) * _unmet_energy(one.least_cost):
        instead.append("LEAVES MORE DEMAND UNMET")
    return f"{plan} {listing(instead)}." if instead else ""


def _technologies_grown(one: Range) -> list[str]:
    """The two that grow most."""

    def capacities(plan: Outcome) -> dict[str, float]:
        table = plan.tables["AccumulatedCapacity"]
        return dict(table[table["year"] == one.subject.year].groupby("technology")["value"].sum())

    before, after, free = capacities(one.least_cost), capacities(one.least), free_technologies(one.inputs)
    growth = {name: capacity - before.get(name, 0) for name, capacity in after.items() if name not in free}
    dust = _ROUNDING * max(after.values(), default=0)
    noticeable = [name for name, added in growth.items() if added > max(_NOTICEABLE * after[name], dust)]
    return sorted(noticeable, key=lambda name: -growth[name])[:2]


def _unmet_energy(plan: Outcome) -> float:
    balance = plan.tables["EnergyBalance"]
    return float(balance["value"][balance["flow"] == "Unmet demand"].sum())


def _amount(one: Range, capacity: float) -> str:
    return in_readable_unit(capacity, one.subject.unit(one.inputs))


def _extra(one: Range, plan: Outcome) -> str:
    share = one.extra_cost(plan)
    return f"{figure(100 * share, 2)}% more" if share > 0 else "nothing more"
