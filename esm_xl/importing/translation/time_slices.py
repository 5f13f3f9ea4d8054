"""From time slices to the steps of the sheet Hours.

Without storage, slices with the same capacity factors and demand rates are one step: whatever a plan does in them,
doing their average in each costs the same and keeps every rule.
"""

from collections import defaultdict
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from esm_xl.data.numpy_types import Floats
from esm_xl.importing.source_model import Key
from esm_xl.importing.translation.draft import HOURS_IN_A_YEAR, Draft
from esm_xl.importing.translation.log import MOST_NAMED
from esm_xl.importing.translation.sequence import add_hours_in_sequence
from esm_xl.text.wording import counted, listing

if TYPE_CHECKING:
    from esm_xl.importing.translation.demand import TimedDemand

_DIGITS = 12
"""Rates that agree to this many decimals differ only by the rounding of a division."""


@dataclass(frozen=True)
class Step:
    slices: list[str]
    share: float
    """Of the year: the highest that it has in any year."""
    shortening: Floats
    """In each year, its YearSplit as a part of that."""

    @property
    def name(self) -> str:
        return self.slices[0]


def time_steps(draft: Draft, demands: "dict[Key, TimedDemand]", may_merge: bool) -> list[Step]:
    model = draft.model
    splits = {name: model["YearSplit"].over_years(name) for name in model.sets["TIMESLICE"]}
    _refuse_demand_in_no_time(draft, demands, splits)
    if unused := [name for name, split in splits.items() if not split.any()]:
        draft.log.changes.append(("Time slices left out", f"Their YearSplit is 0: {listing(unused, MOST_NAMED)}."))
    if len(unused) == len(splits):
        draft.log.cannot_carry(model["YearSplit"].where, "No time slice has a YearSplit above 0. Give their shares.")
    draft.log.stop_at_errors()

    with_factors = {key[:2] for key in model["CapacityFactor"].series} & {
        site.key for site in draft.sites if site.modes
    }
    alike: dict[object, list[str]] = defaultdict(list)
    for name, split in splits.items():
        if split.any():
            factors = [model["CapacityFactor"].over_years(*key, name) for key in with_factors]
            rates = [demand.profile[name] / split.max() for demand in demands.values()]
            traits = np.round([split / split.max(), *factors, *rates], _DIGITS) + 0.0
            alike[traits.tobytes() if may_merge else name].append(name)
    steps = [
        Step(slices, sum(splits[name].max() for name in slices), splits[slices[0]] / splits[slices[0]].max())
        for slices in alike.values()
    ]
    draft.hours = [step.name for step in steps]
    return steps


def is_uneven(steps: list[Step]) -> bool:
    """Whether YearSplit differs by year."""
    return any((step.shortening < 1).any() for step in steps)


def add_hours(draft: Draft, steps: list[Step], in_sequence: bool) -> None:
    weights = {step.name: without_dust(step.share * HOURS_IN_A_YEAR) for step in steps}
    draft.log.became("YearSplit", "the weight on Hours, which is 8,760 times the share")
    if in_sequence:
        add_hours_in_sequence(draft, weights)
    for step in () if in_sequence else steps:
        note = f"Stands for {listing(step.slices, MOST_NAMED)}" if len(step.slices) > 1 else None
        draft.sheets.add("Hours", hour=step.name, weight=weights[step.name], note=note)
    if merged := [step for step in steps if len(step.slices) > 1]:
        slice_count = sum(len(step.slices) for step in steps)
        summary = (
            f"{slice_count} slices became {counted(len(steps), 'step')}. Those merged have the same capacity factors "
            "and demand rates, so the optimum is the same. Each step has the name of its first slice."
        )
        draft.log.changes.append(("Time slices merged", summary))
        draft.log.changes += [(step.name, listing(step.slices, MOST_NAMED)) for step in merged]
    if is_uneven(steps):
        text = (
            "A step's weight is its highest of any year, and in the other years CapacityFactor is scaled down to "
            "match. The optimum and all yearly totals are the same; rates within such a step are lower by that scale."
        )
        draft.log.changes.append(("YearSplit differs by year", text))
        draft.log.became("YearSplit", "a scale on CapacityFactor in the years where it is below its highest")


def without_dust(value: float) -> float:
    """A product or sum of typed numbers, without the last digits that binary arithmetic adds."""
    return float(f"{value:.15g}")


def _refuse_demand_in_no_time(draft: Draft, demands: "dict[Key, TimedDemand]", splits: dict[str, Floats]) -> None:
    for (region, fuel), demand in demands.items():
        for name, split in splits.items():
            if (impossible := (split == 0) & (demand.profile[name] * demand.annual > 0)).any():
                where = draft.model["SpecifiedDemandProfile"].where_is((region, fuel, name), int(np.argmax(impossible)))
                message = f"{fuel} has demand in {name}, whose YearSplit is 0, so it cannot be met. Change one of them."
                return draft.log.cannot_carry(where, message)
