"""Demand in each slice, and demand over the year."""

from dataclasses import dataclass

import numpy as np

from esm_xl.data.numpy_types import Floats
from esm_xl.importing.source_model import Key
from esm_xl.importing.translation.draft import Draft
from esm_xl.importing.translation.time_slices import Step, without_dust
from esm_xl.text.wording import listing

_LOWEST_SUM, _HIGHEST_SUM = 0.5, 2
"""Of a profile that a workbook takes."""


@dataclass(frozen=True)
class TimedDemand:
    annual: Floats
    profile: dict[str, Floats]
    """By time slice."""

    @property
    def served(self) -> Floats:
        return self.annual * sum(self.profile.values())


def timed_demands(draft: Draft) -> dict[Key, TimedDemand]:
    """By region and fuel: those that ask for anything."""
    model, demands = draft.model, {}
    without_profile, rescaled = [], []
    for key, annual in model.nonzero("SpecifiedAnnualDemand").items():
        profile = {name: model["SpecifiedDemandProfile"].over_years(*key, name) for name in model.sets["TIMESLICE"]}
        sums = np.sum(list(profile.values()), axis=0)
        far_off = (sums < _LOWEST_SUM) | (sums > _HIGHEST_SUM)
        if (annual[sums == 0] > 0).any():
            without_profile.append(draft.in_region(key[1], key[0]))
        if (annual[far_off & (sums > 0)] > 0).any():
            rescaled.append(draft.in_region(key[1], key[0]))
        scale = np.where(far_off, sums, 1)
        if (annual * scale).any():
            divisor = np.where(scale > 0, scale, 1)
            demands[key] = TimedDemand(annual * scale, {name: shares / divisor for name, shares in profile.items()})
    if without_profile:
        message = (
            f"The SpecifiedAnnualDemand of {listing(without_profile)} has no profile in some or all years. OSeMOSYS "
            "does not serve such demand, so it is left out. To have it served, type it on the sheet Demand."
        )
        draft.log.warn("import-demand", message)
        draft.log.became("SpecifiedAnnualDemand", "left out where it has no profile")
    if rescaled:
        message = (
            f"The profile of {listing(rescaled)} adds up to far from 1, and OSeMOSYS serves that many times the "
            "demand. The sheet Demand has what is served, with a profile that adds up to 1. Check that it was meant."
        )
        draft.log.warn("import-demand", message)
    return demands


def add_demand(draft: Draft, demands: dict[Key, TimedDemand], steps: list[Step]) -> None:
    annual = {key: demand.annual for key, demand in demands.items()}
    draft.put("Demand", "SpecifiedAnnualDemand", "region fuel", annual)
    flat = np.array([[step.share] for step in steps]) / sum(step.share for step in steps)
    profiles: dict[Key, Floats] = {}
    for key, demand in demands.items():
        shares = np.array([_merged(demand, step) for step in steps])
        if np.allclose(shares, flat, rtol=1e-13, atol=0):
            draft.log.became("SpecifiedDemandProfile", "no rows where it is flat, which is the default")
        else:
            profiles |= {(*key, step.name): series for step, series in zip(steps, shares, strict=True)}
    draft.put("DemandProfile", "SpecifiedDemandProfile", "region fuel hour", profiles)
    if demands:
        draft.log.rules["Demand"] = (
            "In each time slice, output less input covers the demand times its profile. Profiles are used as given, "
            "whatever they add up to. A surplus is free, and is reported as curtailment."
        )
    _add_accumulated(draft, demands)


def _merged(demand: TimedDemand, step: Step) -> Floats:
    shares = np.sum([demand.profile[name] for name in step.slices], axis=0)
    return shares if len(step.slices) == 1 else np.array([without_dust(share) for share in shares])


def _add_accumulated(draft: Draft, demands: dict[Key, TimedDemand]) -> None:
    """In OSeMOSYS what is served by slice counts towards the year's demand. In a workbook the two add up."""
    name, beyond = "AccumulatedAnnualDemand", {}
    for key, accumulated in draft.model.nonzero(name).items():
        beyond[key] = np.maximum(accumulated - (demands[key].served if key in demands else 0), 0)
        if key in demands:
            draft.log.became(name, "less what is served as SpecifiedAnnualDemand, where a fuel has both")
    draft.put("AnnualDemand", name, "region fuel", beyond)
    if beyond:
        draft.log.rules["Demand over the year"] = (
            "In each year, output less input covers AccumulatedAnnualDemand, at any time. It overlaps with the demand "
            "by slice, so AnnualDemand holds only what goes beyond that."
        )
